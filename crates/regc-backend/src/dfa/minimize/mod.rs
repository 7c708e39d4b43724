//! Minimization: merges the equivalent states of a DFA, and numbers what is left.
//!
//! # Problem
//!
//! The subset construction makes states that behave alike, and states from which no match can be
//! reached. Both cost space in the output. The numbers of its states are also an accident of how
//! the pattern was written.
//!
//! # Idea
//!
//! Two states are equivalent if they have the same verdict and, on each class, run the same program
//! and go to equivalent states. The first step picks one *representative* from each set of
//! equivalent states. [`acyclic`] does that in one pass, but gives up if it meets a cycle, and then
//! [`hopcroft`] does it. The second step copies the DFA with one state for each representative,
//! numbered breadth first from the starts.
//!
//! # Example
//!
//! ```text
//! DFA               0 ─a→ 1 ─c→ 3 (accepts)     0 ─b→ 2 ─c→ 4 (accepts)
//! equivalent sets   {0}   {1, 2}   {3, 4}
//! minimal DFA       0 ─a,b→ 1 ─c→ 2 (accepts)
//! ```
//!
//! # Invariants
//!
//! - The numbering depends only on the starts and on the order of the classes, and not on which
//!   representatives were picked. So equal languages over equal classes give equal tables.
//! - A match can be reached from every state of the result. Edges to other states are dropped, and
//!   a start that can reach no match becomes `None`.
//! - Verdicts and programs are compared by id. A tagged DFA is therefore minimal for the registers
//!   that it has, although another use of registers might allow fewer states.

mod acyclic;
mod hopcroft;
mod partition;

use regc_subset::{Automaton, AutomatonBuilder, Edge};
use regc_thompson::{Budget, Id, LimitError, id_type};

/// For each state, the number of the state that stands for all those equivalent to it, or [`DEAD`].
type Representatives = Vec<u32>;

/// The representative of the states from which no match can be reached.
const DEAD: u32 = u32::MAX;

/// The number of states that are prefetched together while the result is numbered.
const BATCH_STATES: usize = 32;

/// The temporary memory of minimization, for each edge and each state of its input.
const BYTES_PER_EDGE: usize = 12;
const BYTES_PER_STATE: usize = 40;
/// The steps of work for each edge and each state, apart from those of Hopcroft's refinement.
const STEPS_PER_ITEM: usize = 4;

id_type! {
    /// A state of a minimal DFA, in breadth-first order.
    MinId
}

/// A minimal DFA.
pub type MinDfa = Automaton<MinId>;

/// The result of minimizing a DFA.
pub struct Minimized {
    /// The minimal DFA.
    pub dfa: MinDfa,
    /// For each old state, the state that it was merged into. That is `None` for a state from which
    /// no match can be reached.
    pub merged: Vec<Option<MinId>>,
}

/// Minimizes `dfa`.
pub fn minimize<S: Id>(dfa: &Automaton<S>, budget: &mut Budget) -> Result<Minimized, LimitError> {
    budget.fit(BYTES_PER_EDGE * dfa.edge_count() + BYTES_PER_STATE * dfa.state_count())?;
    budget.spend(STEPS_PER_ITEM * (dfa.edge_count() + dfa.state_count()))?;
    let representatives = match acyclic::representatives(dfa) {
        Some(representatives) => representatives,
        None => hopcroft::representatives(dfa, budget)?,
    };
    let mut numbering = Numbering::new(&representatives);
    let minimal = copy_breadth_first(dfa, &mut numbering, budget)?;
    Ok(Minimized { dfa: minimal, merged: numbering.merged_states() })
}

/// Gives each set of equivalent states a number when it is first reached.
struct Numbering<'a, S> {
    representatives: &'a [u32],
    /// The number of each set that has been reached, at the index of its representative.
    numbers: Vec<Option<MinId>>,
    /// By number, the state through which each set was reached. This is the queue of the search.
    reached: Vec<S>,
}

impl<'a, S: Id> Numbering<'a, S> {
    fn new(representatives: &'a [u32]) -> Self {
        Self { representatives, numbers: vec![None; representatives.len()], reached: Vec::new() }
    }

    /// Returns the number of the set of `state`, or `None` if the state is dead.
    #[inline]
    fn number(&mut self, state: S) -> Option<MinId> {
        // `DEAD` is out of bounds.
        let number = self.numbers.get_mut(self.representatives[state.index()] as usize)?;
        Some(*number.get_or_insert_with(|| {
            self.reached.push(state);
            MinId::new(self.reached.len() - 1)
        }))
    }

    /// Returns the number of each state's set.
    fn merged_states(&self) -> Vec<Option<MinId>> {
        let number = |&representative: &u32| *self.numbers.get(representative as usize)?;
        self.representatives.iter().map(number).collect()
    }
}

/// Copies one state of each set, in the order in which a breadth-first search reaches the sets.
fn copy_breadth_first<S: Id>(
    dfa: &Automaton<S>,
    numbering: &mut Numbering<S>,
    budget: &mut Budget,
) -> Result<MinDfa, LimitError> {
    let mut starts = Vec::new();
    for by_context in dfa.starts() {
        starts.push(by_context.iter().map(|&start| numbering.number(start?)).collect());
    }
    let mut minimal = AutomatonBuilder::default();
    while let Some(&state) = numbering.reached.get(minimal.state_count()) {
        if minimal.state_count() % BATCH_STATES == 0 {
            let waiting = &numbering.reached[minimal.state_count()..];
            prefetch(dfa, numbering.representatives, &waiting[..waiting.len().min(BATCH_STATES)]);
        }
        let edges = dfa.edges(state).iter().filter_map(|edge| {
            let to = numbering.number(edge.to)?;
            Some(Edge { class: edge.class, to, program: edge.program })
        });
        minimal.push_state(dfa.verdict_id(state), edges, budget)?;
    }
    Ok(minimal.finish(starts, dfa.actions().clone()))
}

/// Loads into the cache what copying `states` will read. The values are read and discarded, in
/// short loops whose cache misses overlap.
fn prefetch<S: Id>(dfa: &Automaton<S>, representatives: &[u32], states: &[S]) {
    let mut checksum = 0;
    for &state in states {
        checksum ^= dfa.edges(state).len() ^ dfa.verdict_id(state).index();
    }
    for &state in states {
        if let Some(edge) = dfa.edges(state).first() {
            checksum ^= representatives[edge.to.index()] as usize;
        }
    }
    std::hint::black_box(checksum);
}
