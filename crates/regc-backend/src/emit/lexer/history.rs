//! The code by which a lexer knows the text before a token.
//!
//! A look-behind of several symbols needs the *history*, a DFA whose state selects the entry of a
//! scan. Its progress is part of the lexer's memory. Between two chunks a stream keeps one number,
//! so that has both the state of the history and the context of the last symbol:
//!
//! ```text
//! source.context = number of the state * number of contexts + context
//! ```

use super::planned::{PlannedLexer, with_input};
use crate::emit::look_around;
use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::plan::look_around::HistoryTables;

/// Declares the history, if there is one, and `state_before`, which runs it up to a position. The
/// functions that read symbols must have been declared.
pub(super) fn declare(scope: &mut Scope, planned: PlannedLexer) {
    let Some(history) = &planned.lexing.history else { return };
    let symbols = &planned.lexing.symbols;
    look_around::history::declare(scope, history, symbols);
    if planned.lexer.is_derived() {
        let doc = "Its address tells this lexer from the others that a `morph` can lead to.";
        scope.declare(static_("IDENTITY", "u8", 0u8).doc(doc));
    }
    let number = binary("source.context", "/", planned.alphabet.contexts().len());
    let first_state = binary(number, "*", row_length(history));
    let body = block![
        // On raw bytes a lexer can be inside a character. No rule matches there, whatever the
        // entry.
        symbols.wide.is_some().then(|| let_("at", "utf8::align(source.input, at)")),
        call!("looking_behind::resume", "progress", first_state, "at"),
        value("history_state(progress, source.input, at)"),
    ];
    let signature = "fn state_before(progress: &mut history::Progress, source: lexing::Source<'_>, at: usize) -> usize";
    scope.declare(inlined(signature, body).doc("The state of the look-behinds' DFA at `at`."));
}

/// The statement that binds `past` to the entry at `at` in `source`, if there is a history. It goes
/// on from the progress in `memory`.
pub(super) fn past_by_memory(planned: PlannedLexer) -> Option<Statement> {
    if planned.lexer.is_derived() {
        past(planned, call!("looking_behind::progress_of", "&mut memory.turns", "&IDENTITY"))
    } else {
        past(planned, atom("&mut memory.progress"))
    }
}

/// Like [`past_by_memory`], for code that has no memory.
pub(super) fn past_afresh(planned: PlannedLexer) -> Option<Statement> {
    past(planned, atom("&mut history::Progress { at: 0, state: 0 }"))
}

fn past(planned: PlannedLexer, progress: Expr) -> Option<Statement> {
    let entry = call!("history_entry", call!("state_before", progress, "source", "at"));
    planned.lexing.history.is_some().then(|| let_("past", entry))
}

/// Declares `context_at`, which gives the number that a stream keeps.
pub(super) fn declare_context_at(scope: &mut Scope, planned: PlannedLexer) {
    let body = match &planned.lexing.history {
        None => planned.context().into(),
        Some(history) => {
            let number = binary("state", "/", row_length(history));
            let shifted = binary(number, "*", planned.alphabet.contexts().len());
            block![
                let_("mut progress", "memory.progress"),
                let_("state", "state_before(&mut progress, source, at)"),
                value(binary(shifted, "+", planned.context())),
            ]
        }
    };
    let signature =
        "fn context_at(memory: &Memory, source: lexing::Source<'_>, at: usize) -> usize";
    let doc = "The `context` of a chunk that would begin at `at`.";
    scope.declare(inlined(signature, with_input(body)).doc(doc));
}

/// In the tables, a state is its number times this.
fn row_length(history: &HistoryTables) -> usize {
    history.entry_column + 1
}
