//! Teddy: a vector prefilter that tests a few bytes at fixed offsets, for eight buckets of
//! alternatives at once. The technique comes from Hyperscan.
//!
//! # Problem
//!
//! A vector comparison tests for one byte. A pattern with alternatives allows several at each
//! offset, and only in certain combinations.
//!
//! # Idea
//!
//! Each bucket is one bit of a byte. A shuffle instruction looks up each lane of a vector in a
//! table of 16 bytes. One shuffle on the low nibbles and one on the high nibbles, ANDed, give the
//! buckets that allow each byte. A position passes if some bucket survives the probes at all
//! offsets. An offset at which every alternative has the same byte needs only a comparison.
//!
//! # Example
//!
//! ```text
//! bucket 0 is "ab", and bucket 1 is "cd"
//!
//! input                   a    d    c    d
//! buckets at offset 0     01   00   10   00
//! buckets at offset 1     10   00   10            from the byte after each
//! both                    00   00   10            position 2 is the hit
//! ```
//!
//! # Invariants
//!
//! The caller ensures that the input has `MAX_OFFSET` bytes more than the smallest load of the
//! level. No load reaches beyond the input: the last one is masked, or overlaps the one before.

use crate::runtime::arch::vector;

/// The bytes that a match can have at some offsets.
pub trait Teddy {
    /// The largest offset of a probe.
    const MAX_OFFSET: usize;
    /// The offset of the probe whose loads are to be aligned.
    const ALIGNED_OFFSET: usize;
    /// The probes for the offsets at which every alternative has the same byte.
    const BYTES: &'static [ByteProbe];
    /// The probes for the other offsets.
    const NIBBLES: &'static [NibbleProbe];
}

/// The test that the byte at `offset` is `byte`.
#[allow(dead_code)] // A pattern may have no such probe.
pub struct ByteProbe {
    /// The distance from the position that is tested.
    pub offset: usize,
    /// The one byte that passes.
    pub byte: u8,
}

/// The look-up of the buckets that allow the byte at `offset`.
#[allow(dead_code)] // A pattern may have no such probe.
pub struct NibbleProbe {
    /// The distance from the position that is tested.
    pub offset: usize,
    /// The buckets that allow each low nibble.
    pub low: [u8; 16],
    /// The buckets that allow each high nibble.
    pub high: [u8; 16],
}

/// Returns the first position from `at` on that passes.
#[inline(always)]
pub fn find<T: Teddy, V: vector::Nibbles>(vector: V, input: &[u8], mut at: usize) -> Option<usize> {
    let end = input.len().checked_sub(T::MAX_OFFSET)?;
    while at < end {
        // One vector is tested by itself, which is all that a near hit or a short input needs.
        let hits = hits_at::<T, V>(vector, input, at);
        if hits != 0 {
            return Some(at + hits.trailing_zeros() as usize);
        }
        at += V::LANES;
        if at + 3 * V::LANES >= end {
            continue;
        }
        // The main loop takes two vectors to a branch. It begins a little earlier, where the loads
        // of one probe straddle no cache line.
        let misalignment = (input.as_ptr() as usize + at + T::ALIGNED_OFFSET) % V::LANES;
        let mut rest = &input[at - misalignment..];
        while let Some(window) = rest.get(..T::MAX_OFFSET + 2 * V::LANES) {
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

/// Returns a bit for each position that passes, of those from `at` on that one vector holds.
#[inline(always)]
fn hits_at<T: Teddy, V: vector::Nibbles>(vector: V, input: &[u8], at: usize) -> u64 {
    if V::LOADS_SOME {
        let count = (input.len() - T::MAX_OFFSET - at).min(V::LANES);
        let window = &input[at..][..T::MAX_OFFSET + count];
        let lanes = passing::<T, V>(
            vector,
            #[inline(always)]
            |offset| vector.load_some(&window[offset..], count),
        );
        return vector.bits(lanes) & u64::MAX >> (64 - count);
    }
    // Near the end, the vector begins before `at`, and the bits of those lanes are shifted out.
    let start = at.min(input.len() - T::MAX_OFFSET - V::LANES);
    let window = &input[start..][..T::MAX_OFFSET + V::LANES];
    vector.bits(in_window::<T, V>(vector, window)) >> (at - start)
}

/// Returns the lanes that pass, for the first positions of `window`.
#[inline(always)]
fn in_window<T: Teddy, V: vector::Nibbles>(vector: V, window: &[u8]) -> V::Mask {
    passing::<T, V>(
        vector,
        #[inline(always)]
        |offset| vector.load(&window[offset..]),
    )
}

/// Returns the lanes that pass every probe. `load` gives the bytes at an offset from the lanes.
#[inline(always)]
fn passing<T: Teddy, V: vector::Nibbles>(vector: V, load: impl Fn(usize) -> V::Bytes) -> V::Mask {
    let mut buckets = vector.splat(0xFF);
    let mut nibble_probes = T::NIBBLES;
    while let [probe, rest @ ..] = nibble_probes {
        buckets = vector.keep(buckets, load(probe.offset), &probe.low, &probe.high);
        nibble_probes = rest;
    }
    let mut lanes = vector.nonzero(buckets);
    let mut byte_probes = T::BYTES;
    while let [probe, rest @ ..] = byte_probes {
        lanes = vector.equal(lanes, load(probe.offset), probe.byte);
        byte_probes = rest;
    }
    lanes
}
