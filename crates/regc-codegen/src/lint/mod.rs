//! Warnings about finished automata.

mod hidden;
mod ties;

pub(crate) use ties::ties;

use regc_thompson::{Budget, Diagnostic};

use crate::plan::Plan;
use crate::source::Content;
use crate::source::program::Program;

/// The most work on one warning, in millions of steps. A warning is never worth a refusal.
const EFFORT: u64 = 30;

/// What the user should know about `plan`.
pub(crate) fn warnings(program: &Program, plan: &Plan, budget: &mut Budget) -> Vec<Diagnostic> {
    let (Content::Lexer(lexer), Some(lexing)) = (&program.content, &plan.lexing) else {
        return Vec::new();
    };
    hidden::rules(program, lexer, lexing.whole_dfa(), budget)
}
