//! Printing the functions that the API calls, which turn most inputs away before a search is set up.

use super::prefilter::probe_type;
use crate::emit::code::byte_pattern;
use crate::emit::scope::{NEVER, Scope};
use crate::plan::search::Search;
use crate::plan::search::candidates::Candidates;
use crate::plan::search::prefilter::LeadIn;

/// The most bytes that may be read twice to save a search.
const SHORT_INPUT: usize = 512;

/// Declares `may_match`, if the plan has any test for it.
pub(super) fn declare(
    scope: &mut Scope,
    Search { precheck, candidates, first_bytes, .. }: &Search,
) {
    let mut tests = Vec::new();
    match (precheck.shortest, precheck.longest) {
        (shortest, Some(longest)) => {
            tests.push(format!("matches!(input.len(), {shortest}..={longest})"))
        }
        (shortest @ 2.., None) => tests.push(format!("input.len() >= {shortest}")),
        _ => {}
    }
    if matches!(candidates, Candidates::InputStart) && first_bytes.is_some() {
        // This turns more away than a lower bound does, so its branch is predicted better.
        tests.insert(
            usize::from(precheck.longest.is_some()),
            "input.first().is_some_and(|&byte| FIRST_BYTES[byte as usize] != 0)".into(),
        );
    }
    tests.extend(
        precheck.last_bytes.map(|bytes| {
            format!("matches!(input.last(), Some({}))", byte_pattern(&bytes.ranges()))
        }),
    );
    if let Some(later) = &precheck.later {
        probe_type(scope, "LaterPart", &later.tests, None);
        scope.function(
            NEVER,
            "fn may_go_on(input: &[u8], at: usize) -> bool",
            format!(
                "input.len() > {SHORT_INPUT} || probes::find_near::<LaterPart>(input, at).is_some()"
            ),
        );
        if !precheck.asks_filter {
            tests.push("(cursor.at != 0 || may_go_on(input, 0))".into());
        }
    }
    if let (true, Candidates::Filtered(filter)) = (precheck.asks_filter, candidates) {
        let mut found = "hit(input, 0)".to_string();
        if filter.teddy.is_some() {
            scope.function(NEVER, "fn first_hit(input: &[u8]) -> Option<usize>", found);
            found = "first_hit(input)".into();
        }
        if precheck.later.is_some() {
            found += ".filter(|&at| may_go_on(input, at))";
        }
        tests.push(match filter.lead_in {
            LeadIn::Nothing => format!(
                "(cursor.at != 0 || {found}.map(|at| (cursor.at, cursor.back_off) = (at, back_off::after_hit(at))).is_some())"
            ),
            _ => format!("(cursor.at != 0 || input.len() > {SHORT_INPUT} || {found}.is_some())"),
        });
    }
    let body = match &tests[..] {
        [] => return,
        [only] if only.starts_with('(') => only[1..only.len() - 1].into(),
        _ => tests.join("\n    && "),
    };
    scope.function(
        "/// Whether quick tests leave room for a match.\n#[inline]",
        "fn may_match(input: &[u8], cursor: &mut Cursor) -> bool",
        body,
    );
}

/// Declares `next_{what}`, and `search_{what}` with `body`. That is never inlined, so callers do not
/// compile it again.
pub(super) fn entrance(scope: &mut Scope, [doc, what, answer]: [&str; 3], body: String) {
    let signature = format!("(input: &[u8], cursor: &mut Cursor) -> Option<{answer}>");
    let mut call = format!("search_{what}(input, cursor)");
    if scope.linker.has(scope.module, "may_match") {
        call = format!("if may_match(input, cursor) {{ {call} }} else {{ None }}");
    }
    scope.function(&format!("/// {doc}\n#[inline]"), format!("fn next_{what}{signature}"), call);
    scope.function(NEVER, format!("fn search_{what}{signature}"), body);
}
