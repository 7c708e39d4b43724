//! Choosing the best prefilter for one site.
//!
//! Every prefilter is asked for its proposals. Each costs its loop, plus for every hit the exit
//! from that loop, the walk back, and a failed start of the automaton unless the hit is a match.
//!
//! Prefilters are ranked against each other on prose mixed with source code, so that the winner
//! suits both. Searches with no prefilter are estimated on prose alone, so the winner is costed on
//! prose too, and is compared with those by the lower of its two costs. A prefilter for digits,
//! say, is then kept: it gains much on prose, and backs off where digits are dense.

use super::lead_in::{Stretch, walk_back};
use super::proposal::{Estimate, Proposal};
use super::site::Site;
use super::{PREFILTERS, Prefilter};
use crate::plan::costs;
use crate::plan::search::cost_model::{CostModel, Costed, cheapest_by};
use crate::plan::tables::bytes::{ByteSet, shortest, union_at};

/// The best prefilter of a site.
pub(super) struct Weighed {
    pub(super) prefilter: Prefilter,
    /// The cycles for a byte by which it is compared with searches that have no prefilter.
    pub(super) best_case_cost: f64,
}

/// Returns the cheapest prefilter for `site`, with the cost by which it ranks. `before` are the
/// parts of the lead-in.
pub(super) fn best_at(
    site: &Site,
    before: &[Stretch],
    model: CostModel,
) -> Option<Costed<Weighed>> {
    let proposals = PREFILTERS.iter().flat_map(|propose| propose(site));
    let (safe, vector): (Vec<_>, Vec<_>) = proposals.partition(|it| it.vectors.is_none());
    if safe.is_empty() {
        return None;
    }
    let hit_costs = HitCosts::new(site, model);
    let safe = cheapest_by(safe, |proposal| hit_costs.total(proposal, 1.0))?;
    let tolerance = if safe.value.is_auto_vectorized { costs::VECTOR_TOLERANCE } else { 1.0 };
    let vector = cheapest_by(vector, |proposal| hit_costs.total(proposal, 1.0))
        .filter(|vector| vector.cost < safe.cost * tolerance);
    let on_prose = |proposal: &Proposal| hit_costs.total(proposal, proposal.prose_factor);
    let mut cost = safe.cost;
    let mut cost_on_prose = on_prose(&safe.value);
    if let Some(vector) = &vector {
        cost = cost.min(vector.cost);
        cost_on_prose = cost_on_prose.min(on_prose(&vector.value));
    }
    let prefilter = Prefilter {
        safe: safe.value,
        vector: vector.map(|vector| vector.value),
        lead_in: site.lead_in,
        walk_back: walk_back(before),
    };
    Some(Costed { cost, value: Weighed { prefilter, best_case_cost: cost.min(cost_on_prose) } })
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

    /// Returns the cycles for a byte of a search with `proposal`, on a text where it has `factor`
    /// times its estimated hits.
    ///
    /// The walks back are charged for the estimated hits all the same. Backing off limits the harm
    /// of many hits in another text, but not that of long walks.
    fn total(&self, proposal: &Proposal, factor: f64) -> f64 {
        let Estimate { loop_cost, hit_rate } = proposal.estimate;
        let exit_cost = costs::PREFILTER_EXIT;
        let Some(rarest) = self.rarest else {
            // With no paths, nothing tells how the hits cluster, so each is paid for in full.
            let hit_cost =
                exit_cost + costs::FAILED_START + proposal.extra_hit_cost + self.walk_cost;
            return loop_cost + factor * hit_rate * hit_cost;
        };
        let walk_rate = self.model.cluster_rate(hit_rate, rarest).max(costs::MIN_HIT_RATE);
        let exit_rate = self.model.cluster_rate(factor * hit_rate, rarest);
        let failure_rate =
            self.model.cluster_rate(factor * hit_rate - self.model.match_rate, rarest);
        loop_cost
            + exit_rate * (exit_cost + proposal.extra_hit_cost)
            + walk_rate * self.walk_cost
            + failure_rate * costs::FAILED_START
    }
}
