//! Checks of a lexer's finished DFA: rules that can never win, and rules that tie.

mod hidden;
mod outcomes;
mod ties;

pub(crate) use ties::ties;

use regc_thompson::{Budget, Diagnostic};

use crate::plan::Plan;
use crate::source::Content;
use crate::source::program::Program;

/// The length in bytes to which a message cuts an example.
const EXCERPT_BYTES: usize = 40;

/// Returns the warnings about `plan`. Only a lexer can have any.
pub(crate) fn warnings(program: &Program, plan: &Plan, budget: &mut Budget) -> Vec<Diagnostic> {
    let Content::Lexer(lexer) = &program.content else { return Vec::new() };
    let Some(lexing) = &plan.lexing else { return Vec::new() };
    hidden::rules(program, lexer, lexing.whole_dfa(), budget)
}
