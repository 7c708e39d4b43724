//! Filters, which skip text that cannot hold a match.
//!
//! A pattern is a row of parts, and a filter looks for the first bytes of what follows one of
//! them. From a hit it walks back over the bytes that the parts before can consume, so it never
//! passes a match. Each way to filter gets a cost in cycles for a byte of text, and the cheapest wins.

use std::ops::RangeInclusive;

use regc_thompson::{Expr, Unit};

use super::ByteSet;
use super::frequency::chance;
use super::prefixes::{LONGEST_PATH, Path, Sets};
use crate::text::counted;

/// What leaving the filter's loop and starting the automaton costs.
const HIT_COST: f64 = 60.0;
const MOST_PROBES: usize = 4;
const MOST_RANGES: usize = 4;
const BUCKETS: usize = 8;

#[derive(Debug)]
pub(crate) struct Filter {
    pub(crate) method: Method,
    /// The vector filter that is tried before `method`: each offset with its test.
    pub(crate) buckets: Option<Vec<(usize, Test)>>,
    pub(crate) lead_in: LeadIn,
}

/// A filter in safe code.
#[derive(Debug)]
pub(crate) enum Method {
    /// Each offset with the byte ranges that it allows.
    Probes(Vec<(usize, Vec<RangeInclusive<u8>>)>),
    /// The first byte of each of the first symbols.
    Sieve { symbols: Path, wide: bool },
}

/// As in `runtime/kernel/buckets.rs`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Test {
    Byte(u8),
    Halves([u8; 16], [u8; 16]),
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
    pub(super) fn name(&self) -> &'static str {
        match (&self.buckets, &self.method) {
            (Some(_), _) => "buckets",
            (None, Method::Probes(_)) => "probes",
            (None, Method::Sieve { .. }) => "sieve",
        }
    }

    pub(super) fn describe(&self) -> String {
        let what = match (&self.buckets, &self.method) {
            (Some(probes), _) => counted(probes.len(), "byte"),
            (None, Method::Probes(probes)) => counted(probes.len(), "byte"),
            (None, Method::Sieve { symbols, .. }) => counted(symbols.len(), "symbol"),
        };
        let place = match self.lead_in {
            LeadIn::Nothing => "at the start of a match",
            LeadIn::LineEnd => "around the start of a line",
            LeadIn::Bytes { .. } => "inside a match",
        };
        format!("testing {what} {place} rules out most text")
    }
}

/// The cheapest filter for `expr`, if one is cheaper than starting the automaton at each of
/// `first_bytes`. If every match begins a line, `line_ends` are the bytes that end one.
pub(super) fn best(
    expr: &Expr,
    mut sets: Sets,
    first_bytes: Option<ByteSet>,
    line_ends: Option<ByteSet>,
    simd: bool,
) -> Option<Filter> {
    let unit = sets.unit;
    let mut parts = Vec::new();
    flatten(expr, &mut parts);
    let plain_cost =
        first_bytes.map_or(20.0, |first| 1.2 + HIT_COST / 2.0 * runs(chance(first), first));
    let mut best = (plain_cost, None);
    let mut consider = |paths: Vec<Path>, symbols: Option<Path>, lead_in: LeadIn| {
        let hit_cost = HIT_COST
            + match lead_in {
                LeadIn::Bytes { allowed, longest } => {
                    20.0 + 8.0
                        * (1.0 / (1.0 - chance(allowed))).min(longest.unwrap_or(usize::MAX) as f64)
                }
                _ => 0.0,
            };
        let sieve = symbols.and_then(|symbols| sieve(symbols, unit, hit_cost));
        let Some((mut cost, method)) =
            cheapest(range_probes(&paths, hit_cost).into_iter().chain(sieve))
        else {
            return;
        };
        let buckets = simd
            .then(|| bucket_probes(&paths, hit_cost))
            .flatten()
            .filter(|buckets| buckets.0 < cost);
        cost = buckets.as_ref().map_or(cost, |buckets| buckets.0);
        if cost < best.0 {
            best =
                (cost, Some(Filter { method, buckets: buckets.map(|buckets| buckets.1), lead_in }));
        }
    };

    if let Some(line_ends) = line_ends {
        let paths = sets
            .prefixes(&parts, false)
            .into_iter()
            .map(|path| [line_ends].into_iter().chain(path).collect());
        consider(paths.collect(), None, LeadIn::LineEnd);
    }
    let (mut allowed, mut longest, mut positions_covered) = (ByteSet::default(), Some(0usize), 0);
    for split in (0..parts.len().min(64)).filter(|_| first_bytes.is_some()) {
        if positions_covered == 0 {
            let lead_in = if longest == Some(0) {
                LeadIn::Nothing
            } else {
                LeadIn::Bytes { allowed, longest }
            };
            let by_symbol = sets.prefixes(&parts[split..], true);
            let symbols =
                (0..shortest(&by_symbol)).map(|offset| union_at(&by_symbol, offset)).collect();
            consider(sets.prefixes(&parts[split..], false), Some(symbols), lead_in);
            positions_covered = LONGEST_PATH / 2;
        }
        let (bytes, (min, max)) = (sets.bytes_in(parts[split]), parts[split].length_bounds());
        let widest = if bytes.is_ascii() || unit == Unit::Byte { 1 } else { 4 };
        allowed = allowed | bytes;
        longest = longest.zip(max).and_then(|(sum, max)| sum.checked_add(max.checked_mul(widest)?));
        // What follows a part of one length is at a fixed offset, which the probes have seen.
        positions_covered =
            if Some(min) == max && widest == 1 { positions_covered.saturating_sub(min) } else { 0 };
    }
    best.1
}

fn flatten<'a>(expr: &'a Expr, parts: &mut Vec<&'a Expr>) {
    match expr {
        Expr::Concat(_) | Expr::Group(..) => {
            expr.operands().iter().for_each(|item| flatten(item, parts))
        }
        _ => parts.push(expr),
    }
}

fn cheapest<T>(candidates: impl Iterator<Item = (f64, T)>) -> Option<(f64, T)> {
    candidates.min_by(|a, b| a.0.total_cmp(&b.0))
}

fn shortest(paths: &[Path]) -> usize {
    paths.iter().map(Vec::len).min().unwrap_or(0)
}

fn union_at(paths: &[Path], offset: usize) -> ByteSet {
    paths.iter().fold(ByteSet::default(), |all, path| all | path[offset])
}

/// The share of positions at which a run of hits begins. Hits on common bytes come in runs, and
/// the automaton reads a run in one go.
fn runs(hit_chance: f64, first: ByteSet) -> f64 {
    hit_chance * (1.0 - 0.8 * chance(first))
}

/// The chance that a probe passes. No byte is trusted to be very rare, and a probe beside another
/// tells less than one apart from it.
fn pass_chance(bytes: ByteSet, offset: usize, others: &[usize]) -> f64 {
    let chance = chance(bytes) + 0.001;
    if others.iter().any(|other| other.abs_diff(offset) == 1) {
        (1.5 * chance).min(chance.sqrt())
    } else {
        chance
    }
}

fn sieve(symbols: Path, unit: Unit, hit_cost: f64) -> Option<(f64, Method)> {
    let wide = unit == Unit::Char && symbols.iter().any(|bytes| !bytes.is_ascii());
    // A lead byte stands for a whole character, of two bytes at least.
    let symbol_chance = |bytes: &ByteSet| {
        if bytes.is_ascii() {
            chance(*bytes)
        } else {
            (1.8 * chance(*bytes)).min(0.85).max(chance(*bytes))
        }
    };
    let hits = runs(symbols.iter().map(symbol_chance).product(), *symbols.first()?);
    Some((if wide { 1.4 } else { 0.9 } + hits * hit_cost, Method::Sieve { symbols, wide }))
}

fn range_probes(paths: &[Path], hit_cost: f64) -> Option<(f64, Method)> {
    let mut options: Vec<_> =
        (0..shortest(paths)).map(|offset| (offset, cover(union_at(paths, offset)))).collect();
    let (mut chosen, mut loop_cost, mut hits) = (Vec::<(usize, ByteSet)>::new(), 0.04, 1.0);
    let mut best = None;
    while chosen.len() < MOST_PROBES {
        let offsets: Vec<_> = chosen.iter().map(|probe| probe.0).collect();
        let probe_cost = |bytes: ByteSet| 0.02 + 0.05 * bytes.ranges().len() as f64;
        let total = |&(offset, bytes): &(usize, ByteSet)| {
            probe_cost(bytes) + hits * pass_chance(bytes, offset, &offsets) * hit_cost
        };
        let Some((_, at)) = cheapest(options.iter().map(total).zip(0..)) else { break };
        let (offset, bytes) = options.remove(at);
        (loop_cost, hits) =
            (loop_cost + probe_cost(bytes), hits * pass_chance(bytes, offset, &offsets));
        chosen.push((offset, bytes));
        chosen.sort();
        let probes = chosen.iter().map(|&(offset, bytes)| (offset, bytes.ranges())).collect();
        best = cheapest(best.into_iter().chain([(
            loop_cost + runs(hits, union_at(paths, 0)) * hit_cost,
            Method::Probes(probes),
        )]));
    }
    best
}

/// A superset of `bytes` with few ranges: the rarest gaps are filled.
fn cover(mut bytes: ByteSet) -> ByteSet {
    loop {
        let ranges = bytes.ranges();
        let gaps = ranges.windows(2).map(|pair| ByteSet::of(*pair[0].end() + 1..*pair[1].start()));
        match cheapest(gaps.map(|gap| (chance(gap), gap))) {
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

fn bucket_probes(paths: &[Path], hit_cost: f64) -> Option<(f64, Vec<(usize, Test)>)> {
    let mut offsets: Vec<usize> = Vec::new();
    // The chance that each path passes the probes so far.
    let mut passing = vec![1.0; paths.len()];
    let mut best = None;
    while offsets.len() < MOST_PROBES {
        let after = |offset: usize| {
            paths
                .iter()
                .zip(&passing)
                .map(|(path, so_far)| so_far * pass_chance(path[offset], offset, &offsets))
                .collect::<Vec<_>>()
        };
        let unused = (0..shortest(paths)).filter(|offset| !offsets.contains(offset));
        let Some((_, offset)) = cheapest(unused.map(|offset| (after(offset).iter().sum(), offset)))
        else {
            break;
        };
        passing = after(offset);
        offsets.push(offset);
        offsets.sort_unstable();

        let (hits, buckets) = fill_buckets(paths, &offsets);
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
        let tests: Vec<_> = offsets.iter().enumerate().map(test).collect();
        let loop_cost: f64 = tests
            .iter()
            .map(|test| if matches!(test.1, Test::Byte(_)) { 0.02 } else { 0.05 })
            .sum();
        best = cheapest(best.into_iter().chain([(
            0.02 + loop_cost + runs(hits.min(1.0), union_at(paths, 0)) * hit_cost,
            tests,
        )]));
    }
    best
}

/// Puts each path into the bucket that it widens least, and gives the chance of a hit.
fn fill_buckets(paths: &[Path], offsets: &[usize]) -> (f64, Vec<Vec<Halves>>) {
    let hit_chance = |bucket: &[Halves]| -> f64 {
        bucket
            .iter()
            .zip(offsets)
            .enumerate()
            .map(|(probe, (halves, &offset))| {
                pass_chance(halves.bytes(), offset, &offsets[..probe])
            })
            .product()
    };
    let mut buckets = vec![(0.0, vec![Halves::default(); offsets.len()]); BUCKETS];
    for path in paths {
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
