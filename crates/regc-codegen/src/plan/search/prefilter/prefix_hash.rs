//! The bit map of the kernel `prefix_hash`, for patterns whose matches begin in few ways.

use hashbrown::HashSet;
use regc_subset::VerdictId;
use regc_thompson::Alphabet;

use super::Method;
use super::cost::Offer;
use crate::base::text::spell;
use crate::dfa::MinDfa;
use crate::plan::frequency::Text;
use crate::plan::tables::bytes::ByteSet;
use crate::plan::tables::cells::Cells;
use crate::runtime::search::prefilter::prefix_hash::hash;

/// The most beginnings that are followed, and the most symbols of a class in one.
const MOST_BEGINNINGS: usize = 400_000;
const LARGEST_CLASS: usize = 12;
/// The size of the map.
const BITS_PER_PREFIX: usize = 256;
const MOST_BITS: usize = 1 << 21;

/// The filter on the most first bytes of the matches of the anchored `dfa` that can be listed.
pub(in crate::plan::search) fn offer(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    text: Text,
) -> Option<Offer<Method>> {
    let (length, prefixes) =
        (3..=8).rev().find_map(|length| Some((length, beginnings(dfa, alphabet, length)?)))?;
    let bits = (BITS_PER_PREFIX * prefixes.len()).next_power_of_two().clamp(1 << 12, MOST_BITS);
    let mut map = vec![0; bits / 8];
    prefixes
        .iter()
        .map(|&prefix| hash(prefix, length, bits))
        .for_each(|bit| map[bit / 8] |= 1 << (bit % 8));

    let chances: Vec<_> =
        (0..=255).map(|byte| text.chance(ByteSet::of([byte, byte ^ 0x20]))).collect();
    let chance = |prefix: &u64| {
        prefix.to_le_bytes()[..length]
            .iter()
            .map(|&byte| chances[usize::from(byte)])
            .product::<f64>()
    };
    let hits = prefixes.iter().map(chance).sum::<f64>() + prefixes.len() as f64 / bits as f64;
    Some(Offer {
        loop_cost: 1.8,
        hits,
        filter: Method::PrefixHash { length, map: Cells::new(map.into_iter()) },
    })
}

/// The first `length` bytes of every match, as little-endian words in lower case and in order;
/// `None` if a match is shorter or they are too many.
fn beginnings(dfa: &MinDfa, alphabet: &Alphabet, length: usize) -> Option<Vec<u64>> {
    let mut pending: Vec<_> =
        dfa.starts()[0].iter().flatten().map(|&start| (start, 0u64, 0)).collect();
    let (mut seen, mut prefixes) = (HashSet::new(), Vec::new());
    while let Some((state, prefix, filled)) = pending.pop() {
        if dfa.verdict_id(state) != VerdictId::REJECT || seen.len() > MOST_BEGINNINGS {
            return None;
        }
        for edge in dfa.edges(state) {
            let members = Some(alphabet.members(edge.class))
                .filter(|members| members.len() <= LARGEST_CLASS)?;
            for bytes in members.iter().map(|symbol| spell([symbol], alphabet.unit())) {
                let prefix = (filled..length).zip(&bytes).fold(prefix, |prefix, (at, &byte)| {
                    prefix | u64::from(byte | 0x20) << (8 * at)
                });
                match (edge.to, prefix, filled + bytes.len()) {
                    next if !seen.insert(next) => {}
                    next if next.2 < length => pending.push(next),
                    _ => prefixes.push(prefix),
                }
            }
        }
    }
    prefixes.sort_unstable();
    prefixes.dedup();
    Some(prefixes)
}
