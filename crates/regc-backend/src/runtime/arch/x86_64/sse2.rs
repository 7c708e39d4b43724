//! The vector operations for SSE2, on 16 bytes. It has no shuffle of bytes, so it only compares.
//!
//! This module is compiled only for targets that have SSE2, so nothing needs to be detected.

use core::arch::x86_64::*;

use crate::runtime::arch::vector;

/// The type that has these operations. The target guarantees them, so anyone may make a value.
#[derive(Clone, Copy)]
pub struct Sse2;

impl vector::Vector for Sse2 {
    const LANES: usize = 16;
    type Bytes = __m128i;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m128i {
        // SAFETY: the target has SSE2, and the slice is cut to the length of the unaligned access.
        unsafe { _mm_loadu_si128(bytes[..16].as_ptr().cast()) }
    }
}

impl vector::Masks for Sse2 {
    type Mask = __m128i;

    #[inline(always)]
    fn either(self, left: __m128i, right: __m128i) -> __m128i {
        // SAFETY: the target has SSE2.
        unsafe { _mm_or_si128(left, right) }
    }

    #[inline(always)]
    fn bits(self, mask: __m128i) -> u64 {
        // SAFETY: the target has SSE2.
        unsafe { _mm_movemask_epi8(mask) as u64 }
    }
}

impl vector::Ranges for Sse2 {
    #[inline(always)]
    fn with_bits(self, bytes: __m128i, bits: u8) -> __m128i {
        // SAFETY: the target has SSE2.
        unsafe { _mm_or_si128(bytes, _mm_set1_epi8(bits as i8)) }
    }

    #[inline(always)]
    fn within(self, bytes: __m128i, low: u8, high: u8) -> __m128i {
        // SAFETY: the target has SSE2.
        unsafe {
            // SSE2 cannot compare unsigned bytes for order, but `a <= b` is `min(a, b) == a`.
            let offset = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
            let clamped = _mm_min_epu8(offset, _mm_set1_epi8((high - low) as i8));
            _mm_cmpeq_epi8(clamped, offset)
        }
    }
}
