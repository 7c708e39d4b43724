//! The forms that `--require` can ask for, and the check of an answer's form.

use regc_backend::source::Content;
use regc_thompson::Expr;

use super::attempt::Attempt;
use crate::theory::properties;

/// The form that an answer must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A deterministic automaton, complete or not.
    Dfa,
    /// One with the fewest states, with or without its dead state.
    Minimal,
    /// Any automaton.
    Nfa,
    /// A regular expression, with no complement, intersection or difference.
    Expression,
}

/// Returns why `attempt` does not have `form`, or `None` if it has.
pub(super) fn form_error(form: Form, attempt: &mut Attempt) -> Option<String> {
    let wanted = match form {
        Form::Dfa => "a DFA",
        Form::Minimal => "a minimal DFA",
        Form::Nfa => "an automaton",
        Form::Expression => "a regular expression",
    };
    let reason = match (&attempt.program.content, form) {
        (Content::Automaton(automaton), _) if automaton.is_grammar => "this is a grammar".into(),
        (Content::Automaton(_), Form::Expression) => "this is an automaton".into(),
        (Content::Automaton(_), Form::Nfa) => return None,
        (Content::Automaton(_), Form::Dfa) => properties::nondeterminism(&attempt.program)?,
        (Content::Automaton(_), Form::Minimal) => {
            properties::nondeterminism(&attempt.program).or_else(|| surplus_states(attempt))?
        }
        (_, Form::Expression) => {
            let operator = extended_operator(attempt.program.expr()?)?;
            format!("{operator} is no operator of regular expressions")
        }
        _ => "this is an expression".into(),
    };
    Some(format!("the task asks for {wanted}, and {reason}"))
}

/// Returns the first operator of `expr` that regular expressions do not have, however it was
/// spelled.
fn extended_operator(expr: &Expr) -> Option<&'static str> {
    match expr {
        Expr::Complement(_) => Some("complement (`¬`)"),
        Expr::Intersection(_) => Some("intersection (`∩`)"),
        Expr::Difference(_) => Some("difference (`∖`)"),
        _ => expr.operands().iter().find_map(extended_operator),
    }
}

/// Returns why a DFA is not minimal. One with the wrong language is not checked.
fn surplus_states(attempt: &mut Attempt) -> Option<String> {
    let Attempt { compiler, program, verdict, .. } = attempt;
    if !verdict.holds() {
        return None;
    }
    match (compiler.stages(program, false), program.nfa.reversed(&mut compiler.budget)) {
        (Ok(stages), Ok(reversed)) => properties::surplus(program, &reversed, &stages.min),
        _ => Some("it is too large to be minimized".into()),
    }
}
