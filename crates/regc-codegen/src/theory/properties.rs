//! Checks whether an automaton, as it was given, is deterministic, complete and minimal.
//!
//! Each check returns the first reason why it is not, as a clause for a message, or `None` if it
//! is.

use regc_backend::base::text::{counted, mention};
use regc_backend::dfa::MinDfa;
use regc_backend::source::program::Program;
use regc_thompson::{ClassId, Id, Label, Nfa, NfaId};

use crate::view::Labels;

fn name(program: &Program, state: NfaId) -> String {
    mention(&program.state_name(state))
}

/// An edge for one class of symbols.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ClassEdge {
    class: ClassId,
    to: NfaId,
}

/// Returns the edges of `state` that read a symbol, split by class, sorted and without duplicates.
fn class_edges(program: &Program, state: NfaId) -> Vec<ClassEdge> {
    let mut edges = Vec::new();
    for edge in program.nfa.edges(state) {
        let Label::Set(set) = edge.label else { continue };
        let classes = program.alphabet().classes(set);
        edges.extend(classes.iter().map(|&class| ClassEdge { class, to: edge.to }));
    }
    edges.sort_unstable();
    edges.dedup();
    edges
}

fn symbols(program: &Program, class: ClassId) -> String {
    Labels::new(program).listed(program.alphabet().members(class))
}

/// Returns why the automaton is not a DFA. A missing edge is no reason.
pub fn nondeterminism(program: &Program) -> Option<String> {
    let starts = &program.nfa.entries()[0];
    if starts.iter().any(|&start| start != starts[0]) {
        return Some("it has several start states".into());
    }
    program.nfa.states().find_map(|state| {
        if program.nfa.edges(state).iter().any(|edge| !matches!(edge.label, Label::Set(_))) {
            return Some(format!("the state {} has an ε-edge", name(program, state)));
        }
        let edges = class_edges(program, state);
        let class = edges.windows(2).find(|pair| pair[0].class == pair[1].class)?[0].class;
        Some(format!(
            "the state {} has several edges for {}",
            name(program, state),
            symbols(program, class)
        ))
    })
}

/// Names a state that has no edge for some symbol of Σ. Without a finite Σ, none is named.
pub fn incompleteness(program: &Program) -> Option<String> {
    let alphabet = program.alphabet();
    let sigma = program.universe.sigma.as_ref()?;
    let is_inside = |class: &ClassId| !alphabet.members(*class).intersection(sigma).is_empty();
    let classes: Vec<_> = ClassId::first(alphabet.class_count()).filter(is_inside).collect();
    program.nfa.states().find_map(|state| {
        let edges = class_edges(program, state);
        let class = classes
            .iter()
            .find(|&&class| edges.binary_search_by_key(&class, |edge| edge.class).is_err())?;
        Some(format!(
            "the state {} has no edge for {}",
            name(program, state),
            symbols(program, *class)
        ))
    })
}

/// Returns why a DFA is not minimal. `reversed` is its reversal, and `min` its minimal DFA. Courses
/// differ on whether the dead state counts, so the DFA may have one or none.
pub(crate) fn surplus(program: &Program, reversed: &Nfa, min: &MinDfa) -> Option<String> {
    let is_reached = reachable(&program.nfa);
    let is_alive = reachable(reversed);
    if let Some(state) = program.nfa.states().find(|state| !is_reached[state.index()]) {
        return Some(format!("no string leads to the state {}", name(program, state)));
    }
    let dead = program.nfa.states().filter(|state| !is_alive[state.index()]).count();
    let fewest = min.state_count() + dead.min(1);
    (program.nfa.state_count() > fewest).then(|| {
        format!("it has {}, and {fewest} would do", counted(program.nfa.state_count(), "state"))
    })
}

/// Returns, for each state, whether a path from a start state leads to it.
pub(super) fn reachable(nfa: &Nfa) -> Vec<bool> {
    let mut is_reached = vec![false; nfa.state_count()];
    let mut stack = nfa.entries()[0].clone();
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut is_reached[state.index()], true) {
            stack.extend(nfa.edges(state).iter().map(|edge| edge.to));
        }
    }
    is_reached
}
