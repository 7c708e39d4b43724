//! The plan of a search: which automaton finds the end of a match, and what finds its start.

use regc_subset::Policy;
use regc_thompson::{Expr, Id, LimitError, Nfa};

use super::choose::{self, Role, Shape};
use super::filter::{Filter, Method, Odds, TRY_COST};
use super::frequency::Assertions;
use super::reach::{FirstBytes, Reach, first_bytes};
use super::{Barred, Planner, Scanner, Text, surely_accepts};
use crate::base::options::Kernel;
use crate::dfa::paths::longest_path;
use crate::dfa::{MinDfa, minimal};

/// The most states of an optional automaton, and the most work on it in millions of steps.
const ATTEMPT: (usize, u64) = (30_000, 40);
/// The longest failure that is worth repeating from each candidate to save the search DFA.
const SHORT_FAILURE: usize = 48;
/// The share of positions with a match below which finding its start again costs little.
const RARE_MATCHES: f64 = 0.08;
/// The share of symbols that can begin a match from which its assertions matter more than they.
const COMMON_START: f64 = 0.3;
/// The symbols of a long match, and the share of positions with one below which most of the text is
/// in none, so that running back over the matches costs little.
const LONG_MATCH: usize = 10;
const SPARSE_LONG_MATCHES: f64 = 0.35;
/// The most states that `lockstep` keeps on the stack.
const LOCKSTEP_STATES: usize = 4_096;

#[derive(Debug)]
pub(crate) struct Finder {
    pub(crate) forward: Scanner,
    pub(crate) start: Start,
    pub(crate) reach: Reach,
    /// What a match can begin with, or `None` if it can be empty.
    pub(crate) first_bytes: Option<FirstBytes>,
    pub(crate) barred: Option<Barred>,
    /// The anchored DFA, where `forward` is another. It is only analysed.
    pub(crate) anchored: Option<MinDfa>,
}

/// How the start of a match is found.
#[derive(Debug)]
pub(crate) enum Start {
    /// `forward` is anchored, and is tried at each candidate.
    Tried {
        /// Whether a try can fail after any distance, so that `lockstep` must keep the search linear.
        lockstep: bool,
    },
    /// Every match begins where its scan began.
    Known,
    /// Every match has this many symbols.
    Length(usize),
    /// This automaton runs back from the end.
    Reverse(Box<Scanner>),
}

impl Finder {
    /// The DFA that finds the matches at one position.
    pub(crate) fn anchored_dfa(&self) -> &MinDfa {
        self.anchored.as_ref().unwrap_or(&self.forward.dfa)
    }

    pub(super) fn table_bytes(&self) -> usize {
        let start =
            if let Start::Reverse(reverse) = &self.start { reverse.table_bytes() } else { 0 };
        let reach = match &self.reach {
            Reach::InputEnd(reverse) => reverse.table_bytes(),
            Reach::Filtered(Filter { method: Method::Sieve { .. }, .. }) => 8 * 256,
            Reach::Filtered(Filter { method: Method::Grams { map, .. }, .. }) => map.len(),
            _ => 0,
        };
        let first = self
            .first_bytes
            .as_ref()
            .map_or(0, |first| if first.needs_next() { 8 * 256 } else { 256 });
        first + self.forward.table_bytes() + start + reach
    }
}

impl Planner<'_> {
    pub(super) fn finder(&mut self, nfa: &Nfa) -> Result<Finder, LimitError> {
        let alphabet = self.program.alphabet();
        let anchored = minimal(nfa, alphabet, Policy::Anchored, self.budget)?;
        let first_bytes = first_bytes(&anchored, alphabet);
        let text = Text::for_matches_of(&anchored, alphabet);
        let odds = Odds {
            text,
            first_bytes: first_bytes.as_ref().map(FirstBytes::bytes),
            matches: text.match_chance(&anchored, alphabet, Assertions::Hold),
        };
        let (reach, cost) = self.reach(nfa, &anchored, odds)?;
        let (odds, cost) = self.wary_of_assertions(&anchored, &reach, odds, cost);
        if let Some((forward, start)) = self.skimmer(nfa, odds, cost)? {
            self.chose("filter", "none", "no filter is quicker than the automaton");
            return Ok(Finder {
                forward,
                start,
                reach: Reach::Everywhere,
                barred: None,
                first_bytes,
                anchored: Some(anchored),
            });
        }
        match &reach {
            Reach::Everywhere => {
                self.chose("filter", "none", "no part of a match is rare enough to look for")
            }
            Reach::Filtered(filter) => self.chose("filter", filter.name(), filter.describe()),
            Reach::InputStart => {
                self.chose("filter", "start", "a match can only begin at the start of the input")
            }
            Reach::InputEnd(_) => {
                self.chose("filter", "end", "a match can only end at the end of the input")
            }
        }

        let barred = Barred::of(&anchored, alphabet, &reach, self.reads_utf8());
        let longest_failure =
            longest_path(&anchored, |state| !surely_accepts(&anchored, state, alphabet));
        let tried_because = match &reach {
            Reach::InputStart | Reach::InputEnd(_) => Some("there is only one candidate"),
            // Many positions of a stretch pass, and each try would read the rest of it again.
            Reach::Filtered(Filter { method: Method::Stretch { .. }, .. }) => None,
            Reach::Filtered(_) if longest_failure.is_some_and(|length| length <= SHORT_FAILURE) => {
                Some("the filter leaves few candidates, and each fails early")
            }
            _ => None,
        };
        let finder = |forward, start, anchored| Finder {
            forward,
            start,
            reach,
            first_bytes,
            barred,
            anchored,
        };
        if tried_because.is_none()
            && let Some(dfa) = self.attempt(nfa, Policy::Search { persistent: false })
            && let Some(start) = self.start(nfa, &dfa)?
        {
            return Ok(finder(self.scanner(Role::Find, dfa)?, start, Some(anchored)));
        }
        let lockstep = tried_because.is_none() && longest_failure.is_none();
        if lockstep && anchored.state_count() > LOCKSTEP_STATES {
            // Nothing smaller keeps the search linear, so the search DFA gets the whole budget.
            let forward =
                minimal(nfa, alphabet, Policy::Search { persistent: false }, self.budget)?;
            let reverse = minimal(nfa, alphabet, Policy::Backward, self.budget)?;
            let start = self.reverse_start(reverse)?;
            return Ok(finder(self.scanner(Role::Find, forward)?, start, Some(anchored)));
        }
        self.chose(
            "match start",
            "tried",
            tried_because.unwrap_or(
                "the search DFA would be too large, so the anchored one runs from each candidate",
            ),
        );
        let forward = self.scanner(if lockstep { Role::Lockstep } else { Role::Find }, anchored)?;
        Ok(finder(forward, Start::Tried { lockstep }, None))
    }

    /// `odds` and the `cost` of `reach` again, for where a match could begin at most symbols. There
    /// its assertions do not mostly hold.
    fn wary_of_assertions(
        &self,
        anchored: &MinDfa,
        reach: &Reach,
        odds: Odds,
        cost: f64,
    ) -> (Odds, f64) {
        if !odds.first_bytes.is_some_and(|first| odds.text.symbol_chance(first) > COMMON_START) {
            return (odds, cost);
        }
        let (shortest, longest) = self.program.expr().map_or((0, None), Expr::length_bounds);
        let matches =
            || odds.text.match_chance(anchored, self.program.alphabet(), Assertions::AtRandom);
        match reach {
            Reach::Everywhere => {
                let mut matches = matches();
                // Of the many positions where a long match could begin, only the first is reported.
                if shortest >= LONG_MATCH && matches < SPARSE_LONG_MATCHES {
                    matches /= shortest as f64;
                }
                let odds = Odds { matches, ..odds };
                (odds, odds.plain_cost())
            }
            // Where the start of a match is costly to find, a sieve is still better than a skim.
            _ if reach.stops_inside_words() && longest == Some(shortest) => {
                let matches = matches();
                (Odds { matches, ..odds }, cost + TRY_COST * (odds.matches - matches).max(0.0))
            }
            _ => (odds, cost),
        }
    }

    pub(super) fn attempt(&mut self, nfa: &Nfa, policy: Policy) -> Option<MinDfa> {
        let alphabet = self.program.alphabet();
        // A larger NFA has earned a larger DFA.
        self.budget.attempt(ATTEMPT.0 + 2 * nfa.state_count(), ATTEMPT.1, |budget| {
            minimal(nfa, alphabet, policy, budget)
        })
    }

    /// The search DFA that runs on until a match, if it beats a search of `cost` cycles for a byte.
    fn skimmer(
        &mut self,
        nfa: &Nfa,
        odds: Odds,
        cost: f64,
    ) -> Result<Option<(Scanner, Start)>, LimitError> {
        let cost = cost - odds.reverse_cost();
        let is_forced = self.options.kernel == Some(Kernel::Stride);
        let shape = |dfa: &MinDfa, classes| Shape {
            states: dfa.state_count(),
            classes,
            edges: dfa.edge_count(),
        };
        let least_cost = choose::skim_cost(Shape { states: 1, classes: 1, edges: 1 });
        let is_promising =
            self.options.kernel.is_none() && odds.matches < RARE_MATCHES && cost > least_cost;
        let classes = self.skim_base();
        if (is_forced || is_promising)
            && let Some(dfa) = self.attempt(nfa, Policy::Search { persistent: true })
            && (is_forced || choose::skim_cost(shape(&dfa, classes)) < cost)
            && let Some(start) = self.start(nfa, &dfa)?
        {
            return Ok(Some((self.scanner(Role::Skim, dfa)?, start)));
        }
        Ok(None)
    }

    /// The way to the start of a match of the search DFA `dfa`, if one fits.
    fn start(&mut self, nfa: &Nfa, dfa: &MinDfa) -> Result<Option<Start>, LimitError> {
        let begins_later = |state| {
            dfa.verdict(state)
                .accepts()
                .any(|accept| !dfa.actions().accepts[accept.index()].from_start)
        };
        match self.program.expr().map(|expr| expr.length_bounds()) {
            _ if !dfa.states().any(begins_later) => {
                self.chose(
                    "match start",
                    "known",
                    "every match begins where the automaton was started",
                );
                Ok(Some(Start::Known))
            }
            Some((min, Some(max))) if min == max => {
                self.chose("match start", "length", "all matches have one length");
                Ok(Some(Start::Length(min)))
            }
            _ => self
                .attempt(nfa, Policy::Backward)
                .map(|reverse| self.reverse_start(reverse))
                .transpose(),
        }
    }

    fn reverse_start(&mut self, reverse: MinDfa) -> Result<Start, LimitError> {
        self.chose(
            "match start",
            "reverse",
            "a match can begin while an earlier try is still alive",
        );
        Ok(Start::Reverse(Box::new(self.scanner(Role::Reverse, reverse)?)))
    }
}
