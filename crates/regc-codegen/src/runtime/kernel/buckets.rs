//! A vector filter that tests a few bytes at fixed offsets against up to eight alternatives.
//!
//! Each alternative is a bit. Two shuffles look up the halves of a byte and give the alternatives
//! that allow it, and a position is a candidate if one alternative passes every probe.

use core::arch::x86_64::*;

use super::{cpu, gate};

/// What the byte at an offset must be.
#[derive(Clone, Copy)]
pub enum Test {
    /// This byte, for every alternative.
    Byte(u8),
    /// The alternatives that allow each low half, and those that allow each high half.
    Halves([u8; 16], [u8; 16]),
}

/// The bytes that a match can have at some offsets.
pub trait Buckets {
    /// Each offset with its test, the largest offset last.
    const PROBES: &'static [(usize, Test)];
    /// A probe that so seldom passes that the others wait for it.
    const GATE: Option<usize>;
    /// The largest offset.
    const REACH: usize = Self::PROBES[Self::PROBES.len() - 1].0;
}

/// The first candidate from `at` on. `fallback` serves short inputs and older processors.
#[inline(always)]
pub fn find<B: Buckets>(
    max_level: u8,
    fallback: impl Fn(usize) -> Option<usize>,
    input: &[u8],
    at: usize,
) -> Option<usize> {
    match cpu::level().min(max_level) {
        // SAFETY: the processor has the features of the AVX-512 level.
        cpu::AVX512 if input.len() >= B::REACH + 64 => unsafe { find_avx512::<B>(input, at) },
        // SAFETY: the processor has the features of the AVX2 level, which the AVX-512 level includes.
        cpu::AVX2.. if input.len() >= B::REACH + 32 => unsafe { find_avx2::<B>(input, at) },
        _ => fallback(at),
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
fn find_avx2<B: Buckets>(input: &[u8], at: usize) -> Option<usize> {
    let spread = |table: &[u8; 16]| {
        // SAFETY: `table` is 16 bytes long, and the load needs no alignment.
        _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(table.as_ptr().cast()) })
    };
    walk::<B, 32>(input, at, |window, probes| {
        let mut alive = _mm256_set1_epi8(-1);
        for (offset, test) in probes {
            // SAFETY: the slice is 32 bytes long, and the load needs no alignment.
            let bytes = unsafe { _mm256_loadu_si256(window[*offset..][..32].as_ptr().cast()) };
            let half = |bytes| _mm256_and_si256(bytes, _mm256_set1_epi8(0x0F));
            let allowed = match test {
                Test::Byte(byte) => _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(*byte as i8)),
                Test::Halves(low, high) => _mm256_and_si256(
                    _mm256_shuffle_epi8(spread(low), half(bytes)),
                    _mm256_shuffle_epi8(spread(high), half(_mm256_srli_epi16::<4>(bytes))),
                ),
            };
            alive = _mm256_and_si256(alive, allowed);
        }
        u64::from(!(_mm256_movemask_epi8(_mm256_cmpeq_epi8(alive, _mm256_setzero_si256())) as u32))
    })
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi1,bmi2")]
fn find_avx512<B: Buckets>(input: &[u8], at: usize) -> Option<usize> {
    let spread = |table: &[u8; 16]| {
        // SAFETY: `table` is 16 bytes long, and the load needs no alignment.
        _mm512_broadcast_i32x4(unsafe { _mm_loadu_si128(table.as_ptr().cast()) })
    };
    walk::<B, 64>(input, at, |window, probes| {
        let (mut alive, mut equal) = (_mm512_set1_epi8(-1), u64::MAX);
        for (offset, test) in probes {
            // SAFETY: the slice is 64 bytes long, and the load needs no alignment.
            let bytes = unsafe { _mm512_loadu_si512(window[*offset..][..64].as_ptr().cast()) };
            match test {
                Test::Byte(byte) => {
                    equal &= _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(*byte as i8))
                }
                // The tables repeat four times, so the two further bits that this shuffle reads do no harm.
                Test::Halves(low, high) => {
                    alive = _mm512_and_si512(alive, _mm512_permutexvar_epi8(bytes, spread(low)));
                    alive = _mm512_and_si512(
                        alive,
                        _mm512_permutexvar_epi8(_mm512_srli_epi16::<4>(bytes), spread(high)),
                    );
                }
            }
        }
        equal & _mm512_test_epi8_mask(alive, alive)
    })
}

/// Calls `hits` on windows for `WIDTH` positions each. The input holds at least one window.
#[inline(always)]
fn walk<B: Buckets, const WIDTH: usize>(
    input: &[u8],
    mut at: usize,
    hits: impl Fn(&[u8], &[(usize, Test)]) -> u64,
) -> Option<usize> {
    let length = B::REACH + WIDTH;
    let rarest = &B::PROBES[B::GATE.unwrap_or(0)..][..1];
    let (may_hit, hits) =
        (|window: &[u8]| hits(window, rarest), |window: &[u8]| hits(window, B::PROBES));
    let first = |at: usize, hits: u64| (hits != 0).then(|| at + hits.trailing_zeros() as usize);
    if let Some(window) = input.get(at..at + length) {
        if let Some(found) = first(at, hits(window)) {
            return Some(found);
        }
        // From here on, the loads of one probe straddle no cache line.
        at += WIDTH - (window.as_ptr() as usize + rarest[0].0) % WIDTH;
    }
    let rest = gate::skip(
        B::GATE.and(Some(
            #[inline(always)]
            |window: &[u8]| may_hit(&window[..length]) | may_hit(&window[WIDTH..]) != 0,
        )),
        #[inline(always)]
        |window: &[u8]| hits(&window[..length]) | hits(&window[WIDTH..]) != 0,
        (2 * WIDTH, B::REACH),
        input.get(at..)?,
    );
    at = input.len() - rest.len();
    if let Some(window) = rest.get(..length + WIDTH) {
        return first(at, hits(&window[..length])).or(first(at + WIDTH, hits(&window[WIDTH..])));
    }
    let last = input.len() - length;
    while at < last + WIDTH {
        let start = at.min(last);
        if let Some(found) = first(at, hits(&input[start..][..length]) >> (at - start)) {
            return Some(found);
        }
        at = start + WIDTH;
    }
    None
}
