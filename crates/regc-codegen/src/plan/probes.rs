//! Choosing the offsets that a filter tests. Each function offers its best choices of one to four
//! probes, and `filter` weighs them.

use std::ops::RangeInclusive;

use super::judge::{Judge, distrust};
use super::prefixes::{Path, shortest, union_at};
use super::{ByteSet, Text};

const MOST_PROBES: usize = 4;
const MOST_RANGES: usize = 4;
const BUCKETS: usize = 8;
/// The chance below which most blocks fail a probe, so that the branch on it is predicted.
const GATE_CHANCE: f64 = 0.0011;

/// What the byte at an offset must be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Test {
    Byte(u8),
    Halves([u8; 16], [u8; 16]),
}

/// As in `runtime/kernel/buckets.rs`.
#[derive(Debug)]
pub(crate) struct Buckets {
    /// Each offset with its test.
    pub(crate) tests: Vec<(usize, Test)>,
    pub(crate) gate: Option<usize>,
}

/// A way to filter.
pub(super) struct Offer<T> {
    /// The cycles for a byte that it passes over.
    pub(super) loop_cost: f64,
    /// The chance that a position passes.
    pub(super) hits: f64,
    pub(super) filter: T,
}

/// As in `runtime/kernel/probes.rs`.
#[derive(Debug)]
pub(crate) struct RangeProbes {
    /// Each offset with the byte ranges that it allows.
    pub(crate) tests: Vec<(usize, Vec<RangeInclusive<u8>>)>,
    pub(crate) gate: Option<usize>,
}

/// The first of the `candidates` with the lowest cost.
pub(super) fn cheapest<T>(candidates: impl IntoIterator<Item = (f64, T)>) -> Option<(f64, T)> {
    candidates.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))
}

/// For `runtime/kernel/probes.rs`.
pub(super) fn ranges(paths: &[Path], text: Text, inside: bool) -> Vec<Offer<RangeProbes>> {
    let covers: Vec<_> =
        (0..shortest(paths)).map(|offset| cover(union_at(paths, offset), text)).collect();
    let judge = Judge::new(text, std::slice::from_ref(&covers), inside);
    let mut options: Vec<_> = covers.iter().copied().enumerate().collect();
    let (mut chosen, mut loop_cost, mut hits) = (Vec::<(usize, Vec<_>)>::new(), 0.04, 1.0);
    let mut offers = Vec::new();
    while chosen.len() < MOST_PROBES {
        let offsets: Vec<_> = chosen.iter().map(|probe| probe.0).collect();
        let probe_cost = |bytes: ByteSet| {
            0.02 + bytes
                .ranges()
                .iter()
                .map(|range| if range.len() == 1 { 0.04 } else { 0.09 })
                .sum::<f64>()
        };
        let total = |&(offset, bytes): &(usize, ByteSet)| {
            probe_cost(bytes) + 100.0 * hits * judge.pass_chance(bytes, &covers, offset, &offsets)
        };
        let Some((_, at)) = cheapest(options.iter().map(total).zip(0..)) else { break };
        let (offset, bytes) = options.remove(at);
        (loop_cost, hits) = (
            loop_cost + probe_cost(bytes),
            hits * judge.pass_chance(bytes, &covers, offset, &offsets),
        );
        chosen.push((offset, bytes.ranges()));
        chosen.sort_by_key(|probe| probe.0);
        let gate = gate(chosen.iter().map(|probe| covers[probe.0]), text);
        offers.push(Offer {
            loop_cost,
            hits: distrust(hits, chosen.len()),
            filter: RangeProbes { tests: chosen.clone(), gate },
        });
    }
    offers
}

/// The first of several probes that is rare enough to be a gate, by the bytes that each allows.
fn gate(mut probes: impl ExactSizeIterator<Item = ByteSet>, text: Text) -> Option<usize> {
    let are_several = probes.len() > 1;
    probes.position(|bytes| are_several && text.chance(bytes) < GATE_CHANCE)
}

/// A superset of `bytes` with few ranges: the rarest gaps are filled.
fn cover(mut bytes: ByteSet, text: Text) -> ByteSet {
    loop {
        let ranges = bytes.ranges();
        let gaps = ranges.windows(2).map(|pair| ByteSet::of(*pair[0].end() + 1..*pair[1].start()));
        match cheapest(gaps.map(|gap| (text.chance(gap), gap))) {
            Some((_, gap)) if ranges.len() > MOST_RANGES => bytes = bytes | gap,
            _ => return bytes,
        }
    }
}

/// The low and the high halves of some bytes, as bit sets. A bucket allows every combination.
#[derive(Clone, Copy, Default)]
struct Halves(u16, u16);

impl Halves {
    fn with(self, bytes: ByteSet) -> Self {
        bytes.iter().fold(self, |Self(low, high), byte| {
            Self(low | 1 << (byte & 15), high | 1 << (byte >> 4))
        })
    }

    fn bytes(self) -> ByteSet {
        ByteSet::of((0..=255).filter(|byte| self.0 >> (byte & 15) & self.1 >> (byte >> 4) & 1 == 1))
    }
}

/// For `runtime/kernel/buckets.rs`.
pub(super) fn buckets(paths: &[Path], text: Text, inside: bool) -> Vec<Offer<Buckets>> {
    let length = shortest(paths);
    let mut paths: Vec<_> = paths.iter().map(|path| path[..length].to_vec()).collect();
    paths.dedup();
    let (paths, judge) = (&paths[..], Judge::new(text, &paths, inside));
    let (mut offsets, mut offers) = (Vec::new(), Vec::new());
    // The chance that each path passes the probes so far.
    let mut passing = vec![1.0; paths.len()];
    while offsets.len() < MOST_PROBES {
        let after = |offset: usize| -> Vec<f64> {
            paths
                .iter()
                .zip(&passing)
                .map(|(path, so_far)| {
                    so_far * judge.wary().pass_chance(path[offset], path, offset, &offsets)
                })
                .collect()
        };
        let unused = (0..shortest(paths)).filter(|offset| !offsets.contains(offset));
        let Some((_, offset)) = cheapest(unused.map(|offset| (after(offset).iter().sum(), offset)))
        else {
            break;
        };
        passing = after(offset);
        offsets.push(offset);

        let (hits, buckets) = fill_buckets(paths, &offsets, judge);
        let test = |(probe, &offset): (usize, &usize)| match union_at(paths, offset).ranges()[..] {
            [ref only] if only.len() == 1 => (offset, Test::Byte(*only.start())),
            _ => {
                let table = |half: fn(&Halves) -> u16| {
                    std::array::from_fn(|value| {
                        (0..BUCKETS)
                            .map(|bit| ((half(&buckets[bit][probe]) >> value & 1) << bit) as u8)
                            .sum()
                    })
                };
                (offset, Test::Halves(table(|halves| halves.0), table(|halves| halves.1)))
            }
        };
        let mut tests: Vec<_> = offsets.iter().enumerate().map(test).collect();
        tests.sort_by_key(|test| test.0);
        let loop_cost = tests
            .iter()
            .map(|test| if matches!(test.1, Test::Byte(_)) { 0.02 } else { 0.05 })
            .sum();
        let gate = gate(tests.iter().map(|test| union_at(paths, test.0)), text);
        // Behind a gate, further probes cost nothing on text that is as expected.
        let loop_cost = if gate.is_some() { 0.05 } else { loop_cost };
        offers.push(Offer {
            loop_cost,
            hits: distrust(hits.min(1.0), tests.len()),
            filter: Buckets { tests, gate },
        });
    }
    offers
}

/// Puts each path into the bucket that it widens least, and gives the chance of a hit.
fn fill_buckets(paths: &[Path], offsets: &[usize], judge: Judge) -> (f64, Vec<Vec<Halves>>) {
    let hit_chance = |bucket: &[Halves]| -> f64 {
        let pass = |probe: usize| {
            judge.pass_chance(bucket[probe].bytes(), &paths[0], offsets[probe], &offsets[..probe])
        };
        (0..offsets.len()).map(pass).product()
    };
    let mut buckets = vec![(0.0, vec![Halves::default(); offsets.len()]); BUCKETS];
    for path in
        paths.iter().flat_map(|path| pieces(path, offsets, paths.len() <= BUCKETS, judge.text))
    {
        let widened = buckets.iter().enumerate().map(|(number, (before, bucket))| {
            let wider: Vec<_> = bucket
                .iter()
                .zip(offsets)
                .map(|(halves, &offset)| halves.with(path[offset]))
                .collect();
            let after = hit_chance(&wider);
            (after - before, (number, (after, wider)))
        });
        if let Some((_, (number, bucket))) = cheapest(widened) {
            buckets[number] = bucket;
        }
    }
    (
        buckets.iter().map(|bucket| bucket.0).sum(),
        buckets.into_iter().map(|bucket| bucket.1).collect(),
    )
}

/// `path`, which if it `may_split` is cut by the high halves at the offset where one bucket would
/// let most else through: with `j` and `q` it would allow `a`.
fn pieces(path: &Path, offsets: &[usize], may_split: bool, text: Text) -> Vec<Path> {
    let growth = |bytes| text.chance(Halves::default().with(bytes).bytes()) / text.chance(bytes);
    let worst = cheapest(offsets.iter().map(|&offset| (-growth(path[offset]), offset)));
    let Some((_, offset)) = worst.filter(|worst| may_split && -worst.0 > 1.5) else {
        return vec![path.clone()];
    };
    let bytes: Vec<_> = path[offset].iter().collect();
    let piece = |bytes: &[u8]| {
        let mut piece = path.clone();
        piece[offset] = ByteSet::of(bytes.iter().copied());
        piece
    };
    bytes.chunk_by(|a, b| a >> 4 == b >> 4).map(piece).collect()
}
