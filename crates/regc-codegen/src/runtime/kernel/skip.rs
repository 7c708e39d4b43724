//! Skips through a state's loop on itself, sixteen bytes at a time. The compiler turns the test
//! into vector instructions, and the end of the run is found without a branch for each byte.

/// Whether `byte` is in one of `ranges`.
#[inline(always)]
pub fn within(ranges: &[(u8, u8)], byte: u8) -> bool {
    ranges.iter().fold(false, |found, &(low, high)| found | (byte.wrapping_sub(low) <= high - low))
}

/// Advances over bytes that are in `ranges` (`inside`) or are not (`!inside`). It may stop early
/// near the end of the input.
#[inline(always)]
pub fn over<const N: usize>(
    inside: bool,
    ranges: [(u8, u8); N],
    input: &[u8],
    mut at: usize,
) -> usize {
    while let Some(block) = input.get(at..).and_then(<[u8]>::first_chunk::<16>) {
        let mut stops = [0u8; 16];
        for (stop, &byte) in stops.iter_mut().zip(block) {
            *stop = if within(&ranges, byte) == inside { 0 } else { 0xFF };
        }
        let stops = u128::from_le_bytes(stops);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 16;
    }
    at
}
