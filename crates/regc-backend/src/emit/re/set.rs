//! The code that tells which members of a set match, by the runtime module `sets`.

use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::search::tries::Tries;
use crate::plan::search::{Search, Start};
use crate::plan::set::Set;
use crate::plan::tables::cells::Cells;
use crate::runtime::search::sets::Sizes;

/// A table of a set.
struct TableKind {
    /// The constant in `sets` that has its number.
    name: &'static str,
    doc: &'static str,
}

/// The tables, in the order of their numbers.
const TABLES: [TableKind; 5] = [
    TableKind { name: "MAPS", doc: "For each DFA, its columns and its start states." },
    TableKind { name: "MAIN", doc: "The cells of the DFA that reads the whole input." },
    TableKind { name: "REPORTS", doc: "The members of each report." },
    TableKind { name: "MEMBERS", doc: "How each member is checked." },
    TableKind { name: "CHECKS", doc: "The cells of the DFAs of the checks." },
];

/// Declares `set_matches`. `search` is the search for the union of the members, and has been
/// declared.
pub(super) fn declare(scope: &mut Scope, set: &Set, search: &Search) {
    declare_members(scope, set, search);
    let mut body = block![];
    let mut is_earliest = "cursor.is_earliest";
    // The search for the union tells sooner whether any member matches, unless it is simulated.
    if !matches!(search.start, Start::Simulated(_)) {
        body.push(if_(is_earliest, return_("next_match(input, cursor).is_some()")));
        is_earliest = "false";
    }
    let empty_set = |capacity: usize| format!("&mut [0; {}]", capacity.div_ceil(64));
    let scratch = [
        field("seen_reports", empty_set(set.report_count)),
        field("decided", empty_set(set.sizes.members)),
    ];
    let query =
        [field("input", "input"), field("from", "cursor.at"), field("is_earliest", is_earliest)];
    let candidate =
        closure("at", block![assign("cursor.at", "at"), value("candidate(input, cursor)")]);
    body.push(block![
        let_("scratch", struct_("sets::Scratch", scratch)),
        let_("query", struct_("sets::Query", query)),
    ]);
    let matches = call!("sets::matches", "&Members", candidate, "scratch", "query", "matched");
    body.push(match search.tries() {
        Some(tries) => confirmed(scope, tries, matches),
        None => matches.into(),
    });
    let signature =
        "fn set_matches(input: &[u8], cursor: &mut Cursor, matched: &mut [u64]) -> bool";
    scope.declare(
        function(signature, body)
            .doc("Sets a bit for each member that matches, and returns whether there are any.")
            .inline(Inline::Never),
    );
}

/// Returns the code that makes the call `matches`, which knows the members only without their
/// look-arounds, and then runs the graph for each member that it has found.
fn confirmed(scope: &mut Scope, tries: &Tries, matches: Expr) -> Block {
    let starts = Cells::new(tries.starts.iter().map(|starts| starts.elsewhere));
    let starts = scope.numbers("MEMBER_STARTS", "The first node of each member.", &starts);
    let positions = "from..=input.len()";
    let has_match =
        call!("by_graph", starts.at("member"), positions, "input", "cursor", "&mut [0; 2]");
    block![
        let_("from", "query.from"),
        let_("has_any", matches),
        value(binary(
            "has_any",
            "&&",
            call!("bits::retain", "matched", closure("member", has_match))
        )),
    ]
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
            "fn context_before(&self, input: &[u8], at: usize) -> usize",
            "context_of(before(input, at))",
        ),
        inlined(
            "fn aligned(&self, input: &[u8], at: usize) -> usize",
            if search.symbols.wide.is_some() { "boundary(input, at)" } else { "at" },
        ),
        inlined(
            "fn nfa_matches(&self, start: usize, input: &[u8], at: usize) -> bool",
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
