//! Finds the equivalent states of any DFA by partition refinement, in O(m log n) for m edges.
//!
//! The method is that of Hopcroft, "An n log n algorithm for minimizing states in a finite
//! automaton" (1971).
//!
//! # Problem
//!
//! In a DFA with cycles, whether two states are equivalent can depend on whether those same two
//! are. So states cannot be classified one after another, as [`super::acyclic`] does.
//!
//! # Idea
//!
//! Assume that all states with the same verdict are equivalent, put them into one *block*, and
//! split blocks until nothing contradicts the assumption. A block serves as a *splitter*: for each
//! label, the states that have an edge with that label into the splitter are separated from the
//! states of their blocks that have none.
//!
//! When a block is split, only the smaller half becomes a new splitter. The larger half keeps the
//! block's number, so if the block is still waiting to be a splitter, that half is too. If the
//! block has been one already, splitting by the larger half would tell nothing that the whole and
//! the smaller half do not. So a state is in a splitter at most 1 + log₂ n times.
//!
//! The DFA is partial, which changes two things. The states that can reach no match are dropped
//! first, so that an edge to one equals a missing edge. And every initial block is a splitter. The
//! textbook can leave one out, but only because each of its states has an edge on every symbol.
//!
//! # Example
//!
//! ```text
//! 0 ─a→ 1 ─a→ 2 ─a→ 3 ─a→ 2, where 2 and 3 accept
//!
//! splitter   states with an `a` into it   blocks afterwards
//!                                         {0, 1}  {2, 3}
//! {2, 3}     1, 2, 3                      {0}  {1}  {2, 3}
//! {1}        0                            no change
//! {0}        none                         no change
//! ```
//!
//! # Invariants
//!
//! - States in different blocks are never equivalent. When no splitter is left, states in the same
//!   block always are.
//! - A state with an edge to a live state is live, so every source of an edge into a splitter is in
//!   the partition.
//! - The automaton is deterministic, so the sources for one splitter and one label are distinct.

use std::ops::Range;

use regc_subset::{Automaton, VerdictId};
use regc_thompson::{Budget, Id, Interner, LimitError};

use super::Representatives;
use super::partition::Partition;

/// Splitters are taken together until they have this many states, so that their cache misses
/// overlap.
const BATCH_STATES: usize = 32;
/// The most states of a batch that are prefetched for. Its last splitter can be of any size.
const PREFETCHED_STATES: usize = 2 * BATCH_STATES;
/// The steps of work for each state of a splitter, and for each edge into it.
const STEPS_PER_ITEM: usize = 2;

/// Returns the representative of each state of `dfa`.
pub(super) fn representatives<S: Id>(
    dfa: &Automaton<S>,
    budget: &mut Budget,
) -> Result<Representatives, LimitError> {
    let incoming = Incoming::new(dfa);
    let mut partition = partition_by_verdict(dfa, &incoming);
    refine(&mut partition, &incoming, budget)?;
    // This lowers the peak of memory.
    drop(incoming);
    Ok(partition.into_representatives())
}

/// An edge as seen from its target.
#[derive(Clone, Copy)]
struct IncomingEdge {
    /// A number for the edge's class and program together. Two edges can be equivalent only if
    /// they agree in both.
    label: u32,
    source: u32,
}

/// The edges of a DFA, by their target.
struct Incoming {
    /// The edges into state `n` are `edges[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    edges: Vec<IncomingEdge>,
    /// All labels are below this.
    label_count: usize,
}

impl Incoming {
    fn new<S: Id>(dfa: &Automaton<S>) -> Self {
        // A counting sort. `starts` first gets the end of each state's edges, and placing the edges
        // moves it to their start.
        let mut starts = vec![0u32; dfa.state_count() + 1];
        for state in dfa.states() {
            for edge in dfa.edges(state) {
                starts[edge.to.index()] += 1;
            }
        }
        for state in 1..starts.len() {
            starts[state] += starts[state - 1];
        }
        // Every DFA has the empty program. If it has no other, a class will do as a label.
        let has_programs = dfa.actions().programs.len() > 1;
        let mut labels = Interner::default();
        let mut edges = vec![IncomingEdge { label: 0, source: 0 }; dfa.edge_count()];
        let mut label_count = 0;
        for state in dfa.states() {
            for edge in dfa.edges(state) {
                let label = if has_programs {
                    labels.intern((edge.class, edge.program))
                } else {
                    edge.class.index()
                };
                label_count = label_count.max(label + 1);
                starts[edge.to.index()] -= 1;
                edges[starts[edge.to.index()] as usize] =
                    IncomingEdge { label: label as u32, source: state.index() as u32 };
            }
        }
        Self { starts, edges, label_count }
    }

    /// Returns the edges into `state`.
    fn of(&self, state: u32) -> &[IncomingEdge] {
        &self.edges[self.starts[state as usize] as usize..self.starts[state as usize + 1] as usize]
    }
}

/// Returns the partition of the live states that has a block for each verdict.
fn partition_by_verdict<S: Id>(dfa: &Automaton<S>, incoming: &Incoming) -> Partition {
    let verdict = |state: &u32| dfa.verdict_id(S::new(*state as usize));
    let mut live = live_states(dfa, incoming);
    live.sort_by_key(verdict);
    Partition::new(dfa.state_count(), live.chunk_by(|a, b| verdict(a) == verdict(b)))
}

/// Returns the states from which a match can be reached, in ascending order.
fn live_states<S: Id>(dfa: &Automaton<S>, incoming: &Incoming) -> Vec<u32> {
    // Search backwards from the accepting states.
    let mut is_live: Vec<_> =
        dfa.states().map(|state| dfa.verdict_id(state) != VerdictId::REJECT).collect();
    let mut queue = marked_states(&is_live);
    let mut next = 0;
    while let Some(&state) = queue.get(next) {
        next += 1;
        for edge in incoming.of(state) {
            if !std::mem::replace(&mut is_live[edge.source as usize], true) {
                queue.push(edge.source);
            }
        }
    }
    marked_states(&is_live)
}

fn marked_states(is_marked: &[bool]) -> Vec<u32> {
    (0..is_marked.len() as u32).filter(|&state| is_marked[state as usize]).collect()
}

/// The sources of the edges into one splitter, grouped by label.
struct Predecessors {
    /// By label. All are empty between two splitters.
    sources: Vec<Vec<u32>>,
    /// The labels that have a source.
    labels: Vec<usize>,
}

impl Predecessors {
    /// Collects the sources of the edges into `splitter`, and returns the number of those edges.
    #[inline]
    fn collect(&mut self, splitter: &[u32], incoming: &Incoming) -> usize {
        let mut edge_count = 0;
        for &state in splitter {
            for &IncomingEdge { label, source } in incoming.of(state) {
                let sources = &mut self.sources[label as usize];
                if sources.is_empty() {
                    self.labels.push(label as usize);
                }
                sources.push(source);
                edge_count += 1;
            }
        }
        edge_count
    }

    /// Splits `partition` by the sources of each label in turn, and forgets them.
    #[inline]
    fn split(&mut self, partition: &mut Partition) {
        for label in self.labels.drain(..) {
            partition.split(&self.sources[label]);
            self.sources[label].clear();
        }
    }
}

/// Splits blocks until, on each label, all the states of a block lead to the same block.
fn refine(
    partition: &mut Partition,
    incoming: &Incoming,
    budget: &mut Budget,
) -> Result<(), LimitError> {
    // The blocks that have yet to serve as splitters.
    let mut waiting: Vec<_> = (0..partition.block_count()).collect();
    let mut predecessors =
        Predecessors { sources: vec![Vec::new(); incoming.label_count], labels: Vec::new() };
    // A copy of the states of a few splitters, and where each splitter is in it. A block may be
    // split after it was copied. The copy is then a union of blocks, which is as good a splitter.
    let mut batch = Vec::new();
    let mut splitters: Vec<Range<usize>> = Vec::new();
    while !waiting.is_empty() && !partition.is_discrete() {
        batch.clear();
        while batch.len() < BATCH_STATES
            && let Some(block) = waiting.pop()
        {
            let start = batch.len();
            batch.extend_from_slice(partition.members(block));
            splitters.push(start..batch.len());
        }
        let edges = batch.iter().take(PREFETCHED_STATES).flat_map(|&state| incoming.of(state));
        partition.prefetch(edges.map(|edge| edge.source));

        for splitter in splitters.drain(..) {
            let splitter = &batch[splitter];
            let edge_count = predecessors.collect(splitter, incoming);
            budget.spend(STEPS_PER_ITEM * (splitter.len() + edge_count))?;
            let first_new_block = partition.block_count();
            predecessors.split(partition);
            // Each new block is the smaller half of a split.
            waiting.extend(first_new_block..partition.block_count());
        }
    }
    Ok(())
}
