//! The vector operations for NEON, on 16 bytes.
//!
//! This module is compiled only for targets that have NEON, so nothing needs to be detected.

use core::arch::aarch64::*;

use crate::runtime::arch::vector;

/// The type that has these operations. The target guarantees them, so anyone may make a value.
#[derive(Clone, Copy)]
pub struct Neon;

#[inline(always)]
fn load_vector(bytes: &[u8]) -> uint8x16_t {
    // SAFETY: the target has NEON, and the slice is cut to the length of the access.
    unsafe { vld1q_u8(bytes[..16].as_ptr()) }
}

impl vector::Vector for Neon {
    const LANES: usize = 16;
    type Bytes = uint8x16_t;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> uint8x16_t {
        load_vector(bytes)
    }
}

impl vector::Masks for Neon {
    type Mask = uint8x16_t;

    #[inline(always)]
    fn either(self, left: uint8x16_t, right: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vorrq_u8(left, right) }
    }

    #[inline(always)]
    fn bits(self, mask: uint8x16_t) -> u64 {
        // SAFETY: the target has NEON.
        unsafe {
            // NEON cannot gather a bit from each lane. So each lane keeps the bit for its place in
            // its half, the halves are interleaved as eight numbers of 16 bits, and those are
            // summed.
            let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let weighed = vandq_u8(mask, weights);
            u64::from(vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(
                weighed,
                vextq_u8::<8>(weighed, weighed),
            ))))
        }
    }
}

impl vector::Ranges for Neon {
    #[inline(always)]
    fn with_bits(self, bytes: uint8x16_t, bits: u8) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vorrq_u8(bytes, vdupq_n_u8(bits)) }
    }

    #[inline(always)]
    fn within(self, bytes: uint8x16_t, low: u8, high: u8) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(low)), vdupq_n_u8(high - low)) }
    }
}

impl vector::Nibbles for Neon {
    #[inline(always)]
    fn splat(self, byte: u8) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vdupq_n_u8(byte) }
    }

    #[inline(always)]
    fn keep(
        self,
        kept: uint8x16_t,
        bytes: uint8x16_t,
        low: &[u8; 16],
        high: &[u8; 16],
    ) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe {
            let low = vqtbl1q_u8(load_vector(low), vandq_u8(bytes, self.splat(0x0F)));
            vandq_u8(kept, vandq_u8(low, vqtbl1q_u8(load_vector(high), vshrq_n_u8::<4>(bytes))))
        }
    }

    #[inline(always)]
    fn equal(self, among: uint8x16_t, bytes: uint8x16_t, byte: u8) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vandq_u8(among, vceqq_u8(bytes, self.splat(byte))) }
    }

    #[inline(always)]
    fn nonzero(self, bytes: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vtstq_u8(bytes, bytes) }
    }

    #[inline(always)]
    fn any(self, mask: uint8x16_t) -> bool {
        // SAFETY: the target has NEON.
        unsafe { vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(mask, mask))) != 0 }
    }
}

impl vector::Digits for Neon {
    #[inline(always)]
    fn look_up(self, table: &[u8; 256], rows: u16, bytes: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON, and the slice is cut to the length of the access.
        unsafe {
            let mut values = vdupq_n_u8(0);
            for quarter in (0..4).filter(|quarter| rows >> (4 * quarter) & 0xF != 0) {
                // A byte of another quarter is past the table, and leaves its lane as it is.
                let column = vsubq_u8(bytes, vdupq_n_u8(64 * quarter as u8));
                values =
                    vqtbx4q_u8(values, vld1q_u8_x4(table[64 * quarter..][..64].as_ptr()), column);
            }
            values
        }
    }

    #[inline(always)]
    fn store_numbers(self, digits: uint8x16_t, base: u8, numbers: &mut [u32]) {
        // SAFETY: the target has NEON, and the slice is cut to the length of the access.
        unsafe {
            // Each multiply-add joins neighbours: digits into pairs, and then pairs into fours.
            let digits = vreinterpretq_u16_u8(digits);
            let base = u16::from(base);
            let pairs =
                vmlaq_n_u16(vshrq_n_u16::<8>(digits), vandq_u16(digits, vdupq_n_u16(0xFF)), base);
            let pairs = vreinterpretq_u32_u16(pairs);
            let firsts = vandq_u32(pairs, vdupq_n_u32(0xFFFF));
            let fours = vmlaq_n_u32(vshrq_n_u32::<16>(pairs), firsts, u32::from(base).pow(2));
            vst1q_u32(numbers[..4].as_mut_ptr(), fours);
        }
    }

    #[inline(always)]
    fn is_ascii(self, bytes: uint8x16_t) -> bool {
        // SAFETY: the target has NEON.
        unsafe { vmaxvq_u8(bytes) < 0x80 }
    }
}

impl vector::Maps for Neon {
    const MAP_SIZE: usize = 16;
    type Map = uint8x16_t;

    #[inline(always)]
    fn map(self, values: &[u8]) -> uint8x16_t {
        load_vector(values)
    }

    #[inline(always)]
    fn then(self, first: uint8x16_t, second: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vqtbl1q_u8(second, first) }
    }

    #[inline(always)]
    fn apply(self, map: uint8x16_t, argument: u8) -> u8 {
        // SAFETY: the target has NEON.
        unsafe { vgetq_lane_u8::<0>(self.then(vdupq_n_u8(argument), map)) }
    }
}
