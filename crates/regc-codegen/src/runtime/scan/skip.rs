//! Skips through a state's loop on itself, a word at a time. The end of a short run is found
//! without a branch that could be mispredicted.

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
    }
    at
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
