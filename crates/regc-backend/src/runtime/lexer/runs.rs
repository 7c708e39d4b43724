//! Finds the commonest tokens with no automaton: a word, a stretch of white space, or one sign.
//!
//! # Problem
//!
//! In an automaton, each such token costs a jump on its first byte and a loop over the others. The
//! processor predicts neither the jump nor the end of the loop.
//!
//! # Idea
//!
//! The lexer has two disjoint sets of bytes, typically those of words and those of white space. The
//! *run* at a byte is the longest stretch from there within that byte's set, or the byte alone if
//! it is in neither. Vector comparisons turn a block of 64 bytes into a mask for each set, and from
//! those comes a mask of the bytes at which runs end. That is kept in a *window*, so each further
//! token in the block takes only a shift and a count of zeros.
//!
//! regc has worked out for which first bytes a run is always a match of one rule. It is the longest
//! match too, unless the next byte is an *extender*: one with which a longer match could go on, as
//! the second `=` of `==`. Each set of extenders has a bit, so that test is one AND. Wherever a run
//! may not be the token, the lexer runs its automaton instead.
//!
//! # Example
//!
//! ```text
//! block      let  ab==c;
//! words      11100110010      (bit 0 is on the left)
//! spaces     00011000000
//! run_ends   00101011111
//! ```
//!
//! At 5, the first bit from there on is bit 6, so the run is `ab`. The `=` after it cannot extend a
//! word, so `ab` is the token. At 7 the run is `=`, but an extender follows, so the automaton
//! decides.
//!
//! # Invariants
//!
//! - A set bit of a window is the end of a run in the input that the window was made from. The
//!   window must be reset when that input changes or grows.
//! - Bit 63 is never set, because the run may go on in the next block. So a run of 64 bytes or more
//!   is left to the automaton.
//! - So is a run that reaches the end of the input. More input therefore never changes a token that
//!   was found here.

/// The extender bit of a first byte whose run may not be one token.
pub const NO_RUN: u8 = 0x80;

/// The bytes of a block, one for each bit of a mask.
const BLOCK: usize = 64;

/// Marking a block costs more than it saves, unless the compiler has vectors for it.
const HAS_VECTORS: bool =
    cfg!(any(target_feature = "sse2", target_feature = "neon", target_feature = "simd128"));

/// The ends of the runs in one block of an input.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)] // A lexer without runs never reads it.
pub struct Window {
    /// The position of the block.
    start: usize,
    /// Bit `n` is set if the byte at `start + n` is the last of its run.
    run_ends: u64,
}

/// A window that knows of no run.
pub const NO_WINDOW: Window = Window { start: 0, run_ends: 0 };

/// Returns the end of the run at `at` if that run is the token, or `None` if the automaton must
/// tell.
///
/// - `members` returns, for each of the two sets, the mask of the bytes of a block that are in it.
/// - `extender_bit` stands for the extenders of the runs that begin with the byte at `at`. It is 0
///   if they have none, and `NO_RUN` if they may not be tokens.
/// - `extender_masks` has, for each byte, the bits of the sets of extenders that it is in.
#[inline(always)]
pub fn token_end(
    window: &mut Window,
    members: impl Fn(&[u8; BLOCK]) -> [u64; 2],
    extender_bit: u8,
    extender_masks: &[u8; 256],
    input: &[u8],
    at: usize,
) -> Option<usize> {
    if extender_bit >= NO_RUN || !HAS_VECTORS {
        return None;
    }
    // A position before the window wraps around, and so is outside it too.
    let offset = at.wrapping_sub(window.start);
    let mut ends_ahead = if offset < BLOCK { window.run_ends >> offset } else { 0 };
    if ends_ahead == 0 {
        ends_ahead = mark_run_ends(members, &input[at..]);
        *window = Window { start: at, run_ends: ends_ahead };
        if ends_ahead == 0 {
            return None;
        }
    }
    let end = at + 1 + ends_ahead.trailing_zeros() as usize;
    let next_byte = *input.get(end)?;
    (extender_masks[next_byte as usize] & extender_bit == 0).then_some(end)
}

/// Returns a bit for each byte in the first block of `rest` that is the last of its run.
#[inline(never)]
fn mark_run_ends(members: impl Fn(&[u8; BLOCK]) -> [u64; 2], rest: &[u8]) -> u64 {
    let mut padded;
    let block = match rest.first_chunk() {
        Some(block) => block,
        None => {
            padded = [0; BLOCK];
            padded[..rest.len()].copy_from_slice(rest);
            &padded
        }
    };
    let [words, spaces] = members(block);
    // A run goes on after a byte if the next byte is in the same set.
    let goes_on = (words & (words >> 1)) | (spaces & (spaces >> 1));
    // What follows the last byte is not known.
    !goes_on & (u64::MAX >> 1)
}
