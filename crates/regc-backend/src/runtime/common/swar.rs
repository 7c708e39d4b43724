//! Tests on the eight bytes of a word at once ("SIMD within a register"), in safe code.
//!
//! # Problem
//!
//! Skipping a run of bytes one at a time costs a branch for each, and vector instructions need
//! `unsafe` and a processor that has them.
//!
//! # Idea
//!
//! Load eight bytes as a `u64`, and clear the top bit of each. Adding `0x80 - bound` to every byte
//! then sets its top bit again exactly if it is at least `bound`, and no sum carries into the next
//! byte. Two such additions test a range. The bytes from 0x80 up are tested in the same way by
//! their low seven bits, and the original top bit selects between the two results.
//!
//! A result is a set of *top bits*: bit `8 * n + 7` stands for byte `n`.
//!
//! # Example
//!
//! The test for the digits, 0x30 to 0x39:
//!
//! ```text
//! bytes                     '/'  '0'  '9'  ':'
//!                           2F   30   39   3A
//! plus 0x80 - 0x30          7F   80   89   8A
//! plus 0x80 - 0x3A          75   76   7F   80
//! first and not second      00   80   80   00     (top bits only)
//! ```
//!
//! # Invariants
//!
//! - Words are little-endian on every target, so `trailing_zeros() / 8` finds the first byte.
//! - A range `(low, high)` includes both ends. Lists of ranges should be constants, since only then
//!   do the loops and branches here vanish on inlining.

/// The lowest bit of each byte. Multiplying a byte by this repeats it eight times.
const ONES: u64 = u64::MAX / 0xFF;
/// The top bit of each byte.
pub const TOPS: u64 = 0x80 * ONES;

/// In a list of ranges, this stands for `A-Z` and `a-z`, which take one test together. Its ends are
/// in the wrong order, so it is no real range.
pub const LETTERS: (u8, u8) = (b'z', b'A');

/// Returns the top bit of each of `bytes` that is in one of `ranges`.
#[inline(always)]
pub fn within(ranges: &[(u8, u8)], bytes: &[u8; 8]) -> u64 {
    let word = u64::from_le_bytes(*bytes);
    let low_bits = word & !TOPS;
    // The results for a byte whose top bit is clear, and for one whose top bit is set.
    let mut if_ascii = 0;
    let mut if_not_ascii = 0;
    for &(low, high) in ranges {
        if (low, high) == LETTERS {
            // Setting this bit turns a capital into its small letter.
            if_ascii |= between(low_bits | (0x20 * ONES), b'a', b'z');
        } else if low < 0x80 {
            if_ascii |= between(low_bits, low, high.min(0x7F));
        }
        if high >= 0x80 {
            if_not_ascii |= between(low_bits, low.max(0x80) - 0x80, high - 0x80);
        }
    }
    (if_ascii & !word | if_not_ascii & word) & TOPS
}

/// Returns a word whose top bits say which bytes of `word` are in `low..=high`. Its other bits are
/// arbitrary. Those bytes, `low` and `high` must all be below 0x80.
#[inline(always)]
fn between(word: u64, low: u8, high: u8) -> u64 {
    let at_least_low = word + u64::from(0x80 - low) * ONES;
    let above_high = word + u64::from(0x7F - high) * ONES;
    at_least_low & !above_high
}

/// Like `within`, but the result is right only up to the first byte that is in `ranges`.
///
/// That allows shorter tests if the last range is all the bytes beyond ASCII. They subtract, and a
/// borrow from a byte that passes spoils only the bytes after it.
#[inline(always)]
pub fn first_within(ranges: &[(u8, u8)], bytes: &[u8; 8]) -> u64 {
    let Some((&(0x80, 0xFF), ascii)) = ranges.split_last() else { return within(ranges, bytes) };
    let word = u64::from_le_bytes(*bytes);
    // The bytes beyond ASCII have their top bit already.
    let mut members = word;
    for &(low, high) in ascii {
        members |= match low {
            // A byte up to `high` goes below zero.
            0 => word.wrapping_sub(u64::from(high + 1) * ONES),
            // The one byte becomes zero, and then goes below.
            _ if low == high => (word ^ (u64::from(low) * ONES)).wrapping_sub(ONES),
            _ => within(&[(low, high)], bytes),
        };
    }
    members & TOPS
}

/// Returns the top bit of each of `bytes` that is not a continuation byte of UTF-8 (`10xxxxxx`).
#[inline(always)]
pub fn leads(bytes: &[u8; 8]) -> u64 {
    let word = u64::from_le_bytes(*bytes);
    (!word | word << 1) & TOPS
}

/// Returns the number of bits in `tops`, which must have only top bits.
#[inline(always)]
pub fn count(tops: u64) -> usize {
    (running_counts(tops) >> 56) as usize
}

/// Returns the index of the byte that has bit `number` of `tops`, counting both from 0.
#[inline(always)]
pub fn nth(tops: u64, number: usize) -> usize {
    let above_number = (running_counts(tops) + (0x7F - number as u64) * ONES) & TOPS;
    above_number.trailing_zeros() as usize / 8
}

/// Returns a word whose byte `n` is the number of top bits in the bytes `0..=n` of `tops`.
#[inline(always)]
fn running_counts(tops: u64) -> u64 {
    (tops >> 7).wrapping_mul(ONES)
}
