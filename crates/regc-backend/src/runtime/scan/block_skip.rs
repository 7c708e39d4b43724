//! Skips through a state's loop on characters of two bytes, up to eight at a time.
//!
//! # Problem
//!
//! The module `skip` accelerates a loop only on symbols of one byte. In Russian or Greek text, a
//! loop such as `\w+` would still decode each letter and look up its class.
//!
//! # Idea
//!
//! The letters of a word come from one script, and so mostly from one *block* of 128 characters. If
//! a loop takes all of a block, a character need only be shown to lie in it. The UTF-8 of such a
//! character has the number of its block in four bits of the lead byte:
//!
//! ```text
//! 110bbbbx 10xxxxxx
//! ```
//!
//! So a mask removes the `x` bits from the next 16 bytes, and one comparison finds the first pair
//! that is not of the same block as the current character.
//!
//! # Example
//!
//! The Russian letters are in block 8, with the lead bytes `D0` and `D1`. On `мир!` and enough text
//! after it, the state reads `м`. The masked pairs of `и` and `р` are both `D0 80`, and the pair
//! that begins with `!` is not. So the position advances by 6.
//!
//! # Invariants
//!
//! - The result is past the current character, and between two symbols.
//! - Only valid characters are skipped, since the mask keeps the bits that mark a lead and a
//!   continuation, and block 0, which would be overlong, is never in `blocks`.

/// Multiplying by this repeats a number of 16 bits eight times.
const EACH_PAIR: u128 = u128::MAX / 0xFFFF;
/// The bits that all characters of a block share. The lead byte is the low one.
const BLOCK_BITS: u128 = 0xC0FE;

/// Advances over the character at `at`, which is `width` bytes long and begins with `lead`, and
/// over up to eight more from its block if the loop takes that whole block. Bit `n` of `blocks`
/// says that it takes the block that begins with the character `128 * n`.
#[inline(always)]
pub fn over(blocks: u16, lead: u8, width: usize, input: &[u8], at: usize) -> usize {
    let next = at + width;
    let block = lead / 2 % 16;
    match input.get(next..).and_then(<[u8]>::first_chunk) {
        Some(&bytes) if width == 2 && blocks >> block & 1 == 1 => {
            // The product is taken in 64 bits and then doubled up, which is cheaper than in 128.
            let four_pairs = u64::from(0x8000 | u16::from(lead & 0xFE)) * EACH_PAIR as u64;
            let expected = u128::from(four_pairs) << 64 | u128::from(four_pairs);
            let differences = (u128::from_le_bytes(bytes) & (BLOCK_BITS * EACH_PAIR)) ^ expected;
            let equal_pairs = differences.trailing_zeros() as usize / 16;
            next + equal_pairs * 2
        }
        _ => next,
    }
}
