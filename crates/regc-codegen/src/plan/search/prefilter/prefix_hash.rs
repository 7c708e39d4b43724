//! The bit map of the kernel `prefix_hash`, for patterns whose matches begin in few ways.

use hashbrown::HashSet;
use regc_subset::VerdictId;
use regc_thompson::Alphabet;

use super::Method;
use super::cost::correlation::distrust;
use super::cost::{Offer, cheapest};
use crate::base::text::spell;
use crate::dfa::MinDfa;
use crate::plan::frequency::Text;
use crate::plan::tables::bytes::ByteSet;
use crate::plan::tables::cells::Cells;
use crate::runtime::search::prefilter::prefix_hash::{Shape, hash};

/// The most windows that are followed, and the most symbols of a class in one.
const MOST_WINDOWS: usize = 400_000;
const LARGEST_CLASS: usize = 12;
/// The most that are followed for a stride, for each edge of the DFA.
const WINDOWS_PER_EDGE: usize = 100;
const LONGEST_STRIDE: usize = 16;
/// The size of the map.
const BITS_PER_PREFIX: usize = 256;
const BITS_PER_SPARSE_ENTRY: usize = 512;
const MOST_SPARSE_BITS: usize = 1 << 17;
const MOST_BITS: usize = 1 << 20;
/// The cycles for a look-up of a byte and of a bit, and for one that passes in vain.
const LOOK_UP_COSTS: (f64, f64) = (1.2, 2.0);
const SAMPLE_COST: f64 = 40.0;
/// The cycles for a byte that no stride saves.
const BASE_COST: f64 = 0.15;

/// The filter on the first bytes of the matches of the anchored `dfa`, if they can be listed and it
/// may take less than `to_beat` cycles for a byte.
pub(in crate::plan::search) fn offer(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    text: Text,
    to_beat: f64,
) -> Option<Offer<Method>> {
    let span = listable_bytes(dfa, alphabet);
    let least_cost = |stride: usize| BASE_COST + LOOK_UP_COSTS.0 / stride as f64;
    if span < 3 || least_cost((span - 2).min(LONGEST_STRIDE)) >= to_beat {
        return None;
    }
    let most = if to_beat > 1.0 { MOST_WINDOWS } else { WINDOWS_PER_EDGE * dfa.edge_count() };
    let (length, prefixes) = (3..=span.min(8))
        .rev()
        .find_map(|length| Some((length, windows(dfa, alphabet, (length, 1), most)?)))?;
    let chances: Vec<_> =
        (0..=255).map(|byte| text.filter_chance(ByteSet::of([byte, byte ^ 0x20]))).collect();
    let chance = |words: &[u64], length: usize| -> f64 {
        let bytes = |word: &u64| word.to_le_bytes().into_iter().take(length);
        words
            .iter()
            .map(|word| bytes(word).map(|byte| chances[usize::from(byte)]).product::<f64>())
            .sum()
    };

    let mut shapes = vec![(length, 1, Vec::new())];
    for gram in [4, 5, 6, 8].into_iter().filter(|&gram| gram < span) {
        let widest = (span - gram + 1).min(LONGEST_STRIDE);
        // A narrower stride keeps the map of many literals thin.
        let narrower =
            (prefixes.len() * widest * BITS_PER_PREFIX > MOST_BITS).then_some(widest / 2);
        let strides = [widest].into_iter().chain(narrower);
        for stride in strides.filter(|&stride| stride > 1 && least_cost(stride) < to_beat) {
            let grams = windows(dfa, alphabet, (gram, stride), WINDOWS_PER_EDGE * dfa.edge_count());
            shapes.extend(grams.map(|grams| (gram, stride, grams)));
        }
    }
    let weigh = |(gram, stride, grams): (usize, usize, Vec<u64>)| {
        let entries = prefixes.len() + grams.len();
        let is_sparse = entries * BITS_PER_SPARSE_ENTRY <= MOST_SPARSE_BITS;
        let per_entry = if is_sparse { BITS_PER_SPARSE_ENTRY } else { BITS_PER_PREFIX };
        let bits = (per_entry * entries).next_power_of_two().clamp(1 << 12, MOST_BITS);
        let density = entries as f64 / bits as f64;
        // The bytes of a word go together, so a gram is more common than they suggest.
        let real = if stride == 1 { 0.0 } else { distrust(chance(&grams, gram), gram) };
        let (look_up, false_hits) =
            if is_sparse { (LOOK_UP_COSTS.0, 8.0 * density) } else { (LOOK_UP_COSTS.1, density) };
        let sample = look_up + (real + false_hits) * SAMPLE_COST + real * 2.0 * stride as f64;
        let hits = chance(&prefixes, length) + density * if stride == 1 { 1.0 } else { real };
        let shape = Shape { length, gram, stride, is_sparse };
        (BASE_COST + sample / stride as f64, (hits, shape, bits, grams))
    };
    let (loop_cost, (hits, shape, bits, grams)) = cheapest(shapes.into_iter().map(weigh))?;
    let mut map = vec![0; bits / 8];
    for (words, length) in [(&prefixes, length), (&grams, shape.gram)] {
        words
            .iter()
            .map(|&word| hash(word, length, bits))
            .for_each(|bit| map[bit / 8] |= 1 << (bit % 8));
    }
    Some(Offer {
        loop_cost,
        hits,
        filter: Method::PrefixHash { shape, map: Cells::new(map.into_iter()) },
    })
}

/// The bytes that every match has before its end and before any large class, as far as they matter.
fn listable_bytes(dfa: &MinDfa, alphabet: &Alphabet) -> usize {
    let mut by_length = vec![HashSet::new(); LONGEST_STRIDE + 7];
    by_length[0].extend(dfa.starts()[0].iter().flatten().copied());
    for length in 0..by_length.len() {
        for state in std::mem::take(&mut by_length[length]) {
            let is_large = |class| alphabet.members(class).len() > LARGEST_CLASS;
            if dfa.verdict_id(state) != VerdictId::REJECT
                || dfa.edges(state).iter().any(|edge| is_large(edge.class))
            {
                return length;
            }
            for edge in dfa.edges(state) {
                for symbol in alphabet.members(edge.class).iter() {
                    let later = by_length.get_mut(length + spell([symbol], alphabet.unit()).len());
                    later.into_iter().for_each(|states| _ = states.insert(edge.to));
                }
            }
        }
    }
    by_length.len()
}

/// The `length` bytes at each offset below `stride` of every match, as little-endian words in lower
/// case and in order, unless more than `most` must be followed. All those bytes are listable.
fn windows(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    (length, stride): (usize, usize),
    most: usize,
) -> Option<Vec<u64>> {
    let mut pending: Vec<_> =
        dfa.starts()[0].iter().flatten().map(|&start| (start, 0u64, 0)).collect();
    let (mut seen, mut windows, span) = (HashSet::new(), Vec::new(), length + stride - 1);
    while let Some((state, window, filled)) = pending.pop() {
        if seen.len() + windows.len() > most.min(MOST_WINDOWS) {
            return None;
        }
        for edge in dfa.edges(state) {
            for symbol in alphabet.members(edge.class).iter() {
                let (mut window, mut filled) = (window, filled);
                for byte in spell([symbol], alphabet.unit()).into_iter().take(span - filled) {
                    window = window >> 8 | u64::from(byte | 0x20) << (8 * (length - 1));
                    filled += 1;
                    windows.extend((filled >= length).then_some(window));
                }
                if filled < span && seen.insert((edge.to, window, filled)) {
                    pending.push((edge.to, window, filled));
                }
            }
        }
    }
    windows.sort_unstable();
    windows.dedup();
    Some(windows)
}
