//! Choosing the offsets that the kernel `probes` tests.

use std::ops::RangeInclusive;

use super::cost::correlation::{Correlation, distrust};
use super::cost::{MOST_PROBES, Offer, cheapest};
use crate::plan::frequency::Text;
use crate::plan::tables::bytes::{ByteSet, Path, shortest, union_at};

const MOST_RANGES: usize = 4;
/// The chance below which most blocks fail a probe, so that the branch on it is predicted.
const GATE_CHANCE: f64 = 0.0011;

/// An offset with the byte ranges that it allows.
pub(crate) type Probe = (usize, Vec<RangeInclusive<u8>>);

#[derive(Debug)]
pub(crate) struct Probes {
    pub(crate) tests: Vec<Probe>,
    /// The probe that the others wait for.
    pub(crate) gate: Option<usize>,
}

/// The best choices of one probe, of two, and so on.
pub(super) fn offers(paths: &[Path], text: Text, inside: bool) -> Vec<Offer<Probes>> {
    let covers: Vec<_> =
        (0..shortest(paths)).map(|offset| cover(union_at(paths, offset), text)).collect();
    let correlation = Correlation::new(text, std::slice::from_ref(&covers), inside);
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
            probe_cost(bytes)
                + 100.0 * hits * correlation.pass_chance(bytes, &covers, offset, &offsets)
        };
        let Some((_, at)) = cheapest(options.iter().map(total).zip(0..)) else { break };
        let (offset, bytes) = options.remove(at);
        (loop_cost, hits) = (
            loop_cost + probe_cost(bytes),
            hits * correlation.pass_chance(bytes, &covers, offset, &offsets),
        );
        chosen.push((offset, bytes.ranges()));
        chosen.sort_by_key(|probe| probe.0);
        let gate = gate(chosen.iter().map(|probe| covers[probe.0]), text);
        offers.push(Offer {
            loop_cost,
            hits: distrust(hits, chosen.len()),
            filter: Probes { tests: chosen.clone(), gate },
        });
    }
    offers
}

/// The first of several probes that is rare enough to be a gate, by the bytes that each allows.
fn gate(mut probes: impl ExactSizeIterator<Item = ByteSet>, text: Text) -> Option<usize> {
    let are_several = probes.len() > 1;
    probes.position(|bytes| are_several && text.filter_chance(bytes) < GATE_CHANCE)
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
