//! The cost model of filters, in cycles for a byte of text.

pub(super) mod correlation;

use super::LeadIn;
use crate::plan::frequency::Text;
use crate::plan::tables::bytes::ByteSet;

/// What starting the automaton in vain costs, and what leaving a filter's loop adds to it.
pub(in crate::plan::search) const TRY_COST: f64 = 35.0;
pub(super) const EXIT_COST: f64 = 30.0;
/// The most offsets that one filter tests.
pub(super) const MOST_PROBES: usize = 4;

/// A way to filter.
pub(in crate::plan::search) struct Offer<T> {
    /// The cycles for a byte that it passes over.
    pub(super) loop_cost: f64,
    /// The chance that a position passes.
    pub(super) hits: f64,
    pub(super) filter: T,
}

/// The first of the `candidates` with the lowest cost.
pub(in crate::plan::search) fn cheapest<T>(
    candidates: impl IntoIterator<Item = (f64, T)>,
) -> Option<(f64, T)> {
    candidates.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))
}

/// What is expected of the text.
#[derive(Clone, Copy, Debug)]
pub(in crate::plan::search) struct Odds {
    pub(in crate::plan::search) text: Text,
    /// The bytes that a match can begin with, or `None` if it can be empty.
    pub(in crate::plan::search) first_bytes: Option<ByteSet>,
    /// The chance that a match begins at a position.
    pub(in crate::plan::search) matches: f64,
}

impl Odds {
    /// The share of positions at which a run of hits begins. Hits come in runs where the bytes
    /// that they need are common, and the automaton reads a run in one go.
    pub(super) fn runs(self, hits: f64, needed: ByteSet) -> f64 {
        hits.max(0.0) * (1.0 - 0.8 * self.text.symbol_chance(needed))
    }

    /// The cycles for a byte without a filter, leaving out the matches themselves.
    pub(in crate::plan::search) fn plain_cost(self) -> f64 {
        self.first_bytes.map_or(20.0, |first| {
            1.5 + TRY_COST * self.runs(self.text.symbol_chance(first) - self.matches, first)
        })
    }

    /// The cycles for a byte that go into finding the starts of matches from their ends.
    pub(in crate::plan::search) fn reverse_cost(self) -> f64 {
        self.first_bytes.map_or(0.0, |first| 50.0 * self.runs(self.matches, first))
    }

    /// The cycles that the way back over `lead_in` takes.
    pub(super) fn walk_cost(self, lead_in: LeadIn) -> f64 {
        let LeadIn::Bytes { allowed, longest } = lead_in else { return 0.0 };
        let usual = 1.0 / self.text.chance(allowed.complement()).max(0.01);
        30.0 + 14.0 * usual.min(longest.unwrap_or(usize::MAX) as f64)
    }
}
