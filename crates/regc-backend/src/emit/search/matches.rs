//! The function `search_match`: the loop that finds the next match.
//!
//! In its simplest form it is this:
//!
//! ```text
//! loop {
//!     let at = candidate(input, cursor)?;
//!     let Scan { label, end, stop } = forward(input, at);
//!     if label != 0 {
//!         cursor.at = end;
//!         return Some(at..end);
//!     }
//!     cursor.at = if stop > at { stop } else { at + 1 };
//! }
//! ```
//!
//! The plan adds to that. A match may begin after `at`, and then its start is looked for. And the
//! NFA may have to take over: for good where `forward` is only a relaxed DFA, and up to the horizon
//! of the failure memo where a guard has seen a long overrun.

use super::{candidates, precheck};
use crate::emit::cursor::needs_alignment;
use crate::emit::scan::Arguments;
use crate::emit::scan::table::DeclaredTable;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::byte_ranges;
use crate::emit::syntax::*;
use crate::plan::scan::direct::Skip;
use crate::plan::scan::{FROM_START, Scanner};
use crate::plan::search::candidates::Candidates;
use crate::plan::search::{Search, Start};

/// The arguments for `scanner` in a search. It has no modes, so only the context selects a start.
pub(super) fn scan_arguments<'a>(scanner: &Scanner, tags: &'a str) -> Arguments<'a> {
    let entry = if scanner.looks_behind() { "context_of(before(input, at))" } else { "0" };
    Arguments { entry: atom(entry), tags }
}

/// The position after `at` from which the search goes on. It may be inside a character if the test
/// of the first byte will skip the rest of that.
pub(super) fn after_at(search: &Search) -> &'static str {
    if needs_alignment(search) { "boundary(input, at + 1)" } else { "at + 1" }
}

/// The test that a scan has found a match. An empty one at the variable `last_end` does not count.
pub(super) fn is_match(search: &Search, last_end: &str) -> Expr {
    match search.first_bytes {
        Some(_) => atom("label != 0"),
        None => binary("label != 0", "&&", binary("end", "!=", last_end)),
    }
}

/// The assignments that move the cursor past a match that ends at `end`.
pub(super) fn advance_cursor(search: &Search) -> Block {
    let can_be_empty = search.first_bytes.is_none();
    block![assign("cursor.at", "end"), can_be_empty.then(|| assign("cursor.last_end", "end"))]
}

/// Declares `next_match` and `search_match`. `forward` is the call of the automaton. If the search
/// `reports_member`, it notes in the cursor which member of a set has matched.
pub(super) fn declare(scope: &mut Scope, search: &Search, forward: Expr, reports_member: bool) {
    let search_loop = SearchLoop { search, forward, reports_member };
    let mut body = search_loop.by_dfa(scope);
    if search.simulates() {
        body = block![if_("cursor.at >= cursor.memo.horizon", body), search_loop.by_nfa()];
    }
    let entry_point =
        precheck::EntryPoint { is_inlined: search.covers_text, ..precheck::EntryPoint::MATCH };
    entry_point.declare(scope, block![loop_(body)]);
}

struct SearchLoop<'a> {
    search: &'a Search,
    forward: Expr,
    reports_member: bool,
}

impl SearchLoop<'_> {
    /// Whether `forward` is anchored, and so is tried at each candidate (`Start::Tried`). Otherwise
    /// one scan covers all the positions up to where it dies.
    fn is_anchored(&self) -> bool {
        matches!(self.search.start, Start::Tried(_))
    }

    /// One round by the DFA. It reaches its end if it has found no match, or leaves it to the NFA.
    fn by_dfa(&self, scope: &mut Scope) -> Block {
        let mut body = block![let_("at", "candidate(input, cursor)?")];
        // The reverse DFA has found that candidate, so a match runs from it to the end.
        if matches!(self.search.candidates, Candidates::InputEnd(_))
            && self.search.has_earliest_mode()
        {
            body.push(if_("cursor.is_earliest", return_("Some(at..input.len())")));
        }
        body.and(match &self.search.start {
            Start::Simulated(_) => self.rule_out(scope),
            _ if self.search.is_guarded => self.guarded_scan(scope),
            _ => block![self.scan(), self.return_or_go_on(scope)],
        })
    }

    fn scan(&self) -> Statement {
        let needs_stop = !self.is_anchored() || self.search.is_guarded;
        let_(
            if needs_stop {
                "scan::Scan { label, end, stop }"
            } else {
                "scan::Scan { label, end, .. }"
            },
            &self.forward,
        )
    }

    /// Returns the match of the scan if it has one, and otherwise moves the cursor on.
    fn return_or_go_on(&self, scope: &mut Scope) -> Block {
        let on_match = block![
            advance_cursor(self.search),
            self.report_member(atom("(label - 1) / 2")),
            return_(some(binary(self.match_start(scope), "..", "end"))),
        ];
        let next = if self.is_anchored() {
            atom(after_at(self.search))
        } else {
            if_else("label == 0 && stop > at", "stop", after_at(self.search))
        };
        block![if_(is_match(self.search, "cursor.last_end"), on_match), assign("cursor.at", next)]
    }

    fn report_member(&self, member: Expr) -> Option<Expr> {
        self.reports_member.then(|| assign("cursor.member", member))
    }

    /// The code for the start of the match that a scan from `at` has found.
    fn match_start(&self, scope: &mut Scope) -> Expr {
        // The label of a set's match is twice its member, plus that of a single pattern.
        let label = if self.reports_member { "label % 2" } else { "label" };
        let began_at_start = binary(label, "==", FROM_START);
        match &self.search.start {
            Start::Tried(_) | Start::Tries(_) | Start::Simulated(_) | Start::Known => atom("at"),
            Start::Length(symbols) if self.search.symbols.wide.is_some() => {
                if_else(began_at_start, "at", call!("utf8::back", "input", "end", *symbols))
            }
            Start::Length(0) => atom("end"),
            Start::Length(bytes) => binary("end", "-", *bytes),
            Start::Reverse(reverse) => {
                candidates::declare_reverse(scope, reverse);
                // An earliest search only asks whether there is a match.
                let keeps_at = if self.search.has_earliest_mode() {
                    binary(began_at_start, "||", "cursor.is_earliest")
                } else {
                    began_at_start
                };
                if_else(keeps_at, "at", "reverse(false, input, at, end).unwrap_or(at)")
            }
        }
    }

    /// A scan whose result counts only if its overrun is short. Otherwise the NFA does it again,
    /// and fills the failure memo.
    fn guarded_scan(&self, scope: &mut Scope) -> Block {
        let mut is_harmless = is_overrun_short(self.search);
        if !self.is_anchored() {
            // The search then goes on from the stop, so nothing is read twice.
            is_harmless = binary("label == 0", "||", is_harmless);
        }
        block![
            self.scan(),
            if_(is_harmless, self.return_or_go_on(scope).and(jump("continue"))),
            assign("cursor.at", "at"),
        ]
    }

    /// Runs the relaxed DFA, and leaves the cursor where the NFA must look. The text that this DFA
    /// could not rule out ends at `cursor.unsure_end`, and is not shown to it again.
    fn rule_out(&self, scope: &mut Scope) -> Block {
        const IS_NEW_TEXT: &str = "at >= cursor.unsure_end";
        if let Some(plan) = self.search.restarting_table() {
            let table = DeclaredTable::new(scope, "forward", &self.search.forward, plan);
            let unsure = table.restarting_scan(scope).try_();
            let rule_out = block![
                let_("unsure", unsure),
                assign("cursor.at", "unsure.start"),
                assign("cursor.unsure_end", "unsure.end"),
            ];
            return block![assign("cursor.at", "at"), if_(IS_NEW_TEXT, rule_out)];
        }
        let next = if_else("stop > at", "stop", after_at(self.search));
        let rule_out = block![
            self.scan(),
            if_("label == 0", block![assign("cursor.at", next), jump("continue")]),
            assign("cursor.unsure_end", "end"),
        ];
        block![if_(IS_NEW_TEXT, rule_out), assign("cursor.at", "at")]
    }

    /// One round by the NFA.
    fn by_nfa(&self) -> Expr {
        let mut arms = Vec::new();
        if self.search.first_bytes.is_none() {
            let pattern = "Ok(core::ops::Range { end: at, .. }) if at == cursor.last_end";
            arms.push(arm(pattern, block![value(assign("cursor.at", after_at(self.search)))]));
        }
        let member = if_else("cursor.is_earliest", "0", "resolve_member(input, span.clone())");
        let on_match = block![
            let_("end", "span.end"),
            advance_cursor(self.search),
            self.report_member(member),
            return_("Some(span)"),
        ];
        arms.push(arm("Ok(span)", on_match));
        let on_failure = block![assign("cursor.at", "stop"), assign("cursor.memo.horizon", 0u8)];
        arms.push(arm("Err(stop)", on_failure));
        match_("simulate(input, cursor)", arms)
    }
}

/// The test that the overrun of a scan is short enough to be forgotten.
fn is_overrun_short(search: &Search) -> Expr {
    let loops = search.forward.cached_loops();
    if loops.is_empty() {
        return atom("stop - end <= failure_memo::MAX_OVERRUN");
    }
    let bytes_of = |skip: &Skip| {
        let fields = [field("inside", skip.is_inside), field("ranges", byte_ranges(&skip.ranges))];
        struct_("run_cache::Loop", fields)
    };
    let loops = borrow(array(loops.iter().map(bytes_of)));
    call!("run_cache::is_harmless", "&mut cursor.run_cache", loops, "input", "end", "stop")
}
