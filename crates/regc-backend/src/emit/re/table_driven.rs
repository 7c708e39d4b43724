//! The static `TABLES` of a pattern that has no code, and the closures that hand it to the runtime
//! module `table_search`.

use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::search::table_driven::{DfaTables, SymbolTables, TableDriven};
use crate::plan::simulation::Pike;
use crate::runtime::re::capacity::KEPT_GROUPS;
use crate::source::program::Program;

/// The call that finds the next match.
pub(super) const NEXT_MATCH: &str = "table_search::next(&TABLES, input, cursor)";

/// Declares `TABLES`.
pub(super) fn declare(scope: &mut Scope, plan: &TableDriven) {
    let mut first_bytes = Vec::new();
    if let Some(first) = &plan.first_bytes {
        first_bytes.extend(first.second_bytes.iter().map(|&second| u8::from(second != 0)));
    }
    let fields = [
        field("symbols", symbols(&plan.symbols)),
        field("first_bytes", bytes(first_bytes)),
        field("is_at_input_start", plan.is_at_input_start),
        field("filter", dfa(&plan.filter)),
        field("is_filter_exact", plan.is_filter_exact),
        field("anchored", option(plan.anchored.as_ref().map(dfa))),
        field("is_tagged", plan.anchored.as_ref().is_some_and(|dfa| dfa.is_tagged)),
        field("nfa", nfa(&plan.pike)),
    ];
    let type_name = "table_search::Tables";
    scope.declare(static_("TABLES", type_name, struct_(type_name, fields)));
}

/// Returns the `engine::Groups` of `program`.
pub(super) fn group_functions(program: &Program) -> Expr {
    let count = program.nfa.rules()[0].tag_count / 2;
    let spans = &format!("&mut [[usize::MAX; 2]; {}]", 1 + count);
    let keep_next = call!("table_search::keep_next", "&TABLES", "input", "cursor", spans);
    let visit_next =
        call!("table_search::visit_next", "&TABLES", "input", "cursor", spans, "visit");
    let replay = call!("table_search::replay", "&TABLES", "input", "kept", spans, "visit");
    let replay = (count > KEPT_GROUPS).then(|| closure("input, kept, visit", replay));
    let fields = [
        field("keep_next", closure("input, cursor", keep_next)),
        field("visit_next", closure("input, cursor, visit", visit_next)),
        field("replay", option(replay)),
    ];
    struct_("engine::Groups", fields)
}

fn symbols(tables: &SymbolTables) -> Expr {
    let fields = [
        field("byte_classes", cells(&tables.byte_classes)),
        field("wide_runs", cells(&tables.wide_runs)),
        field("contexts", cells(&tables.contexts)),
        field("class_count", tables.class_count),
    ];
    struct_("table_symbols::Symbols", fields)
}

fn dfa(tables: &DfaTables) -> Expr {
    let fields = [
        field("starts", cells(&tables.starts)),
        field("rows", cells(&tables.rows)),
        field("code", cells(&tables.code)),
        field("position_register", tables.position_register),
    ];
    struct_("table_dfa::Dfa", fields)
}

fn nfa(pike: &Pike) -> Expr {
    let lists = &pike.lists;
    let mut edges = Vec::new();
    for edge in &lists.edges {
        edges.extend_from_slice(&edge.to_le_bytes());
    }
    let fields = [
        field("edges", bytes(edges)),
        field("tests", bytes(lists.tests.bytes.clone())),
        field("row_bytes", lists.row_bytes),
        field("first_edges", cells(&pike.first_edges)),
        field("tags", cells(&lists.tags)),
        field("keys_per_context", if lists.looks_behind { lists.columns } else { 0 }),
        field("link_depth", lists.link_depth),
        field("thread_capacity", pike.thread_capacity),
        field("words", pike.words),
    ];
    struct_("table_nfa::Nfa", fields)
}

/// Returns `values`, which fit 16 bits, as a `table_symbols::Cells`.
fn cells(values: &[usize]) -> Expr {
    let mut all = Vec::with_capacity(2 * values.len());
    for &value in values {
        all.push(value as u8);
        all.push((value >> 8) as u8);
    }
    bytes(all)
}

fn bytes(bytes: Vec<u8>) -> Expr {
    borrow(Expr::Bytes(bytes))
}
