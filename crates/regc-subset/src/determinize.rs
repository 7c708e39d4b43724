//! The worklist of the subset construction.

use std::collections::VecDeque;

use regc_thompson::{Alphabet, Budget, Id, LimitError, Nfa};

use crate::construction::Construction;
use crate::{AutomatonBuilder, Dfa, DfaId, Policy, Subsets, small};

/// How many edges are worked out before their states are looked up together.
const BATCH: usize = 48;
/// The size from which an NFA no longer stays in the cache.
const LARGE_NFA: usize = 4_096;

/// The DFA of `nfa` under `policy`, with its states in any order.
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
    Ok(explore(nfa, alphabet, policy, nfa.state_count() >= LARGE_NFA, budget)?.0)
}

/// The DFA of `nfa` under `policy`, with its states in the textbook's order of discovery, which is
/// breadth first, and the subset behind each of them.
pub fn determinize_with_subsets(
    nfa: &Nfa,
    alphabet: &Alphabet,
    policy: Policy,
    budget: &mut Budget,
) -> Result<(Dfa, Subsets), LimitError> {
    explore(nfa, alphabet, policy, false, budget)
}

/// The DFA's states are in the order of their expansion, and the subsets in that of their discovery.
fn explore(
    nfa: &Nfa,
    alphabet: &Alphabet,
    policy: Policy,
    depth_first: bool,
    budget: &mut Budget,
) -> Result<(Dfa, Subsets), LimitError> {
    let mut construction = Construction::new(nfa, alphabet, policy, budget)?;
    let mut starts = construction.starts(budget)?;
    let (mut dfa, mut waiting) = (AutomatonBuilder::default(), VecDeque::new());
    // When each discovered state was expanded.
    let mut turns: Vec<DfaId> = Vec::new();
    let (mut edges, mut rows) = (Vec::new(), Vec::new());
    while dfa.state_count() < construction.subsets.count() {
        waiting.extend((turns.len()..construction.subsets.count()).map(DfaId::new));
        turns.resize(construction.subsets.count(), DfaId::default());
        while edges.len() < BATCH
            && let Some(state) = if depth_first { waiting.pop_back() } else { waiting.pop_front() }
        {
            turns[state.index()] = DfaId::new(dfa.state_count() + rows.len());
            let start = edges.len();
            rows.push((construction.expand(state, &mut edges, budget)?, start..edges.len()));
        }
        construction.settle(budget)?;
        for (verdict, row) in rows.drain(..) {
            dfa.push_state(
                verdict,
                edges[row].iter().map(|edge| construction.settled(edge)),
                budget,
            )?;
        }
        edges.clear();
    }
    if depth_first {
        dfa.redirect(|state: DfaId| turns[state.index()]);
        starts.iter_mut().flatten().flatten().for_each(|start| *start = turns[start.index()]);
    }
    let (actions, subsets) = construction.finish();
    Ok((dfa.finish(starts, actions), subsets))
}
