//! The function `search_groups`: the next match, with the spans of its groups.
//!
//! The groups come from the tagged DFA `groups`, which is anchored, or from a second pass of the
//! NFA over the match. Where there is a tagged DFA, it is tried at the first candidate before any
//! search runs. If matches follow each other closely, that try succeeds and is the only pass.

use super::matches::{advance_cursor, after_at, is_match, scan_arguments};
use super::precheck::EntryPoint;
use crate::emit::cursor::Cursor;
use crate::emit::scan::Scanners;
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::search::groups::{Groups, Unbounded};
use crate::plan::search::{Search, Start};
use crate::runtime::re::capacity::KEPT_GROUPS;
use crate::source::program::Program;

/// The tags among the `spans` of a match: all but those of group 0.
const TAGS: &str = "spans[1..].as_flattened_mut()";
/// The pattern that takes a span apart into `at` and `end`.
const AT_AND_END: &str = "core::ops::Range { start: at, end }";

/// Declares `next_groups`, and what only it calls.
pub(super) fn declare(
    scope: &mut Scope,
    scanners: Scanners,
    program: &Program,
    search: &Search,
    groups: &Groups,
    cursor: Cursor,
) {
    let tagged = match groups {
        Groups::Tagged(scanner) | Groups::SecondPass(Some(Unbounded { scanner, .. })) => {
            Some(scanners.declare(scope, "groups", scanner, scan_arguments(scanner, TAGS)))
        }
        Groups::SecondPass(None) | Groups::None => None,
    };
    let count = program.nfa.rules()[0].tag_count / 2;
    declare_group_count(scope, program);
    let mut by_nfa = block![call!("resolve_groups", "input", "at..end", TAGS)];
    // Without an NFA, a new search from the start of a match reads no more than the first one did.
    if cursor.is_shared && count > KEPT_GROUPS && search.pike.is_some() {
        declare_replay(scope, tagged.clone(), by_nfa.clone());
        by_nfa.push(assign("cursor.are_groups_by_nfa", true));
    }
    let body = match (tagged, groups) {
        (None, Groups::None) => ONLY_GROUP_0.into(),
        (None, _) => after_search(by_nfa),
        (Some(tagged), _) => WithTaggedDfa { search, tagged, by_nfa }.body(groups),
    };
    EntryPoint::GROUPS.declare(scope, body);
}

/// The body of `search_groups` for a pattern that has no group but the whole match.
pub(super) const ONLY_GROUP_0: &str =
    "search_match(input, cursor).map(|span| [[span.start, span.end]])";

/// Declares `GROUPS`, the number of groups with group 0, unless the API has done so.
pub(super) fn declare_group_count(scope: &mut Scope, program: &Program) {
    if !scope.has("GROUPS") {
        scope.declare(const_("GROUPS", "usize", 1 + program.nfa.rules()[0].tag_count / 2));
    }
}

fn let_unset_spans() -> Statement {
    let_("mut spans", "[[usize::MAX; 2]; GROUPS]")
}

fn unset_spans() -> Expr {
    atom("spans.fill([usize::MAX; 2])")
}

fn set_whole_match() -> Expr {
    assign("spans[0]", "[at, end]")
}

/// Returns the match from `at` to `end`, whose groups are in `spans`, and moves the cursor past it.
fn return_nonempty_match() -> Block {
    block![assign("cursor.at", "end"), set_whole_match(), return_("Some(spans)")]
}

/// The body that searches first, and then lets `resolve` find the groups of the match.
fn after_search(resolve: Block) -> Block {
    block![
        let_(AT_AND_END, "search_match(input, cursor)?"),
        let_unset_spans(),
        set_whole_match(),
        resolve,
        value("Some(spans)"),
    ]
}

/// Declares the function of an `engine::Replay`.
fn declare_replay(scope: &mut Scope, tagged: Option<Expr>, by_nfa: Block) {
    let resolve = match tagged {
        Some(tagged) => block![if_else("kept.is_by_nfa", by_nfa, block![tagged])],
        None => by_nfa,
    };
    let body = block![
        let_(AT_AND_END, "kept.span"),
        let_unset_spans(),
        set_whole_match(),
        resolve,
        value("spans"),
    ];
    scope.declare(
        function(
            "fn replay_groups(input: &[u8], kept: &engine::KeptGroups) -> [[usize; 2]; GROUPS]",
            body,
        )
        .doc("All the groups of the match of which some were `kept`."),
    );
}

/// Builds the body of `search_groups` for a plan that has a tagged DFA.
struct WithTaggedDfa<'a> {
    search: &'a Search,
    /// The call that runs it from `at`, and writes into `spans`.
    tagged: Expr,
    /// The statements that find the groups from `at` to `end` without it.
    by_nfa: Block,
}

impl WithTaggedDfa<'_> {
    fn body(self, groups: &Groups) -> Block {
        if let Groups::SecondPass(Some(Unbounded { longest, .. })) = groups {
            self.for_short_matches(*longest)
        } else if !self.search.is_guarded {
            self.try_first()
        } else if self.search.first_bytes.is_some() {
            self.try_first_with_guard()
        } else {
            // Before the horizon, the tagged DFA would overrun as far as the search has.
            let is_before_horizon = binary("end", "<", self.horizon());
            after_search(block![if_else(is_before_horizon, self.by_nfa, block![self.tagged])])
        }
    }

    /// The position before which scans are known to have a long overrun.
    fn horizon(&self) -> Expr {
        let horizon = atom("cursor.memo.horizon");
        if self.search.forward.cached_loops().is_empty() {
            return horizon;
        }
        horizon
            .method("max", ["cursor.run_cache.frontier.saturating_sub(failure_memo::MAX_OVERRUN)"])
    }

    /// Tries the DFA at the first candidate, and after a failure at the start of the next match.
    fn try_first(self) -> Block {
        let can_be_empty = self.search.first_bytes.is_none();
        let next_start = match self.search.start {
            Start::Tried(_) => "candidate(input, cursor)?",
            _ => "search_match(input, cursor)?.start",
        };
        let on_match =
            block![advance_cursor(self.search), set_whole_match(), return_("Some(spans)")];
        let round = block![
            let_("scan::Scan { label, end, .. }", self.tagged),
            if_(is_match(self.search, "last_end"), on_match),
            // An empty match that does not count has left its tags.
            can_be_empty.then(unset_spans),
            assign("cursor.at", after_at(self.search)),
            assign("at", next_start),
        ];
        block![
            let_("mut at", "candidate(input, cursor)?"),
            let_unset_spans(),
            can_be_empty.then(|| let_("last_end", "cursor.last_end")),
            loop_(round),
        ]
    }

    /// Like [`try_first`](Self::try_first), but the try counts only if its overrun is short, and
    /// before the horizon the NFA finds the groups.
    fn try_first_with_guard(self) -> Block {
        let horizon = self.horizon();
        let by_nfa = block![set_whole_match(), self.by_nfa, return_("Some(spans)")];
        let start_by_search = block![
            let_(AT_AND_END, "search_match(input, cursor)?"),
            if_(binary("end", "<", &horizon), by_nfa),
            value("at"),
        ];
        let is_searched = "first.take().is_none()";
        let is_short_match = binary("label != 0", "&&", "stop - end <= failure_memo::MAX_OVERRUN");
        let is_short_failure = "label == 0 && stop - at <= failure_memo::MAX_OVERRUN";
        let round = block![
            let_("at", if_else(let_matches("Some(at)", "first"), "at", start_by_search)),
            let_("scan::Scan { label, end, stop }", self.tagged),
            if_(binary(is_searched, "||", is_short_match), return_nonempty_match()),
            assign("cursor.at", binary("at", "+", call!("usize::from", is_short_failure))),
        ];
        let first =
            if_else(binary("cursor.at", "<", horizon), "None", "Some(candidate(input, cursor)?)");
        block![let_("mut first", first), let_unset_spans(), loop_(round)]
    }

    /// The DFA is that of the pattern without its large bounds, and so is right only for a match of
    /// up to `longest` bytes. For a longer one, the search finds the span and the NFA the groups.
    ///
    /// Where the DFA has read far and has no answer, `cursor.bounded_end` keeps it from reading
    /// that text again. `searched_end` is the end of the match at `at`, once the search has found
    /// one.
    fn for_short_matches(self, longest: usize) -> Block {
        let is_too_long = binary("end - at", ">", longest);
        let has_no_answer = binary(is_too_long, "||", "stop - end > failure_memo::MAX_OVERRUN");
        let by_dfa = block![
            let_("scan::Scan { label, end, stop }", self.tagged),
            if_else(
                has_no_answer,
                assign("cursor.bounded_end", "stop"),
                if_else("label != 0", return_nonempty_match(), add_assign("at", 1u8)),
            ),
            unset_spans(),
        ];
        let by_nfa = block![set_whole_match(), self.by_nfa, return_("Some(spans)")];
        let round = block![
            if_("at >= cursor.bounded_end", by_dfa),
            if_(let_matches("Some(end)", "searched_end"), by_nfa),
            assign("cursor.at", "at"),
            let_("span", "search_match(input, cursor)?"),
            assign("at", "span.start"),
            assign("searched_end", "Some(span.end)"),
        ];
        block![
            let_("mut at", "candidate(input, cursor)?"),
            let_("mut searched_end", "None"),
            let_unset_spans(),
            loop_(round),
        ]
    }
}
