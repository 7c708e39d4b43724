//! Warns of lexer rules that can never win, such as a keyword after the rule for identifiers.
//!
//! A rule is *hidden* if no state of the lexer's DFA accepts it. To name the rule that hides it,
//! the check finds a shortest input that the hidden rule matches, and runs the lexer on that.
//! With look-around, the input also has the text around the token.

use regc_subset::{Policy, determinize_with_subsets};
use regc_thompson::CollectVec;
use regc_thompson::{Budget, Diagnostic, Id, LimitError};

use super::outcomes::{Lexers, Text};
use crate::base::text::mention;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::dfa::{MinDfa, minimal};
use crate::interpret::reader::Reader;
use crate::source::Lexer;
use crate::source::program::Program;

/// The most hidden rules that get an example.
const MAX_EXAMPLES: usize = 20;
/// The most work on one example, in millions of steps. If that is not enough, the warning goes
/// without an example, since a warning must never make a compilation fail.
const EXAMPLE_MILLION_STEPS: u64 = 30;

/// The result of the search for an input that a rule matches.
enum Example {
    /// A shortest such input.
    Input(Text),
    /// The rule matches no input.
    Impossible,
    /// The search was not tried, or was given up.
    Unknown,
}

/// Returns a warning for each rule that no state of `dfa` accepts.
pub(super) fn rules(
    program: &Program,
    lexer: &Lexer,
    dfa: &MinDfa,
    budget: &mut Budget,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for number in hidden_rules(lexer, dfa) {
        let mut example = Example::Unknown;
        if warnings.len() < MAX_EXAMPLES {
            let search = |budget: &mut Budget| find_example(program, lexer, number, budget);
            example = budget.attempt(usize::MAX, EXAMPLE_MILLION_STEPS, search).unwrap_or(example);
        }
        warnings.push(warning(program, lexer, dfa, number, example));
    }
    warnings
}

/// Returns the numbers of the hidden rules. A rule that is in no mode is not meant to match, and is
/// not among them.
fn hidden_rules(lexer: &Lexer, dfa: &MinDfa) -> Vec<usize> {
    let mut can_win = vec![false; lexer.rules.len()];
    for accept in dfa.states().flat_map(|state| dfa.verdict(state).accepts()) {
        can_win[dfa.actions().accepts[accept.index()].rule.index()] = true;
    }
    let is_hidden = |&number: &usize| !can_win[number] && !lexer.rules[number].modes.is_empty();
    (0..lexer.rules.len()).filter(is_hidden).collect_vec()
}

/// Words the warning for the hidden rule with this `number`.
fn warning(
    program: &Program,
    lexer: &Lexer,
    dfa: &MinDfa,
    number: usize,
    example: Example,
) -> Diagnostic {
    let rule = &lexer.rules[number];
    let warning = Diagnostic::warning(format!("the rule {} can never win", mention(&rule.name)))
        .at(rule.span.clone());
    if matches!(example, Example::Impossible) {
        return warning.help("it matches no input; correct its pattern or remove it");
    }
    if let Example::Input(text) = example
        && let Some(winner) = winner_on(program, dfa, rule.modes[0], &text)
    {
        let winner = mention(&lexer.rules[winner].name);
        let excerpt = text.quoted();
        let remedy = if lexer.is_derived() {
            format!("give it a higher `priority` than {winner} has, or remove it")
        } else {
            format!("move it above {winner}, or remove it")
        };
        return warning.help(format!("{winner} hides it, for example on {excerpt}")).help(remedy);
    }
    if lexer.is_derived() {
        warning.help("others match all that it matches; raise its `priority`, or remove it")
    } else {
        warning.help("earlier rules match all that it matches; move it up, or remove it")
    }
}

/// Returns the number of the rule that wins on `text` in `mode`.
fn winner_on(program: &Program, dfa: &MinDfa, mode: usize, text: &Text) -> Option<usize> {
    let reader = Reader::new(program.alphabet());
    let mut entry = mode;
    if let Some(history) = program.nfa.history() {
        let mut state = 0;
        let mut at = 0;
        while let Some(symbol) = reader.after(&text.before, at) {
            state = history.transitions[state * program.alphabet().class_count() + symbol.class];
            at += symbol.width;
        }
        entry = mode * history.entry_count + history.entries[state];
    }
    let input = [&text.before[..], &text.from_token].concat();
    // A label is the number of a rule plus one, or 0 for no match.
    reader.scan(dfa, entry, &input, text.before.len(), &mut []).label.checked_sub(1)
}

/// Searches for a shortest input that the rule with this `number` matches, in a DFA of that rule
/// alone.
fn find_example(
    program: &Program,
    lexer: &Lexer,
    number: usize,
    budget: &mut Budget,
) -> Result<Example, LimitError> {
    let nfa = lexer.nfa_of(|rule| rule == number, &program.universe.operators(), budget)?;
    let alphabet = program.alphabet();
    let rule = &lexer.rules[number];
    if rule.looks_around() {
        let dfa = &minimal(&nfa, alphabet, Policy::Longest, budget)?;
        let alone = Lexers { dfas: [dfa], history: nfa.history(), alphabet, mode: rule.modes[0] };
        let outcome = alone.outcomes(|[winner]| winner.is_some(), budget)?.pop();
        return Ok(outcome.map_or(Example::Impossible, |outcome| Example::Input(outcome.text)));
    }
    let policy = Policy::Language { whole_subsets: false };
    // Unlike `determinize`, this numbers the states breadth first, so the first accepting state is
    // a nearest one.
    let dfa = determinize_with_subsets(&nfa, alphabet, policy, budget)?.dfa;
    let Some(accepting) = dfa.states().find(|&state| dfa.is_accepting(state)) else {
        return Ok(Example::Impossible);
    };
    let classes = ShortestPaths::new(&dfa).to(accepting);
    Ok(Example::Input(Text { before: Vec::new(), from_token: spell_classes(&classes, alphabet) }))
}
