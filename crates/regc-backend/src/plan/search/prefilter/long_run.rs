//! The prefilter `long_run`: a test for a long repetition, by its length alone.
//!
//! # Problem
//!
//! Nearly every byte can be part of a match of `[^,\n]{45,}`, so no test of a few bytes helps.
//!
//! # Idea
//!
//! Look for the *stops* instead, the bytes that would end the repetition, and pass only where two
//! of them are far enough apart. The runtime module tests eight bytes at once against a few ranges,
//! which describe either the bytes of the run or the stops, whichever takes fewer.
//!
//! # Example
//!
//! ```text
//! [^,\n]{45,}    the stops are two ranges, `\n` and `,`, and a hit is 45 symbols with neither
//! ```
//!
//! # Invariants
//!
//! No byte that the repetition can consume is a stop. If it can consume any character beyond ASCII,
//! no byte beyond ASCII is a stop.

use regc_thompson::Unit;

use super::call::{Call, Generic, Value};
use super::proposal::{Estimate, Proposal};
use super::site::Site;
use crate::base::text::counted;
use crate::plan::costs;
use crate::plan::tables::bytes::ByteSet;

/// The fewest symbols for which a run is looked for. The runtime module needs eight.
const MIN_SYMBOLS: usize = 20;
/// The most ranges of bytes that are tested.
const MAX_RANGES: usize = 6;

pub(super) fn propose(site: &Site) -> Vec<Proposal> {
    let Some(run) = site.run.filter(|run| run.min_symbols >= MIN_SYMBOLS) else {
        return Vec::new();
    };
    let is_wide = site.alphabet.unit() == Unit::Char && !run.bytes.is_ascii();
    let bytes = if is_wide { run.bytes | ByteSet::of(0x80..=0xFF) } else { run.bytes };
    let stops = bytes.complement();
    let ranges_are_the_run = bytes.ranges().len() < stops.ranges().len();
    let ranges = if ranges_are_the_run { bytes.ranges() } else { stops.ranges() };
    if !(1..=MAX_RANGES).contains(&ranges.len()) {
        return Vec::new();
    }

    // A hit is a stop, followed by enough symbols that are none.
    let length = run.min_symbols as f64;
    let stop_chance = site.text.symbol_chance(stops);
    let estimate = Estimate {
        loop_cost: costs::LONG_RUN_LOOP + costs::LONG_RUN_RANGE * ranges.len() as f64,
        hit_rate: stop_chance * (1.0 - stop_chance).powf(length),
    };
    // If a long run need not match, the prefilter is restarted at each of its further symbols.
    let extra_hit_cost = if run.is_one_class {
        0.0
    } else {
        costs::LONG_RUN_REREAD * length / stop_chance.max(costs::MIN_STOP_CHANCE)
    };
    let call = Call::new("long_run", "find")
        .generic(Generic::Bool(is_wide))
        .argument(Value::Bool(ranges_are_the_run))
        .argument(Value::Ranges(ranges))
        .argument(Value::Number(run.min_symbols));
    vec![Proposal {
        extra_hit_cost,
        hits_throughout_runs: true,
        ..Proposal::new(counted(run.min_symbols, "symbol"), estimate, call)
    }]
}
