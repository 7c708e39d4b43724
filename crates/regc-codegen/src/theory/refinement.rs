//! Minimization as courses do it: the rounds in which the partition of the states is refined.

use regc_thompson::{Budget, Interner, LimitError};

use crate::view::View;

/// The partitions of a DFA's states. In round `n`, two states share a block unless a string of at most `n`
/// symbols tells them apart. The last round is the first that the next would not change.
pub(crate) struct Refinement {
    /// The block of each state, in each round. If an edge is missing, the last state is the dead one.
    pub(crate) rounds: Vec<Vec<usize>>,
}

impl Refinement {
    /// That of `dfa`, which is not cut.
    pub(crate) fn new(dfa: &View, budget: &mut Budget) -> Result<Self, LimitError> {
        let (dead, width) = (dfa.rows.len(), dfa.columns.len());
        let count = dead + usize::from(dfa.rows.iter().any(|row| row.edges.len() < width));
        let accepts = |state: usize| dfa.rows.get(state).is_some_and(|row| row.is_accepting);
        let mut blocks = numbered((0..count).map(|state| vec![usize::from(accepts(state))]));
        let mut rounds = Vec::new();
        while rounds.last() != Some(&blocks) {
            budget.spend(10 * count * (1 + width)).and(budget.hold(8 * count))?;
            let signature = |state: usize| {
                let mut signature = vec![blocks[count - 1]; width];
                let edges = dfa.rows.get(state).into_iter().flat_map(|row| &row.edges);
                edges.for_each(|&(column, to)| signature[column] = blocks[to]);
                signature.push(blocks[state]);
                signature
            };
            let next = numbered((0..count).map(signature));
            rounds.push(std::mem::replace(&mut blocks, next));
        }
        Ok(Self { rounds })
    }

    pub(crate) fn state_count(&self) -> usize {
        self.rounds[0].len()
    }

    /// The members of each block of `round`.
    pub(crate) fn blocks(&self, round: usize) -> Vec<Vec<usize>> {
        let mut blocks =
            vec![Vec::new(); self.rounds[round].iter().max().map_or(0, |last| last + 1)];
        self.rounds[round].iter().enumerate().for_each(|(state, &block)| blocks[block].push(state));
        blocks
    }

    /// The round that first parts two states.
    pub(crate) fn parted_in(&self, first: usize, second: usize) -> Option<usize> {
        Some(self.rounds.partition_point(|blocks| blocks[first] == blocks[second]))
            .filter(|&round| round < self.rounds.len())
    }
}

/// The same number for equal `keys`, in order of their first.
fn numbered(keys: impl Iterator<Item = Vec<usize>>) -> Vec<usize> {
    let mut numbers = Interner::default();
    keys.map(|key| numbers.intern(key)).collect()
}
