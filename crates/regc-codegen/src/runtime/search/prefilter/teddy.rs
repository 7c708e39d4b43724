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

/// A bit for each of the first positions of `window` that passes.
#[inline(always)]
fn passing<T: Teddy, V: vector::Nibbles>(vector: V, window: &[u8]) -> u64 {
    let (mut alive, mut equal) = (vector.splat(0xFF), u64::MAX);
    let (mut bytes, mut halves) = (T::BYTES, T::HALVES);
    while let [(offset, byte), rest @ ..] = bytes {
        (equal, bytes) = (equal & vector.equal(vector.load(&window[*offset..]), *byte), rest);
    }
    while let [(offset, low, high), rest @ ..] = halves {
        (alive, halves) = (vector.keep(alive, vector.load(&window[*offset..]), low, high), rest);
    }
    equal & vector.nonzero(alive)
}

/// The first candidate from `at` on, in an input that holds a vector and the largest offset.
#[inline(always)]
pub fn find<T: Teddy, V: vector::Nibbles>(vector: V, input: &[u8], mut at: usize) -> Option<usize> {
    let (reach, aligned) = T::OFFSETS;
    let last = input.len() - (reach + V::LANES);
    while at < last + V::LANES {
        let start = at.min(last);
        let hits = passing::<T, V>(vector, &input[start..][..reach + V::LANES]) >> (at - start);
        if hits != 0 {
            return Some(at + hits.trailing_zeros() as usize);
        }
        at = start + V::LANES;
        if at >= last {
            continue;
        }
        // From here on, the loads of one probe straddle no cache line.
        let mut rest = &input[at - (input.as_ptr() as usize + at + aligned) % V::LANES..];
        while let Some(window) = rest.get(..reach + 2 * V::LANES) {
            let (near, far) =
                (passing::<T, V>(vector, window), passing::<T, V>(vector, &window[V::LANES..]));
            if near | far != 0 {
                let offset = if near != 0 {
                    near.trailing_zeros() as usize
                } else {
                    V::LANES + far.trailing_zeros() as usize
                };
                return Some(input.len() - rest.len() + offset);
            }
            rest = &rest[2 * V::LANES..];
        }
        at = at.max(input.len() - rest.len());
    }
    None
}
