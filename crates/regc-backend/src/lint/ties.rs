//! Refuses two rules of a derived lexer that match the same text with the same priority.
//!
//! The subset construction has found the ties already, and recorded each as the `rival` of a match.
//! This module adds an example to each and words the error.
//!
//! That does not do for look-around. A match that waits for a look-ahead is found later than its
//! rival, and an example needs the text around it. There, two rules tie if some token changes when
//! the later of them is preferred in place of the earlier.

use regc_subset::Policy;
use regc_thompson::{Budget, Diagnostic, Id, LimitError, RuleId};

use super::EXCERPT_BYTES;
use super::outcomes::{Lexers, Outcome};
use crate::base::text::{mention, quote_excerpt};
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::dfa::{MinDfa, minimal};
use crate::source::program::Program;
use crate::source::{Content, Lexer, LexerRule};

/// Two rules with the same priority that match the same text.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Tie {
    first: RuleId,
    second: RuleId,
}

/// Returns an error for each pair of rules that tie on a text on which no other rule beats them.
pub(crate) fn ties(
    program: &Program,
    dfa: &MinDfa,
    budget: &mut Budget,
) -> Result<Vec<Diagnostic>, LimitError> {
    match &program.content {
        Content::Lexer(lexer) if !lexer.is_derived() => Ok(Vec::new()),
        Content::Lexer(lexer) if lexer.rules.iter().any(LexerRule::looks_around) => {
            by_reversal(program, lexer, dfa, budget)
        }
        Content::Lexer(lexer) => Ok(by_rivals(program, lexer, dfa)),
        _ => Ok(Vec::new()),
    }
}

fn by_reversal(
    program: &Program,
    lexer: &Lexer,
    dfa: &MinDfa,
    budget: &mut Budget,
) -> Result<Vec<Diagnostic>, LimitError> {
    let alphabet = program.alphabet();
    let nfa = lexer.nfa_with_ties_reversed(&program.universe.operators(), budget)?;
    let reversed = minimal(&nfa, alphabet, Policy::Longest, budget)?;
    let lexers = Lexers { dfas: [dfa, &reversed], history: nfa.history(), alphabet, mode: 0 };
    let mut errors = Vec::new();
    for Outcome { winners, text } in lexers.outcomes(|[first, second]| first != second, budget)? {
        if let [Some(first), Some(second)] = winners {
            errors.push(error(lexer, Tie { first, second }, &format!("in {}", text.quoted())));
        }
    }
    Ok(errors)
}

fn by_rivals(program: &Program, lexer: &Lexer, dfa: &MinDfa) -> Vec<Diagnostic> {
    let mut reported = Vec::new();
    let mut errors = Vec::new();
    // Most lexers have no tie, so the paths are found only when the first is.
    let mut paths = None;
    // The states are numbered breadth first, so each tie is first met on a shortest text.
    for state in dfa.states() {
        for accept in dfa.verdict(state).accepts() {
            let accept = &dfa.actions().accepts[accept.index()];
            let Some(rival) = accept.rival else { continue };
            let tie = Tie { first: accept.rule, second: rival };
            if reported.contains(&tie) {
                continue;
            }
            reported.push(tie);
            let classes = paths.get_or_insert_with(|| ShortestPaths::new(dfa)).to(state);
            let example = spell_classes(&classes, program.alphabet());
            errors.push(error(lexer, tie, &quote_excerpt(&example, EXCERPT_BYTES)));
        }
    }
    errors
}

/// Words the error for `tie`, whose rules both match `example`.
fn error(lexer: &Lexer, tie: Tie, example: &str) -> Diagnostic {
    let first = &lexer.rules[tie.first.index()];
    let second = &lexer.rules[tie.second.index()];
    let priority = first.priority.unwrap_or(0);
    let message = format!(
        "{} and {} both match {example}, with the priority {priority}",
        mention(&first.name),
        mention(&second.name),
    );
    let help = format!("give the one that is to win `priority = {}`", priority + 1);
    Diagnostic::error(message).at(second.span.clone()).help(help)
}
