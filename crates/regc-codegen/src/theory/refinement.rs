//! Minimization as courses teach it: Moore's rounds of partition refinement.
//!
//! # Problem
//!
//! The compiler minimizes by Hopcroft's algorithm, whose intermediate partitions mean nothing to a
//! student. An explanation needs the rounds that one works out by hand.
//!
//! # Idea
//!
//! Round 0 separates the accepting states from the others. In each later round, a state gets a
//! *signature*: its block, and the block that each symbol leads it to. States with the same
//! signature form a block of the new partition. The rounds end when nothing changes.
//!
//! # Example
//!
//! For the DFA `0 -a→ 1 -a→ 2 -a→ 2`, in which only 2 accepts:
//!
//! ```text
//! round 0   {0,1} {2}
//! round 1   {0} {1} {2}     because `a` leads 0 and 1 into different blocks
//! ```
//!
//! # Invariants
//!
//! - In round `n`, two states share a block unless a string of at most `n` symbols is accepted from
//!   just one of them. So two states that have been separated stay separated.
//! - Blocks are numbered in the order of their first states, so equal partitions are equal vectors.

use regc_thompson::{Budget, Interner, LimitError};

use crate::view::View;

/// The partitions of a DFA's states, up to the first that another round would not change.
pub(crate) struct Refinement {
    /// For each round, the block of each state. If the DFA lacks an edge, a dead state is added
    /// after its rows.
    pub(crate) rounds: Vec<Vec<usize>>,
}

impl Refinement {
    /// Works out the rounds for `dfa`, which must not be cut.
    pub(crate) fn new(dfa: &View, budget: &mut Budget) -> Result<Self, LimitError> {
        let column_count = dfa.columns.len();
        let is_partial = dfa.rows.iter().any(|row| row.edges.len() < column_count);
        let states = 0..dfa.rows.len() + usize::from(is_partial);
        let accepts = |state: usize| dfa.rows.get(state).is_some_and(|row| row.is_accepting);

        let mut partition = numbered(states.clone().map(|state| vec![usize::from(accepts(state))]));
        let mut rounds = Vec::new();
        while rounds.last() != Some(&partition) {
            budget.spend(10 * states.len() * (1 + column_count))?;
            budget.hold(8 * states.len())?;
            let refined = numbered(states.clone().map(|state| signature(dfa, state, &partition)));
            rounds.push(partition);
            partition = refined;
        }
        Ok(Self { rounds })
    }

    pub(crate) fn state_count(&self) -> usize {
        self.rounds[0].len()
    }

    /// Returns the members of each block of `round`.
    pub(crate) fn blocks(&self, round: usize) -> Vec<Vec<usize>> {
        let partition = &self.rounds[round];
        let block_count = partition.iter().max().map_or(0, |last| last + 1);
        let mut blocks = vec![Vec::new(); block_count];
        for (state, &block) in partition.iter().enumerate() {
            blocks[block].push(state);
        }
        blocks
    }

    /// Returns the first round that separates two states, or `None` if they are equivalent.
    pub(crate) fn separating_round(&self, first: usize, second: usize) -> Option<usize> {
        let round = self.rounds.partition_point(|blocks| blocks[first] == blocks[second]);
        (round < self.rounds.len()).then_some(round)
    }
}

/// Returns the block that each column leads `state` to, and then the block of `state` itself.
fn signature(dfa: &View, state: usize, partition: &[usize]) -> Vec<usize> {
    // If any edge is missing, the last state is the dead one, which that edge leads to.
    let mut signature = vec![partition[partition.len() - 1]; dfa.columns.len()];
    if let Some(row) = dfa.rows.get(state) {
        for edge in &row.edges {
            signature[edge.column] = partition[edge.to];
        }
    }
    signature.push(partition[state]);
    signature
}

/// Numbers `keys` in the order of their first appearance. Equal keys get the same number.
fn numbered(keys: impl Iterator<Item = Vec<usize>>) -> Vec<usize> {
    let mut numbers = Interner::default();
    keys.map(|key| numbers.intern(key)).collect()
}
