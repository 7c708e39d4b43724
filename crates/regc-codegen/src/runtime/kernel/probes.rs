//! A filter that tests a few bytes at fixed offsets, in a form that the compiler vectorizes.

use super::skip::within;

const BLOCK: usize = 32;

/// The bytes that a match can have at some offsets.
pub trait Probes {
    /// Each offset with its byte ranges, the largest offset last.
    const PROBES: &'static [(usize, &'static [(u8, u8)])];
}

/// The first position from `at` on that passes every probe.
#[inline(always)]
pub fn find<P: Probes>(input: &[u8], mut at: usize) -> Option<usize> {
    let reach = P::PROBES.last().map_or(0, |probe| probe.0);
    while let Some(window) = input.get(at..at + reach + BLOCK) {
        let mut hits = [0xFFu8; BLOCK];
        for &(offset, ranges) in P::PROBES {
            for (hit, &byte) in hits.iter_mut().zip(&window[offset..][..BLOCK]) {
                *hit &= if within(ranges, byte) { 0xFF } else { 0 };
            }
        }
        if hits.iter().fold(false, |any, &hit| any | (hit != 0)) {
            let [low, high] =
                [0, 1].map(|half| u128::from_le_bytes(hits.as_chunks().0[half]).trailing_zeros());
            return Some(at + (if low < 128 { low } else { low + high }) as usize / 8);
        }
        at += BLOCK;
    }
    let passes =
        |at: &usize| P::PROBES.iter().all(|&(offset, ranges)| within(ranges, input[at + offset]));
    (at..input.len().saturating_sub(reach)).find(passes)
}
