//! A filter for literals: the first bytes of each are hashed into a bit map. If all are long, so are
//! the grams at their first offsets, and only one position in a stride needs to be looked up.

const TOO_LARGE: &str = "this list of words is too large for a 16-bit target";

/// The bit of the first `length` bytes of `word` in a map of `bits` bits, a power of two. Upper
/// and lower case in ASCII hash alike.
#[inline(always)]
pub const fn hash(word: u64, length: usize, bits: usize) -> usize {
    // The low zeros of the factor push the bytes after the first `length` out of the product.
    let factor = (0x9E37_79B9_7F4A_7C15 >> (64 - 8 * length) | 1) << (64 - 8 * length);
    ((word | 0x2020_2020_2020_2020).wrapping_mul(factor) >> (64 - bits.ilog2())) as usize
}

/// What a map holds.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The bytes of a prefix, eight at most.
    pub length: usize,
    /// The bytes of a gram, which with a stride of 1 is the prefix.
    pub gram: usize,
    /// The offsets at which each match has a gram.
    pub stride: usize,
    /// Whether so few bits are set that a whole byte can be tested in place of one.
    pub is_sparse: bool,
}

/// The first position from `at` on that passes.
#[inline(always)]
pub fn find<const BYTES: usize>(
    map: &[u8; BYTES],
    Shape { length, gram, stride, is_sparse }: Shape,
    input: &[u8],
    mut at: usize,
) -> Option<usize> {
    let word = |bytes: &[u8]| bytes.first_chunk().map_or(0, |&word| u64::from_le_bytes(word));
    let has = |word: u64, length: usize, is_rough: bool| {
        let bit = hash(word, length, const { BYTES.checked_mul(8).expect(TOO_LARGE) });
        let cell = u32::from(map[bit / 8]);
        if is_rough { cell } else { cell >> (bit % 8) & 1 }
    };
    let end = input.len().checked_sub(stride + gram - 2)?;
    let Some(last) = input.len().checked_sub(8) else { return (at < end).then_some(at) };
    let word_at = |at: usize| word(&input[at.min(last)..]) >> (8 * at.saturating_sub(last));
    loop {
        let mut rest = input.get(at..)?;
        while let Some(window) = rest.get(..4 * stride + 7) {
            let sample = |number: usize| has(word(&window[number * stride - 1..]), gram, is_sparse);
            if sample(1) | sample(2) | sample(3) | sample(4) != 0 {
                break;
            }
            rest = &rest[4 * stride..];
        }
        at = input.len() - rest.len();
        for _ in 0..4 {
            if at >= end {
                return None;
            }
            if has(word_at(at + stride - 1), gram, false) != 0 {
                let begins = |&at: &usize| stride == 1 || has(word_at(at), length, false) != 0;
                if let found @ Some(_) = (at..at + stride).find(begins) {
                    return found;
                }
            }
            at += stride;
        }
    }
}
