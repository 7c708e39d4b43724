//! Paths from the start of a DFA: the shortest, which give examples for messages, and the longest,
//! which bounds how far a scan can read.

use regc_subset::{Automaton, path_to};
use regc_thompson::CollectVec;
use regc_thompson::{Alphabet, ClassId, Id};

use crate::base::text;

/// Returns an input with one symbol from each of `classes`, chosen to be readable.
pub fn spell_classes(classes: &[ClassId], alphabet: &Alphabet) -> Vec<u8> {
    text::spell(classes.iter().map(|&class| text::sample(alphabet.members(class))), alphabet.unit())
}

/// A shortest path to each state, from the nearest start.
#[derive(Debug)]
pub struct ShortestPaths<S> {
    /// The last edge of the path to each state. A start has none.
    last_edges: Vec<Option<LastEdge<S>>>,
}

#[derive(Clone, Copy, Debug)]
struct LastEdge<S> {
    from: S,
    class: ClassId,
}

impl<S: Id> ShortestPaths<S> {
    /// Finds the paths of `dfa`, whose states must be numbered breadth first.
    ///
    /// With that numbering no search is needed: the starts come first, and the first edge into any
    /// other state is the one by which it was discovered.
    pub fn new(dfa: &Automaton<S>) -> Self {
        let start_count = start_states(dfa).map(|start| start.index() + 1).max().unwrap_or(0);
        let mut last_edges = vec![None; dfa.state_count()];
        for from in dfa.states() {
            for edge in dfa.edges(from).iter().filter(|edge| edge.to.index() >= start_count) {
                last_edges[edge.to.index()].get_or_insert(LastEdge { from, class: edge.class });
            }
        }
        Self { last_edges }
    }

    /// Returns the classes on the path to `state`.
    pub fn to(&self, state: S) -> Vec<ClassId> {
        path_to(state, |state| self.last_edges[state.index()].map(|edge| (edge.from, edge.class)))
    }
}

/// Returns the start state of each entry and context. A state may occur several times.
pub(super) fn start_states<S: Id>(dfa: &Automaton<S>) -> impl Iterator<Item = S> + '_ {
    dfa.starts().iter().flatten().flatten().copied()
}

/// Returns the start states of a lexer in one of its `mode_count` modes, after any text.
pub(crate) fn starts_of_mode<S: Id>(
    dfa: &Automaton<S>,
    mode: usize,
    mode_count: usize,
) -> impl Iterator<Item = Option<S>> + '_ {
    let entries = dfa.starts().len() / mode_count;
    dfa.starts()[mode * entries..][..entries].iter().flatten().copied()
}

/// Returns the number of states on the longest path that begins at a start and has only `allowed`
/// states, or `None` if such a path can reach a cycle.
///
/// This is a topological sort in layers. A state is removed once all the edges into it have been,
/// so the layers count the longest path, and a state on a cycle is never removed.
pub(crate) fn longest_path<S: Id>(
    dfa: &Automaton<S>,
    allowed: impl Fn(S) -> bool,
) -> Option<usize> {
    let reachable = reachable_states(dfa, &allowed);
    let successors =
        |state: S| dfa.edges(state).iter().map(|edge| edge.to).filter(|&to| allowed(to));
    let mut in_degree = vec![0u32; dfa.state_count()];
    for to in reachable.iter().flat_map(|&state| successors(state)) {
        in_degree[to.index()] += 1;
    }

    let mut layer =
        reachable.iter().copied().filter(|state| in_degree[state.index()] == 0).collect_vec();
    let mut layer_count = 0;
    let mut removed = 0;
    while !layer.is_empty() {
        layer_count += 1;
        removed += layer.len();
        let mut next_layer = Vec::new();
        for to in layer.into_iter().flat_map(successors) {
            in_degree[to.index()] -= 1;
            if in_degree[to.index()] == 0 {
                next_layer.push(to);
            }
        }
        layer = next_layer;
    }
    (removed == reachable.len()).then_some(layer_count)
}

/// Returns, for each of the `count` nodes of a graph, whether it can reach a cycle.
///
/// It repeatedly removes the nodes that have no edge left, together with the edges into them. The
/// nodes that remain are the answer.
pub(crate) fn can_reach_cycle<Targets: Iterator<Item = usize>>(
    count: usize,
    successors: impl Fn(usize) -> Targets,
) -> Vec<bool> {
    let mut out_degree = vec![0u32; count];
    let mut predecessors = vec![Vec::new(); count];
    for (node, degree) in out_degree.iter_mut().enumerate() {
        for target in successors(node) {
            *degree += 1;
            predecessors[target].push(node as u32);
        }
    }
    let mut removable = (0..count).filter(|&node| out_degree[node] == 0).collect_vec();
    while let Some(node) = removable.pop() {
        for predecessor in predecessors[node].iter().map(|&node| node as usize) {
            out_degree[predecessor] -= 1;
            if out_degree[predecessor] == 0 {
                removable.push(predecessor);
            }
        }
    }
    out_degree.into_iter().map(|degree| degree > 0).collect_vec()
}

/// Returns the states that a path of `allowed` states leads to from a start.
fn reachable_states<S: Id>(dfa: &Automaton<S>, allowed: impl Fn(S) -> bool) -> Vec<S> {
    let mut is_reached = vec![false; dfa.state_count()];
    let mut reach = |state: S, queue: &mut Vec<S>| {
        if !is_reached[state.index()] && allowed(state) {
            is_reached[state.index()] = true;
            queue.push(state);
        }
    };
    let mut queue = Vec::new();
    for start in start_states(dfa) {
        reach(start, &mut queue);
    }
    let mut next = 0;
    while let Some(&state) = queue.get(next) {
        next += 1;
        for edge in dfa.edges(state) {
            reach(edge.to, &mut queue);
        }
    }
    queue
}
