//! Skips through a state's loop on itself with SSE2, which the target is known to have.

use core::arch::x86_64::*;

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
        // SAFETY: this module is compiled only where SSE2 is enabled. `block` is 16 bytes long,
        // and the load needs no alignment.
        let within = unsafe {
            let bytes = _mm_loadu_si128(block.as_ptr().cast());
            let mut within = _mm_setzero_si128();
            for (low, high) in ranges {
                let offset = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
                let hit =
                    _mm_cmpeq_epi8(_mm_min_epu8(offset, _mm_set1_epi8((high - low) as i8)), offset);
                within = _mm_or_si128(within, hit);
            }
            _mm_movemask_epi8(within) as u16
        };
        let stops = if inside { !within } else { within };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
    }
    at
}
