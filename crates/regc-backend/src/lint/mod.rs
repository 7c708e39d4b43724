//! Checks of a finished lexer: rules that tie or can never win, and anchors and lazy quantifiers
//! that do not act as they seem to.

mod anchors;
mod hidden;
mod laziness;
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
    let mut warnings = hidden::rules(program, lexer, lexing.whole_dfa(), budget);
    for rule in &lexer.rules {
        warnings.extend(anchors::rule(rule, &program.universe.sets));
        if lexer.is_derived() {
            warnings.extend(laziness::rule(program, rule, budget));
        }
    }
    warnings
}
