//! Filters, which skip text that cannot hold a match.
//!
//! A pattern is a row of parts, and a filter looks for the first bytes of what follows one of
//! them. From a hit it walks back over the bytes that the parts before can consume, so it never
//! passes a match. Each way to filter gets a cost in cycles for a byte of text, and the cheapest wins.

pub(super) mod cost;
mod factors;
pub(super) mod later;
pub(super) mod offers;
mod pair_buckets;
pub(super) mod prefix_hash;
pub(super) mod prefixes;
pub(crate) mod probes;
pub(crate) mod teddy;

use std::ops::RangeInclusive;

use self::probes::Probes;
use self::teddy::Teddy;
use crate::base::text::counted;
use crate::plan::outline::Choice;
use crate::plan::tables::bytes::{ByteSet, Path};
use crate::plan::tables::cells::Cells;
use crate::runtime::search::prefilter::pair_buckets::{Masks, OFFSETS};
use crate::runtime::search::prefilter::prefix_hash::Shape;

#[derive(Debug)]
pub(crate) struct Filter {
    pub(crate) method: Method,
    /// The vector filter that is tried before `method`.
    pub(crate) teddy: Option<Teddy>,
    pub(crate) lead_in: LeadIn,
    /// For `LeadIn::Bytes`, the same in pieces from the last, each with its bytes and their most.
    pub(crate) pieces: Vec<Piece>,
}

pub(crate) type Piece = (ByteSet, Option<usize>);

/// A filter in safe code.
#[derive(Debug)]
pub(crate) enum Method {
    /// Bytes at fixed offsets.
    Probes(Probes),
    /// The bytes of each of the first symbols.
    ShiftOr { symbols: Path, wide: bool },
    /// At least `length` symbols whose bytes are in `ranges`, or else outside them.
    LongRun { length: usize, is_inside: bool, ranges: Vec<RangeInclusive<u8>>, wide: bool },
    /// A bit for the hash of each way that the first bytes can be.
    PrefixHash { shape: Shape, map: Cells },
    /// The masks of pairs of bytes, in a row for each class of first bytes.
    PairBuckets { classes: Cells, rows: Cells },
}

/// What stands between the start of a match and the bytes that the filter finds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LeadIn {
    Nothing,
    /// The filter finds the end of the line before the match.
    LineEnd,
    Bytes {
        allowed: ByteSet,
        longest: Option<usize>,
    },
}

impl Filter {
    pub(super) fn outline(&self) -> Choice {
        let place = match self.lead_in {
            LeadIn::Nothing => "at the start of a match",
            LeadIn::LineEnd => "around the start of a line",
            LeadIn::Bytes { .. } => "inside a match",
        };
        let choice = |subject, name, what: String| {
            Choice::new(subject, name, format!("testing {what} {place} rules out most text"))
        };
        let subject = if self.teddy.is_some() { "otherwise" } else { "filter" };
        let safe = match &self.method {
            Method::Probes(probes) => {
                choice(subject, "probes", counted(probes.tests.len(), "byte"))
            }
            Method::ShiftOr { symbols, .. } => {
                choice(subject, "shift_or", counted(symbols.len(), "symbol")).sized(8 * 256)
            }
            Method::LongRun { length, .. } => {
                choice(subject, "long_run", counted(*length, "symbol"))
            }
            Method::PrefixHash { shape: Shape { gram, stride, .. }, map } => {
                let what = match stride {
                    1 => format!("the hash of {gram} bytes"),
                    _ => format!("the hash of {gram} bytes, one position in {stride},"),
                };
                choice(subject, "prefix_hash", what).sized(map.len())
            }
            Method::PairBuckets { .. } => {
                choice(subject, "pair_buckets", format!("{OFFSETS} pairs of bytes"))
                    .sized(size_of::<Masks>())
            }
        };
        match &self.teddy {
            Some(teddy) => {
                choice("filter", "teddy", counted(teddy.tests.len(), "byte")).with([safe])
            }
            None => safe,
        }
    }
}
