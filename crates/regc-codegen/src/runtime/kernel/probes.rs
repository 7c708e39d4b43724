//! A filter that tests a few bytes at fixed offsets. The compiler vectorizes the test of a whole
//! block, and a hit is then found a word at a time.

use super::swar;

const BLOCK: usize = 64;

/// The bytes that a match can have at some offsets.
pub trait Probes {
    /// Each offset with its byte ranges, the largest offset last.
    const PROBES: &'static [(usize, &'static [(u8, u8)])];
    /// The largest offset.
    const REACH: usize = Self::PROBES[Self::PROBES.len() - 1].0;
}

/// The first position from `at` on that passes every probe.
#[inline(never)]
pub fn find<P: Probes>(input: &[u8], mut at: usize) -> Option<usize> {
    while let Some(window) = input.get(at..at + P::REACH + BLOCK) {
        if (0..BLOCK).fold(u8::MAX, |least, at| least.min(distance::<P>(window, at))) == 0 {
            return Some(at + locate::<P>(window));
        }
        at += BLOCK;
    }
    (at..input.len().saturating_sub(P::REACH)).find(|&at| distance::<P>(input, at) == 0)
}

/// Zero if `at` passes. Arithmetic is vectorized more surely than comparisons are.
#[inline(always)]
fn distance<P: Probes>(input: &[u8], at: usize) -> u8 {
    P::PROBES.iter().fold(0, |all, &(offset, ranges)| {
        let from = |&(low, high): &(u8, u8)| {
            input[at + offset].wrapping_sub(low).saturating_sub(high - low)
        };
        all | ranges.iter().fold(u8::MAX, |least, range| least.min(from(range)))
    })
}

/// The first position of a block that passes, given that one does.
#[inline(never)]
fn locate<P: Probes>(window: &[u8]) -> usize {
    let (window, mut distances) = (&window[..P::REACH + BLOCK], [0; BLOCK]);
    for (at, slot) in distances.iter_mut().enumerate() {
        *slot = distance::<P>(window, at);
    }
    let words = distances.as_chunks().0.iter().enumerate();
    // The product gathers the top bits in its highest byte.
    let bits = words.map(|(word, bytes)| {
        swar::within(&[(0, 0)], bytes).wrapping_mul(0x0002_0408_1020_4081) >> 56 << (8 * word)
    });
    bits.fold(0, |all, bits| all | bits).trailing_zeros() as usize
}
