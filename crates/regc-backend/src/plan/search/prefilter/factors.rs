//! A rare factor of each alternative of a pattern, so that one prefilter can look for them all.
//!
//! # Problem
//!
//! The alternatives of `\d+ apples|[a-z]+berry` share no part, and begin with common bytes. So no
//! boundary between parts of the whole pattern gives a good prefilter.
//!
//! # Idea
//!
//! A *factor* of an alternative is a row of bytes that each of its matches contains. Each
//! alternative is split where the bytes that follow are rarest. The paths of all factors together
//! make one site, whose lead-in allows whatever any alternative can have before its factor.
//!
//! # Example
//!
//! ```text
//! alternative    before    factor
//! \d+ apples     \d+       " apple"
//! [a-z]+berry    [a-z]+    "berry"
//! ```
//!
//! The prefilter looks for both factors, and walks back from a hit over digits and letters.
//!
//! # Invariants
//!
//! Every match contains one of the paths, and has at least `FACTOR_LENGTH` bytes from where that
//! path begins. If an alternative is too short for that, the pattern has no factors.

use regc_thompson::Expr;
use regc_thompson::order;

use super::lead_in::Stretch;
use super::prefixes::{Sets, parts_of};
use crate::plan::costs;
use crate::plan::frequency::Text;
use crate::plan::search::cost_model::Costed;
use crate::plan::tables::bytes::{Path, shortest};

/// The fewest bytes that a match has from the start of its factor on.
pub(super) const FACTOR_LENGTH: usize = 5;
/// The most parts of an alternative at which its factor can begin.
const MAX_PARTS: usize = 24;
const MAX_ALTERNATIVES: usize = 1_000;
/// The hit rate of a factor below which no rarer one is looked for.
const RARE_ENOUGH: f64 = 2e-5;
/// The chance of the bytes before a factor above which the walk back over them is too long.
const MAX_LEAD_IN_CHANCE: f64 = 0.8;

/// The factors of one alternative or of several.
pub(super) struct Factors {
    pub(super) paths: Vec<Path>,
    /// What a match can have before its factor.
    pub(super) before: Stretch,
}

/// Returns the factors of all alternatives of `expr`, if each has one.
pub(super) fn of(expr: &Expr, sets: &mut Sets, text: Text) -> Option<Factors> {
    let mut factors = Factors { paths: Vec::new(), before: Stretch::EMPTY };
    let mut pending = vec![expr];
    let mut alternative_count = 0;
    while let Some(alternative) = pending.pop() {
        let parts = parts_of(alternative);
        if let [Expr::Union(nested)] = parts[..] {
            pending.extend(nested);
            continue;
        }
        alternative_count += 1;
        if alternative_count > MAX_ALTERNATIVES {
            return None;
        }
        let factor = rarest(&parts, sets, text)?;
        factors.paths.extend(factor.paths);
        factors.before = factors.before.or(factor.before);
    }
    order::sort(&mut factors.paths);
    factors.paths.dedup();
    Some(factors)
}

/// Returns the best factor of the alternative that consists of `parts`.
fn rarest(parts: &[&Expr], sets: &mut Sets, text: Text) -> Option<Factors> {
    let mut before = Stretch::EMPTY;
    let mut best: Option<Costed<Factors>> = None;
    for split in 0..parts.len().min(MAX_PARTS) {
        let mut suffix = parts[split..].to_vec();
        // The last copy of a repetition can make up for a suffix that is too short.
        if let Some(Expr::Repeat(repeat, repeated)) = parts[..split].last()
            && repeat.min > 0
            && min_symbols(&suffix) < FACTOR_LENGTH
        {
            suffix.insert(0, repeated);
        }
        // One more byte lets a prefilter test a pair of bytes at each offset.
        let paths = sets.short_prefixes(&suffix, FACTOR_LENGTH + 1);
        if min_symbols(&suffix).max(shortest(&paths)) < FACTOR_LENGTH {
            break;
        }
        let hit_rate: f64 = paths.iter().map(|path| path_chance(path, text)).sum();
        if best.as_ref().is_none_or(|best| costs::LATER_FACTOR_PENALTY * hit_rate < best.cost) {
            best = Some(Costed { cost: hit_rate, value: Factors { paths, before } });
        }
        before = before.then(sets.stretch(parts[split]));
        if hit_rate < RARE_ENOUGH || text.chance(before.bytes) > MAX_LEAD_IN_CHANCE {
            break;
        }
    }
    best.map(|best| best.value)
}

fn path_chance(path: &Path, text: Text) -> f64 {
    path.iter().map(|&bytes| text.mixed_chance(bytes)).product()
}

/// Returns the fewest symbols that `parts` consume, one after another.
fn min_symbols(parts: &[&Expr]) -> usize {
    let minima = parts.iter().map(|part| part.length_bounds().min);
    minima.fold(0, usize::saturating_add)
}
