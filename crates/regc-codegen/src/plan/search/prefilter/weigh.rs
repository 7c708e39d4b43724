//! Choosing the best prefilter for one site.
//!
//! Every prefilter is asked for its proposals. Each costs its loop, plus for every hit the exit
//! from that loop, the walk back, and a failed start of the automaton unless the hit is a match.

use super::lead_in::{Stretch, walk_back};
use super::proposal::{Estimate, Proposal};
use super::site::Site;
use super::{PREFILTERS, Prefilter};
use crate::plan::costs;
use crate::plan::search::cost_model::{CostModel, Costed, cheapest_by};
use crate::plan::tables::bytes::{ByteSet, shortest, union_at};

/// Returns the cheapest prefilter for `site`, with its cost in cycles for a byte. `before` are the
/// parts of the lead-in.
pub(super) fn best_at(
    site: &Site,
    before: &[Stretch],
    model: CostModel,
) -> Option<Costed<Prefilter>> {
    let proposals = PREFILTERS.iter().flat_map(|propose| propose(site));
    let (safe, vector): (Vec<_>, Vec<_>) = proposals.partition(|it| it.vectors.is_none());
    if safe.is_empty() {
        return None;
    }
    let hit_costs = HitCosts::new(site, model);
    let safe = cheapest_by(safe, |proposal| hit_costs.total(proposal))?;
    let tolerance = if safe.value.is_auto_vectorized { costs::VECTOR_TOLERANCE } else { 1.0 };
    let vector = cheapest_by(vector, |proposal| hit_costs.total(proposal))
        .filter(|vector| vector.cost < safe.cost * tolerance);
    let cost = vector.as_ref().map_or(safe.cost, |vector| vector.cost.min(safe.cost));
    let prefilter = Prefilter {
        safe: safe.value,
        vector: vector.map(|vector| vector.value),
        lead_in: site.lead_in,
        walk_back: walk_back(before),
    };
    Some(Costed { cost, value: prefilter })
}

/// What decides the cost of a hit at one site, whichever prefilter has found it.
struct HitCosts {
    model: CostModel,
    /// The cycles of one walk back.
    walk_cost: f64,
    /// The rarest set of bytes that the site needs at some offset, if it has paths.
    rarest: Option<ByteSet>,
}

impl HitCosts {
    fn new(site: &Site, model: CostModel) -> Self {
        let positions = (0..shortest(site.paths)).map(|offset| union_at(site.paths, offset));
        let rarest = cheapest_by(positions, |&bytes| site.text.chance(bytes));
        Self {
            model,
            walk_cost: site.lead_in.walk_cost(site.text),
            rarest: rarest.map(|rarest| rarest.value),
        }
    }

    /// Returns the cycles for a byte of a search with `proposal`.
    fn total(&self, proposal: &Proposal) -> f64 {
        let Estimate { loop_cost, hit_rate } = proposal.estimate;
        let exit_cost = costs::PREFILTER_EXIT;
        let Some(rarest) = self.rarest else {
            // With no paths, nothing tells how the hits cluster, so each is paid for in full.
            let hit_cost =
                exit_cost + costs::FAILED_START + proposal.extra_hit_cost + self.walk_cost;
            return loop_cost + hit_rate * hit_cost;
        };
        let exit_rate = self.model.cluster_rate(hit_rate, rarest);
        let failure_rate = self.model.cluster_rate(hit_rate - self.model.match_rate, rarest);
        loop_cost
            + exit_rate * (exit_cost + proposal.extra_hit_cost)
            + exit_rate.max(costs::MIN_HIT_RATE) * self.walk_cost
            + failure_rate * costs::FAILED_START
    }
}
