//! Skips through a state's loop on itself with SSE2, which the target is known to have.

use core::arch::x86_64::*;

use super::swar;

/// Advances over bytes that are in `ranges` (`inside`) or are not (`!inside`). It may stop early.
/// `LONG` says that runs are often longer than a word of a text.
#[inline(always)]
pub fn over<const LONG: bool>(
    inside: bool,
    ranges: &[(u8, u8)],
    input: &[u8],
    mut at: usize,
) -> usize {
    // Below this, 32 bytes are left.
    let limit = input.len().saturating_sub(31);
    while at < limit {
        let stops = |offset: usize| {
            // SAFETY: 32 bytes are left at `at`, and this is called with 0 and 16.
            stops(inside, ranges, unsafe { &*input.as_ptr().add(at + offset).cast() })
        };
        if !LONG {
            return at + (stops(0) | 1 << 16).trailing_zeros() as usize;
        }
        let stops = stops(0) | stops(16) << 16;
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 32;
    }
    at
}

/// A bit for each byte that ends the run.
#[inline(always)]
fn stops(inside: bool, ranges: &[(u8, u8)], block: &[u8; 16]) -> u32 {
    // SAFETY: this module is compiled only where SSE2 is enabled. `block` is 16 bytes long, and
    // the load needs no alignment.
    let within = unsafe {
        let bytes = _mm_loadu_si128(block.as_ptr().cast());
        let mut within = _mm_setzero_si128();
        for &(low, high) in ranges {
            let (bytes, low, high) = match (low, high) {
                swar::LETTERS => (_mm_or_si128(bytes, _mm_set1_epi8(0x20)), b'a', b'z'),
                _ => (bytes, low, high),
            };
            let offset = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
            within = _mm_or_si128(
                within,
                _mm_cmpeq_epi8(_mm_min_epu8(offset, _mm_set1_epi8((high - low) as i8)), offset),
            );
        }
        _mm_movemask_epi8(within) as u32
    };
    if inside { within ^ 0xFFFF } else { within }
}
