//! The prefilter `pair_buckets`: a test of pairs of bytes, for many short alternatives.
//!
//! # Problem
//!
//! Among a few dozen alternatives, nearly every letter occurs at every offset, so tests of single
//! bytes pass most text.
//!
//! # Idea
//!
//! Pairs of neighbouring bytes are far rarer. The alternatives are divided among eight *buckets*,
//! and a position passes if one bucket allows the pair at each of five offsets. A pair is its first
//! byte with the low four bits of its second, which keeps the table within 32 KiB. The runtime
//! module runs a shift-or for all buckets at once, as Hyperscan's FDR does.
//!
//! The buckets are filled greedily: each path goes to the one whose hit rate it raises least.
//!
//! # Example
//!
//! ```text
//! a bucket with "apple" and "melon"    offset   0        1        2        3        4
//!                                      pairs    ap me    pp el    pl lo    le on    e? n?
//! ```
//!
//! It rejects `mplle`, which tests of single bytes would pass.
//!
//! # Invariants
//!
//! - Every path is in one bucket, which allows all of its pairs. Past its end, a path allows any
//!   byte.
//! - A match has a byte at each of the offsets, because the paths are factors.

use regc_thompson::CollectVec;
use regc_thompson::Interner;
use regc_thompson::order;

use super::call::{Call, Table, TableForm, Value};
use super::factors::FACTOR_LENGTH;
use super::proposal::{Estimate, Proposal};
use super::site::Site;
use crate::plan::costs;
use crate::plan::frequency::Text;
use crate::plan::search::cost_model::{Costed, cheapest_by};
use crate::plan::tables::bytes::{ByteSet, Path};
use crate::plan::tables::cells::Cells;
use crate::runtime::search::prefilter::pair_buckets::{Masks, OFFSETS, SECONDS};

/// A bucket is a byte of a 64-bit mask.
const BUCKETS: usize = 8;
const _: () = assert!(OFFSETS <= FACTOR_LENGTH);

pub(super) fn propose(site: &Site) -> Vec<Proposal> {
    if !site.are_factors || site.paths.len() < 2 {
        return Vec::new();
    }
    let buckets = fill_buckets(site.paths, &PairChances::new(site.text));
    let estimate = Estimate {
        loop_cost: costs::PAIR_BUCKETS_LOOP,
        hit_rate: buckets.iter().map(Bucket::hit_rate).sum(),
    };
    let call = Call::new("pair_buckets", "find").argument(masks(&buckets));
    vec![Proposal::new(format!("{OFFSETS} pairs of bytes"), estimate, call)]
}

/// Returns the bits of `byte` that count when it is the second of a pair.
fn second_bits(byte: u8) -> usize {
    usize::from(byte) % SECONDS
}

/// What the chance of a pair is computed from.
struct PairChances {
    text: Text,
    /// The chance of each value of `second_bits`.
    of_second: [f64; SECONDS],
}

impl PairChances {
    fn new(text: Text) -> Self {
        let bytes_with = |bits| ByteSet::of((0..=255).filter(|&byte| second_bits(byte) == bits));
        Self { text, of_second: std::array::from_fn(|bits| text.mixed_chance(bytes_with(bits))) }
    }
}

#[derive(Clone)]
struct Bucket {
    /// The first bytes that pass, by offset and by the `second_bits` of the byte after them.
    firsts: [[ByteSet; SECONDS]; OFFSETS],
    /// The chance that the pair at each offset passes.
    chances: [f64; OFFSETS],
}

impl Bucket {
    const EMPTY: Self =
        Self { firsts: [[ByteSet::EMPTY; SECONDS]; OFFSETS], chances: [0.0; OFFSETS] };

    /// Returns this bucket with the pairs of `path`, which has `OFFSETS + 1` positions.
    fn with(&self, path: &Path, chances: &PairChances) -> Self {
        let mut widened = self.clone();
        for offset in 0..OFFSETS {
            let mut is_second = [false; SECONDS];
            for byte in path[offset + 1].iter() {
                is_second[second_bits(byte)] = true;
            }
            for second in (0..SECONDS).filter(|&second| is_second[second]) {
                let firsts = &mut widened.firsts[offset][second];
                let added = path[offset] & firsts.complement();
                widened.chances[offset] +=
                    chances.text.mixed_chance(added) * chances.of_second[second];
                *firsts = *firsts | added;
            }
        }
        widened
    }

    /// Neighbouring pairs share a byte, so each tells only part of what it would alone.
    fn hit_rate(&self) -> f64 {
        self.chances.iter().map(|chance| chance.min(1.0).powf(costs::OVERLAPPING_PAIR)).product()
    }
}

fn fill_buckets(paths: &[Path], chances: &PairChances) -> Vec<Bucket> {
    let mut ranked = Vec::new();
    for path in paths {
        let mut padded = path.clone();
        padded.resize(OFFSETS + 1, ByteSet::EMPTY.complement());
        let hit_rate = Bucket::EMPTY.with(&padded, chances).hit_rate();
        ranked.push(Costed { cost: hit_rate, value: padded });
    }
    // The paths that let most through come first, and so get buckets apart from each other.
    order::sort_by(&mut ranked, |a, b| b.cost.total_cmp(&a.cost));

    let mut buckets = vec![Bucket::EMPTY; BUCKETS];
    for Costed { value: path, .. } in &ranked {
        let options = buckets.iter().map(|bucket| bucket.with(path, chances)).enumerate();
        let best = cheapest_by(options, |(index, widened)| {
            widened.hit_rate() - buckets[*index].hit_rate()
        });
        if let Some((index, widened)) = best.map(|best| best.value) {
            buckets[index] = widened;
        }
    }
    buckets
}

/// Returns the mask of one pair. Bit `8 * bucket + offset` is set if the bucket rules it out there.
fn mask(buckets: &[Bucket], first: u8, second: usize) -> u64 {
    let mut mask = 0;
    for (index, bucket) in buckets.iter().enumerate() {
        for offset in 0..OFFSETS {
            if !bucket.firsts[offset][second].contains(first) {
                mask |= 1 << (8 * index + offset);
            }
        }
    }
    mask
}

/// Returns the table of the masks of all pairs. Most first bytes have the same row of masks, so the
/// output holds each distinct row once, and rustc spreads them out.
fn masks(buckets: &[Bucket]) -> Value {
    let mut rows = Interner::<[u64; SECONDS]>::default();
    let row_numbers: Vec<usize> = (0..=255)
        .map(|first| rows.intern(std::array::from_fn(|second| mask(buckets, first, second))))
        .collect_vec();
    let call = Call::new("pair_buckets", "masks")
        .argument(Value::Table(Table {
            name: "PAIR_CLASSES",
            doc: "The row of each first byte.",
            form: TableForm::ByByte,
            cells: Cells::new(row_numbers.into_iter()),
        }))
        .argument(Value::Table(Table {
            name: "PAIR_ROWS",
            doc: "The masks of the pairs of each row.",
            form: TableForm::Numbers,
            cells: Cells::words(rows.values().iter().flatten().copied()),
        }));
    let size = size_of::<Masks>();
    Value::Computed { name: "PAIRS", type_name: "pair_buckets::Masks", size, call }
}
