//! Skips through a state's loop on itself, a vector at a time.
//!
//! # Problem
//!
//! A DFA spends most of its time in states that loop on themselves through a *run* of bytes, as in
//! a string or a comment. Only the end of the run matters. Going straight to it is what
//! regex-automata calls *acceleration*. The module `skip` does so by words, and this one by
//! vectors.
//!
//! # Idea
//!
//! A vector of bytes is compared with each range of the loop. The results become a mask with a bit
//! for each byte that ends the run, and its trailing zeros count the bytes to skip.
//!
//! A loop whose runs are mostly short tests one vector, with no branch on the result. One whose
//! runs are long tests two in each round. Near the end of the input, it loads the last whole
//! vector, and shifts out the bits of the bytes that it has passed already.
//!
//! # Example
//!
//! The loop on `[^"]` from position 10 of 20 bytes, with 16 lanes and a `"` at position 17. Two
//! vectors do not fit, so the bytes 4 to 19 are loaded. The mask has bit 13. Shifted by 10 - 4, it
//! has 7 trailing zeros, and the skip ends at 17.
//!
//! # Invariants
//!
//! - A skip never passes a byte that ends the run, but may stop before one.
//! - No load reaches outside the input.
//! - A vector has at most 32 lanes, so that the masks of two fit in a `u64`.

use crate::runtime::arch::vector;
use crate::runtime::common::swar;

/// The bit in which a small letter of ASCII differs from its capital.
const CASE_BIT: u8 = 0x20;

/// Advances from `at` over bytes that are in `ranges` (`inside`) or are not (`!inside`), and
/// returns the new position. It may stop before the run ends.
///
/// `LONG` says that runs are often longer than a word of a text. Each range is its first and its
/// last byte, or is `swar::LETTERS`.
#[inline(always)]
pub fn over<const LONG: bool, V: vector::Ranges>(
    vector: V,
    inside: bool,
    ranges: &[(u8, u8)],
    input: &[u8],
    mut at: usize,
) -> usize {
    // A stop just past the last lane, so that a vector with no other is skipped whole.
    let sentinel = 1 << V::LANES;
    // Two vectors fit from each position before this.
    let limit = input.len().saturating_sub(2 * V::LANES - 1);
    while at < limit {
        let block = &input[at..][..2 * V::LANES];
        let near = stops(vector, inside, ranges, block);
        if !LONG {
            return at + (near | sentinel).trailing_zeros() as usize;
        }
        let both = near | stops(vector, inside, ranges, &block[V::LANES..]) << V::LANES;
        if both != 0 {
            return at + both.trailing_zeros() as usize;
        }
        at += 2 * V::LANES;
    }
    // Where the input is one line, a long run often reaches its end, so the tail is worth a vector.
    if LONG && input.len() >= V::LANES {
        let start = at.min(input.len() - V::LANES);
        let tail = stops(vector, inside, ranges, &input[start..]) | sentinel;
        at += (tail >> (at - start)).trailing_zeros() as usize;
    }
    at
}

/// Returns a bit for each byte of the first vector of `block` that ends the run.
#[inline(always)]
fn stops<V: vector::Ranges>(vector: V, inside: bool, ranges: &[(u8, u8)], block: &[u8]) -> u64 {
    let in_ranges = within(vector, ranges, block);
    if inside { in_ranges ^ ((1 << V::LANES) - 1) } else { in_ranges }
}

/// Returns a mask in which bit `n` says that `block[n]` is in one of `ranges`. A lexer finds the
/// ends of all the runs of a block by it.
#[inline(always)]
pub fn members<V: vector::Ranges>(vector: V, ranges: &[(u8, u8)], block: &[u8; 64]) -> u64 {
    let mut mask = 0;
    for part in 0..64 / V::LANES {
        mask |= within(vector, ranges, &block[part * V::LANES..]) << (part * V::LANES);
    }
    mask
}

/// Returns a bit for each byte of the first vector of `block` that is in one of `ranges`.
#[inline(always)]
fn within<V: vector::Ranges>(vector: V, ranges: &[(u8, u8)], block: &[u8]) -> u64 {
    let bytes = vector.load(block);
    // This value is never used. The trait has no empty vector, and the first range replaces it.
    let mut in_any = vector.within(bytes, 0, 0);
    for (number, &(low, high)) in ranges.iter().enumerate() {
        let in_range = match (low, high) {
            swar::LETTERS => vector.within(vector.with_bits(bytes, CASE_BIT), b'a', b'z'),
            _ => vector.within(bytes, low, high),
        };
        in_any = if number == 0 { in_range } else { vector.either(in_any, in_range) };
    }
    if ranges.is_empty() { 0 } else { vector.bits(in_any) }
}
