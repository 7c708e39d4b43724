//! Tests on the eight bytes of a word at once, in safe code for any processor.

const ONES: u64 = u64::MAX / 0xFF;
/// The top bit of each byte.
pub const TOPS: u64 = 0x80 * ONES;

/// The top bit of each of `bytes` that is in one of `ranges`.
#[inline(always)]
pub fn within(ranges: &[(u8, u8)], bytes: &[u8; 8]) -> u64 {
    let word = u64::from_le_bytes(*bytes);
    // A sum carries into the top bit where the low seven bits are at least `bound`.
    let at_least = |bound: u8| (word & !TOPS) + u64::from(0x80 - bound) * ONES;
    let (mut ascii, mut others) = (0, 0);
    for &(low, high) in ranges {
        if low < 0x80 {
            ascii |= at_least(low) & !at_least(high.min(0x7F) + 1);
        }
        if high >= 0x80 {
            others |= at_least(low.max(0x80) - 0x80) & !at_least(high - 0x7F);
        }
    }
    (ascii & !word | others & word) & TOPS
}
