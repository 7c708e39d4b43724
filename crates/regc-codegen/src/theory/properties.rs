//! Whether an automaton, as it was given, is deterministic, complete and minimal. Each function
//! gives the first reason why it is not.

use regc_thompson::{ClassId, Id, Label, Nfa, NfaId};

use crate::base::text::{counted, mention};
use crate::dfa::MinDfa;
use crate::source::program::Program;
use crate::view::Labels;

fn name(program: &Program, state: NfaId) -> String {
    mention(&program.state_name(state))
}

/// The class and the target of each edge of `state` that reads a symbol, in order and each once.
fn moves(program: &Program, state: NfaId) -> Vec<(ClassId, NfaId)> {
    let mut moves = Vec::new();
    for edge in program.nfa.edges(state) {
        let Label::Set(set) = edge.label else { continue };
        moves.extend(program.alphabet().classes(set).iter().map(|&class| (class, edge.to)));
    }
    moves.sort_unstable();
    moves.dedup();
    moves
}

fn symbols(program: &Program, class: ClassId) -> String {
    Labels::new(program).listed(program.alphabet().members(class))
}

/// Why it is no DFA. A missing edge is no reason.
pub fn nondeterminism(program: &Program) -> Option<String> {
    let starts = &program.nfa.entries()[0];
    if starts.iter().any(|&start| start != starts[0]) {
        return Some("it has several start states".into());
    }
    program.nfa.states().find_map(|state| {
        if program.nfa.edges(state).iter().any(|edge| !matches!(edge.label, Label::Set(_))) {
            return Some(format!("the state {} has an ε-edge", name(program, state)));
        }
        let class = moves(program, state).windows(2).find(|pair| pair[0].0 == pair[1].0)?[0].0;
        Some(format!(
            "the state {} has several edges for {}",
            name(program, state),
            symbols(program, class)
        ))
    })
}

/// A state that has no edge for some symbol of Σ.
pub fn incompleteness(program: &Program) -> Option<String> {
    let (alphabet, sigma) = (program.alphabet(), program.universe.sigma.as_ref()?);
    let is_inside = |class: &ClassId| !alphabet.members(*class).intersection(sigma).is_empty();
    let classes: Vec<_> = ClassId::first(alphabet.class_count()).filter(is_inside).collect();
    program.nfa.states().find_map(|state| {
        let moves = moves(program, state);
        let class = classes
            .iter()
            .find(|&&class| moves.binary_search_by_key(&class, |edge| edge.0).is_err())?;
        Some(format!(
            "the state {} has no edge for {}",
            name(program, state),
            symbols(program, *class)
        ))
    })
}

/// Why a DFA is not minimal, where `min` is. It may have one dead state, or none.
pub(crate) fn surplus(program: &Program, reversed: &Nfa, min: &MinDfa) -> Option<String> {
    let (is_reached, is_alive) = (reachable(&program.nfa), reachable(reversed));
    if let Some(state) = program.nfa.states().find(|state| !is_reached[state.index()]) {
        return Some(format!("no string leads to the state {}", name(program, state)));
    }
    let dead = program.nfa.states().filter(|state| !is_alive[state.index()]).count();
    let fewest = min.state_count() + dead.min(1);
    (program.nfa.state_count() > fewest).then(|| {
        format!("it has {}, and {fewest} would do", counted(program.nfa.state_count(), "state"))
    })
}

/// Whether a path from a start leads to each state.
pub(super) fn reachable(nfa: &Nfa) -> Vec<bool> {
    let (mut is_reached, mut stack) = (vec![false; nfa.state_count()], nfa.entries()[0].clone());
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut is_reached[state.index()], true) {
            stack.extend(nfa.edges(state).iter().map(|edge| edge.to));
        }
    }
    is_reached
}
