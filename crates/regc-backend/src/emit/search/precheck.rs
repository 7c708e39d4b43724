//! The functions that the API calls, which reject most inputs before a search is set up.

use super::call;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::byte_pattern;
use crate::emit::syntax::*;
use crate::plan::search::Search;
use crate::plan::search::candidates::Candidates;
use crate::plan::search::prefilter::Prefilter;
use crate::plan::search::prefilter::call::Call;
use crate::plan::search::prefilter::lead_in::LeadIn;

/// The most bytes that may be read twice to save a search.
const SHORT_INPUT: usize = 512;
/// Tests that read the input are made only for the first search in it.
const IS_LATER_SEARCH: &str = "cursor.at != 0";

/// Declares `may_match`, if the plan has any test for it.
pub(super) fn declare(scope: &mut Scope, search: &Search) {
    let precheck = &search.precheck;
    let mut tests = tests_of_length_and_ends(search);
    if let Some(later) = &precheck.later_part {
        declare_may_go_on(scope, later);
        if !precheck.asks_prefilter {
            tests.push(binary(IS_LATER_SEARCH, "||", "may_go_on(input, 0)"));
        }
    }
    if precheck.asks_prefilter
        && let Candidates::Filtered(prefilter) = &search.candidates
    {
        tests.push(test_by_prefilter(scope, prefilter, precheck.later_part.is_some()));
    }
    if let Some(body) = joined("&&", tests) {
        scope.declare(
            function("fn may_match(input: &[u8], cursor: &mut Cursor) -> bool", body)
                .doc(
                    "Whether the input passes some quick tests that every input with a match does.",
                )
                .inline(Inline::Hint),
        );
    }
}

/// Returns the tests that read no more than the first and the last byte of the input.
fn tests_of_length_and_ends(search: &Search) -> Vec<Expr> {
    let precheck = &search.precheck;
    let mut tests = Vec::new();
    if let Some(longest) = precheck.longest {
        tests.push(matches_("input.len()", format!("{}..={longest}", precheck.shortest)));
    }
    // This rejects more than a lower bound does, so it comes first and its branch is predicted.
    if matches!(search.candidates, Candidates::InputStart) && search.first_bytes.is_some() {
        tests.push(atom("input.first().is_some_and(|&byte| FIRST_BYTES[byte as usize] != 0)"));
    }
    if precheck.longest.is_none() && precheck.shortest > 1 {
        tests.push(binary("input.len()", ">=", precheck.shortest));
    }
    if let Some(bytes) = precheck.last_bytes {
        tests.push(matches_("input.last()", format!("Some({})", byte_pattern(&bytes.ranges()))));
    }
    tests
}

/// Declares `may_go_on`, which tells whether a `later` part of a match may be found from `at` on.
fn declare_may_go_on(scope: &mut Scope, later: &Call) {
    let hit = call::next_hit(scope, later);
    let is_long = binary("input.len()", ">", SHORT_INPUT);
    let body = binary(is_long, "||", hit.method_without_arguments("is_some"));
    scope.declare(
        function("fn may_go_on(input: &[u8], at: usize) -> bool", body).inline(Inline::Never),
    );
}

/// Returns the test that the prefilter has a hit, and that a later part follows if there is one.
fn test_by_prefilter(scope: &mut Scope, prefilter: &Prefilter, has_later_part: bool) -> Expr {
    let mut hit = atom("hit(input, 0)");
    if prefilter.vector.is_some() {
        let signature = "fn first_hit(input: &[u8]) -> Option<usize>";
        scope.declare(function(signature, hit).inline(Inline::Never));
        hit = atom("first_hit(input)");
    }
    if has_later_part {
        hit = hit.method("filter", ["|&at| may_go_on(input, at)"]);
    }
    let has_hit = match prefilter.lead_in {
        // The search goes on from the hit, so nothing is read twice.
        LeadIn::Nothing => {
            let resume = block![
                assign("cursor.at", "at"),
                assign("cursor.back_off", "back_off::after_hit(at)")
            ];
            vec![hit.method("map", [closure("at", resume)]).method_without_arguments("is_some")]
        }
        // The search finds the hit again to walk back from it, so only a short input is tested.
        _ => vec![binary("input.len()", ">", SHORT_INPUT), hit.method_without_arguments("is_some")],
    };
    has_hit.into_iter().fold(atom(IS_LATER_SEARCH), |left, right| binary(left, "||", right))
}

/// A search as the API calls it: `next_{name}`, which is inlined and asks `may_match`, and then
/// `search_{name}`, which as a rule is not, so that callers do not compile it again.
pub(super) struct EntryPoint {
    pub(super) name: &'static str,
    pub(super) doc: &'static str,
    /// What the search returns in an `Option`.
    pub(super) result_type: &'static str,
    /// Whether the search may be inlined too, because a call for each match would slow it.
    pub(super) is_inlined: bool,
}

impl EntryPoint {
    /// The search for the span of a match.
    pub(super) const MATCH: Self = Self {
        name: "match",
        doc: "The span of the next match.",
        result_type: "core::ops::Range<usize>",
        is_inlined: false,
    };

    /// The search for the groups of a match.
    pub(super) const GROUPS: Self = Self {
        name: "groups",
        doc: "The spans of the groups of the next match.",
        result_type: "[[usize; 2]; GROUPS]",
        is_inlined: false,
    };

    /// Declares both functions. `body` is that of the search.
    pub(super) fn declare(&self, scope: &mut Scope, body: Block) {
        let Self { name, doc, result_type, is_inlined } = self;
        let next = Signature::from(format!(
            "fn next_{name}(input: &[u8], cursor: &mut Cursor) -> Option<{result_type}>"
        ));
        let search = next.clone().named(format!("search_{name}"));
        let mut call = call!(&search.name, "input", "cursor");
        if scope.has("may_match") {
            call = if_else("may_match(input, cursor)", call, "None");
        }
        scope.declare(function(next, call).doc(*doc).inline(Inline::Hint));
        let inline = if *is_inlined { Inline::Hint } else { Inline::Never };
        scope.declare(function(search, body).inline(inline));
    }
}
