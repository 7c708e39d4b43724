//! Refuses two rules of a derived lexer that match the same text with the same priority.
//!
//! The subset construction has found the ties already, and recorded each as the `rival` of a match.
//! This module adds an example to each and words the error.

use regc_thompson::{Diagnostic, Id, RuleId};

use super::EXCERPT_BYTES;
use crate::base::text::{mention, quote_excerpt};
use crate::dfa::MinDfa;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::source::program::Program;
use crate::source::{Content, Lexer};

/// Two rules with the same priority that match the same text.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Tie {
    first: RuleId,
    second: RuleId,
}

/// Returns an error for each pair of rules that tie on a text on which no other rule beats them.
pub(crate) fn ties(program: &Program, dfa: &MinDfa) -> Vec<Diagnostic> {
    let Content::Lexer(lexer) = &program.content else { return Vec::new() };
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
            errors.push(error(lexer, tie, &spell_classes(&classes, program.alphabet())));
        }
    }
    errors
}

/// Words the error for `tie`, whose rules both match `example`.
fn error(lexer: &Lexer, tie: Tie, example: &[u8]) -> Diagnostic {
    let first = &lexer.rules[tie.first.index()];
    let second = &lexer.rules[tie.second.index()];
    let priority = first.priority.unwrap_or(0);
    let message = format!(
        "{} and {} both match {}, with the priority {priority}",
        mention(&first.name),
        mention(&second.name),
        quote_excerpt(example, EXCERPT_BYTES),
    );
    let help = format!("give the one that is to win `priority = {}`", priority + 1);
    Diagnostic::error(message).at(second.span.clone()).help(help)
}
