//! The vector operations for WebAssembly, on 16 bytes.
//!
//! This module is compiled only for targets that have `simd128`. Its intrinsics are safe functions.

use core::arch::wasm32::*;

use crate::runtime::arch::vector;

/// The type that has these operations. The target guarantees them, so anyone may make a value.
#[derive(Clone, Copy)]
pub struct Simd128;

/// Loads 16 bytes without `unsafe`. The compiler makes one load of these two halves, but would not
/// of sixteen single bytes.
#[inline(always)]
fn load_vector(bytes: &[u8]) -> v128 {
    let mut array = [0; 16];
    array.copy_from_slice(&bytes[..16]);
    let number = u128::from_le_bytes(array);
    u64x2(number as u64, (number >> 64) as u64)
}

impl vector::Vector for Simd128 {
    const LANES: usize = 16;
    type Bytes = v128;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> v128 {
        load_vector(bytes)
    }
}

impl vector::Masks for Simd128 {
    type Mask = v128;

    #[inline(always)]
    fn either(self, left: v128, right: v128) -> v128 {
        v128_or(left, right)
    }

    #[inline(always)]
    fn bits(self, mask: v128) -> u64 {
        u8x16_bitmask(mask).into()
    }
}

impl vector::Ranges for Simd128 {
    #[inline(always)]
    fn with_bits(self, bytes: v128, bits: u8) -> v128 {
        v128_or(bytes, u8x16_splat(bits))
    }

    #[inline(always)]
    fn within(self, bytes: v128, low: u8, high: u8) -> v128 {
        u8x16_le(u8x16_sub(bytes, u8x16_splat(low)), u8x16_splat(high - low))
    }
}

impl vector::Nibbles for Simd128 {
    #[inline(always)]
    fn splat(self, byte: u8) -> v128 {
        u8x16_splat(byte)
    }

    #[inline(always)]
    fn keep(self, kept: v128, bytes: v128, low: &[u8; 16], high: &[u8; 16]) -> v128 {
        let low = u8x16_swizzle(load_vector(low), v128_and(bytes, self.splat(0x0F)));
        v128_and(kept, v128_and(low, u8x16_swizzle(load_vector(high), u8x16_shr(bytes, 4))))
    }

    #[inline(always)]
    fn equal(self, among: v128, bytes: v128, byte: u8) -> v128 {
        v128_and(among, u8x16_eq(bytes, self.splat(byte)))
    }

    #[inline(always)]
    fn nonzero(self, bytes: v128) -> v128 {
        u8x16_ne(bytes, self.splat(0))
    }

    #[inline(always)]
    fn any(self, mask: v128) -> bool {
        v128_any_true(mask)
    }
}

impl vector::Digits for Simd128 {
    #[inline(always)]
    fn look_up(self, table: &[u8; 256], rows: u16, bytes: v128) -> v128 {
        let mut values = u8x16_splat(0);
        for row in 0..16 {
            if rows >> row & 1 == 1 {
                // A byte of another row is past the table, for which the swizzle gives 0.
                let column = v128_xor(bytes, u8x16_splat(16 * row as u8));
                values = v128_or(values, u8x16_swizzle(load_vector(&table[16 * row..]), column));
            }
        }
        values
    }

    #[inline(always)]
    fn store_numbers(self, digits: v128, base: u8, numbers: &mut [u32]) {
        let firsts = u16x8_mul(v128_and(digits, u16x8_splat(0xFF)), u16x8_splat(base.into()));
        let pairs = u16x8_add(firsts, u16x8_shr(digits, 8));
        let fours = i32x4_dot_i16x8(pairs, u32x4_splat(u32::from(base).pow(2) | 1 << 16));
        numbers[..4].copy_from_slice(&[
            u32x4_extract_lane::<0>(fours),
            u32x4_extract_lane::<1>(fours),
            u32x4_extract_lane::<2>(fours),
            u32x4_extract_lane::<3>(fours),
        ]);
    }

    #[inline(always)]
    fn is_ascii(self, bytes: v128) -> bool {
        u8x16_bitmask(bytes) == 0
    }
}

impl vector::Maps for Simd128 {
    const MAP_SIZE: usize = 16;
    type Map = v128;

    #[inline(always)]
    fn map(self, values: &[u8]) -> v128 {
        load_vector(values)
    }

    #[inline(always)]
    fn then(self, first: v128, second: v128) -> v128 {
        u8x16_swizzle(second, first)
    }

    #[inline(always)]
    fn apply(self, map: v128, argument: u8) -> u8 {
        u8x16_extract_lane::<0>(self.then(u8x16_splat(argument), map))
    }
}
