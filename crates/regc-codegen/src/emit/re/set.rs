//! The code that tells which members of a set match, by the runtime module `sets`.

use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::search::{Search, Start};
use crate::plan::set::Set;
use crate::runtime::search::sets::Sizes;

/// A table of a set.
struct TableKind {
    /// The constant in `sets` that has its number.
    name: &'static str,
    doc: &'static str,
}

/// In the order of their numbers.
const TABLES: [TableKind; 5] = [
    TableKind { name: "MAPS", doc: "For each DFA, its columns and its start states." },
    TableKind { name: "PASS", doc: "The cells of the DFA that reads the whole input." },
    TableKind { name: "LISTS", doc: "The members of each report." },
    TableKind { name: "MEMBERS", doc: "How each member is checked." },
    TableKind { name: "CHECKS", doc: "The cells of the DFAs of those checks." },
];

/// Declares `set_matches`. `search` is that for the union of the members, and has been declared.
pub(super) fn declare(scope: &mut Scope, set: &Set, search: &Search) {
    declare_members(scope, set, search);
    // Whether any member matches is a search for the union, unless that one would be simulated.
    let asks_search = !matches!(search.start, Start::Simulated(_));
    let shortcut = asks_search
        .then(|| if_("cursor.is_earliest", return_("next_match(input, cursor).is_some()")));
    let is_earliest = if asks_search { "false" } else { "cursor.is_earliest" };
    let empty_set = |members: usize| format!("&mut [0; {}][..]", members.div_ceil(64));
    let candidate = block![assign("cursor.at", "at"), value("candidate(input, cursor)")];
    let body = block![
        shortcut,
        let_("room", array([empty_set(set.report_count), empty_set(set.sizes.members)])),
        let_("task", tuple(["input", "cursor.at", is_earliest])),
        value(call!(
            "sets::matches",
            "&Members",
            closure("at", candidate),
            "room",
            "task",
            "found"
        )),
    ];
    scope.declare(
        function(
            "fn set_matches(input: &[u8], cursor: &mut Cursor, found: &mut [u64]) -> bool",
            body,
        )
        .doc("Sets a bit for each member that matches, and tells whether there are any.")
        .inline(Inline::Never),
    );
}

/// Declares the tables, and the type `Members` through which `sets` reads them and the input.
fn declare_members(scope: &mut Scope, set: &Set, search: &Search) {
    let mut arms = Vec::new();
    for (TableKind { name, doc }, cells) in TABLES.iter().zip(&set.tables) {
        if cells.len() > 0 {
            let table = scope.array(&format!("SET_{name}"), doc, cells);
            arms.push(arm(format!("sets::{name}"), table.at("index")));
        }
    }
    let members = [
        inlined("fn sizes(&self) -> sets::Sizes", sizes(set.sizes)),
        inlined(
            "fn cell(&self, table: usize, index: usize) -> usize",
            match_or("table", arms, 0u8),
        ),
        inlined(
            "fn read(&self, input: &[u8], at: usize) -> Option<scan::Symbol>",
            "after(input, at)",
        ),
        inlined("fn context(&self, symbol: Option<scan::Symbol>) -> usize", "context_of(symbol)"),
        inlined(
            "fn behind(&self, input: &[u8], at: usize) -> usize",
            "context_of(before(input, at))",
        ),
        inlined(
            "fn aligned(&self, input: &[u8], at: usize) -> usize",
            if search.symbols.wide.is_some() { "boundary(input, at)" } else { "at" },
        ),
        inlined(
            "fn simulates(&self, start: usize, input: &[u8], at: usize) -> bool",
            if set.simulated_count > 0 { "simulate_member(start, input, at)" } else { "false" },
        ),
    ];
    scope.implement("sets::Set", "Members", members);
}

fn sizes(sizes: Sizes) -> Expr {
    let fields = [
        field("members", sizes.members),
        field("classes", sizes.classes),
        field("contexts", sizes.contexts),
        field("rows", sizes.rows),
        field("looks_ahead", sizes.looks_ahead),
        field("has_checks", sizes.has_checks),
    ];
    struct_("sets::Sizes", fields)
}
