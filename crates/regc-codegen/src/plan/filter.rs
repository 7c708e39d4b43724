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
use crate::base::text::counted;

/// What starting the automaton in vain costs, and what leaving a filter's loop adds to it.
pub(super) const TRY_COST: f64 = 35.0;
const EXIT_COST: f64 = 30.0;
/// The most parts of a pattern that a filter can begin at.
const MOST_PARTS: usize = 48;
/// The most byte ranges that are tested a word at a time.
const MOST_WORD_RANGES: usize = 6;
/// The weight of texts in other scripts, for a pattern that can also match ASCII.
const OTHER_SCRIPTS: f64 = 0.25;
/// The symbols from which a part is looked for by its length.
const LONG_STRETCH: usize = 20;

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
    /// Bytes at fixed offsets.
    Probes(RangeProbes),
    /// The bytes of each of the first symbols.
    Sieve { symbols: Path, wide: bool },
    /// At least `length` symbols whose bytes are in `ranges`, or else outside them.
    Stretch { length: usize, is_inside: bool, ranges: Vec<RangeInclusive<u8>>, wide: bool },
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
            (None, Method::Stretch { .. }) => "stretch",
            (None, Method::Grams { .. }) => "grams",
        }
    }

    pub(super) fn describe(&self) -> String {
        let what = match (&self.buckets, &self.method) {
            (Some(buckets), _) => counted(buckets.tests.len(), "byte"),
            (None, Method::Probes(probes)) => counted(probes.tests.len(), "byte"),
            (None, Method::Sieve { symbols, .. }) => counted(symbols.len(), "symbol"),
            (None, Method::Stretch { length, .. }) => counted(*length, "symbol"),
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

    /// The cycles that the way back over `lead_in` takes.
    fn walk_cost(self, lead_in: LeadIn) -> f64 {
        let LeadIn::Bytes { allowed, longest } = lead_in else { return 0.0 };
        let usual = 1.0 / self.text.chance(allowed.complement()).max(0.01);
        30.0 + 14.0 * usual.min(longest.unwrap_or(usize::MAX) as f64)
    }

    /// The sieve for the bytes of each of `symbols`.
    fn sieve(self, mut symbols: Path, unit: Unit) -> Offer<Method> {
        let wide = unit == Unit::Char && symbols.iter().any(|bytes| !bytes.is_ascii());
        if !wide {
            let hits = symbols.iter().map(|&bytes| self.text.symbol_chance(bytes)).product();
            return Offer { loop_cost: 0.9, hits, filter: Method::Sieve { symbols, wide } };
        }
        // A stray continuation after a match must not count against its last symbol.
        symbols.last_mut().into_iter().for_each(|last| *last = *last | ByteSet::of(0x80..0xC0));
        let hits =
            |text: Text| symbols.iter().map(|&bytes| text.character_chance(bytes)).product::<f64>();
        // A class such as `\p{Lu}` is rare, but has all the bytes of a script that the text may be in.
        let is_blind = |&bytes: &ByteSet| {
            self.text.character_chance(bytes) < 0.15
                && Text::Other.character_chance(bytes & ByteSet::of(0..0xE0)) > 0.6
        };
        let elsewhere =
            if symbols.iter().any(is_blind) { OTHER_SCRIPTS * hits(Text::Other) } else { 0.0 };
        let hits = hits(self.text).max(elsewhere);
        Offer { loop_cost: 1.2, hits, filter: Method::Sieve { symbols, wide } }
    }

    /// The filter for a part that has at least `length` symbols of `bytes`, with its cost.
    fn stretch(
        self,
        bytes: ByteSet,
        length: usize,
        unit: Unit,
        lead_in: LeadIn,
    ) -> Option<(f64, Filter)> {
        let wide = unit == Unit::Char && !bytes.is_ascii();
        let bytes = if wide { bytes | ByteSet::of(0x80..=0xFF) } else { bytes };
        let (inside, outside) = (bytes.ranges(), bytes.complement().ranges());
        let is_inside = inside.len() < outside.len();
        let ranges = if is_inside { inside } else { outside };
        if length < LONG_STRETCH || !(1..=MOST_WORD_RANGES).contains(&ranges.len()) {
            return None;
        }
        // A stretch follows a stop, and is a hit if it is long enough.
        let stop = self.text.symbol_chance(bytes.complement());
        let hits = stop * (1.0 - stop).powf(length as f64);
        let cost = 0.6
            + 0.15 * ranges.len() as f64
            + hits * (EXIT_COST + TRY_COST + self.walk_cost(lead_in));
        let method = Method::Stretch { length, is_inside, ranges, wide };
        Some((cost, Filter { method, buckets: None, lead_in }))
    }

    /// The cheapest of `offers` for `paths`.
    fn weigh<T>(self, offers: Vec<Offer<T>>, paths: &[Path], lead_in: LeadIn) -> Option<(f64, T)> {
        let walk = self.walk_cost(lead_in);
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
        let symbols = symbols.filter(|symbols| symbols.0.len() > 1);
        safe.extend(symbols.map(|(symbols, unit)| self.sieve(symbols, unit)));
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
        let lead_in =
            if longest == Some(0) { LeadIn::Nothing } else { LeadIn::Bytes { allowed, longest } };
        if positions_covered == 0 {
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
        // Where something must follow a bounded part, a long stretch says little about a match.
        if max.is_none() || split + 1 == parts.len() {
            filters.extend(odds.stretch(bytes, min, sets.unit, lead_in));
        }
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
