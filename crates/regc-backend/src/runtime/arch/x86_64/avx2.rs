//! The vector operations for AVX2, on 32 bytes.
//!
//! A shuffle of AVX2 looks up 16 entries, in each half of a vector separately. So tables are
//! repeated in both halves, and a map has only 16 states.

use core::arch::x86_64::*;

use crate::runtime::arch::vector;

/// Proof that the processor has this level. Only `run` makes one.
#[derive(Clone, Copy)]
pub struct Avx2(());

#[inline(always)]
fn load_in_both_halves(_: Avx2, table: &[u8]) -> __m256i {
    // SAFETY: an `Avx2` proves the instructions, and the slice is cut to the length of the
    // unaligned access.
    unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(table[..16].as_ptr().cast())) }
}

impl vector::Vector for Avx2 {
    const LANES: usize = 32;
    type Bytes = __m256i;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m256i {
        // SAFETY: `self` proves the instructions, and the slice is cut to the length of the
        // unaligned access.
        unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
    }
}

impl vector::Masks for Avx2 {
    type Mask = __m256i;

    #[inline(always)]
    fn either(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_or_si256(left, right) }
    }

    #[inline(always)]
    fn bits(self, mask: __m256i) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_movemask_epi8(mask) as u32 as u64 }
    }
}

impl vector::Nibbles for Avx2 {
    #[inline(always)]
    fn splat(self, byte: u8) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn keep(self, kept: __m256i, bytes: __m256i, low: &[u8; 16], high: &[u8; 16]) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let nibble_mask = _mm256_set1_epi8(0x0F);
            let low = _mm256_shuffle_epi8(
                load_in_both_halves(self, low),
                _mm256_and_si256(bytes, nibble_mask),
            );
            let shifted = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), nibble_mask);
            let high = _mm256_shuffle_epi8(load_in_both_halves(self, high), shifted);
            _mm256_and_si256(kept, _mm256_and_si256(low, high))
        }
    }

    #[inline(always)]
    fn equal(self, among: __m256i, bytes: __m256i, byte: u8) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_and_si256(among, _mm256_cmpeq_epi8(bytes, self.splat(byte))) }
    }

    #[inline(always)]
    fn nonzero(self, bytes: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_xor_si256(_mm256_cmpeq_epi8(bytes, self.splat(0)), self.splat(0xFF)) }
    }
}

impl vector::Digits for Avx2 {
    #[inline(always)]
    fn look_up(self, table: &[u8; 256], rows: u16, bytes: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let mut values = _mm256_setzero_si256();
            for row in 0..16 {
                if rows >> row & 1 == 1 {
                    // A byte of another row gets its top bit set, for which the shuffle gives 0.
                    let column = _mm256_xor_si256(bytes, _mm256_set1_epi8((row << 4) as i8));
                    let column = _mm256_adds_epu8(column, _mm256_set1_epi8(0x70));
                    let cells =
                        _mm256_shuffle_epi8(load_in_both_halves(self, &table[16 * row..]), column);
                    values = _mm256_or_si256(values, cells);
                }
            }
            values
        }
    }

    #[inline(always)]
    fn store_numbers(self, digits: __m256i, base: u8, numbers: &mut [u32]) {
        // SAFETY: `self` proves the instructions, and the slice is cut to the length of the
        // unaligned access.
        unsafe {
            // Each multiply-add joins neighbours: digits into pairs, and then pairs into fours.
            let pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(base as i16 | 1 << 8));
            let fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32((base as i32).pow(2) | 1 << 16));
            _mm256_storeu_si256(numbers[..8].as_mut_ptr().cast(), fours);
        }
    }

    #[inline(always)]
    fn is_ascii(self, bytes: __m256i) -> bool {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_movemask_epi8(bytes) == 0 }
    }
}

impl vector::Maps for Avx2 {
    const MAP_SIZE: usize = 16;
    type Map = __m128i;

    #[inline(always)]
    fn map(self, values: &[u8]) -> __m128i {
        // SAFETY: `self` proves the instructions, and the slice is cut to the length of the
        // unaligned access.
        unsafe { _mm_loadu_si128(values[..16].as_ptr().cast()) }
    }

    #[inline(always)]
    fn then(self, first: __m128i, second: __m128i) -> __m128i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm_shuffle_epi8(second, first) }
    }

    #[inline(always)]
    fn apply(self, map: __m128i, argument: u8) -> u8 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm_cvtsi128_si32(self.then(_mm_set1_epi8(argument as i8), map)) as u8 }
    }
}
