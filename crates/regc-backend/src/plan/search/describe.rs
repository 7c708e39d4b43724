//! The plan of a search, as `regc stats` prints it.

use regc_thompson::CollectVec;

use super::groups::Groups;
use super::{Search, Start};
use crate::plan::outline::Choice;
use crate::plan::simulation::Pike;

impl Search {
    pub(in crate::plan) fn outline(&self) -> Vec<Choice> {
        let mut candidates = self.candidates.outline();
        if self.covers_text {
            candidates = Choice::new("filter", "none", "the matches cover the text");
        } else if let Some(first_bytes) = &self.first_bytes {
            candidates.table_bytes += first_bytes.table_bytes();
        }
        let mut find = self
            .forward
            .outline()
            .with(self.precheck.outline())
            .with([candidates])
            .with(self.outline_of_start())
            .with(self.outline_of_simulation())
            .with([self.symbols.outline()]);
        find.table_bytes += self.pike.as_ref().map_or(0, Pike::table_bytes);
        [find].into_iter().chain(self.outline_of_groups()).collect_vec()
    }

    fn outline_of_start(&self) -> Vec<Choice> {
        let choice = |name, reason: &str| Choice::new("match start", name, reason);
        let choice = match &self.start {
            Start::Tries(tries) => return tries.outline(),
            Start::Tried(reason) => choice("tried", reason),
            Start::Simulated(what) => {
                let reason =
                    format!("the DFA would be too large, so one for {what} rules text out");
                let restarting = Choice::new("run", "restarting", "with no branch on the text");
                choice("relaxed", &reason).with(self.restarting_table().map(|_| restarting))
            }
            Start::Known => choice("known", "every match begins where the automaton was started"),
            Start::Length(_) => choice("length", "all matches have one length"),
            Start::Reverse(reverse) => {
                choice("reverse", "a match can begin while an earlier try is still alive")
                    .with([reverse.outline()])
            }
        };
        vec![choice]
    }

    fn outline_of_simulation(&self) -> Option<Choice> {
        let pike = self.pike.as_ref()?;
        if matches!(self.start, Start::Simulated(_)) {
            Some(pike.outline("matches", "it runs where that cannot"))
        } else if self.is_guarded {
            Some(pike.outline(
                "guard",
                "it keeps the search linear where scans read far past their matches",
            ))
        } else {
            None
        }
    }

    fn outline_of_groups(&self) -> Option<Choice> {
        if let Some(tries) = self.tries() {
            return tries.outline_of_groups();
        }
        match self.groups.as_ref()? {
            Groups::Tagged(scanner) => Some(scanner.outline()),
            Groups::SecondPass(unbounded) => {
                let first = unbounded.iter().map(|unbounded| {
                    let reason = format!(
                        "a DFA without the large bounds answers for matches of up to {} bytes",
                        unbounded.longest
                    );
                    Choice::new("first", "unbounded", reason).with([unbounded.scanner.outline()])
                });
                let reason =
                    "a DFA with the groups would be too large, so a second pass reads the match";
                Some(self.pike.as_ref()?.outline("captures", reason).with(first))
            }
            Groups::None => Some(Choice::new("captures", "none", "the pattern has no groups")),
        }
    }
}
