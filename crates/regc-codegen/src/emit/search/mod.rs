//! Printing a search: skip to where a match can begin, run the automaton, and go on where it died.

mod candidates;
mod captures;
mod prefilter;

use regc_thompson::Id;

use super::code::list;
use super::scan::Scanners;
use super::scope::{NEVER, Scope, indented, method};
use crate::plan::scan::{FROM_START, Form, Scanner};
use crate::plan::search::candidates::Candidates;
use crate::plan::search::{Search, Start};
use crate::runtime;
use crate::source::program::Program;

/// Declares the API of `find` if it `has_find`, that of captures if the plan has them, and all
/// that those call.
pub(super) fn declare(scope: &mut Scope, program: &Program, search: &Search, has_find: bool) {
    if has_find {
        scope.paste(runtime::FIND);
    }
    if search.groups.is_some() {
        captures::api(scope, program);
    }
    candidates::declare(scope, search);
    let scanners = Scanners::new(scope, program.alphabet(), &search.symbols);
    let forward =
        scanners.declare(scope, "forward", &search.forward, [entry(&search.forward), "&mut []"]);
    next_match(scope, search, &forward);
    if let Some(groups) = &search.groups {
        let call = scanners.declare(
            scope,
            "groups",
            groups,
            [entry(groups), "spans[1..].as_flattened_mut()"],
        );
        next_groups(scope, search, &call);
    }
}

fn entry(scanner: &Scanner) -> &'static str {
    if scanner.looks_behind() { "context_of(before(input, at))" } else { "0" }
}

/// The position after `at` from which the search goes on. No match that has a symbol can begin
/// inside a character.
fn after_at(search: &Search) -> &'static str {
    if search.first_bytes.is_none() && search.symbols.wide.is_some() {
        "boundary(input, at + 1)"
    } else {
        "at + 1"
    }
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

/// Declares a function that the API calls. It is never inlined, so callers do not compile it again.
/// Where the first byte of the input can rule a match out, they test that themselves.
fn entrance(scope: &mut Scope, search: &Search, [doc, name, answer]: [&str; 3], body: String) {
    let signature = format!("(input: &[u8], cursor: &mut Cursor) -> Option<{answer}>");
    if !matches!(search.candidates, Candidates::InputStart) || search.first_bytes.is_none() {
        return scope.function(
            &format!("/// {doc}\n{NEVER}"),
            format!("fn {name}{signature}"),
            body,
        );
    }
    let guarded = format!(
        "if FIRST_BYTES[*input.first()? as usize] != 0 {{ {name}_at_start(input, cursor) }} else {{ None }}"
    );
    scope.function(&format!("/// {doc}\n#[inline]"), format!("fn {name}{signature}"), guarded);
    scope.function(NEVER, format!("fn {name}_at_start{signature}"), body);
}

fn next_match(scope: &mut Scope, search: &Search, forward: &str) {
    let (step, (is_match, advance)) = (after_at(search), on_match(search, "cursor.last_end"));
    let later = |start: &str| format!("if label == {FROM_START} {{ at }} else {{ {start} }}");
    let start = match &search.start {
        Start::Tried(_) | Start::Lockstep | Start::Known => "at".into(),
        Start::Length(symbols) if search.symbols.wide.is_some() => {
            later(&format!("utf8::back(input, end, {symbols})"))
        }
        Start::Length(0) => "end".into(),
        Start::Length(bytes) => format!("end - {bytes}"),
        Start::Reverse(reverse) => {
            candidates::scan_back(scope, reverse);
            later("reverse(input, at, end).unwrap_or(at)")
        }
    };
    let (mut head, mut stop, mut go_on) = (String::new(), "stop", format!("cursor.at = {step};"));
    match &search.start {
        Start::Tried(_) => stop = "_",
        Start::Lockstep => {
            lockstep(scope, &search.forward);
            head += "let (origin, mut wasted) = (cursor.at, 0usize);\n";
            go_on += &format!(
                "\nwasted = wasted.saturating_add(stop - at);\n\
                 if wasted / 32 > stop - origin + 32 && cursor.at <= input.len() {{\n    \
                 let found = all_starts(input, cursor.at)?;\n    let end = found.end;\n    {advance}\n    return Some(found);\n}}"
            );
        }
        _ => {
            go_on = format!("cursor.at = if label == 0 && stop > at {{ stop }} else {{ {step} }};")
        }
    }
    let body = format!(
        "let at = candidate(input, cursor)?;\nlet (label, end, {stop}) = {forward};\n\
         if {is_match} {{\n    {advance}\n    return Some({start}..end);\n}}\n{go_on}"
    );
    entrance(
        scope,
        search,
        ["The span of the next match.", "next_match", "core::ops::Range<usize>"],
        format!("{head}loop {{\n{}\n}}", indented(&body)),
    );
}

/// Declares `all_starts`, which runs the table of `forward` from every start at once.
fn lockstep(scope: &mut Scope, forward: &Scanner) {
    let Form::Table(table) = &forward.form else {
        unreachable!("the planner gives `lockstep` a table")
    };
    let starts = forward.dfa.starts()[0]
        .iter()
        .map(|start| start.map_or(0, |start| table.table.ids[start.index()]));
    let members = [
        method(
            "start(&self, input: &[u8], at: usize) -> usize",
            format!("{}[{}]", list(starts), entry(forward)),
        ),
        method(
            "read(&self, input: &[u8], at: usize) -> Option<(usize, usize)>",
            "after(input, at)",
        ),
        method(
            "step(&self, state: usize, symbol: Option<(usize, usize)>) -> (usize, bool)",
            "let next = symbol.map_or(0, |(class, _)| forward_cell(state, class));\n(next, <Self as table::Table>::accept(state, symbol) != 0)",
        ),
    ];
    scope.implement("lockstep::Anchored", "Forward", &members);
    let states = forward.dfa.state_count() + 1;
    scope.function(
        &format!("/// A search that stays linear. Its arrays are kept out of the frame of the usual one.\n{NEVER}"),
        "fn all_starts(input: &[u8], at: usize) -> Option<core::ops::Range<usize>>",
        format!("lockstep::find(&Forward, &mut [[0; 2]; {states}], &mut [0; {}], input, at)", states.div_ceil(64)),
    );
}

fn next_groups(scope: &mut Scope, search: &Search, groups: &str) {
    let (is_match, advance) = on_match(search, "last_end");
    let last_end =
        if search.first_bytes.is_none() { "let last_end = cursor.last_end;\n" } else { "" };
    // Where matches follow each other closely, the first try succeeds and is the only pass.
    let next = if matches!(search.start, Start::Tried(_)) {
        "candidate(input, cursor)?"
    } else {
        "next_match(input, cursor)?.start"
    };
    let body = format!(
        "let (label, end, _) = {groups};\nif {is_match} {{\n    {advance}\n    spans[0] = [at, end];\n    return Some(spans);\n}}\n\
         cursor.at = {};\nat = {next};",
        after_at(search)
    );
    entrance(
        scope,
        search,
        ["The spans of the groups of the next match.", "next_groups", "[[usize; 2]; GROUPS]"],
        format!(
            "let mut at = candidate(input, cursor)?;\nlet mut spans = [[usize::MAX; 2]; GROUPS];\n{last_end}loop {{\n{}\n}}",
            indented(&body)
        ),
    );
}
