//! Printing a search: skip to where a match can begin, run the automaton, and go on where it died.

mod candidates;
mod captures;
mod groups;
mod precheck;
mod prefilter;

use super::code::{list, word_ranges};
use super::cursor::{Cursor, needs_alignment};
use super::scan::{Scanners, table};
use super::scope::{Scope, indented};
use super::simulation;
use crate::base::options::{Api, Options};
use crate::plan::scan::direct::Skip;
use crate::plan::scan::{FROM_START, Scanner};
use crate::plan::search::candidates::Candidates;
use crate::plan::search::{Search, Start};
use crate::runtime;
use crate::source::program::Program;

/// Declares the API of `find`, and that of captures.
pub(super) fn apis(scope: &mut Scope, program: &Program, options: &Options) {
    if options.wants(Api::Find) {
        scope.paste(runtime::FIND);
    }
    if options.wants(Api::Captures) {
        captures::api(scope, program);
    }
}

/// Declares `next_match`, `next_groups` if the plan has groups, and all that those call.
pub(super) fn declare(scope: &mut Scope, program: &Program, search: &Search, cursor: Cursor) {
    cursor.declare(scope, search);
    candidates::declare(scope, search, cursor);
    precheck::declare(scope, search);
    let scanners = Scanners::new(scope, program.alphabet(), &search.symbols);
    let forward =
        scanners.declare(scope, "forward", &search.forward, [entry(&search.forward), "&mut []"]);
    next_match(scope, search, &forward, program.nfa.rules()[0].is_set && cursor.is_shared);
    search.pike.iter().for_each(|pike| simulation::pike(scope, pike, cursor));
    if let Some(groups) = &search.groups {
        groups::declare(scope, scanners, program, search, groups, cursor);
    }
}

fn entry(scanner: &Scanner) -> &'static str {
    if scanner.looks_behind() { "context_of(before(input, at))" } else { "0" }
}

/// The position after `at` from which the search goes on. No match that has a symbol can begin
/// inside a character.
fn after_at(search: &Search) -> &'static str {
    if needs_alignment(search) { "boundary(input, at + 1)" } else { "at + 1" }
}

/// The test for a match, and what moves the cursor past one. An empty match where the `last_end`
/// is does not count.
fn on_match(search: &Search, last_end: &str) -> (String, &'static str) {
    match search.first_bytes {
        Some(_) => ("label != 0".into(), "cursor.at = end;"),
        None => (
            format!("label != 0 && end != {last_end}"),
            "(cursor.at, cursor.last_end) = (end, end);",
        ),
    }
}

/// The test that a scan has not read too far in vain.
fn is_bearable(search: &Search) -> String {
    let each = |skip: &Skip| format!("({}, &{})", skip.is_inside, word_ranges(&skip.ranges));
    match search.forward.leaping_loops() {
        [] => "stop - end <= failure_memo::MAX_OVERRUN".into(),
        loops => format!(
            "overrun::is_bearable(&mut cursor.known, &{}, input, end, stop)",
            list(loops.iter().map(each))
        ),
    }
}

fn next_match(scope: &mut Scope, search: &Search, forward: &str, is_set: bool) {
    let (step, (is_match, advance)) = (after_at(search), on_match(search, "cursor.last_end"));
    let from_start = format!("label{} == {FROM_START}", if is_set { " % 2" } else { "" });
    let later = |or: &str, start: &str| format!("if {from_start}{or} {{ at }} else {{ {start} }}");
    let member =
        |number: &str| if is_set { format!(" cursor.member = {number};") } else { String::new() };
    let start = match &search.start {
        Start::Tried(_) | Start::Simulated(_) | Start::Known => "at".into(),
        Start::Length(symbols) if search.symbols.wide.is_some() => {
            later("", &format!("utf8::back(input, end, {symbols})"))
        }
        Start::Length(0) => "end".into(),
        Start::Length(bytes) => format!("end - {bytes}"),
        Start::Reverse(reverse) => {
            candidates::scan_back(scope, reverse);
            later(
                if search.has_earliest_mode() { " || cursor.is_earliest" } else { "" },
                "reverse(false, input, at, end).unwrap_or(at)",
            )
        }
    };
    let is_tried = matches!(search.start, Start::Tried(_));
    let go_on = if is_tried {
        format!("cursor.at = {step};")
    } else {
        format!("cursor.at = if label == 0 && stop > at {{ stop }} else {{ {step} }};")
    };
    let settle = format!(
        "if {is_match} {{\n    {advance}{}\n    return Some({start}..end);\n}}\n{go_on}",
        member("(label - 1) / 2")
    );
    let scan = format!(
        "let (label, end, {}) = {forward};",
        if is_tried && !search.is_guarded { "_" } else { "stop" }
    );
    let by_dfa = match &search.start {
        Start::Simulated(_) if let Some(cells) = search.restarting_table() => format!(
            "cursor.at = at;\nif at >= cursor.unsure_end {{\n    (cursor.at, cursor.unsure_end) = {}?;\n}}",
            table::restarting(scope, "forward", &search.forward, cells)
        ),
        // What the relaxed automaton could not rule out is not shown to it again.
        Start::Simulated(_) => format!(
            "if at >= cursor.unsure_end {{\n    {scan}\n    if label == 0 {{\n        cursor.at = if stop > at {{ stop }} else {{ {step} }};\n        continue;\n    }}\n    cursor.unsure_end = end;\n}}\ncursor.at = at;"
        ),
        _ if search.is_guarded => format!(
            "{scan}\nif {}{} {{\n{}\n    continue;\n}}\ncursor.at = at;",
            if is_tried { "" } else { "label == 0 || " },
            is_bearable(search),
            indented(&settle)
        ),
        _ => format!("{scan}\n{settle}"),
    };
    let at_end = match search.candidates {
        Candidates::InputEnd(_) if search.has_earliest_mode() => {
            "if cursor.is_earliest {\n    return Some(at..input.len());\n}\n"
        }
        _ => "",
    };
    let mut body = format!("let at = candidate(input, cursor)?;\n{at_end}{by_dfa}");
    if search.simulates() {
        let again = match search.first_bytes {
            Some(_) => String::new(),
            None => format!(
                "    Ok(core::ops::Range {{ end: at, .. }}) if at == cursor.last_end => cursor.at = {step},\n"
            ),
        };
        body = format!(
            "if cursor.at >= cursor.memo.horizon {{\n{}\n}}\nmatch simulate(input, cursor) {{\n{again}    \
             Ok(span) => {{\n        let end = span.end;\n        {advance}{}\n        return Some(span);\n    }}\n    \
             Err(stop) => (cursor.at, cursor.memo.horizon) = (stop, 0),\n}}",
            indented(&body),
            member("if cursor.is_earliest { 0 } else { resolve_member(input, span.clone()) }")
        );
    }
    precheck::entrance(
        scope,
        ["The span of the next match.", "match", "core::ops::Range<usize>"],
        format!("loop {{\n{}\n}}", indented(&body)),
    );
}
