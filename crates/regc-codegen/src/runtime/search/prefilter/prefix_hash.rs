//! A filter for many literals: the first bytes of each are hashed into a bit map.

/// The bit of the first `length` bytes of `word` in a map of `bits` bits, a power of two. Upper
/// and lower case in ASCII hash alike.
#[inline(always)]
pub const fn hash(word: u64, length: usize, bits: usize) -> usize {
    // The low zeros of the factor push the bytes after the first `length` out of the product.
    let factor = (0x9E37_79B9_7F4A_7C15 >> (64 - 8 * length) | 1) << (64 - 8 * length);
    ((word | 0x2020_2020_2020_2020).wrapping_mul(factor) >> (64 - bits.ilog2())) as usize
}

/// The first position from `at` on whose `length` bytes, at most eight, are in `map`. The last
/// ten positions always pass.
#[inline(always)]
pub fn find<const BYTES: usize>(
    map: &[u8; BYTES],
    length: usize,
    input: &[u8],
    mut at: usize,
) -> Option<usize> {
    let passes = |bytes: &[u8]| {
        let bit = hash(
            bytes.first_chunk().map_or(0, |&word| u64::from_le_bytes(word)),
            length,
            8 * BYTES,
        );
        u32::from(map[bit / 8]) >> (bit % 8) & 1 == 1
    };
    while let Some(window) = input.get(at..at + 11) {
        if let Some(offset) = (0..4).find(|&offset| passes(&window[offset..])) {
            return Some(at + offset);
        }
        at += 4;
    }
    (at < input.len()).then_some(at)
}
