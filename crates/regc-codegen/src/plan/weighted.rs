//! The tables of `runtime/kernel/weighted.rs`, for an automaton that has no `match` to derive them from.

use regc_thompson::Id;

use super::columns::Columns;
use super::{Cells, Reader};
use crate::dfa::MinDfa;

#[derive(Debug)]
pub(crate) struct Weighted {
    /// The weight of each byte as the first of two, and then of each as the second.
    pub(crate) weights: Cells,
    /// A power of two of them.
    pub(crate) cells: Cells,
}

impl Weighted {
    /// The tables for states that are numbered as in a dense table: from 1, with 0 for dead.
    pub(super) fn new(dfa: &MinDfa, columns: &Columns, reader: &Reader) -> Self {
        let (states, base) = (dfa.state_count() + 1, columns.count() + 1);
        let mut next: Vec<_> = (0..states).chain(vec![0; states * columns.count()]).collect();
        for state in dfa.states() {
            for (column, to) in columns.cells(dfa, state) {
                next[(column + 1) * states + state.index() + 1] = to + 1;
            }
        }
        let count = base * base * states;
        let cell = |at: usize| {
            let (first, second, state) = (at / states / base, at / states % base, at % states);
            if at < count { next[second * states + next[first * states + state]] } else { 0 }
        };
        let weights = |unit| (0..=0xFF).map(move |byte| (reader.column(byte) + 1) * unit);
        Self {
            weights: Cells::new(weights(base * states).chain(weights(states))),
            cells: Cells::new((0..count.next_power_of_two()).map(cell)),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.weights.bytes.len() + self.cells.bytes.len()
    }
}
