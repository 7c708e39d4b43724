//! Choosing the offsets that the kernel `teddy` tests, and filling its buckets.

use super::cost::correlation::{Correlation, distrust};
use super::cost::{MOST_PROBES, Offer, cheapest};
use crate::plan::frequency::Text;
use crate::plan::tables::bytes::{ByteSet, Path, shortest, union_at};
use crate::runtime::arch::Target;

const BUCKETS: usize = 8;

/// What the byte at an offset must be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Test {
    Byte(u8),
    /// The buckets that allow each low half, and those that allow each high half.
    Halves([u8; 16], [u8; 16]),
}

#[derive(Debug)]
pub(crate) struct Teddy {
    /// Each offset with its test.
    pub(crate) tests: Vec<(usize, Test)>,
    pub(crate) targets: Vec<Target>,
}

/// The low and the high halves of some bytes, as bit sets. A bucket allows every combination.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Halves(u16, u16);

impl Halves {
    fn of(bytes: ByteSet) -> Self {
        let mut halves = Self::default();
        for high in 0..16 {
            let row = bytes.row(high);
            halves = Self(halves.0 | row, halves.1 | u16::from(row != 0) << high);
        }
        halves
    }

    fn with(self, other: Self) -> Self {
        Self(self.0 | other.0, self.1 | other.1)
    }

    fn bytes(self) -> ByteSet {
        ByteSet::of_rows(self.0, self.1)
    }
}

/// The best choices of one probe, of two, and so on.
pub(super) fn offers(
    paths: &[Path],
    text: Text,
    inside: bool,
    targets: &[Target],
) -> Vec<Offer<Teddy>> {
    let length = shortest(paths);
    let mut paths: Vec<_> = paths.iter().map(|path| path[..length].to_vec()).collect();
    paths.dedup();
    let (paths, correlation) = (&paths[..], Correlation::new(text, &paths, inside));
    let (mut offsets, mut offers) = (Vec::new(), Vec::new());
    // The chance that each path passes the probes so far.
    let mut passing = vec![1.0; paths.len()];
    while offsets.len() < MOST_PROBES {
        let after = |offset: usize| -> Vec<f64> {
            paths
                .iter()
                .zip(&passing)
                .map(|(path, so_far)| {
                    so_far * correlation.wary().pass_chance(path[offset], path, offset, &offsets)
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

        let (hits, buckets) = fill_buckets(paths, &offsets, correlation);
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
        offers.push(Offer {
            loop_cost,
            hits: distrust(hits.min(1.0), tests.len()),
            filter: Teddy { tests, targets: targets.to_vec() },
        });
    }
    offers
}

/// Puts each path into the bucket that it widens least, and gives the chance of a hit.
fn fill_buckets(
    paths: &[Path],
    offsets: &[usize],
    correlation: Correlation,
) -> (f64, Vec<Vec<Halves>>) {
    let hit_chance = |bucket: &[Halves]| -> f64 {
        let pass = |probe: usize| {
            correlation.pass_chance(
                bucket[probe].bytes(),
                &paths[0],
                offsets[probe],
                &offsets[..probe],
            )
        };
        (0..offsets.len()).map(pass).product()
    };
    let mut buckets = vec![(0.0, vec![Halves::default(); offsets.len()]); BUCKETS];
    for path in paths
        .iter()
        .flat_map(|path| pieces(path, offsets, paths.len() <= BUCKETS, correlation.text))
    {
        let own: Vec<_> = offsets.iter().map(|&offset| Halves::of(path[offset])).collect();
        // The empty buckets are all alike, and come last.
        let open = 1 + buckets.iter().take_while(|bucket| bucket.1[0] != Halves::default()).count();
        let widened = buckets.iter().enumerate().take(open).map(|(number, (before, bucket))| {
            let wider: Vec<_> =
                bucket.iter().zip(&own).map(|(halves, &own)| halves.with(own)).collect();
            let after = if wider == *bucket { *before } else { hit_chance(&wider) };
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
    let growth = |bytes| text.chance(Halves::of(bytes).bytes()) / text.chance(bytes);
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
