//! Tests on the eight bytes of a word at once, in safe code for any processor.

const ONES: u64 = u64::MAX / 0xFF;
/// The top bit of each byte.
pub const TOPS: u64 = 0x80 * ONES;

/// In a list of ranges, the capital and the small letters, which take one test together.
pub const LETTERS: (u8, u8) = (b'z', b'A');

/// The top bit of each of `bytes` that is in one of `ranges`.
#[inline(always)]
pub fn within(ranges: &[(u8, u8)], bytes: &[u8; 8]) -> u64 {
    let word = u64::from_le_bytes(*bytes);
    // A sum carries into the top bit where the low seven bits are at least `bound`.
    let at_least = |bound: u8| (word & !TOPS) + u64::from(0x80 - bound) * ONES;
    let (mut ascii, mut others) = (0, 0);
    for &(low, high) in ranges {
        if (low, high) == LETTERS {
            let small = (word & !TOPS) | (0x20 * ONES);
            ascii |= (small + (0x80 - 0x61) * ONES) & !(small + (0x80 - 0x7B) * ONES);
        } else if low < 0x80 {
            ascii |= at_least(low) & !at_least(high.min(0x7F) + 1);
        }
        if high >= 0x80 {
            others |= at_least(low.max(0x80) - 0x80) & !at_least(high - 0x7F);
        }
    }
    (ascii & !word | others & word) & TOPS
}

/// The same up to the first byte that is in `ranges`, and anything after it. That allows
/// subtractions that borrow, where all bytes beyond ASCII are in `ranges`.
#[inline(always)]
pub fn first_within(ranges: &[(u8, u8)], bytes: &[u8; 8]) -> u64 {
    let Some((&(0x80, 0xFF), ascii)) = ranges.split_last() else { return within(ranges, bytes) };
    let word = u64::from_le_bytes(*bytes);
    let mut found = word;
    for &(low, high) in ascii {
        found |= match low {
            0 => word.wrapping_sub(u64::from(high + 1) * ONES),
            _ if low == high => (word ^ (u64::from(low) * ONES)).wrapping_sub(ONES),
            _ => within(&[(low, high)], bytes),
        };
    }
    found & TOPS
}

/// The top bit of each of `bytes` that is no continuation of a character.
#[inline(always)]
pub fn leads(bytes: &[u8; 8]) -> u64 {
    let word = u64::from_le_bytes(*bytes);
    (!word | word << 1) & TOPS
}

/// The number of bits in `tops`, which has only top bits.
#[inline(always)]
pub fn count(tops: u64) -> usize {
    ((tops >> 7).wrapping_mul(ONES) >> 56) as usize
}

/// The byte that has bit `number` of `tops`, counting from 0.
#[inline(always)]
pub fn nth(tops: u64, number: usize) -> usize {
    let sums = (tops >> 7).wrapping_mul(ONES);
    ((sums + (0x7F - number as u64) * ONES) & TOPS).trailing_zeros() as usize / 8
}
