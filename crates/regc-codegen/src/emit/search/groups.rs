//! Printing the search for the groups of a match.

use super::{after_at, entry, on_match, precheck};
use crate::emit::cursor::Cursor;
use crate::emit::scan::Scanners;
use crate::emit::scope::{Scope, indented};
use crate::plan::search::groups::{Groups, Unbounded};
use crate::plan::search::{Search, Start};
use crate::runtime::re::capacity::KEPT_GROUPS;
use crate::source::program::Program;

/// The tags among the `spans` of a match.
const TAGS: &str = "spans[1..].as_flattened_mut()";
const UNSET: &str = "let mut spans = [[usize::MAX; 2]; GROUPS];";

/// Declares `next_groups`, and what only it calls.
pub(super) fn declare(
    scope: &mut Scope,
    scanners: Scanners,
    program: &Program,
    search: &Search,
    groups: &Groups,
    cursor: Cursor,
) {
    let call = match groups {
        Groups::Tagged(scanner) | Groups::SecondPass(Some(Unbounded { scanner, .. })) => {
            Some(scanners.declare(scope, "groups", scanner, [entry(scanner), TAGS]))
        }
        Groups::SecondPass(None) | Groups::None => None,
    };
    let count = program.nfa.rules()[0].tag_count / 2;
    if !scope.linker.has(scope.module, "GROUPS") {
        scope.item(format!("const GROUPS: usize = {};", 1 + count));
    }
    let mut by_nfa = format!("resolve_groups(input, at..end, {TAGS});");
    // Without an NFA, a new search from the start of a match reads no more than the first one did.
    if cursor.is_shared && count > KEPT_GROUPS && search.pike.is_some() {
        replay_groups(scope, call.as_deref(), &by_nfa);
        by_nfa += " cursor.are_groups_by_nfa = true;";
    }
    next_groups(scope, search, groups, call.as_deref(), &by_nfa);
}

/// Declares the function of an `engine::Replay`.
fn replay_groups(scope: &mut Scope, tagged: Option<&str>, by_nfa: &str) {
    let resolve = match tagged {
        Some(tagged) => {
            format!("if kept.is_by_nfa {{\n    {by_nfa}\n}} else {{\n    {tagged};\n}}")
        }
        None => by_nfa.into(),
    };
    scope.function(
        "/// All the groups of the match of which some were `kept`.",
        "fn replay_groups(input: &[u8], kept: &engine::Kept) -> [[usize; 2]; GROUPS]",
        format!(
            "let core::ops::Range {{ start: at, end }} = kept.span;\n{UNSET}\nspans[0] = [at, end];\n{resolve}\nspans"
        ),
    );
}

/// `tagged` is the call of the DFA for the groups, if there is one, and `by_nfa` the statement that
/// finds them without it.
fn next_groups(
    scope: &mut Scope,
    search: &Search,
    groups: &Groups,
    tagged: Option<&str>,
    by_nfa: &str,
) {
    let horizon = match search.forward.leaping_loops() {
        [] => "cursor.memo.horizon",
        _ => {
            "cursor.memo.horizon.max(cursor.known.frontier.saturating_sub(failure_memo::MAX_OVERRUN))"
        }
    };
    let after_match = |resolve: &str| {
        format!(
            "let core::ops::Range {{ start: at, end }} = search_match(input, cursor)?;\n{UNSET}\nspans[0] = [at, end];\n{resolve}\nSome(spans)"
        )
    };
    let body = match (tagged, groups) {
        (None, Groups::None) => {
            "search_match(input, cursor).map(|span| [[span.start, span.end]])".into()
        }
        (None, _) => after_match(by_nfa),
        (Some(tagged), Groups::SecondPass(Some(Unbounded { longest, .. }))) => {
            let attempt = format!(
                "let (label, end, stop) = {tagged};\nif end - at > {longest} || stop - end > failure_memo::MAX_OVERRUN {{\n    \
                 cursor.bounded_end = stop;\n}} else if label != 0 {{\n    \
                 (cursor.at, spans[0]) = (end, [at, end]);\n    return Some(spans);\n}} else {{\n    at += 1;\n}}\nspans.fill([usize::MAX; 2]);"
            );
            let body = format!(
                "if at >= cursor.bounded_end {{\n{}\n}}\nif let Some(end) = found {{\n    spans[0] = [at, end];\n    {by_nfa}\n    return Some(spans);\n}}\n\
                 cursor.at = at;\nlet span = search_match(input, cursor)?;\n(at, found) = (span.start, Some(span.end));",
                indented(&attempt)
            );
            format!(
                "let (mut at, mut found) = (candidate(input, cursor)?, None);\n{UNSET}\nloop {{\n{}\n}}",
                indented(&body)
            )
        }
        // A first try with the groups saves a pass, unless it reads far in vain.
        (Some(tagged), _) if search.is_guarded && search.first_bytes.is_some() => {
            let found = format!(
                "let core::ops::Range {{ start: at, end }} = search_match(input, cursor)?;\n\
                 if end < {horizon} {{\n    spans[0] = [at, end];\n    {by_nfa}\n    return Some(spans);\n}}\nat"
            );
            let body = format!(
                "let at = if let Some(at) = first {{ at }} else {{\n{}\n}};\nlet (label, end, stop) = {tagged};\n\
                 if first.take().is_none() || label != 0 && stop - end <= failure_memo::MAX_OVERRUN {{\n    \
                 (cursor.at, spans[0]) = (end, [at, end]);\n    return Some(spans);\n}}\n\
                 cursor.at = at + usize::from(label == 0 && stop - at <= failure_memo::MAX_OVERRUN);",
                indented(&found)
            );
            format!(
                "let mut first = if cursor.at < {horizon} {{ None }} else {{ Some(candidate(input, cursor)?) }};\n{UNSET}\nloop {{\n{}\n}}",
                indented(&body)
            )
        }
        // The DFA would read as far in vain as the search has.
        (Some(tagged), _) if search.is_guarded => after_match(&format!(
            "if end < {horizon} {{\n    {by_nfa}\n}} else {{\n    {tagged};\n}}"
        )),
        (Some(tagged), _) => {
            let (is_match, advance) = on_match(search, "last_end");
            let last_end =
                if search.first_bytes.is_none() { "let last_end = cursor.last_end;\n" } else { "" };
            // An empty match that does not count has left its tags.
            let unset =
                if search.first_bytes.is_none() { "spans.fill([usize::MAX; 2]);\n" } else { "" };
            // Where matches follow each other closely, the first try succeeds and is the only pass.
            let next = if matches!(search.start, Start::Tried(_)) {
                "candidate(input, cursor)?"
            } else {
                "search_match(input, cursor)?.start"
            };
            let body = format!(
                "let (label, end, _) = {tagged};\nif {is_match} {{\n    {advance}\n    spans[0] = [at, end];\n    return Some(spans);\n}}\n\
                 {unset}cursor.at = {};\nat = {next};",
                after_at(search)
            );
            format!(
                "let mut at = candidate(input, cursor)?;\n{UNSET}\n{last_end}loop {{\n{}\n}}",
                indented(&body)
            )
        }
    };
    precheck::entrance(
        scope,
        ["The spans of the groups of the next match.", "groups", "[[usize; 2]; GROUPS]"],
        body,
    );
}
