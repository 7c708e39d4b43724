//! Filling the buckets of the kernel `pair_buckets`.

use regc_thompson::Interner;

use super::Method;
use super::cost::{Offer, cheapest};
use crate::plan::frequency::Text;
use crate::plan::tables::bytes::{ByteSet, Path};
use crate::plan::tables::cells::Cells;
use crate::runtime::search::prefilter::pair_buckets::{OFFSETS, SECONDS};

const BUCKETS: usize = 8;
/// The cycles for a byte that it passes over, and a little more for the size of its table.
const LOOP_COST: f64 = 1.6;

/// The pairs that pass at one offset: the first bytes, for each value of the bits of the second.
type Pairs = [ByteSet; SECONDS];

#[derive(Clone)]
struct Bucket {
    pairs: [Pairs; OFFSETS],
    /// The chance that the pair at each offset passes.
    chances: [f64; OFFSETS],
}

/// The chances of a text.
struct Weights {
    text: Text,
    seconds: [f64; SECONDS],
}

impl Bucket {
    const EMPTY: Self =
        Self { pairs: [[ByteSet::EMPTY; SECONDS]; OFFSETS], chances: [0.0; OFFSETS] };

    fn with(&self, path: &Path, weights: &Weights) -> Self {
        let mut wider = self.clone();
        for offset in 0..OFFSETS {
            let seconds = path[offset + 1]
                .iter()
                .fold(0u64, |all, byte| all | 1 << (usize::from(byte) % SECONDS));
            for second in (0..SECONDS).filter(|second| seconds >> second & 1 == 1) {
                let firsts = &mut wider.pairs[offset][second];
                let new = path[offset] & firsts.complement();
                wider.chances[offset] += weights.text.filter_chance(new) * weights.seconds[second];
                *firsts = *firsts | new;
            }
        }
        wider
    }

    /// Neighbouring pairs share a byte, so each tells only part of what it would alone.
    fn hits(&self) -> f64 {
        self.chances.iter().map(|chance| chance.min(1.0).powf(0.6)).product()
    }
}

/// The filter for `paths`, each of which is followed by enough bytes for all offsets.
pub(super) fn offer(paths: &[Path], text: Text) -> Offer<Method> {
    let with_bits =
        |second| ByteSet::of((0..=255).filter(|&byte| usize::from(byte) % SECONDS == second));
    let weights = &Weights {
        text,
        seconds: std::array::from_fn(|second| text.filter_chance(with_bits(second))),
    };
    let any = std::iter::repeat(ByteSet::EMPTY.complement());
    let padded = |path: &Path| path.iter().copied().chain(any.clone()).take(OFFSETS + 1).collect();
    let mut paths: Vec<(f64, Path)> = (paths.iter().map(padded))
        .map(|path| (Bucket::EMPTY.with(&path, weights).hits(), path))
        .collect();
    // Those that let most through come first, and so keep apart from the others.
    paths.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut buckets = vec![Bucket::EMPTY; BUCKETS];
    for (_, path) in &paths {
        let widened = buckets.iter().enumerate().map(|(number, bucket)| {
            let wider = bucket.with(path, weights);
            (wider.hits() - bucket.hits(), (number, wider))
        });
        if let Some((_, (number, bucket))) = cheapest(widened) {
            buckets[number] = bucket;
        }
    }

    let mask = |first: u8, second: usize| -> u64 {
        let places =
            (0..BUCKETS).flat_map(|bucket| (0..OFFSETS).map(move |offset| (bucket, offset)));
        places
            .filter(|&(bucket, offset)| !buckets[bucket].pairs[offset][second].contains(first))
            .map(|(bucket, offset)| 1 << (8 * bucket + offset))
            .sum()
    };
    let mut rows = Interner::<[u64; SECONDS]>::default();
    let classes: Vec<_> = (0..=255)
        .map(|first| rows.intern(std::array::from_fn(|second| mask(first, second))))
        .collect();
    Offer {
        loop_cost: LOOP_COST,
        hits: buckets.iter().map(Bucket::hits).sum(),
        filter: Method::PairBuckets {
            classes: Cells::new(classes.into_iter()),
            rows: Cells::words(rows.values().iter().flatten().copied()),
        },
    }
}
