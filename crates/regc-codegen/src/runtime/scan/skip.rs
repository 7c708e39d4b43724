//! Skips through a state's loop on itself, a word at a time. The end of a short run is found
//! without a branch that could be mispredicted. A lexer also marks whole blocks.

use crate::runtime::common::swar;

/// Advances over bytes that are in `ranges` (`inside`) or are not (`!inside`). It may stop early.
/// `LONG` says that runs are often longer than a word of a text.
#[inline(always)]
pub fn over<const LONG: bool>(
    inside: bool,
    ranges: &[(u8, u8)],
    input: &[u8],
    mut at: usize,
) -> usize {
    let very_long = at + 128;
    while let Some(block) = input.get(at..at + 16) {
        let (Some(near), Some(far)) = (block.first_chunk(), block.last_chunk()) else { break };
        if !LONG {
            return at + stops(inside, ranges, near).trailing_zeros() as usize / 8;
        }
        let stops =
            u128::from(stops(inside, ranges, near)) | u128::from(stops(inside, ranges, far)) << 64;
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 16;
        if !inside && at == very_long {
            while input.get(at..at + 64).is_some_and(|block| lacks(ranges, block)) {
                at += 64;
            }
        }
    }
    at
}

/// Whether no byte of `block` is in `ranges`. The compiler makes vectors of the loops.
#[inline(always)]
fn lacks(ranges: &[(u8, u8)], block: &[u8]) -> bool {
    let mut found = 0;
    for &range in ranges {
        for &byte in block {
            found |= u8::from(has(range, byte));
        }
    }
    found == 0
}

#[inline(always)]
fn has(range: (u8, u8), byte: u8) -> bool {
    let (case, (low, high)) =
        if range == swar::LETTERS { (0x20, (b'a', b'z')) } else { (0, range) };
    (byte | case).wrapping_sub(low) <= high - low
}

/// A word whose lowest bit is in the first byte that ends the run.
#[inline(always)]
fn stops(inside: bool, ranges: &[(u8, u8)], bytes: &[u8; 8]) -> u64 {
    match (inside, ranges) {
        (true, &[(low, high)]) if low == high => {
            u64::from_le_bytes(*bytes) ^ u64::from_le_bytes([low; 8])
        }
        (true, _) => swar::within(ranges, bytes) ^ swar::TOPS,
        (false, _) => swar::first_within(ranges, bytes),
    }
}

/// A bit for each byte of `block` that is in one of `ranges`. The compiler makes vectors of the loops.
#[inline(always)]
pub fn members(mut ranges: &[(u8, u8)], block: &[u8; 64]) -> u64 {
    let mut flags = [0; 64];
    while let [range, rest @ ..] = ranges {
        let mut at = 0;
        while at < 64 {
            flags[at] |= u8::from(has(*range, block[at]));
            at += 1;
        }
        ranges = rest;
    }
    flags.chunks_exact(8).rfold(0, |all, flags| {
        let word = flags.first_chunk().map_or(0, |&flags| u64::from_le_bytes(flags));
        all << 8 | word.wrapping_mul(0x0102_0408_1020_4080) >> 56
    })
}
