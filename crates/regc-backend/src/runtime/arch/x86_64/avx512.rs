//! The vector operations for AVX-512, on 64 bytes.
//!
//! This level includes VBMI, whose shuffles look up 64 or 128 entries; VBMI2, which can drop lanes;
//! and GFNI, which multiplies bytes by a matrix of bits. Its sets of lanes are plain `u64`s.

use core::arch::x86_64::*;

use crate::runtime::arch::vector;

/// Proof that the processor has this level. Only `run` makes one.
#[derive(Clone, Copy)]
pub struct Avx512(());

#[inline(always)]
fn load_vector(_: Avx512, bytes: &[u8]) -> __m512i {
    // SAFETY: an `Avx512` proves the instructions, and the slice is cut to the length of the
    // unaligned access.
    unsafe { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) }
}

impl vector::Vector for Avx512 {
    const LANES: usize = 64;
    type Bytes = __m512i;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m512i {
        load_vector(self, bytes)
    }
}

impl vector::Masks for Avx512 {
    type Mask = u64;

    #[inline(always)]
    fn either(self, left: u64, right: u64) -> u64 {
        left | right
    }

    #[inline(always)]
    fn bits(self, mask: u64) -> u64 {
        mask
    }
}

impl vector::Nibbles for Avx512 {
    const LOADS_SOME: bool = true;

    #[inline(always)]
    fn load_some(self, bytes: &[u8], count: usize) -> __m512i {
        // SAFETY: `self` proves the instructions, and only the lanes of the mask are read, which
        // the slice has.
        unsafe {
            _mm512_maskz_loadu_epi8(
                _bzhi_u64(u64::MAX, count.min(64) as u32),
                bytes[..count].as_ptr().cast(),
            )
        }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn keep(self, kept: __m512i, bytes: __m512i, low: &[u8; 16], high: &[u8; 16]) -> __m512i {
        // SAFETY: `self` proves the instructions, and the unaligned loads read the 16 bytes of a
        // table.
        unsafe {
            // A shuffle reads six bits of an index. The tables repeat four times, so the two bits
            // above the nibble do no harm.
            let low = _mm512_broadcast_i32x4(_mm_loadu_si128(low.as_ptr().cast()));
            let high = _mm512_broadcast_i32x4(_mm_loadu_si128(high.as_ptr().cast()));
            let kept = _mm512_and_si512(kept, _mm512_permutexvar_epi8(bytes, low));
            _mm512_and_si512(kept, _mm512_permutexvar_epi8(_mm512_srli_epi16::<4>(bytes), high))
        }
    }

    #[inline(always)]
    fn equal(self, among: u64, bytes: __m512i, byte: u8) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_mask_cmpeq_epi8_mask(among, bytes, self.splat(byte)) }
    }

    #[inline(always)]
    fn nonzero(self, bytes: __m512i) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_test_epi8_mask(bytes, bytes) }
    }
}

impl vector::Digits for Avx512 {
    #[inline(always)]
    fn look_up(self, table: &[u8; 256], rows: u16, bytes: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            // Each shuffle looks up half of the table, and the top bit of a byte picks the half.
            let low = _mm512_permutex2var_epi8(
                load_vector(self, table),
                bytes,
                load_vector(self, &table[64..]),
            );
            let high = match rows {
                ..0x100 => _mm512_setzero_si512(),
                _ => _mm512_permutex2var_epi8(
                    load_vector(self, &table[128..]),
                    bytes,
                    load_vector(self, &table[192..]),
                ),
            };
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high)
        }
    }

    #[inline(always)]
    fn store_numbers(self, digits: __m512i, base: u8, numbers: &mut [u32]) {
        // SAFETY: `self` proves the instructions, and the slice is cut to the length of the
        // unaligned access.
        unsafe {
            // Each multiply-add joins neighbours: digits into pairs, and then pairs into fours.
            let pairs = _mm512_maddubs_epi16(digits, _mm512_set1_epi16(base as i16 | 1 << 8));
            let fours = _mm512_madd_epi16(pairs, _mm512_set1_epi32((base as i32).pow(2) | 1 << 16));
            _mm512_storeu_si512(numbers[..16].as_mut_ptr().cast(), fours);
        }
    }

    #[inline(always)]
    fn is_ascii(self, bytes: __m512i) -> bool {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_movepi8_mask(bytes) == 0 }
    }
}

impl vector::Maps for Avx512 {
    const MAP_SIZE: usize = 64;
    type Map = __m512i;

    #[inline(always)]
    fn map(self, values: &[u8]) -> __m512i {
        load_vector(self, values)
    }

    #[inline(always)]
    fn then(self, first: __m512i, second: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_permutexvar_epi8(first, second) }
    }

    #[inline(always)]
    fn apply(self, map: __m512i, argument: u8) -> u8 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_cvtsi512_si32(self.then(_mm512_set1_epi8(argument as i8), map)) as u8 }
    }
}

impl vector::Compress for Avx512 {
    #[inline(always)]
    fn or(self, left: __m512i, right: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_or_si512(left, right) }
    }

    #[inline(always)]
    fn at_least(self, bytes: __m512i, byte: u8) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_cmpge_epu8_mask(bytes, _mm512_set1_epi8(byte as i8)) }
    }

    #[inline(always)]
    fn common_bits(self, tables: &[u8], indexes: [__m512i; 3]) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let first = _mm512_permutexvar_epi8(indexes[0], load_vector(self, tables));
            let second = _mm512_permutexvar_epi8(indexes[1], load_vector(self, &tables[64..]));
            let third = _mm512_permutexvar_epi8(indexes[2], load_vector(self, &tables[128..]));
            _mm512_and_si512(_mm512_and_si512(first, second), third)
        }
    }

    #[inline(always)]
    fn times_matrix(self, bytes: __m512i, matrix: [u8; 8]) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            _mm512_gf2p8affine_epi64_epi8::<0>(bytes, _mm512_set1_epi64(i64::from_le_bytes(matrix)))
        }
    }

    #[inline(always)]
    fn with_lane(self, bytes: __m512i, lane: usize, byte: u8) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_mask_set1_epi8(bytes, 1 << lane, byte as i8) }
    }

    #[inline(always)]
    fn blend(self, bytes: __m512i, lanes: u64, others: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_mask_mov_epi8(bytes, lanes, others) }
    }

    #[inline(always)]
    fn store_only(self, bytes: __m512i, lanes: u64, out: &mut [u8]) {
        // SAFETY: `self` proves the instructions, and the slice is cut to the length of the
        // unaligned access.
        unsafe {
            let packed = _mm512_maskz_compress_epi8(lanes, bytes);
            _mm512_storeu_si512(out[..64].as_mut_ptr().cast(), packed);
        }
    }
}
