//! Shortest and longest paths from the start.

use regc_subset::{Automaton, path_to};
use regc_thompson::{Alphabet, ClassId, Id};

use crate::base::text;

/// The input that has a readable symbol of each of `classes`.
pub fn spell_classes(classes: &[ClassId], alphabet: &Alphabet) -> Vec<u8> {
    text::spell(classes.iter().map(|&class| text::sample(alphabet.members(class))), alphabet.unit())
}

/// A shortest path to each state, from the nearest start.
#[derive(Debug)]
pub struct ShortestPaths<S>(Vec<Option<(S, ClassId)>>);

impl<S: Id> ShortestPaths<S> {
    /// The paths of `dfa`, whose states are numbered breadth first.
    pub fn new(dfa: &Automaton<S>) -> Self {
        let mut parents = vec![None; dfa.state_count()];
        let start_count = dfa
            .starts()
            .iter()
            .flatten()
            .flatten()
            .map(|start| start.index() + 1)
            .max()
            .unwrap_or(0);
        for state in dfa.states() {
            for edge in dfa.edges(state).iter().filter(|edge| edge.to.index() >= start_count) {
                parents[edge.to.index()].get_or_insert((state, edge.class));
            }
        }
        Self(parents)
    }

    /// The classes on the path to `state`.
    pub fn to(&self, state: S) -> Vec<ClassId> {
        path_to(state, |state| self.0[state.index()])
    }
}

/// The number of states on the longest path from a start through `allowed` states, or `None` if
/// there is no longest.
pub(crate) fn longest_path<S: Id>(
    dfa: &Automaton<S>,
    allowed: impl Fn(S) -> bool,
) -> Option<usize> {
    let successors =
        |state: S| dfa.edges(state).iter().map(|edge| edge.to).filter(|&to| allowed(to));
    let mut reached = vec![false; dfa.state_count()];
    let mut entries = vec![0u32; dfa.state_count()];
    let mut order: Vec<S> = Vec::new();
    let mut reach = |state: S, order: &mut Vec<S>| {
        order.extend((!std::mem::replace(&mut reached[state.index()], true)).then_some(state))
    };
    dfa.starts()
        .iter()
        .flatten()
        .flatten()
        .filter(|&&start| allowed(start))
        .for_each(|&start| reach(start, &mut order));
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        next += 1;
        for to in successors(state) {
            entries[to.index()] += 1;
            reach(to, &mut order);
        }
    }
    // Peel off the states that nothing leads to any more, a layer at a time. A cycle never comes off.
    let mut layer: Vec<_> =
        order.iter().copied().filter(|state| entries[state.index()] == 0).collect();
    let (mut layers, mut peeled) = (0, 0);
    while !layer.is_empty() {
        (layers, peeled) = (layers + 1, peeled + layer.len());
        let freed = layer.iter().flat_map(|&state| successors(state)).filter(|to| {
            entries[to.index()] -= 1;
            entries[to.index()] == 0
        });
        layer = freed.collect();
    }
    (peeled == order.len()).then_some(layers)
}
