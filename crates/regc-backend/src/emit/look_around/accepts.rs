//! The function `accepts` of a pattern whose look-arounds have no automaton of a useful size.

use super::graph;
use crate::emit::scan::symbols;
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::look_around::AcceptsByGraph;

/// Declares `accepts`, and all that it calls as the module `whole`.
pub(in crate::emit) fn declare(scope: &mut Scope, plan: &AcceptsByGraph) {
    let accepts =
        function("fn accepts(input: impl AsRef<[u8]>) -> bool", "whole::decide(input.as_ref())");
    scope.export(
        accepts
            .doc("Whether the whole of `input` is in the language.")
            .inline(Inline::Hint)
            .attribute("must_use")
            .public(),
    );
    let scope = &mut scope.inner("whole", "The NFA for the whole input, with its look-arounds.");
    symbols::declare(scope, &plan.symbols);
    let tries = Field {
        doc: "The work so far, and the checkpoints.",
        name: "tries",
        type_name: graph::memory_type(Some(&plan.graph)),
    };
    scope.declare(struct_type("Cursor", [tries]));
    graph::declare(scope, &plan.graph, false);
    let cursor = borrow_mut(struct_("Cursor", [field("tries", "tries::fresh(0)")]));
    let decide = call!("by_graph", plan.start, "0..=0", "input", cursor, "&mut [0; 2]");
    scope.declare(function("fn decide(input: &[u8]) -> bool", decide));
}
