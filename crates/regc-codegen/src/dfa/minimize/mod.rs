//! Minimization: finding the equivalent states, and numbering what is left.
//!
//! The result is numbered breadth first, so that equal languages give equal tables.

mod acyclic;
mod hopcroft;
mod partition;

use regc_subset::{Automaton, AutomatonBuilder, Edge};
use regc_thompson::{Budget, Id, LimitError, id_type};

/// For each state, the one that stands for all those equivalent to it, or [`DEAD`].
type Leaders = Vec<u32>;

/// The leader of the states that can never accept.
const DEAD: u32 = u32::MAX;

/// The states whose misses of the cache overlap while they are numbered.
const BATCH: usize = 32;

id_type! {
    /// A state of a minimal DFA, in breadth-first order.
    MinId
}

/// A minimal DFA.
pub type MinDfa = Automaton<MinId>;

/// The minimal DFA, and the state of it that each state of `dfa` became. Dead states have none.
pub fn minimize<S: Id>(
    dfa: &Automaton<S>,
    budget: &mut Budget,
) -> Result<(MinDfa, Vec<Option<MinId>>), LimitError> {
    budget.fit(12 * dfa.edge_count() + 40 * dfa.state_count())?;
    budget.spend(4 * (dfa.edge_count() + dfa.state_count()))?;
    let leaders = acyclic::leaders(dfa).map_or_else(|| hopcroft::leaders(dfa, budget), Ok)?;
    renumber(dfa, &leaders, budget)
}

fn renumber<S: Id>(
    dfa: &Automaton<S>,
    leaders: &[u32],
    budget: &mut Budget,
) -> Result<(MinDfa, Vec<Option<MinId>>), LimitError> {
    let mut numbers: Vec<Option<MinId>> = vec![None; dfa.state_count()];
    let mut number = |state: S, order: &mut Vec<S>| {
        Some(*numbers.get_mut(leaders[state.index()] as usize)?.get_or_insert_with(|| {
            order.push(state);
            MinId::new(order.len() - 1)
        }))
    };
    let mut order = Vec::new();
    let starts = dfa
        .starts()
        .iter()
        .map(|row| row.iter().map(|start| number((*start)?, &mut order)).collect())
        .collect();
    let mut minimal = AutomatonBuilder::default();
    while let Some(&state) = order.get(minimal.state_count()) {
        if minimal.state_count() % BATCH == 0 {
            warm_up(dfa, leaders, order[minimal.state_count()..].iter().copied().take(BATCH));
        }
        let edges = dfa.edges(state).iter().filter_map(|edge| {
            Some(Edge {
                class: edge.class,
                to: number(edge.to, &mut order)?,
                program: edge.program,
            })
        });
        minimal.push_state(dfa.verdict_id(state), edges, budget)?;
    }
    let merged = leaders.iter().map(|&leader| *numbers.get(leader as usize)?).collect();
    Ok((minimal.finish(starts, dfa.actions().clone()), merged))
}

/// Brings into the cache what numbering the successors of `states` will read.
fn warm_up<S: Id>(dfa: &Automaton<S>, leaders: &[u32], states: impl Iterator<Item = S> + Clone) {
    let row = |state| dfa.edges(state).len() ^ dfa.verdict_id(state).index();
    let leader =
        |state| dfa.edges(state).first().map_or(0, |edge| leaders[edge.to.index()] as usize);
    let rows = states.clone().fold(0, |all, state| all ^ row(state));
    std::hint::black_box(states.fold(rows, |all, state| all ^ leader(state)));
}
