//! Weighing the filters that a pattern allows against each other.

use regc_thompson::{Expr, Unit};

use super::cost::{EXIT_COST, Odds, Offer, TRY_COST, cheapest};
use super::factors::{self, Factors};
use super::prefixes::{LONGEST_PATH, Sets, parts_of};
use super::{Filter, LeadIn, Method, Piece, pair_buckets, probes, teddy};
use crate::plan::frequency::{Script, Text};
use crate::plan::tables::bytes::{ByteSet, Path, shortest, union_at};
use crate::runtime::arch::Target;

/// The most parts of a pattern that a filter can begin at.
const MOST_PARTS: usize = 48;
/// The most byte ranges that are tested a word at a time.
const MOST_WORD_RANGES: usize = 6;
/// The weight of texts in other scripts, for a pattern that can also match ASCII.
const OTHER_SCRIPTS: f64 = 0.25;
const FOREIGN: Text = Text::Other(Script::Cyrillic);
/// The hits that the way back is reckoned for: a text has the words of its patterns, however rare.
const LEAST_HITS: f64 = 3e-4;
/// The cycles for a byte from which each alternative is searched for a factor of its own.
const COSTLY: f64 = 0.8;
/// The symbols from which a part is looked for by its length.
const LONG_RUN: usize = 20;

impl Odds {
    /// The shift-or for the bytes of each of `symbols`.
    fn shift_or(self, mut symbols: Path, unit: Unit) -> Offer<Method> {
        let wide = unit == Unit::Char && symbols.iter().any(|bytes| !bytes.is_ascii());
        if !wide {
            let hits: f64 = symbols.iter().map(|&bytes| self.text.symbol_chance(bytes)).product();
            // Spaces come in long runs where text is indented.
            let spaces = symbols.iter().filter(|bytes| bytes.contains(b' ')).count();
            let hits = if spaces >= LONG_RUN / 2 { 2.0 * hits } else { hits };
            return Offer { loop_cost: 0.9, hits, filter: Method::ShiftOr { symbols, wide } };
        }
        // A stray continuation after a match must not count against its last symbol.
        symbols.last_mut().into_iter().for_each(|last| *last = *last | ByteSet::of(0x80..0xC0));
        let hits =
            |text: Text| symbols.iter().map(|&bytes| text.character_chance(bytes)).product::<f64>();
        // A class such as `\p{Lu}` is rare, but has all the bytes of a script that the text may be in.
        let is_blind = |&bytes: &ByteSet| {
            self.text.character_chance(bytes) < 0.15
                && FOREIGN.character_chance(bytes & ByteSet::of(0..0xE0)) > 0.6
        };
        let elsewhere =
            if symbols.iter().any(is_blind) { OTHER_SCRIPTS * hits(FOREIGN) } else { 0.0 };
        let hits = hits(self.text).max(elsewhere);
        Offer { loop_cost: 1.2, hits, filter: Method::ShiftOr { symbols, wide } }
    }

    /// The filter for a part that has at least `length` symbols of `bytes`, with its cost. Any such
    /// run matches a part that `is_plain`.
    fn long_run(
        self,
        bytes: ByteSet,
        (length, is_plain): (usize, bool),
        unit: Unit,
        lead_in: LeadIn,
    ) -> Option<(f64, Filter)> {
        let wide = unit == Unit::Char && !bytes.is_ascii();
        let bytes = if wide { bytes | ByteSet::of(0x80..=0xFF) } else { bytes };
        let (inside, outside) = (bytes.ranges(), bytes.complement().ranges());
        let is_inside = inside.len() < outside.len();
        let ranges = if is_inside { inside } else { outside };
        if length < LONG_RUN || !(1..=MOST_WORD_RANGES).contains(&ranges.len()) {
            return None;
        }
        // A run follows a stop, and is a hit if it is long enough.
        let stop = self.text.symbol_chance(bytes.complement());
        let hits = stop * (1.0 - stop).powf(length as f64);
        // Where it does not match, the filter is asked again at each of its symbols.
        let again = if is_plain { 0.0 } else { 2.0 * length as f64 / stop.max(0.01) };
        let cost = 0.6
            + 0.15 * ranges.len() as f64
            + hits * (EXIT_COST + TRY_COST + again + self.walk_cost(lead_in));
        let method = Method::LongRun { length, is_inside, ranges, wide };
        Some((cost, Filter { method, teddy: None, lead_in, pieces: Vec::new() }))
    }

    /// The cheapest of `offers` for `paths`.
    fn weigh<T>(self, offers: Vec<Offer<T>>, paths: &[Path], lead_in: LeadIn) -> Option<(f64, T)> {
        let walk = self.walk_cost(lead_in);
        let positions = (0..shortest(paths)).map(|offset| union_at(paths, offset));
        let (_, rarest) = cheapest(positions.map(|bytes| (self.text.chance(bytes), bytes)))?;
        cheapest(offers.into_iter().map(|offer| {
            let (hits, misses) =
                (self.runs(offer.hits, rarest), self.runs(offer.hits - self.matches, rarest));
            (
                offer.loop_cost
                    + hits * EXIT_COST
                    + hits.max(LEAST_HITS) * walk
                    + misses * TRY_COST,
                offer.filter,
            )
        }))
    }

    /// `offer` as a filter at the start of a match, with its cost.
    pub(in crate::plan::search) fn at_start(self, offer: Offer<Method>) -> (f64, Filter) {
        (
            offer.loop_cost + offer.hits * (EXIT_COST + TRY_COST),
            Filter {
                method: offer.filter,
                teddy: None,
                lead_in: LeadIn::Nothing,
                pieces: Vec::new(),
            },
        )
    }

    /// The cheapest filter for `factors`.
    fn of_factors(
        self,
        Factors { paths, lead_in }: Factors,
        targets: &[Target],
    ) -> Option<(f64, Filter)> {
        let buckets = (paths.len() > 1).then(|| pair_buckets::offer(&paths, self.text));
        let (cost, mut filter) = self.filter(&paths, buckets, lead_in, targets)?;
        if let LeadIn::Bytes { allowed, longest } = lead_in {
            filter.pieces.push((allowed, longest));
        }
        Some((cost, filter))
    }

    /// The cheapest filter for `paths`, of those that test offsets and an `other` one.
    fn filter(
        self,
        paths: &[Path],
        other: Option<Offer<Method>>,
        lead_in: LeadIn,
        targets: &[Target],
    ) -> Option<(f64, Filter)> {
        let offer = |Offer { loop_cost, hits, filter }| Offer {
            loop_cost,
            hits,
            filter: Method::Probes(filter),
        };
        let inside = matches!(lead_in, LeadIn::Bytes { .. });
        let mut safe: Vec<_> =
            probes::offers(paths, self.text, inside).into_iter().map(offer).collect();
        safe.extend(other);
        let (cost, method) = self.weigh(safe, paths, lead_in)?;
        let vector = (!targets.is_empty())
            .then(|| self.weigh(teddy::offers(paths, self.text, inside, targets), paths, lead_in))
            .flatten()
            // Teddy is quicker than the same probes, so a small difference is the estimate's.
            .filter(|vector| {
                vector.0 < cost * if matches!(method, Method::Probes(_)) { 2.0 } else { 1.0 }
            });
        Some((
            vector.as_ref().map_or(cost, |vector| vector.0.min(cost)),
            Filter { method, teddy: vector.map(|vector| vector.1), lead_in, pieces: Vec::new() },
        ))
    }
}

/// The cheapest filter for `expr`, with its cost. If every match begins a line, `line_ends` are the
/// bytes that end one. Vector filters can run on `targets`.
pub(in crate::plan::search) fn best(
    expr: &Expr,
    sets: &mut Sets,
    odds: Odds,
    line_ends: Option<ByteSet>,
    targets: &[Target],
) -> Option<(f64, Filter)> {
    let (parts, mut filters) = (parts_of(expr), Vec::new());
    if let Some(line_ends) = line_ends {
        let paths: Vec<_> = sets
            .prefixes(&parts, false)
            .into_iter()
            .map(|path| [line_ends].into_iter().chain(path).collect())
            .collect();
        filters.extend(odds.filter(&paths, None, LeadIn::LineEnd, targets));
    }
    let (mut allowed, mut longest, mut positions_covered) = (ByteSet::default(), Some(0usize), 0);
    let mut pieces: Vec<Piece> = Vec::new();
    for split in (0..parts.len().min(MOST_PARTS)).filter(|_| odds.first_bytes.is_some()) {
        let lead_in =
            if longest == Some(0) { LeadIn::Nothing } else { LeadIn::Bytes { allowed, longest } };
        let count = filters.len();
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
                let symbols: Path =
                    (0..shortest(&by_symbol)).map(|offset| union_at(&by_symbol, offset)).collect();
                let paths = sets.prefixes(&rest, false);
                // The filter for the start of a line has that one byte among its choices.
                if line_ends.is_some() && split == 0 && shortest(&paths) == 1 {
                    continue;
                }
                filters.extend(odds.filter(
                    &paths,
                    (symbols.len() > 1).then(|| odds.shift_or(symbols, sets.unit)),
                    lead_in,
                    targets,
                ));
            }
            positions_covered = LONGEST_PATH / 2;
        }
        let ((bytes, most), (min, max)) = (sets.piece(parts[split]), parts[split].length_bounds());
        // Where something must follow a bounded part, a long run says little about a match.
        if max.is_none() || split + 1 == parts.len() {
            let is_plain =
                parts[split].operands().iter().all(|sub| sub.length_bounds().1 == Some(1));
            filters.extend(odds.long_run(bytes, (min, is_plain), sets.unit, lead_in));
        }
        filters[count..]
            .iter_mut()
            .for_each(|(_, filter)| filter.pieces = in_pieces(&pieces, allowed, longest));
        pieces.push((bytes, most));
        allowed = allowed | bytes;
        longest = longest.zip(most).and_then(|(sum, most)| sum.checked_add(most));
        // What follows a part of one length is at a fixed offset, which the probes have seen.
        positions_covered =
            if Some(min) == most { positions_covered.saturating_sub(min) } else { 0 };
    }
    let is_costly = filters.iter().all(|filter| filter.0 > COSTLY) && odds.first_bytes.is_some();
    let factors = is_costly.then(|| factors::of(expr, sets, odds.text)).flatten();
    filters.extend(factors.and_then(|factors| odds.of_factors(factors, targets)));
    cheapest(filters)
}

/// The way back over `parts`. It is one piece, unless a bounded gap would make that one endless.
fn in_pieces(parts: &[Piece], allowed: ByteSet, longest: Option<usize>) -> Vec<Piece> {
    let join = |parts: &[Piece]| {
        parts.iter().fold((ByteSet::default(), Some(0usize)), |all, part| {
            (all.0 | part.0, all.1.zip(part.1).and_then(|(a, b)| a.checked_add(b)))
        })
    };
    let tail = parts.iter().rev().take_while(|part| part.1.is_some()).count();
    let (head, tail) = parts.split_at(parts.len() - tail);
    let is_gap = |piece: Piece| (b' '..=b'~').filter(|&byte| !piece.0.contains(byte)).count() < 8;
    if longest.is_none() && is_gap(join(tail)) && !is_gap(join(head)) {
        vec![join(tail), join(head)]
    } else {
        vec![(allowed, longest)]
    }
}
