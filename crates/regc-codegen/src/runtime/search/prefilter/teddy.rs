//! Teddy: a vector filter that tests a few bytes at fixed offsets against up to eight alternatives.
//!
//! Each alternative is a bit. Two shuffles look up the halves of a byte and give the alternatives
//! that allow it, and a position is a candidate if one alternative passes every probe.

use crate::runtime::arch::vector;

/// The bytes that a match can have at some offsets.
pub trait Teddy {
    /// The largest offset and the smallest.
    const OFFSETS: (usize, usize);
    /// The offsets at which every alternative has one byte, with that byte.
    const BYTES: &'static [(usize, u8)];
    /// The others, with the alternatives that allow each low half and each high half.
    const HALVES: &'static [(usize, [u8; 16], [u8; 16])];
}

/// The lanes that pass, where `load` gives the bytes at an offset.
#[inline(always)]
fn passing<T: Teddy, V: vector::Nibbles>(vector: V, load: impl Fn(usize) -> V::Bytes) -> V::Mask {
    let (mut alive, mut halves) = (vector.splat(0xFF), T::HALVES);
    while let [(offset, low, high), rest @ ..] = halves {
        (alive, halves) = (vector.keep(alive, load(*offset), low, high), rest);
    }
    let (mut lanes, mut bytes) = (vector.nonzero(alive), T::BYTES);
    while let [(offset, byte), rest @ ..] = bytes {
        (lanes, bytes) = (vector.equal(lanes, load(*offset), *byte), rest);
    }
    lanes
}

/// Those of the first positions of `window` that pass.
#[inline(always)]
fn in_window<T: Teddy, V: vector::Nibbles>(vector: V, window: &[u8]) -> V::Mask {
    passing::<T, V>(
        vector,
        #[inline(always)]
        |offset| vector.load(&window[offset..]),
    )
}

/// A bit for each position that passes, of those from `at` on that a vector holds.
#[inline(always)]
fn hits_at<T: Teddy, V: vector::Nibbles>(vector: V, input: &[u8], at: usize) -> u64 {
    let reach = T::OFFSETS.0;
    if V::LOADS_SOME {
        let count = (input.len() - reach - at).min(V::LANES);
        let window = &input[at..][..reach + count];
        let lanes = passing::<T, V>(
            vector,
            #[inline(always)]
            |offset| vector.load_some(&window[offset..], count),
        );
        return vector.bits(lanes) & u64::MAX >> (64 - count);
    }
    let start = at.min(input.len() - reach - V::LANES);
    vector.bits(in_window::<T, V>(vector, &input[start..][..reach + V::LANES])) >> (at - start)
}

/// The first candidate from `at` on, in an input that holds the largest offset and the least load.
#[inline(always)]
pub fn find<T: Teddy, V: vector::Nibbles>(vector: V, input: &[u8], mut at: usize) -> Option<usize> {
    let (reach, aligned) = T::OFFSETS;
    let end = input.len().checked_sub(reach)?;
    while at < end {
        let hits = hits_at::<T, V>(vector, input, at);
        if hits != 0 {
            return Some(at + hits.trailing_zeros() as usize);
        }
        at += V::LANES;
        if at + 3 * V::LANES >= end {
            continue;
        }
        // From here on, the loads of one probe straddle no cache line.
        let mut rest = &input[at - (input.as_ptr() as usize + at + aligned) % V::LANES..];
        while let Some(window) = rest.get(..reach + 2 * V::LANES) {
            let near = in_window::<T, V>(vector, window);
            let far = in_window::<T, V>(vector, &window[V::LANES..]);
            if vector.any(vector.either(near, far)) {
                let offset = match vector.bits(near) {
                    0 => V::LANES + vector.bits(far).trailing_zeros() as usize,
                    near => near.trailing_zeros() as usize,
                };
                return Some(input.len() - rest.len() + offset);
            }
            rest = &rest[2 * V::LANES..];
        }
        at = at.max(input.len() - rest.len());
    }
    None
}
