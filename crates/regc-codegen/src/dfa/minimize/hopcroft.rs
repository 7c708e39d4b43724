//! Equivalent states by Hopcroft's partition refinement, in O(m log n) for m edges.
//!
//! The DFA is partial, so two things differ from the textbook: states that can never accept are
//! dropped first, and every initial block is a splitter, because no complete δ lets one of them
//! be inferred from the others.

use regc_subset::{Automaton, VerdictId};
use regc_thompson::{Budget, Id, Interner, LimitError};

use super::Leaders;
use super::partition::Partition;

/// The states of the splitters that are looked at together.
const BATCH: usize = 32;

/// The leaders of any `dfa`.
pub(super) fn leaders<S: Id>(
    dfa: &Automaton<S>,
    budget: &mut Budget,
) -> Result<Leaders, LimitError> {
    let incoming = Incoming::new(dfa);
    let mut live = live_states(dfa, &incoming);
    live.sort_by_key(|&state| dfa.verdict_id(S::new(state as usize)));
    let verdict = |state: &u32| dfa.verdict_id(S::new(*state as usize));
    let mut partition =
        Partition::new(dfa.state_count(), live.chunk_by(|a, b| verdict(a) == verdict(b)));
    drop(live);
    refine(&mut partition, &incoming, budget)?;
    drop(incoming);
    Ok(partition.into_leaders())
}

/// The edges into each state, as (label, source). A label stands for a class and a program.
struct Incoming {
    starts: Vec<u32>,
    edges: Vec<(u32, u32)>,
    label_count: usize,
}

impl Incoming {
    fn new<S: Id>(dfa: &Automaton<S>) -> Self {
        let mut starts = vec![0u32; dfa.state_count() + 1];
        dfa.states()
            .flat_map(|state| dfa.edges(state))
            .for_each(|edge| starts[edge.to.index()] += 1);
        for state in 1..starts.len() {
            starts[state] += starts[state - 1];
        }
        let has_programs = dfa.actions().programs.len() > 1;
        let mut labels = Interner::default();
        let (mut edges, mut label_count) = (vec![(0, 0); dfa.edge_count()], 0);
        for state in dfa.states() {
            for edge in dfa.edges(state) {
                let label = if has_programs {
                    labels.intern((edge.class, edge.program))
                } else {
                    edge.class.index()
                };
                label_count = label_count.max(label + 1);
                starts[edge.to.index()] -= 1;
                edges[starts[edge.to.index()] as usize] = (label as u32, state.index() as u32);
            }
        }
        Self { starts, edges, label_count }
    }

    fn of(&self, state: u32) -> &[(u32, u32)] {
        &self.edges[self.starts[state as usize] as usize..self.starts[state as usize + 1] as usize]
    }
}

/// The states from which a match can be reached, in order.
fn live_states<S: Id>(dfa: &Automaton<S>, incoming: &Incoming) -> Vec<u32> {
    let mut is_live: Vec<_> =
        dfa.states().map(|state| dfa.verdict_id(state) != VerdictId::REJECT).collect();
    let marked = |is_live: &[bool]| {
        (0..is_live.len() as u32).filter(|&state| is_live[state as usize]).collect::<Vec<_>>()
    };
    let mut queue = marked(&is_live);
    let mut next = 0;
    while let Some(&state) = queue.get(next) {
        next += 1;
        for &(_, source) in incoming.of(state) {
            if !std::mem::replace(&mut is_live[source as usize], true) {
                queue.push(source);
            }
        }
    }
    marked(&is_live)
}

/// Splits blocks until all the states of a block lead to the same blocks.
fn refine(
    partition: &mut Partition,
    incoming: &Incoming,
    budget: &mut Budget,
) -> Result<(), LimitError> {
    let mut splitters: Vec<_> = (0..partition.block_count()).collect();
    let mut sources = vec![Vec::new(); incoming.label_count];
    let mut labels = Vec::new();
    let (mut batch, mut spans) = (Vec::new(), Vec::new());
    while !splitters.is_empty() && !partition.is_discrete() {
        // Small splitters are taken several at a time, so that their cache misses overlap.
        batch.clear();
        while batch.len() < BATCH
            && let Some(splitter) = splitters.pop()
        {
            spans.push(batch.len()..batch.len() + partition.members(splitter).len());
            batch.extend_from_slice(partition.members(splitter));
        }
        partition.warm_up(
            batch.iter().take(2 * BATCH).flat_map(|&state| incoming.of(state)).map(|edge| edge.1),
        );
        for span in spans.drain(..) {
            let mut steps = span.len();
            for &(label, source) in batch[span].iter().flat_map(|&state| incoming.of(state)) {
                if sources[label as usize].is_empty() {
                    labels.push(label as usize);
                }
                sources[label as usize].push(source);
                steps += 1;
            }
            budget.spend(2 * steps)?;
            for label in labels.drain(..) {
                // The new block is the smaller half. The larger one is either waiting already, or
                // follows from the whole and the smaller.
                let known = partition.block_count();
                partition.split(&sources[label]);
                splitters.extend(known..partition.block_count());
                sources[label].clear();
            }
        }
    }
    Ok(())
}
