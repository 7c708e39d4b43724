//! Skips through a state's loop on itself, a word of eight bytes at a time.
//!
//! # Problem
//!
//! A DFA spends most of its time in a few states that loop on themselves: in a name, a string or a
//! comment. Taking one step for each byte of such a *run* is slow. And the branch that leaves the
//! loop is mispredicted, because runs differ in length.
//!
//! # Idea
//!
//! Nothing but the position changes in such a loop, so it is enough to find the first byte that
//! ends the run. regex-automata calls this *acceleration*. The module `swar` tests the eight bytes
//! of a `u64` at once, and the number of trailing zeros of the result gives that byte.
//!
//! - A loop whose runs are mostly short tests one word, with no branch on the result.
//! - A loop whose runs are long tests 16 bytes in each round.
//! - After 128 bytes it may go on by 64, in a form that the compiler turns into vector code.
//!
//! The ranges are constants at each call, and all is inlined, so only their tests are left.
//!
//! # Example
//!
//! The loop on `[a-z]`, with the bytes in the order of the input:
//!
//! ```text
//! input    n  a  m  e  (  x  )  ;
//! stops    00 00 00 00 80 00 80 80     39 trailing zeros, so the run has 39 / 8 = 4 bytes
//! ```
//!
//! # Invariants
//!
//! - A skip never passes a byte that ends the run.
//! - It may stop sooner, as it does near the end of the input. The state then reads the next byte
//!   as usual, and skips again.

use crate::runtime::common::swar;

/// The length in bytes from which a run is expected to go on for whole blocks of 64.
const VERY_LONG_RUN: usize = 128;
/// The bit in which a small letter of ASCII differs from its capital.
const CASE_BIT: u8 = 0x20;
/// Multiplying by this moves bit 0 of each byte `n` of a word to bit `56 + n`.
const GATHER_BITS: u64 = 0x0102_0408_1020_4080;

/// Advances from `at` over bytes that are in `ranges` (`inside`) or are not (`!inside`), and
/// returns the new position. It may stop before the run ends.
///
/// `LONG` says that runs are often longer than a word of a text. Each range is its first and its
/// last byte, or is `swar::LETTERS`.
#[inline(always)]
pub fn over<const LONG: bool>(
    inside: bool,
    ranges: &[(u8, u8)],
    input: &[u8],
    mut at: usize,
) -> usize {
    let very_long_from = at + VERY_LONG_RUN;
    while let Some(block) = input.get(at..at + 16) {
        let Some(near) = block.first_chunk() else { break };
        let Some(far) = block.last_chunk() else { break };
        if !LONG {
            // With no stop there are 64 trailing zeros, which skips the whole word.
            return at + stops(inside, ranges, near).trailing_zeros() as usize / 8;
        }
        let both =
            u128::from(stops(inside, ranges, near)) | u128::from(stops(inside, ranges, far)) << 64;
        if both != 0 {
            return at + both.trailing_zeros() as usize / 8;
        }
        at += 16;
        if !inside && at == very_long_from {
            while input.get(at..at + 64).is_some_and(|block| has_none_in(ranges, block)) {
                at += 64;
            }
        }
    }
    at
}

/// Returns a word whose lowest set bit is in the first of `bytes` that ends the run, or 0 if none
/// does. Its higher bits mean nothing.
#[inline(always)]
fn stops(inside: bool, ranges: &[(u8, u8)], bytes: &[u8; 8]) -> u64 {
    if !inside {
        return swar::first_within(ranges, bytes);
    }
    match ranges {
        &[(low, high)] if low == high => u64::from_le_bytes(*bytes) ^ u64::from_le_bytes([low; 8]),
        _ => swar::within(ranges, bytes) ^ swar::TOPS,
    }
}

/// Returns true if no byte of `block` is in `ranges`. The loops have no early exit, so that the
/// compiler can make vector code of them.
#[inline(always)]
fn has_none_in(ranges: &[(u8, u8)], block: &[u8]) -> bool {
    let mut any_in_range = 0;
    for &range in ranges {
        for &byte in block {
            any_in_range |= u8::from(is_in(range, byte));
        }
    }
    any_in_range == 0
}

/// Returns true if `byte` is in `range`, by a single comparison.
#[inline(always)]
fn is_in(range: (u8, u8), byte: u8) -> bool {
    if range == swar::LETTERS {
        return (byte | CASE_BIT).wrapping_sub(b'a') <= b'z' - b'a';
    }
    let (low, high) = range;
    byte.wrapping_sub(low) <= high - low
}

/// Returns a mask in which bit `n` says that `block[n]` is in one of `ranges`. A lexer finds the
/// ends of all the runs of a block by it.
#[inline(always)]
pub fn members(mut ranges: &[(u8, u8)], block: &[u8; 64]) -> u64 {
    // First a byte for each answer, which the compiler can compute with vectors.
    let mut flags = [0; 64];
    while let [range, rest @ ..] = ranges {
        let mut at = 0;
        while at < 64 {
            flags[at] |= u8::from(is_in(*range, block[at]));
            at += 1;
        }
        ranges = rest;
    }
    flags.chunks_exact(8).rfold(0, |mask, flags| {
        let word = flags.first_chunk().map_or(0, |&flags| u64::from_le_bytes(flags));
        mask << 8 | word.wrapping_mul(GATHER_BITS) >> 56
    })
}
