//! Finds the commonest tokens with no automaton: a word, a stretch of white space, or one sign.
//!
//! The ends of such runs are found for 64 bytes at once, and the first byte of a run tells its token.
//! In the automaton, each of them costs a jump and a loop that are hard to predict.

/// The hazard of a byte whose run may not be one token.
pub const NO_RUN: u8 = 0x80;

/// Marking a block costs more than it saves, unless the compiler has vectors for it.
const IS_WORTH_IT: bool =
    cfg!(any(target_feature = "sse2", target_feature = "neon", target_feature = "simd128"));

/// The ends of the runs in a block of one input.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)]
pub struct Window {
    start: usize,
    /// A bit for each byte that is the last of its run.
    lasts: u64,
}

/// One that holds nothing.
pub const NO_WINDOW: Window = Window { start: 0, lasts: 0 };

/// The end of the token at `at`, if that is its run. It is unless the next byte has the run's `hazard`
/// among its `threats`. `members` marks the bytes of a block that are in each of two sets.
#[inline(always)]
pub fn token_end(
    window: &mut Window,
    members: impl Fn(&[u8; 64]) -> [u64; 2],
    (hazard, threats): (u8, &[u8; 256]),
    input: &[u8],
    at: usize,
) -> Option<usize> {
    if hazard >= NO_RUN || !IS_WORTH_IT {
        return None;
    }
    let offset = at.wrapping_sub(window.start);
    let mut lasts = if offset < 64 { window.lasts >> offset } else { 0 };
    if lasts == 0 {
        *window = Window { start: at, lasts: lasts_in(members, &input[at..]) };
        lasts = Some(window.lasts).filter(|&lasts| lasts != 0)?;
    }
    let end = at + 1 + lasts.trailing_zeros() as usize;
    (threats[*input.get(end)? as usize] & hazard == 0).then_some(end)
}

#[inline(never)]
fn lasts_in(members: impl Fn(&[u8; 64]) -> [u64; 2], rest: &[u8]) -> u64 {
    let mut padded;
    let [words, spaces] = members(match rest.first_chunk() {
        Some(block) => block,
        None => {
            padded = [0; 64];
            padded[..rest.len()].copy_from_slice(rest);
            &padded
        }
    });
    // What follows the last byte is not known.
    !((words & (words >> 1)) | (spaces & (spaces >> 1))) & (u64::MAX >> 1)
}
