//! A test for a later part of a match, by which the precheck rejects an input.
//!
//! # Problem
//!
//! A prefilter tests bytes at fixed offsets, so it cannot look across a gap such as `.*`. Many
//! lines may have the part before the gap and lack the part after it, and on each of them the
//! automaton reads to the end.
//!
//! # Idea
//!
//! Choose probes for a rare part after the first gap. A short input in which they pass nowhere
//! after the prefilter's first hit has no match. A search that reads back from the end of the input
//! comes to the beginning of the pattern last, so there the probes are for that.
//!
//! # Example
//!
//! ```text
//! Mozilla.*Firefox    the prefilter looks for "Mozilla", and this test for "Firefox"
//! ```
//!
//! # Invariants
//!
//! In every match, the later part begins at or after the prefilter's hit. So there is no test if
//! the prefilter's lead-in could hold the gap, since its hit may then lie beyond that part.

use regc_thompson::CollectVec;
use regc_thompson::{Expr, LengthBounds};

use super::call::Call;
use super::lead_in::LeadIn;
use super::prefixes::{Sets, parts_of};
use super::probes;
use crate::plan::costs;
use crate::plan::frequency::Text;
use crate::plan::search::cost_model::cheapest_by;
use crate::plan::tables::bytes::ByteSet;

/// A part is a gap if its length can vary by this many symbols…
const MIN_GAP_SPREAD: usize = 16;
/// …and a byte of text is one of its bytes with more than this chance.
const MIN_GAP_CHANCE: f64 = 0.5;
/// The most places after the gap that are considered.
const MAX_PLACES: usize = 12;
/// The bytes at each place among which probes are chosen.
const WINDOW: usize = 8;
const MAX_PROBES: usize = 3;
/// The hit rate from which the test is not worth making after a prefilter.
const MAX_HIT_RATE: f64 = 2e-4;
/// The hit rate from which it is not worth making where it is the only test.
const MAX_HIT_RATE_ALONE: f64 = 5e-3;

/// A part of a pattern that consumes much text, of almost any kind.
struct Gap {
    /// Its index among the parts.
    index: usize,
    bytes: ByteSet,
}

/// Returns the call that finds a later part of every match of `expr`, if one is worth a test.
/// `lead_in` is that of the prefilter, if the precheck asks one first.
pub(in crate::plan::search) fn test(
    expr: &Expr,
    sets: &mut Sets,
    lead_in: Option<LeadIn>,
    text: Text,
) -> Option<Call> {
    let parts = parts_of(expr);
    let gap = first_gap(&parts, sets, text)?;
    if matches!(lead_in, Some(LeadIn::Bytes(before)) if before.bytes & gap.bytes == gap.bytes) {
        return None;
    }
    let max_hit_rate = if lead_in.is_some() { MAX_HIT_RATE } else { MAX_HIT_RATE_ALONE };
    // What follows a single symbol is at a fixed offset from it, and so needs no place of its own.
    let is_place =
        |&index: &usize| index == gap.index + 1 || !matches!(parts[index - 1], Expr::Set(_));
    let mut places = Vec::new();
    for index in (gap.index + 1..parts.len()).filter(is_place).take(MAX_PLACES) {
        places.push(&parts[index..]);
    }
    best_probes(&places, sets, max_hit_rate, text)
}

/// Returns the call that finds the beginning of `exprs`, one after another, if they have a gap and
/// that is worth a test. A scan back from the end of the input would read all of the gap.
pub(in crate::plan::search) fn test_of_beginning(
    exprs: &[&Expr],
    sets: &mut Sets,
    text: Text,
) -> Option<Call> {
    let parts = exprs.iter().flat_map(|expr| parts_of(expr)).collect_vec();
    first_gap(&parts, sets, text)?;
    best_probes(&[&parts], sets, MAX_HIT_RATE_ALONE, text)
}

/// Returns the cheapest probes for the beginning of one of `places`, each of which is a row of parts.
fn best_probes(
    places: &[&[&Expr]],
    sets: &mut Sets,
    max_hit_rate: f64,
    text: Text,
) -> Option<Call> {
    let mut options = Vec::new();
    for parts in places {
        let paths = sets.short_prefixes(parts, WINDOW);
        let most_probes =
            probes::choices(&paths, text, true).into_iter().take(MAX_PROBES).next_back();
        options.extend(most_probes.filter(|probes| probes.estimate.hit_rate < max_hit_rate));
    }
    let best = cheapest_by(options, |probes| {
        probes.estimate.loop_cost + costs::LATER_PART_HIT * probes.estimate.hit_rate
    })?;
    Some(best.value.compact_call("LaterPart"))
}

fn first_gap(parts: &[&Expr], sets: &mut Sets, text: Text) -> Option<Gap> {
    for (index, part) in parts.iter().enumerate() {
        let LengthBounds { min, max } = part.length_bounds();
        if max.is_none_or(|max| max.saturating_sub(min) >= MIN_GAP_SPREAD) {
            let bytes = sets.stretch(part).bytes;
            if text.chance(bytes) > MIN_GAP_CHANCE {
                return Some(Gap { index, bytes });
            }
        }
    }
    None
}
