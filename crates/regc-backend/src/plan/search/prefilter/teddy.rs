//! The prefilter `teddy`: probes at fixed offsets in vector code, for up to eight buckets of
//! alternatives at once. The technique and its name come from Hyperscan.
//!
//! # Problem
//!
//! Probes that merge all alternatives let their mixtures through: for `ab|cd` they pass `ad`. Teddy
//! keeps alternatives apart in eight *buckets*, but a bucket can only say which low nibbles and
//! which high nibbles it allows at an offset. The planner must choose the offsets, and put the
//! paths into buckets so that few other bytes get through.
//!
//! # Idea
//!
//! Both choices are greedy. The next offset is the one after which the paths are least likely to
//! pass. For each number of offsets the buckets are filled anew, and each path goes to the bucket
//! whose hit rate it raises least. Each number of offsets is a proposal.
//!
//! # Example
//!
//! ```text
//! a bucket with j (0x6A) and q (0x71)    low nibbles {A, 1}, high nibbles {6, 7}
//! also allows   a (0x61) and z (0x7A)
//! ```
//!
//! `a` is far more common than `j` and `q`. So while there are few paths, one with `[jq]` is split
//! in two, which can go to different buckets.
//!
//! # Invariants
//!
//! - Every row of bytes that a path allows is allowed by one bucket at all offsets.
//! - Every offset lies within the shortest path, so a probe never reads beyond a match.

use regc_thompson::CollectVec;
use regc_thompson::order;

use super::call::{Call, Field, Generic, Member, UnitType, Value};
use super::correlation::{Correlation, MAX_PROBES, joint_hit_rate, prose_factor};
use super::proposal::{Estimate, Proposal, Vectors};
use super::site::Site;
use crate::base::text::counted;
use crate::plan::costs;
use crate::plan::frequency::Text;
use crate::plan::search::cost_model::cheapest_by;
use crate::plan::tables::bytes::{ByteSet, Path, shortest, union_at};
use crate::runtime::arch::Target;

/// A bucket is a bit of a byte.
const BUCKETS: usize = 8;
/// The factor by which a bucket may raise the chance of a set of bytes before its path is split.
const MAX_GROWTH: f64 = 1.5;

pub(super) fn propose(site: &Site) -> Vec<Proposal> {
    let length = shortest(site.paths);
    let targets = site.vector_targets("teddy");
    if targets.is_empty() {
        return Vec::new();
    }
    let mut paths: Vec<Path> = site.paths.iter().map(|path| path[..length].to_vec()).collect_vec();
    paths.dedup();
    let correlation = Correlation::new(site.text, &paths, site.is_inside_match());
    let offsets = choose_offsets(&paths, correlation.pessimistic());
    let mut proposals = Vec::new();
    for count in 1..=offsets.len() {
        let probes = Probes { paths: &paths, offsets: &offsets[..count], correlation };
        proposals.push(probes.proposal(&targets));
    }
    proposals
}

/// Returns the offsets that are worth a probe, the best first.
fn choose_offsets(paths: &[Path], correlation: Correlation) -> Vec<usize> {
    let mut offsets = Vec::new();
    // For each path, the chance that a position passes its probes so far.
    let mut chances = vec![1.0; paths.len()];
    while offsets.len() < MAX_PROBES {
        let chances_with = |offset: usize| -> Vec<f64> {
            let chance =
                |path: &Path| correlation.pass_chance(path[offset], path, offset, &offsets);
            paths.iter().zip(&chances).map(|(path, so_far)| so_far * chance(path)).collect_vec()
        };
        let unused = (0..shortest(paths)).filter(|offset| !offsets.contains(offset));
        let Some(best) = cheapest_by(unused, |&offset| chances_with(offset).iter().sum()) else {
            break;
        };
        chances = chances_with(best.value);
        offsets.push(best.value);
    }
    offsets
}

/// A set of low nibbles and one of high nibbles. It allows every byte that has one of each.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Nibbles {
    low: u16,
    high: u16,
}

impl Nibbles {
    /// Returns the smallest sets that allow all of `bytes`.
    fn of(bytes: ByteSet) -> Self {
        let mut nibbles = Self::default();
        for high in 0..16 {
            let lows = bytes.row(high);
            nibbles.low |= lows;
            nibbles.high |= u16::from(lows != 0) << high;
        }
        nibbles
    }

    fn union(self, other: Self) -> Self {
        Self { low: self.low | other.low, high: self.high | other.high }
    }

    fn bytes(self) -> ByteSet {
        ByteSet::of_rows(self.low, self.high)
    }
}

#[derive(Clone)]
struct Bucket {
    /// What it allows, for each probe.
    allowed: Vec<Nibbles>,
    /// The chance that a position passes all of those.
    hit_rate: f64,
}

impl Bucket {
    fn is_empty(&self) -> bool {
        self.allowed[0] == Nibbles::default()
    }
}

/// Probes at some offsets of the paths, which all have one length.
struct Probes<'a> {
    paths: &'a [Path],
    /// In the order in which they were chosen. The index of an offset is that of its probe.
    offsets: &'a [usize],
    correlation: Correlation,
}

impl Probes<'_> {
    fn proposal(&self, targets: &[Target]) -> Proposal {
        let buckets = self.fill_buckets();
        let mut by_offset: Vec<usize> = (0..self.offsets.len()).collect_vec();
        order::sort_by_key(&mut by_offset, |&probe| self.offsets[probe]);
        let min_offset = self.offsets[by_offset[0]];
        let max_offset = self.offsets[by_offset[by_offset.len() - 1]];

        let mut byte_probes = Vec::new();
        let mut nibble_probes = Vec::new();
        let mut loop_cost = 0.0;
        for probe in by_offset {
            let offset = self.offsets[probe];
            let bytes: Vec<u8> = union_at(self.paths, offset).iter().collect_vec();
            if let [byte] = bytes[..] {
                byte_probes.push(byte_probe(offset, byte));
                loop_cost += costs::TEDDY_BYTE;
            } else {
                let allowed = buckets.iter().map(|bucket| bucket.allowed[probe]).collect_vec();
                nibble_probes.push(nibble_probe(offset, &allowed));
                loop_cost += costs::TEDDY_NIBBLES;
            }
        }

        let constant = |name, type_name, value| Member::Constant { name, type_name, value };
        let members = vec![
            constant("MAX_OFFSET", "usize", Value::Number(max_offset)),
            constant("ALIGNED_OFFSET", "usize", Value::Number(min_offset)),
            constant("BYTES", "&'static [teddy::ByteProbe]", Value::Slice(byte_probes)),
            constant("NIBBLES", "&'static [teddy::NibbleProbe]", Value::Slice(nibble_probes)),
        ];
        let tables = UnitType { name: "Buckets", implements: "teddy::Teddy", members };
        let call = Call::new("teddy", "find").generic(Generic::Type(tables));
        let any_bucket: f64 = buckets.iter().map(|bucket| bucket.hit_rate).sum();
        let hit_rate = joint_hit_rate(any_bucket.min(1.0), self.offsets.len());
        let description = counted(self.offsets.len(), "byte");
        let probed = self.offsets.iter().map(|&offset| union_at(self.paths, offset));
        Proposal {
            prose_factor: prose_factor(probed, self.correlation.text),
            vectors: Some(Vectors { targets: targets.to_vec(), reach: max_offset }),
            ..Proposal::new(description, Estimate { loop_cost, hit_rate }, call)
        }
    }

    fn fill_buckets(&self) -> Vec<Bucket> {
        let empty = Bucket { allowed: vec![Nibbles::default(); self.offsets.len()], hit_rate: 0.0 };
        let mut buckets = vec![empty; BUCKETS];
        for path in self.paths {
            for narrower in self.split(path) {
                self.add_to_best_bucket(&mut buckets, &narrower);
            }
        }
        buckets
    }

    /// Adds `path` to the bucket whose hit rate it raises least.
    fn add_to_best_bucket(&self, buckets: &mut [Bucket], path: &Path) {
        let needed = self.offsets.iter().map(|&offset| Nibbles::of(path[offset])).collect_vec();
        // The empty buckets are all alike and come last, so one of them is enough to try.
        let used_count = buckets.iter().take_while(|bucket| !bucket.is_empty()).count();
        let tried = buckets.iter().take(used_count + 1);
        let options = tried.map(|bucket| self.widened(bucket, &needed)).enumerate();
        let best =
            cheapest_by(options, |(index, widened)| widened.hit_rate - buckets[*index].hit_rate);
        if let Some((index, widened)) = best.map(|best| best.value) {
            buckets[index] = widened;
        }
    }

    /// Returns `bucket` after it has come to allow what is `needed` at each probe.
    fn widened(&self, bucket: &Bucket, needed: &[Nibbles]) -> Bucket {
        let allowed =
            bucket.allowed.iter().zip(needed).map(|(old, &new)| old.union(new)).collect_vec();
        if allowed == bucket.allowed {
            return Bucket { allowed, hit_rate: bucket.hit_rate };
        }
        let mut hit_rate = 1.0;
        for (probe, &offset) in self.offsets.iter().enumerate() {
            let bytes = allowed[probe].bytes();
            let passed = &self.offsets[..probe];
            hit_rate *= self.correlation.pass_chance(bytes, &self.paths[0], offset, passed);
        }
        Bucket { allowed, hit_rate }
    }

    /// Returns paths that together allow what `path` does. If there are buckets to spare, it is cut
    /// by high nibble at the offset where a single bucket would let most other bytes through.
    fn split(&self, path: &Path) -> Vec<Path> {
        let text = self.correlation.text;
        let worst = cheapest_by(self.offsets, |&&offset| -growth(path[offset], text));
        let offset = match worst {
            Some(worst) if self.paths.len() <= BUCKETS && -worst.cost > MAX_GROWTH => *worst.value,
            _ => return vec![path.clone()],
        };
        let bytes: Vec<u8> = path[offset].iter().collect_vec();
        let mut paths = Vec::new();
        for same_high_nibble in bytes.chunk_by(|a, b| a >> 4 == b >> 4) {
            let mut narrower = path.clone();
            narrower[offset] = ByteSet::of(same_high_nibble.iter().copied());
            paths.push(narrower);
        }
        paths
    }
}

/// Returns how many times as often as `bytes` a bucket passes that has only those.
fn growth(bytes: ByteSet, text: Text) -> f64 {
    text.chance(Nibbles::of(bytes).bytes()) / text.chance(bytes)
}

/// Returns the runtime's probe for an offset at which every path has `byte`.
fn byte_probe(offset: usize, byte: u8) -> Value {
    let fields = vec![
        Field { name: "offset", value: Value::Number(offset) },
        Field { name: "byte", value: Value::Byte(byte) },
    ];
    Value::Struct { path: "teddy::ByteProbe", fields }
}

/// Returns the runtime's probe for an offset at which bucket `n` allows `allowed[n]`.
fn nibble_probe(offset: usize, allowed: &[Nibbles]) -> Value {
    let low = shuffle_table(allowed.iter().map(|nibbles| nibbles.low));
    let high = shuffle_table(allowed.iter().map(|nibbles| nibbles.high));
    let fields = vec![
        Field { name: "offset", value: Value::Number(offset) },
        Field { name: "low", value: low },
        Field { name: "high", value: high },
    ];
    Value::Struct { path: "teddy::NibbleProbe", fields }
}

/// Turns the set of nibbles of each bucket into the set of buckets of each nibble.
fn shuffle_table(nibble_sets: impl Iterator<Item = u16>) -> Value {
    let mut table = [0; 16];
    for (bucket, nibble_set) in nibble_sets.enumerate() {
        for (nibble, buckets) in table.iter_mut().enumerate() {
            *buckets |= usize::from(nibble_set >> nibble & 1) << bucket;
        }
    }
    Value::Array(table.map(Value::Number).into())
}
