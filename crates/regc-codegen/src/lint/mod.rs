//! Warnings about finished automata.

mod hidden;

use regc_thompson::{Budget, Diagnostic};

use crate::base::text::mention;
use crate::plan::Plan;
use crate::source::program::Program;
use crate::source::{Content, LexerRule};

/// The most work on one warning, in millions of steps. A warning is never worth a refusal.
const EFFORT: u64 = 30;

/// What the user should know about `plan`.
pub(crate) fn warnings(program: &Program, plan: &Plan, budget: &mut Budget) -> Vec<Diagnostic> {
    let (Content::Lexer(lexer), Some(lexing)) = (&program.content, &plan.lexing) else {
        return Vec::new();
    };
    let hidden = hidden::rules(program, lexer, lexing.whole_dfa(), budget);
    lexer.rules.iter().filter_map(endless_context).chain(hidden).collect()
}

/// Trailing context is read again for the next token, however long it is.
fn endless_context(rule: &LexerRule) -> Option<Diagnostic> {
    rule.followed_by.as_ref().filter(|context| context.length_bounds().1.is_none())?;
    let message = format!(
        "the `followed_by` of {} has no bound, so lexing can take quadratic time",
        mention(&rule.name)
    );
    Some(
        Diagnostic::warning(message)
            .at(rule.span.clone())
            .help("bound its repetitions, as in `{0,64}`"),
    )
}
