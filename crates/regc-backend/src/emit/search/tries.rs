//! The search for a pattern with look-around: a loop that tries a match at each candidate.
//!
//! In its simplest form it is this:
//!
//! ```text
//! let mut spans = [[usize::MAX; 2]; 1];
//! loop {
//!     let at = candidate(input, cursor)?;
//!     if try_match(input, at, cursor, spans.as_flattened_mut()) {
//!         cursor.at = spans[0][1];
//!         return Some(at..spans[0][1]);
//!     }
//!     cursor.at = at + 1;
//! }
//! ```
//!
//! A try writes the tags of its match: the position of `\K` if there is one, the end, and then the
//! groups. So they are the spans of the groups, from group 0 on.

use super::groups::{ONLY_GROUP_0, declare_group_count};
use super::matches::{after_at, scan_arguments};
use super::precheck::EntryPoint;
use crate::emit::cursor::Cursor;
use crate::emit::look_around::{graph, history};
use crate::emit::scan::{Arguments, Scanners};
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::scan::Scanner;
use crate::plan::search::Search;
use crate::plan::search::tries::{SearchStart, Starts, TriedGroups, Tries};
use crate::source::program::Program;

const IS_AT_SEARCH_START: &str = "tries::is_at_search_start(&cursor.tries, at)";

/// What a search returns of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Span,
    Groups,
}

/// A search whose symbols and cursor have been declared.
#[derive(Clone, Copy)]
pub(super) struct TriedSearch<'a> {
    pub(super) program: &'a Program,
    pub(super) search: &'a Search,
    pub(super) tries: &'a Tries,
    pub(super) scanners: Scanners<'a>,
    pub(super) cursor: Cursor,
}

impl TriedSearch<'_> {
    /// Declares `next_match`, `next_groups`, and all that those call.
    pub(super) fn declare(self, scope: &mut Scope) {
        if let Some(plan) = &self.tries.history {
            history::declare(scope, plan, &self.search.symbols);
        }
        if let Some(plan) = &self.tries.graph {
            graph::declare(scope, plan, self.cursor.is_shared);
        }
        let ruling_out = self.tries.relaxed_search.as_ref().map(|scanner| {
            self.scanners.declare(scope, "relaxed", scanner, scan_arguments(scanner, "&mut []"))
        });
        let search_loop = |goal| self.search_loop(goal, ruling_out.clone());
        let forward = self.declare_scanner(scope, "forward", &self.search.forward);
        let is_exact = self.tries.is_exact;
        let on_match = is_exact.then(|| finish_exact(&self.search.forward));
        self.declare_try(scope, "try_match", forward.clone(), on_match);
        EntryPoint::MATCH.declare(scope, search_loop(Goal::Span));

        let body = match &self.tries.groups {
            TriedGroups::None => ONLY_GROUP_0.into(),
            TriedGroups::Tagged(scanner) => {
                let tagged = self.declare_scanner(scope, "groups", scanner);
                self.declare_try(scope, "try_groups", tagged, Some(finish_exact(scanner)));
                search_loop(Goal::Groups)
            }
            TriedGroups::ByGraph => {
                self.declare_try(scope, "try_groups", forward, None);
                search_loop(Goal::Groups)
            }
        };
        declare_group_count(scope, self.program);
        EntryPoint::GROUPS.declare(scope, body);
    }

    /// Declares the function `name` for `scanner`, and returns its call.
    fn declare_scanner(self, scope: &mut Scope, name: &str, scanner: &Scanner) -> Expr {
        let contexts = self.program.alphabet().contexts().len();
        let mut terms = Vec::new();
        if self.tries.is_exact && self.tries.search_start != SearchStart::Unused {
            let entries = self.tries.history.as_ref().map_or(1, |history| history.entry_count);
            terms.push(binary(
                entries * contexts,
                "*",
                call!("usize::from", not(IS_AT_SEARCH_START)),
            ));
        }
        if self.tries.history.is_some() {
            let state = "history_state(&mut cursor.tries.look_behind, input, at)";
            terms.push(binary(contexts, "*", call!("history_entry", state)));
        }
        if scanner.looks_behind() {
            terms.push(atom("context_of(before(input, at))"));
        }
        let entry = joined("+", terms).unwrap_or_else(|| atom("0"));
        self.scanners.declare(scope, name, scanner, Arguments { entry, tags: "tags" })
    }

    /// Declares the function `name`, which makes the call `scan`. If that matches, it goes on with
    /// `on_match`, or without that lets the graph decide.
    fn declare_try(self, scope: &mut Scope, name: &str, scan: Expr, on_match: Option<Block>) {
        let is_decided = on_match.is_some();
        let mut fields = vec!["label"];
        fields.extend(on_match.iter().filter(|block| block.mentions("end")).map(|_| "end"));
        fields.extend(self.tries.graph.iter().map(|_| "stop"));
        fields.extend((fields.len() < 3).then_some(".."));
        let by_dfa = block![
            let_(format!("scan::Scan {{ {} }}", fields.join(", ")), scan),
            self.tries
                .graph
                .as_ref()
                .map(|_| add_assign("cursor.tries.work", "(stop - at) as u64")),
            if_("label == 0", return_(false)),
            on_match,
        ];
        let body = match &self.tries.graph {
            Some(plan) => {
                let is_allowed = binary("cursor.tries.work", "<", graph::allowance(plan));
                let by_dfa = block![by_dfa, is_decided.then(|| return_(true))];
                block![if_(is_allowed, by_dfa), self.by_graph()]
            }
            None => block![by_dfa, value(true)],
        };
        let signature =
            "fn try_at(input: &[u8], at: usize, cursor: &mut Cursor, tags: &mut [usize]) -> bool";
        scope.declare(
            inlined(Signature::from(signature).named(name), body)
                .doc("Whether there is a match at `at`. If so, it writes the `tags`."),
        );
    }

    /// The code that runs the graph at `at`. In a set it tries each member, and notes which matches.
    fn by_graph(self) -> Block {
        let by_graph = |start: Expr| call!("by_graph", start, "at..=at", "input", "cursor", "tags");
        if self.program.members().is_some() {
            let matches = closure("&start", by_graph(atom("start as usize")));
            return block![
                let_else(
                    "Some(member)",
                    atom("MEMBER_STARTS.iter()").method("position", [matches]),
                    return_(false)
                ),
                assign("cursor.member", "member"),
                value(true),
            ];
        }
        let Starts { at_search_start, elsewhere } = self.tries.starts[0];
        if at_search_start == elsewhere {
            return by_graph(elsewhere.into()).into();
        }
        block![
            let_(
                "start",
                if_else(IS_AT_SEARCH_START, Expr::from(at_search_start), Expr::from(elsewhere))
            ),
            value(by_graph(atom("start"))),
        ]
    }

    /// The loop that tries each candidate. `ruling_out` is the call of the relaxed search, if the plan
    /// has one.
    fn search_loop(self, goal: Goal, ruling_out: Option<Expr>) -> Block {
        let candidate = match self.tries.search_start {
            SearchStart::Required => {
                let is_candidate = binary(IS_AT_SEARCH_START, "&&", "at <= input.len()");
                atom("Some(cursor.at)").method("filter", [closure("&at", is_candidate)]).try_()
            }
            _ => atom("candidate(input, cursor)?"),
        };
        let start = if self.tries.has_match_start {
            if_else("spans[0][0] == usize::MAX", "at", "spans[0][0]")
        } else {
            atom("at")
        };
        let on_match = block![
            let_("start", start),
            let_("end", "spans[0][1]"),
            (goal == Goal::Groups).then(|| assign("spans[0][0]", "start")),
            self.finish_match(goal),
        ];
        let try_name = if goal == Goal::Span { "try_match" } else { "try_groups" };
        let is_match = call!(try_name, "input", "at", "cursor", "spans.as_flattened_mut()");
        let span_count = if goal == Goal::Span { "1" } else { "GROUPS" };
        let mut before_loop = block![let_("mut spans", format!("[[usize::MAX; 2]; {span_count}]"))];
        let mut round = block![let_("at", candidate)];
        let mut on_failure = block![assign("cursor.at", after_at(self.search))];
        if let (Some(scan), Some(plan)) = (ruling_out, &self.tries.graph) {
            before_loop.push(block![
                comment("The text that a failed try has read, and that has not been searched yet."),
                let_("mut reread", "0..0"),
            ]);
            let is_allowed = binary("cursor.tries.work", "<", graph::allowance(plan));
            round.push(if_(binary("reread.contains(&at)", "&&", is_allowed), self.rule_out(scan)));
            round.push(let_("work", "cursor.tries.work"));
            on_failure.push(assign(
                "reread.end",
                "at.saturating_add((cursor.tries.work - work) as usize)",
            ));
        }
        block![before_loop, loop_(round.and(if_else(is_match, on_match, on_failure)))]
    }

    /// The code that makes the call `scan` of the relaxed search, and skips the text that it rules out.
    fn rule_out(self, scan: Expr) -> Block {
        let next = if_else("stop > at", "stop", after_at(self.search));
        block![
            let_("scan::Scan { label, end, stop }", scan),
            add_assign("cursor.tries.work", "(stop - at) as u64"),
            if_("label == 0", block![assign("cursor.at", next), jump("continue")]),
            assign("reread.start", "end"),
        ]
    }

    /// Moves the cursor past the match from `start` to `end`, and returns the match if it counts.
    fn finish_match(self, goal: Goal) -> Block {
        let result = if goal == Goal::Span { "Some(start..end)" } else { "Some(spans)" };
        let begin_search = (self.tries.search_start != SearchStart::Unused)
            .then(|| atom("tries::begin_search(&mut cursor.tries, cursor.at, end)"));
        if !self.tries.can_be_empty {
            return block![assign("cursor.at", "end"), begin_search, return_(result)];
        }
        let after_end =
            if self.search.symbols.wide.is_some() { "boundary(input, end + 1)" } else { "end + 1" };
        let is_new = "core::mem::replace(&mut cursor.last_end, end) != end";
        block![
            assign("cursor.at", if_else("start == end", after_end, "end")),
            begin_search,
            if_(binary(is_new, "||", "start != end"), return_(result)),
            atom("spans.fill([usize::MAX; 2])"),
        ]
    }
}

/// The code that completes the tags after a match of the exact DFA `scanner`. One that has no tags
/// ends its matches where it accepts.
fn finish_exact(scanner: &Scanner) -> Block {
    block![(scanner.tag_count() == 0).then(|| assign("tags[1]", "end"))]
}
