//! A prefilter for many short alternatives, in safe code: shift-or on pairs of bytes.
//!
//! # Problem
//!
//! Among many alternatives, most bytes occur at most offsets. Pairs of bytes are rarer, and rarer
//! still if the alternatives are divided among buckets that are tested separately.
//!
//! # Idea
//!
//! Each of eight buckets has one byte of a 64-bit state. Bit `n` of that byte is 0 if the last
//! `n + 1` pairs are allowed at the bucket's first `n + 1` offsets. A step shifts the state by one,
//! and ORs in the mask of the next pair. A 0 that reaches bit 4 has passed all five offsets.
//!
//! No mask has bits 5 to 7, so such a 0 lives on for three more steps. Four steps can therefore be
//! taken at once, after which the high nibble of each byte tells which of them had a hit.
//!
//! # Example
//!
//! ```text
//! a bucket for "apple"    pair    ap      pp      pl      le      e?
//!                         state   11110   11101   11011   10111   01111   a hit, 5 bytes back
//! ```
//!
//! # Invariants
//!
//! The high nibbles are cleared before each shift, so no bit crosses into another bucket's byte.
//! The state begins as all ones, so there is no hit before the position at which the search began.

/// The number of offsets that are tested.
pub const OFFSETS: usize = 5;
/// The number of low bits of the second byte of a pair that count.
pub const SECOND_BITS: usize = 4;
/// The number of values of those bits.
pub const SECONDS: usize = 1 << SECOND_BITS;

/// Bit 0 of the byte of each bucket.
const EACH_BUCKET: u64 = u64::MAX / 0xFF;
/// The bits of the tries that are under way. The others are for tries that have ended.
const UNDER_WAY: u64 = 0x0F * EACH_BUCKET;
/// The bit of the last offset.
const LAST_OFFSET: u64 = 0x10 * EACH_BUCKET;

/// The mask of each pair, at `first + 256 * second`. Bit `8 * bucket + offset` is set if the bucket
/// rules the pair out at that offset.
pub type Masks = [u64; 256 * SECONDS];

/// Builds the masks from the `classes` of first bytes, and a row of `cells` for each class.
pub const fn masks(classes: &[u8; 256], cells: &[u64]) -> Masks {
    let mut masks = [0; 256 * SECONDS];
    let mut pair = 0;
    while pair < masks.len() {
        masks[pair] = cells[classes[pair % 256] as usize * SECONDS + pair / 256];
        pair += 1;
    }
    masks
}

/// Returns the first position from `at` on where one bucket passes at every offset.
#[inline(always)]
pub fn find(masks: &Masks, input: &[u8], mut at: usize) -> Option<usize> {
    let mask = |pair: &[u8]| {
        masks[pair.first_chunk().map_or(0, |&pair| u16::from_le_bytes(pair)) as usize % masks.len()]
    };
    let mut state = u64::MAX;
    let mut rest = input.get(at..)?;
    while let Some(bytes) = rest.first_chunk::<9>() {
        // The masks of four pairs are combined first, so that they do not wait for the state.
        let four = |at: usize| (at..at + 4).fold(0, |block, at| block << 1 | mask(&bytes[at..]));
        let halfway = (state & UNDER_WAY) << 4 | four(0);
        state = (halfway & UNDER_WAY) << 4 | four(4);
        rest = &rest[8..];
        if halfway & state | UNDER_WAY != u64::MAX {
            // Bit `n` is set for a hit that begins `n + 1` bytes before `rest`.
            let hits = passed(halfway) << 4 | passed(state);
            return Some(input.len() - rest.len() - 1 - hits.ilog2() as usize);
        }
    }
    at = input.len() - rest.len();
    while let Some(&first) = input.get(at) {
        let second = input.get(at + 1).map_or(0, |&second| second);
        state = (state & UNDER_WAY) << 1 | mask(&[first, second]);
        at += 1;
        if !state & LAST_OFFSET != 0 {
            return Some(at - OFFSETS);
        }
    }
    None
}

/// Returns those of the bits 4 to 7 that are 0 in the byte of some bucket.
#[inline(always)]
fn passed(state: u64) -> u64 {
    let zeros = !(state | UNDER_WAY);
    let halves = zeros | zeros >> 32;
    (halves | halves >> 8 | halves >> 16 | halves >> 24) & 0xF0
}
