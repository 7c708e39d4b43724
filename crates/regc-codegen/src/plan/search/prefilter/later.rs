//! A second part that every match has, beyond a gap that the filter does not look across.

use regc_thompson::Expr;

use super::LeadIn;
use super::cost::cheapest;
use super::prefixes::{Sets, parts_of};
use super::probes::{self, Probes};
use crate::plan::frequency::Text;

/// The spread in length and the chance of its bytes from which a part is a gap.
const GAP_SPREAD: usize = 16;
const GAP_CHANCE: f64 = 0.5;
/// The most parts that are looked at, the bytes of each that are, and the most hits that are of use.
const MOST_PARTS: usize = 12;
const WINDOW: usize = 8;
const MOST_HITS: f64 = 2e-4;
const MOST_HITS_ALONE: f64 = 5e-3;

/// Probes that pass somewhere after the hit of a filter with this `lead_in`, if there is one, in
/// every match of `expr`.
pub(in crate::plan::search) fn probes(
    expr: &Expr,
    sets: &mut Sets,
    lead_in: Option<LeadIn>,
    text: Text,
) -> Option<Probes> {
    let parts = parts_of(expr);
    let mut gap_bytes = |part: &Expr| {
        let (least, most) = part.length_bounds();
        let bytes = most
            .is_none_or(|most| most - least.min(most) >= GAP_SPREAD)
            .then(|| sets.piece(part).0);
        bytes.filter(|&bytes| text.chance(bytes) > GAP_CHANCE)
    };
    let (gap, bytes) =
        parts.iter().enumerate().find_map(|(at, part)| Some((at, gap_bytes(part)?)))?;
    if matches!(lead_in, Some(LeadIn::Bytes { allowed, .. }) if allowed & bytes == bytes) {
        return None;
    }
    let most_hits = if lead_in.is_some() { MOST_HITS } else { MOST_HITS_ALONE };
    let is_start = |&split: &usize| split == gap + 1 || !matches!(parts[split - 1], Expr::Set(_));
    let offers = (gap + 1..parts.len()).filter(is_start).take(MOST_PARTS).filter_map(|split| {
        let paths = sets.short_prefixes(&parts[split..], WINDOW);
        let offer = probes::offers(&paths, text, true).into_iter().take(3).next_back()?;
        (offer.hits < most_hits).then_some((offer.loop_cost + 1e4 * offer.hits, offer.filter))
    });
    cheapest(offers).map(|offer| offer.1)
}
