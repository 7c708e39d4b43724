//! Skips through a state's loop on itself, a vector at a time.

use crate::runtime::arch::vector;
use crate::runtime::common::swar;

/// Advances over bytes that are in `ranges` (`inside`) or are not (`!inside`). It may stop early.
/// `LONG` says that runs are often longer than a word of a text.
#[inline(always)]
pub fn over<const LONG: bool, V: vector::Ranges>(
    vector: V,
    inside: bool,
    ranges: &[(u8, u8)],
    input: &[u8],
    mut at: usize,
) -> usize {
    let limit = input.len().saturating_sub(2 * V::LANES - 1);
    while at < limit {
        let block = &input[at..][..2 * V::LANES];
        let near = stops(vector, inside, ranges, block);
        if !LONG {
            return at + (near | 1 << V::LANES).trailing_zeros() as usize;
        }
        let both = near | stops(vector, inside, ranges, &block[V::LANES..]) << V::LANES;
        if both != 0 {
            return at + both.trailing_zeros() as usize;
        }
        at += 2 * V::LANES;
    }
    // Most lines end before the loop does. The last vector overlaps what has been read.
    if LONG && input.len() >= V::LANES {
        let start = at.min(input.len() - V::LANES);
        let near = stops(vector, inside, ranges, &input[start..]) | 1 << V::LANES;
        at += (near >> (at - start)).trailing_zeros() as usize;
    }
    at
}

/// A bit for each byte that ends the run.
#[inline(always)]
fn stops<V: vector::Ranges>(vector: V, inside: bool, ranges: &[(u8, u8)], block: &[u8]) -> u64 {
    let within = within(vector, ranges, block);
    if inside { within ^ ((1 << V::LANES) - 1) } else { within }
}

/// A bit for each byte of `block` that is in one of `ranges`.
#[inline(always)]
pub fn members<V: vector::Ranges>(vector: V, ranges: &[(u8, u8)], block: &[u8; 64]) -> u64 {
    let mut members = 0;
    for part in 0..64 / V::LANES {
        members |= within(vector, ranges, &block[part * V::LANES..]) << (part * V::LANES);
    }
    members
}

#[inline(always)]
fn within<V: vector::Ranges>(vector: V, ranges: &[(u8, u8)], block: &[u8]) -> u64 {
    let bytes = vector.load(block);
    let mut within = vector.within(bytes, 0, 0);
    for (number, &(low, high)) in ranges.iter().enumerate() {
        let own = match (low, high) {
            swar::LETTERS => vector.within(vector.with_bits(bytes, 0x20), b'a', b'z'),
            _ => vector.within(bytes, low, high),
        };
        within = if number == 0 { own } else { vector.either(within, own) };
    }
    if ranges.is_empty() { 0 } else { vector.bits(within) }
}
