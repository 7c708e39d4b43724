//! What a search for one pattern is expected to cost, in cycles for each byte of text.
//!
//! The constants are in `plan/costs.rs`, and the chances of bytes in `plan/frequency`. No estimate
//! includes the scans that find a match, since every kind of search pays for those alike.

use crate::plan::costs;
use crate::plan::frequency::Text;
use crate::plan::tables::bytes::ByteSet;

/// A value with the cost by which it is ranked.
#[derive(Debug)]
pub(super) struct Costed<T> {
    pub(super) cost: f64,
    pub(super) value: T,
}

/// Returns the first of the `options` that have the lowest cost.
pub(super) fn cheapest<T>(options: impl IntoIterator<Item = Costed<T>>) -> Option<Costed<T>> {
    options.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// Returns the first of the `options` for which `cost_of` is lowest.
pub(super) fn cheapest_by<T>(
    options: impl IntoIterator<Item = T>,
    mut cost_of: impl FnMut(&T) -> f64,
) -> Option<Costed<T>> {
    cheapest(options.into_iter().map(|value| Costed { cost: cost_of(&value), value }))
}

/// What is expected of the texts in which one pattern is searched.
#[derive(Clone, Copy, Debug)]
pub(super) struct CostModel {
    pub(super) text: Text,
    /// The bytes that a match can begin with, or `None` if it can be empty.
    pub(super) first_bytes: Option<ByteSet>,
    /// The chance that a match begins at a position.
    pub(super) match_rate: f64,
}

impl CostModel {
    /// Returns the share of positions at which a cluster of events begins, if the events have this
    /// `rate` and each needs one of the bytes `needed`.
    ///
    /// Events on common bytes are neighbours, as the letters of a word are. The automaton reads
    /// such a cluster in one scan, so only its first event is paid for.
    pub(super) fn cluster_rate(self, rate: f64, needed: ByteSet) -> f64 {
        rate.max(0.0) * (1.0 - costs::CLUSTERING * self.text.symbol_chance(needed))
    }

    /// Returns the cost of a search with no prefilter, which starts the automaton at every byte
    /// that can begin a match.
    pub(super) fn plain_cost(self) -> f64 {
        let Some(first_bytes) = self.first_bytes else { return costs::EMPTY_MATCH_LOOP };
        let failure_rate = self.text.symbol_chance(first_bytes) - self.match_rate;
        costs::PLAIN_LOOP + costs::FAILED_START * self.cluster_rate(failure_rate, first_bytes)
    }

    /// Returns the cost of finding the start of every match from its end.
    pub(super) fn reverse_cost(self) -> f64 {
        let Some(first_bytes) = self.first_bytes else { return 0.0 };
        costs::REVERSE_SCAN * self.cluster_rate(self.match_rate, first_bytes)
    }
}
