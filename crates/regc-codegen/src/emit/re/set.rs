//! Printing what tells the members of a set that match.

use crate::emit::scope::{NEVER, Scope, method};
use crate::plan::search::{Search, Start};
use crate::plan::set::Set;

/// The name and the docs of each table, by its number in the kernel.
const TABLES: [(&str, &str); 5] = [
    ("MAPS", "For each DFA, its columns and its start states."),
    ("PASS", "The cells of the DFA that reads the whole input."),
    ("LISTS", "The members of each report."),
    ("MEMBERS", "How each member is checked."),
    ("CHECKS", "The cells of the DFAs of those checks."),
];

/// Declares `set_matches`. `search` is that of the union, and is declared.
pub(super) fn declare(scope: &mut Scope, set: &Set, search: &Search) {
    let mut arms = String::new();
    for ((name, doc), cells) in TABLES.iter().zip(&set.tables).filter(|table| table.1.len() > 0) {
        arms += &format!(
            "    sets::{name} => {},\n",
            scope.array(&format!("SET_{name}"), doc, cells).at("index")
        );
    }
    let members = [
        method("sizes(&self) -> sets::Sizes", format!("sets::{:?}", set.sizes)),
        method(
            "cell(&self, table: usize, index: usize) -> usize",
            format!("match table {{\n{arms}    _ => 0,\n}}"),
        ),
        method(
            "read(&self, input: &[u8], at: usize) -> Option<(usize, usize)>",
            "after(input, at)",
        ),
        method("context(&self, symbol: Option<(usize, usize)>) -> usize", "context_of(symbol)"),
        method("behind(&self, input: &[u8], at: usize) -> usize", "context_of(before(input, at))"),
        method(
            "aligned(&self, input: &[u8], at: usize) -> usize",
            if search.symbols.wide.is_some() { "boundary(input, at)" } else { "at" },
        ),
        method(
            "simulates(&self, start: usize, input: &[u8], at: usize) -> bool",
            if set.simulated > 0 { "simulate_member(start, input, at)" } else { "false" },
        ),
    ];
    scope.implement("sets::Set", "Members", &members);
    let by_search = match search.start {
        Start::Simulated(_) => "",
        _ => "if cursor.is_earliest {\n    return next_match(input, cursor).is_some();\n}\n",
    };
    let is_earliest = if by_search.is_empty() { "cursor.is_earliest" } else { "false" };
    scope.function(
        &format!("/// Sets a bit for each member that matches, and tells whether there are any.\n{NEVER}"),
        "fn set_matches(input: &[u8], cursor: &mut Cursor, found: &mut [u64]) -> bool",
        format!(
            "{by_search}let (room, task) = ([&mut [0; {}][..], &mut [0; {}][..]], (input, cursor.at, {is_earliest}));\n\
             sets::matches(&Members, |at| {{ cursor.at = at; candidate(input, cursor) }}, room, task, found)",
            set.reports.div_ceil(64),
            set.sizes.members.div_ceil(64)
        ),
    );
}
