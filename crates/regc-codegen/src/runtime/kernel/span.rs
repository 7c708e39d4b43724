//! Short inputs that are one byte and then a run from one set, as identifiers are. The answer then
//! follows from the length, and the bytes are tested all at once, in a way that the compiler
//! vectorizes.

use core::ops::RangeInclusive;

/// The length of the longest input.
pub const SHORT: usize = 128;
/// The pieces of four bytes in a block, and its bytes.
const PIECES: usize = 8;
const BLOCK: usize = 4 * PIECES;

/// Whether each byte is in one of `ranges`.
pub const fn members(mut ranges: &[(u8, u8)]) -> [bool; 256] {
    let mut members = [false; 256];
    while let [(low, high), rest @ ..] = ranges {
        let mut byte = *low as usize;
        while byte <= *high as usize {
            members[byte] = true;
            byte += 1;
        }
        ranges = rest;
    }
    members
}

/// Whether `input` has one of the `lengths`, a first byte of `first`, and then bytes in the ranges
/// `rest`. `None` if it is empty, not `SHORT` or not ASCII.
#[inline(always)]
pub fn accepts(
    lengths: RangeInclusive<usize>,
    first: &[bool; 256],
    rest: &[(u8, u8)],
    input: &[u8],
) -> Option<bool> {
    let [head @ ..0x80, tail @ ..] = input else { return None };
    let mut found = (first[*head as usize] & lengths.contains(&input.len()), 0);
    match tail.len() {
        length @ 4..=BLOCK => {
            // Pieces that overlap make one block of any of these lengths, without a branch.
            let mut pieces = [[0; 4]; PIECES];
            for (number, piece) in pieces.iter_mut().enumerate() {
                *piece = *tail[(4 * number).min(length - 4)..].first_chunk()?;
            }
            test(rest, &pieces, &mut found);
        }
        0 => {}
        length @ ..4 => {
            let piece = [tail[0], tail[0], tail[length / 2], tail[length - 1]];
            test(rest, &[piece], &mut found);
        }
        SHORT.. => return None,
        length => {
            for number in 0..length.div_ceil(BLOCK) {
                let block = &tail[(BLOCK * number).min(length - BLOCK)..];
                test::<PIECES>(rest, block.as_chunks().0.first_chunk()?, &mut found);
            }
        }
    }
    let (passes, bits) = found;
    (bits & 0x8080_8080 == 0).then_some(passes)
}

/// Clears `passes` if a byte of `pieces` is outside `ranges`, and adds the pieces to `bits`.
#[inline(always)]
fn test<const COUNT: usize>(
    ranges: &[(u8, u8)],
    pieces: &[[u8; 4]; COUNT],
    (passes, bits): &mut (bool, u32),
) {
    let is_member = |byte: u8| {
        ranges.iter().fold(false, |any, &(low, high)| any | (byte.wrapping_sub(low) <= high - low))
    };
    *passes &= pieces.as_flattened().iter().fold(true, |all, &byte| all & is_member(byte));
    *bits |= pieces.iter().fold(0, |any, &piece| any | u32::from_ne_bytes(piece));
}
