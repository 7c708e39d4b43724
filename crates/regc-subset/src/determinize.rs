//! The worklist of the subset construction, which expands every reachable state.
//!
//! [`crate::construction`] explains how one state is expanded. This module only chooses the order.
//! States are expanded in batches, and the targets of a batch are looked up together so that their
//! cache misses overlap.
//!
//! A state has two numbers. [`Subsets`] numbers it when it is *discovered*, and the DFA stores it
//! when it is *expanded*. Breadth first, the two orders are the same. Depth first they differ, so
//! the edges and the starts are renumbered at the end, and the subsets no longer match the DFA.

use std::collections::VecDeque;
use std::ops::Range;

use regc_thompson::{Alphabet, Budget, Id, LimitError, Nfa};

use crate::construction::{Construction, Finished};
use crate::{AutomatonBuilder, Dfa, DfaId, Policy, Subsets, VerdictId, small};

/// A batch ends when it has at least this many edges.
const BATCH_EDGES: usize = 48;
/// The number of states from which an NFA no longer stays in the cache.
const LARGE_NFA_STATES: usize = 4_096;

/// Builds the DFA of `nfa` under `policy`. Its states may be in any order.
pub fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    policy: Policy,
    budget: &mut Budget,
) -> Result<Dfa, LimitError> {
    if let Policy::Language { whole_subsets } = policy
        && small::fits(nfa)
    {
        return small::determinize(nfa, alphabet, whole_subsets, budget);
    }
    // Depth first, the construction stays in one part of a large NFA, such as one word of a list.
    let is_large = nfa.state_count() >= LARGE_NFA_STATES;
    let order = if is_large { Order::DepthFirst } else { Order::BreadthFirst };
    Ok(explore(nfa, alphabet, policy, order, budget)?.dfa)
}

/// Builds the DFA of `nfa` under `policy`, and returns it with the subset behind each state. The
/// states are in the textbook's order of discovery, which is breadth first.
pub fn determinize_with_subsets(
    nfa: &Nfa,
    alphabet: &Alphabet,
    policy: Policy,
    budget: &mut Budget,
) -> Result<Explored, LimitError> {
    explore(nfa, alphabet, policy, Order::BreadthFirst, budget)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    BreadthFirst,
    DepthFirst,
}

/// A DFA with the subset behind each state.
pub struct Explored {
    /// Its states are in the order of their expansion.
    pub dfa: Dfa,
    /// These are in the order of their discovery. Breadth first, that is the same order.
    pub subsets: Subsets,
}

/// A state of the current batch, whose targets have not been looked up yet.
struct ExpandedState {
    verdict: VerdictId,
    /// Where its edges are among those of the batch.
    edges: Range<usize>,
}

/// The states that have been discovered and wait to be expanded.
struct Worklist {
    order: Order,
    waiting: VecDeque<DfaId>,
    /// For each discovered state that has been taken, its number in the order of expansion.
    expanded_as: Vec<DfaId>,
    taken: usize,
}

impl Worklist {
    fn new(order: Order) -> Self {
        Self { order, waiting: VecDeque::new(), expanded_as: Vec::new(), taken: 0 }
    }

    /// Adds those of the first `state_count` states that are new.
    fn add_discovered(&mut self, state_count: usize) {
        self.waiting.extend((self.expanded_as.len()..state_count).map(DfaId::new));
        self.expanded_as.resize(state_count, DfaId::default());
    }

    /// Takes the state that is to be expanded next.
    fn take(&mut self) -> Option<DfaId> {
        let state = match self.order {
            Order::BreadthFirst => self.waiting.pop_front()?,
            Order::DepthFirst => self.waiting.pop_back()?,
        };
        self.expanded_as[state.index()] = DfaId::new(self.taken);
        self.taken += 1;
        Some(state)
    }
}

/// Expands every state that can be reached from a start.
fn explore(
    nfa: &Nfa,
    alphabet: &Alphabet,
    policy: Policy,
    order: Order,
    budget: &mut Budget,
) -> Result<Explored, LimitError> {
    let mut construction = Construction::new(nfa, alphabet, policy, budget)?;
    let mut starts = construction.starts(budget)?;
    let mut dfa = AutomatonBuilder::default();
    let mut worklist = Worklist::new(order);
    let mut batch = Vec::new();
    let mut batch_edges = Vec::new();
    while dfa.state_count() < construction.state_count() {
        worklist.add_discovered(construction.state_count());
        while batch_edges.len() < BATCH_EDGES
            && let Some(state) = worklist.take()
        {
            let first_edge = batch_edges.len();
            let verdict = construction.expand(state, &mut batch_edges, budget)?;
            batch.push(ExpandedState { verdict, edges: first_edge..batch_edges.len() });
        }
        construction.resolve(budget)?;
        for ExpandedState { verdict, edges } in batch.drain(..) {
            let edges = batch_edges[edges].iter().map(|edge| construction.resolved_edge(edge));
            dfa.push_state(verdict, edges, budget)?;
        }
        batch_edges.clear();
    }
    if order == Order::DepthFirst {
        let renumber = |state: DfaId| worklist.expanded_as[state.index()];
        dfa.redirect(renumber);
        for start in starts.iter_mut().flatten().flatten() {
            *start = renumber(*start);
        }
    }
    let Finished { actions, subsets } = construction.finish();
    Ok(Explored { dfa: dfa.finish(starts, actions), subsets })
}
