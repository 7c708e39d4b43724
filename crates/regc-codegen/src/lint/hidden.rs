//! Lexer rules that can never win.

use regc_subset::{Policy, determinize_with_subsets};
use regc_thompson::{Budget, Diagnostic, Id, LimitError};

use super::EFFORT;
use crate::base::text::{mention, quote_excerpt};
use crate::dfa::MinDfa;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::interpret::reader::Reader;
use crate::source::Lexer;
use crate::source::program::Program;

/// The most hidden rules that get an example.
const MOST_EXAMPLES: usize = 20;

/// A warning for each rule that no state of `dfa` accepts.
pub(super) fn rules(
    program: &Program,
    lexer: &Lexer,
    dfa: &MinDfa,
    budget: &mut Budget,
) -> Vec<Diagnostic> {
    let mut wins: Vec<_> = lexer.rules.iter().map(|rule| rule.modes.is_empty()).collect();
    for accept in dfa.states().flat_map(|state| dfa.verdict(state).accepts()) {
        wins[dfa.actions().accepts[accept.index()].rule.index()] = true;
    }
    let hidden = (0..wins.len()).filter(|&rule| !wins[rule]).enumerate().map(|(count, number)| {
        let rule = &lexer.rules[number];
        let warning =
            Diagnostic::warning(format!("the rule {} can never win", mention(&rule.name)))
                .at(rule.span.clone());
        let example = (count < MOST_EXAMPLES).then(|| {
            budget.attempt(usize::MAX, EFFORT, |budget| example(program, lexer, number, budget))
        });
        let winner = |input: &[u8]| {
            Reader(program.alphabet())
                .scan(dfa, rule.modes[0], input, 0, &mut [])
                .label
                .checked_sub(1)
        };
        match example.flatten() {
            Some(None) => warning.help("it matches no input; correct its pattern or remove it"),
            Some(Some(input)) if let Some(winner) = winner(&input) => {
                let winner = mention(&lexer.rules[winner].name);
                warning
                    .help(format!(
                        "{winner} hides it, for example on {}",
                        quote_excerpt(&input, 40)
                    ))
                    .help(match lexer.is_derived() {
                        true => {
                            format!("give it a higher `priority` than {winner} has, or remove it")
                        }
                        false => format!("move it above {winner}, or remove it"),
                    })
            }
            _ if lexer.is_derived() => {
                warning.help("others match all that it matches; raise its `priority`, or remove it")
            }
            _ => warning.help("earlier rules match all that it matches; move it up, or remove it"),
        }
    });
    hidden.collect()
}

/// A shortest input that the rule matches.
fn example(
    program: &Program,
    lexer: &Lexer,
    rule: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<u8>>, LimitError> {
    let nfa = lexer.nfa_of(|number| number == rule, &program.universe.operators(), budget)?;
    let (dfa, _) = determinize_with_subsets(
        &nfa,
        program.alphabet(),
        Policy::Language { whole_subsets: false },
        budget,
    )?;
    let accepting = dfa.states().find(|&state| dfa.is_accepting(state));
    Ok(accepting
        .map(|state| spell_classes(&ShortestPaths::new(&dfa).to(state), program.alphabet())))
}
