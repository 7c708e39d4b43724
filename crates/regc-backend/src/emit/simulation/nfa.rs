//! The tables of an NFA, which both simulations read.

use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::simulation::lists::Lists;
use crate::plan::tables::cells::Cells;

/// Declares an array of `u64`, and returns its name.
pub(super) fn declare_words(scope: &mut Scope, name: &str, doc: &str, words: &[u64]) -> Expr {
    scope.numbers(name, doc, &Cells::words(words.iter().copied())).array
}

/// Declares the tables of `lists`, and returns the `nfa::Nfa` that holds them.
pub(super) fn declare(scope: &mut Scope, lists: &Lists) -> Expr {
    let edges = declare_words(scope, "EDGES", "The edges of each state of the NFA.", &lists.edges);
    let tests = scope.array("TESTS", "For each key, the tests that pass.", &lists.tests).array;
    let fields = [
        field("edges", borrow(edges)),
        field("tests", borrow(tests)),
        field("row_bytes", lists.row_bytes),
    ];
    struct_("nfa::Nfa", fields)
}
