//! Filters, which skip text that cannot hold a match.
//!
//! A pattern is a row of parts, and a filter looks for the first bytes of what follows one of
//! them. From a hit it walks back over the bytes that the parts before can consume, so it never
//! passes a match. Each way to filter gets a cost in cycles for a byte of text, and the cheapest wins.

use std::ops::RangeInclusive;

use regc_thompson::{Expr, Unit};

use super::prefixes::{LONGEST_PATH, Path, Sets, shortest, union_at};
use super::probes::{self, Buckets, Offer, RangeProbes, cheapest};
use super::{ByteSet, Cells, Text};
use crate::text::counted;

/// What starting the automaton in vain costs, and what leaving a filter's loop adds to it.
const TRY_COST: f64 = 35.0;
const EXIT_COST: f64 = 30.0;
/// The most parts of a pattern that a filter can begin at.
const MOST_PARTS: usize = 48;
/// The most byte ranges of a lead-in that is tested a word at a time.
const MOST_WORD_RANGES: usize = 6;

#[derive(Debug)]
pub(crate) struct Filter {
    pub(crate) method: Method,
    /// The vector filter that is tried before `method`.
    pub(crate) buckets: Option<Buckets>,
    pub(crate) lead_in: LeadIn,
}

/// A filter in safe code.
#[derive(Debug)]
pub(crate) enum Method {
    /// Each offset with the byte ranges that it allows.
    Probes(RangeProbes),
    /// The first byte of each of the first symbols.
    Sieve { symbols: Path, wide: bool },
    /// A bit for the hash of each way that the first `length` bytes can be.
    Grams { length: usize, map: Cells },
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

impl LeadIn {
    /// The bytes that can lead in, if they are few enough ranges to be tested a word at a time.
    pub(crate) fn word_ranges(self) -> Vec<RangeInclusive<u8>> {
        match self {
            Self::Bytes { allowed, .. } if allowed.ranges().len() <= MOST_WORD_RANGES => {
                allowed.ranges()
            }
            _ => Vec::new(),
        }
    }
}

impl Filter {
    pub(super) fn name(&self) -> &'static str {
        match (&self.buckets, &self.method) {
            (Some(_), _) => "buckets",
            (None, Method::Probes(_)) => "probes",
            (None, Method::Sieve { .. }) => "sieve",
            (None, Method::Grams { .. }) => "grams",
        }
    }

    pub(super) fn describe(&self) -> String {
        let what = match (&self.buckets, &self.method) {
            (Some(buckets), _) => counted(buckets.tests.len(), "byte"),
            (None, Method::Probes(probes)) => counted(probes.len(), "byte"),
            (None, Method::Sieve { symbols, .. }) => counted(symbols.len(), "symbol"),
            (None, Method::Grams { length, .. }) => format!("the hash of {length} bytes"),
        };
        let place = match self.lead_in {
            LeadIn::Nothing => "at the start of a match",
            LeadIn::LineEnd => "around the start of a line",
            LeadIn::Bytes { .. } => "inside a match",
        };
        format!("testing {what} {place} rules out most text")
    }
}

/// What is expected of the text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Odds {
    pub(super) text: Text,
    /// The bytes that a match can begin with, or `None` if it can be empty.
    pub(super) first_bytes: Option<ByteSet>,
    /// The chance that a match begins at a position.
    pub(super) matches: f64,
}

impl Odds {
    /// The share of positions at which a run of hits begins. Hits come in runs where the bytes
    /// that they need are common, and the automaton reads a run in one go.
    fn runs(self, hits: f64, needed: ByteSet) -> f64 {
        hits.max(0.0) * (1.0 - 0.8 * self.text.symbol_chance(needed))
    }

    /// The cycles for a byte without a filter, leaving out the matches themselves.
    pub(super) fn plain_cost(self) -> f64 {
        self.first_bytes.map_or(20.0, |first| {
            1.5 + TRY_COST * self.runs(self.text.symbol_chance(first) - self.matches, first)
        })
    }

    /// The cycles for a byte that go into finding the starts of matches from their ends.
    pub(super) fn reverse_cost(self) -> f64 {
        self.first_bytes.map_or(0.0, |first| 50.0 * self.runs(self.matches, first))
    }

    /// The cheapest of `offers` for `paths`.
    fn weigh<T>(self, offers: Vec<Offer<T>>, paths: &[Path], lead_in: LeadIn) -> Option<(f64, T)> {
        let walk = match lead_in {
            LeadIn::Bytes { allowed, longest } => {
                30.0 + 14.0
                    * (1.0 / self.text.chance(allowed.complement()).max(0.01))
                        .min(longest.unwrap_or(usize::MAX) as f64)
            }
            _ => 0.0,
        };
        let positions = (0..shortest(paths)).map(|offset| union_at(paths, offset));
        let (_, rarest) = cheapest(positions.map(|bytes| (self.text.chance(bytes), bytes)))?;
        cheapest(offers.into_iter().map(|offer| {
            let (hits, misses) =
                (self.runs(offer.hits, rarest), self.runs(offer.hits - self.matches, rarest));
            (offer.loop_cost + hits * (EXIT_COST + walk) + misses * TRY_COST, offer.filter)
        }))
    }

    /// `offer` as a filter at the start of a match, with its cost.
    pub(super) fn at_start(self, offer: Offer<Method>) -> (f64, Filter) {
        (
            offer.loop_cost + offer.hits * (EXIT_COST + TRY_COST),
            Filter { method: offer.filter, buckets: None, lead_in: LeadIn::Nothing },
        )
    }

    /// The cheapest filter for `paths`, or for `symbols`, which are the same by symbol.
    fn filter(
        self,
        paths: &[Path],
        symbols: Option<(Path, Unit)>,
        lead_in: LeadIn,
        simd: bool,
    ) -> Option<(f64, Filter)> {
        let offer = |Offer { loop_cost, hits, filter }| Offer {
            loop_cost,
            hits,
            filter: Method::Probes(filter),
        };
        let inside = matches!(lead_in, LeadIn::Bytes { .. });
        let mut safe: Vec<_> =
            probes::ranges(paths, self.text, inside).into_iter().map(offer).collect();
        if let Some((symbols, unit)) = symbols.filter(|symbols| symbols.0.len() > 1) {
            let wide = unit == Unit::Char && symbols.iter().any(|bytes| !bytes.is_ascii());
            let hits = symbols.iter().map(|&bytes| self.text.symbol_chance(bytes)).product();
            safe.push(Offer {
                loop_cost: if wide { 1.2 } else { 0.9 },
                hits,
                filter: Method::Sieve { symbols, wide },
            });
        }
        let (cost, method) = self.weigh(safe, paths, lead_in)?;
        let vector = simd
            .then(|| self.weigh(probes::buckets(paths, self.text, inside), paths, lead_in))
            .flatten()
            // Buckets are quicker than the same probes, so a small difference is the estimate's.
            .filter(|vector| {
                vector.0 < cost * if matches!(method, Method::Probes(_)) { 2.0 } else { 1.0 }
            });
        Some((
            vector.as_ref().map_or(cost, |vector| vector.0.min(cost)),
            Filter { method, buckets: vector.map(|vector| vector.1), lead_in },
        ))
    }
}

/// The cheapest filter for `expr`, with its cost. If every match begins a line, `line_ends` are the
/// bytes that end one.
pub(super) fn best(
    expr: &Expr,
    mut sets: Sets,
    odds: Odds,
    line_ends: Option<ByteSet>,
    simd: bool,
) -> Option<(f64, Filter)> {
    let (mut parts, mut filters) = (Vec::new(), Vec::new());
    flatten(expr, &mut parts);
    if let Some(line_ends) = line_ends {
        let paths: Vec<_> = sets
            .prefixes(&parts, false)
            .into_iter()
            .map(|path| [line_ends].into_iter().chain(path).collect())
            .collect();
        filters.extend(odds.filter(&paths, None, LeadIn::LineEnd, simd));
    }
    let (mut allowed, mut longest, mut positions_covered) = (ByteSet::default(), Some(0usize), 0);
    for split in (0..parts.len().min(MOST_PARTS)).filter(|_| odds.first_bytes.is_some()) {
        if positions_covered == 0 {
            let lead_in = if longest == Some(0) {
                LeadIn::Nothing
            } else {
                LeadIn::Bytes { allowed, longest }
            };
            // After `x+`, the last `x` is at a fixed offset too.
            let with_last_copy = match parts[..split].last() {
                Some(Expr::Repeat(repeat, sub)) if repeat.min > 0 => {
                    Some([&[&**sub], &parts[split..]].concat())
                }
                _ => None,
            };
            for rest in [parts[split..].to_vec()].into_iter().chain(with_last_copy) {
                let by_symbol = sets.prefixes(&rest, true);
                let symbols =
                    (0..shortest(&by_symbol)).map(|offset| union_at(&by_symbol, offset)).collect();
                filters.extend(odds.filter(
                    &sets.prefixes(&rest, false),
                    Some((symbols, sets.unit)),
                    lead_in,
                    simd,
                ));
            }
            positions_covered = LONGEST_PATH / 2;
        }
        let (bytes, (min, max)) = (sets.bytes_in(parts[split]), parts[split].length_bounds());
        let widest = if bytes.is_ascii() || sets.unit == Unit::Byte { 1 } else { 4 };
        allowed = allowed | bytes;
        longest = longest.zip(max).and_then(|(sum, max)| sum.checked_add(max.checked_mul(widest)?));
        // What follows a part of one length is at a fixed offset, which the probes have seen.
        positions_covered =
            if Some(min) == max && widest == 1 { positions_covered.saturating_sub(min) } else { 0 };
    }
    cheapest(filters)
}

fn flatten<'a>(expr: &'a Expr, parts: &mut Vec<&'a Expr>) {
    match expr {
        Expr::Concat(_) | Expr::Group(..) => {
            expr.operands().iter().for_each(|item| flatten(item, parts))
        }
        _ => parts.push(expr),
    }
}
