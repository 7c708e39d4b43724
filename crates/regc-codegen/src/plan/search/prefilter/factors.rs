//! A rare stretch of each alternative of a pattern, so that one filter can look for them all.

use regc_thompson::Expr;

use super::LeadIn;
use super::prefixes::{Sets, parts_of};
use crate::plan::frequency::Text;
use crate::plan::tables::bytes::{ByteSet, Path, shortest};
use crate::runtime::search::prefilter::pair_buckets::OFFSETS;

/// The most parts of an alternative that its factor can begin at, and the most alternatives.
const MOST_PARTS: usize = 24;
const MOST_ALTERNATIVES: usize = 1_000;
/// The chance of a factor below which no rarer one is looked for.
const RARE: f64 = 2e-5;
/// The chance of the bytes before a factor from which the way back over them is too long.
const ENDLESS: f64 = 0.8;

/// Paths of which every match has one, with at least `OFFSETS` bytes from where that begins.
pub(super) struct Factors {
    pub(super) paths: Vec<Path>,
    pub(super) lead_in: LeadIn,
}

/// The factors of `expr`, if each of its alternatives is long enough.
pub(super) fn of(expr: &Expr, sets: &mut Sets, text: Text) -> Option<Factors> {
    let (mut pending, mut paths, mut count) = (vec![expr], Vec::new(), 0);
    let (mut allowed, mut longest) = (ByteSet::EMPTY, Some(0));
    while let Some(alternative) = pending.pop() {
        let parts = parts_of(alternative);
        if let [Expr::Union(items)] = parts[..] {
            pending.extend(items);
            continue;
        }
        count += 1;
        let (own, before) = rarest(&parts, sets, text).filter(|_| count <= MOST_ALTERNATIVES)?;
        paths.extend(own);
        (allowed, longest) = (allowed | before.0, longest.zip(before.1).map(|(a, b)| b.max(a)));
    }
    paths.sort();
    paths.dedup();
    let lead_in =
        if longest == Some(0) { LeadIn::Nothing } else { LeadIn::Bytes { allowed, longest } };
    Some(Factors { paths, lead_in })
}

/// The paths of the best factor of `parts`, with the bytes that can be before it and their most.
fn rarest(parts: &[&Expr], sets: &mut Sets, text: Text) -> Option<(Vec<Path>, super::Piece)> {
    let (mut before, mut best) = ((ByteSet::EMPTY, Some(0)), None::<(f64, _)>);
    for split in 0..parts.len().min(MOST_PARTS) {
        let mut rest = parts[split..].to_vec();
        // The last copy of a repetition can make up for a short end.
        if let Some(Expr::Repeat(repeat, sub)) = parts[..split].last()
            && repeat.min > 0
            && symbols_in(&rest) < OFFSETS
        {
            rest.insert(0, sub);
        }
        let paths = sets.short_prefixes(&rest, OFFSETS + 1);
        if symbols_in(&rest).max(shortest(&paths)) < OFFSETS {
            break;
        }
        let chance =
            |path: &Path| path.iter().map(|&bytes| text.filter_chance(bytes)).product::<f64>();
        let hits = paths.iter().map(chance).sum::<f64>();
        // A later factor must make up for the way back.
        if best.as_ref().is_none_or(|best| 4.0 * hits < best.0) {
            best = Some((hits, (paths, before)));
        }
        let (bytes, most) = sets.piece(parts[split]);
        before =
            (before.0 | bytes, before.1.zip(most).and_then(|(a, b): (usize, _)| a.checked_add(b)));
        if hits < RARE || text.chance(before.0) > ENDLESS {
            break;
        }
    }
    best.map(|best| best.1)
}

fn symbols_in(parts: &[&Expr]) -> usize {
    parts.iter().fold(0, |sum, part| sum.saturating_add(part.length_bounds().0))
}
