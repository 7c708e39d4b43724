//! The code that selects the entry of a scan by the text before it, with the runtime module
//! `history`.

use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::look_around::HistoryTables;
use crate::plan::scan::symbols::Symbols;

/// Declares `history_state`, which runs the DFA up to a position, and `history_entry`, which gives
/// the entry of a state. The functions that read `symbols` must have been declared.
pub(in crate::emit) fn declare(scope: &mut Scope, history: &HistoryTables, symbols: &Symbols) {
    let doc = "For each state of the DFA for the look-behinds, the next states and its entry.";
    let cells = scope.array("HISTORY", doc, &history.cells);
    let reach = history.reach.map_or(atom("usize::MAX"), Expr::from);
    let members = [
        inlined(
            "fn symbol(&self, input: &[u8], at: usize) -> Option<scan::Symbol>",
            "after(input, at)",
        ),
        inlined(
            "fn after_class(&self, state: usize, class: usize) -> usize",
            cells.at("state + class"),
        ),
        inlined("fn reach(&self) -> usize", reach),
        inlined("fn is_utf8(&self) -> bool", Expr::from(symbols.wide.is_some())),
    ];
    scope.implement("history::Dfa", "LookBehinds", members);
    scope.declare(inlined(
        "fn history_state(progress: &mut history::Progress, input: &[u8], at: usize) -> usize",
        "history::state_at(&LookBehinds, progress, input, at)",
    ));
    scope.declare(inlined(
        "fn history_entry(state: usize) -> usize",
        cells.at(binary("state", "+", history.entry_column)),
    ));
}
