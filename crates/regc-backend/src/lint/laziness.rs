//! Warns of a lazy quantifier in a derived lexer, where it acts as a greedy one, as in logos.
//!
//! That often changes nothing, as in `"[^"]*?"`. So the check builds a lexer that has the rule
//! twice, first as its author would expect it to act and then as it does. The second wins only with
//! a longer token, and a shortest text on which it wins is the example of the warning.

use regc_subset::Policy;
use regc_thompson::{Budget, Diagnostic, Id, LimitError, RuleId};

use super::outcomes::{Lexers, Text};
use crate::base::text::mention;
use crate::dfa::minimal;
use crate::source::LexerRule;
use crate::source::program::Program;

/// The most work on one rule, in millions of steps. If that is not enough, the warning is given
/// without an example.
const EXAMPLE_MILLION_STEPS: u64 = 30;

/// Returns the warning for `rule`, which belongs to a derive.
pub(super) fn rule(program: &Program, rule: &LexerRule, budget: &mut Budget) -> Option<Diagnostic> {
    if !rule.has_lazy_quantifier() {
        return None;
    }
    let search = |budget: &mut Budget| find_example(program, rule, budget);
    let mut cause = "as in logos, a rule takes its longest match".to_string();
    if let Some(example) = budget.attempt(usize::MAX, EXAMPLE_MILLION_STEPS, search) {
        cause += &format!(", so it does not stop early in {}", example?.quoted());
    }
    let message = format!("a lazy quantifier of {} acts as a greedy one", mention(&rule.name));
    let warning = Diagnostic::warning(message).at(rule.span.clone()).help(cause);
    Some(
        warning
            .help(r#"to stop early, repeat only what cannot end the token, as in `"[^"]*"`, or put the whole pattern into an atomic group, `(?>…)`"#)
            .help("if the longest match is meant, drop the `?`"),
    )
}

/// Returns a shortest text on which laziness would make the token of `rule` shorter, if any.
fn find_example(
    program: &Program,
    rule: &LexerRule,
    budget: &mut Budget,
) -> Result<Option<Text>, LimitError> {
    let nfa = rule.nfa_lazy_then_greedy(&program.universe.operators(), budget)?;
    let alphabet = program.alphabet();
    let dfa = &minimal(&nfa, alphabet, Policy::Longest, budget)?;
    let twins = Lexers { dfas: [dfa], history: nfa.history(), alphabet, mode: 0 };
    let greedy = RuleId::new(1);
    let outcome = twins.outcomes(|[winner]| winner == Some(greedy), budget)?.pop();
    Ok(outcome.map(|outcome| outcome.text))
}
