//! A prefilter for lists of literals: the first bytes of each are hashed into a bit map.
//!
//! # Problem
//!
//! In a long list of words, only several bytes together are rare. Hashing those at every position
//! takes a multiplication and a load for each byte of text.
//!
//! # Idea
//!
//! The map has a bit for the *prefix* of each literal. If all literals are long, it also has one
//! for the *gram*, a row of a few bytes, at each of their first `stride` offsets. Then only one
//! position in `stride` is sampled. If a sample passes, the `stride` positions up to it are tested
//! for a prefix.
//!
//! # Example
//!
//! ```text
//! grams of "Sherlock" with a stride of 5:    sher herl erlo rloc lock
//!
//! said Mr. Sherlock
//!     ^    ^    ^       the samples. "Sher" passes, and the prefix is found there.
//! ```
//!
//! # Invariants
//!
//! A match has at least `stride + gram - 1` bytes. So one that begins in `at..at + stride` has one
//! of its grams at `at + stride - 1`. A collision of hashes adds a hit, and never loses one.

const TOO_LARGE: &str = "this list of words is too large for a 16-bit target";
/// 2⁶⁴ divided by the golden ratio, the multiplier of Fibonacci hashing.
const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
/// In each byte, the bit in which the two cases of an ASCII letter differ.
const CASE_BITS: u64 = 0x2020_2020_2020_2020;

/// Returns the bit for the first `length` bytes of the little-endian `word`, in a map of `bits`
/// bits, which is a power of two. Upper and lower case in ASCII hash alike.
#[inline(always)]
pub const fn hash(word: u64, length: usize, bits: usize) -> usize {
    // The low zeros of the factor push the bytes after the first `length` out of the product.
    let factor = (MULTIPLIER >> (64 - 8 * length) | 1) << (64 - 8 * length);
    ((word | CASE_BITS).wrapping_mul(factor) >> (64 - bits.ilog2())) as usize
}

/// What a map holds.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The bytes of a prefix, eight at most.
    pub length: usize,
    /// The bytes of a gram. With a stride of 1, the gram is the prefix.
    pub gram: usize,
    /// The number of offsets at which each match has a gram.
    pub stride: usize,
    /// Whether so few bits are set that a whole byte can be tested in place of one.
    pub is_sparse: bool,
}

/// Returns the first position from `at` on that passes.
#[inline(always)]
pub fn find<const BYTES: usize>(
    map: &[u8; BYTES],
    Shape { length, gram, stride, is_sparse }: Shape,
    input: &[u8],
    mut at: usize,
) -> Option<usize> {
    let word = |bytes: &[u8]| bytes.first_chunk().map_or(0, |&word| u64::from_le_bytes(word));
    // This is 0 if the map lacks the first `length` bytes of `word`.
    let look_up = |word: u64, length: usize, tests_whole_byte: bool| {
        let bit = hash(word, length, const { BYTES.checked_mul(8).expect(TOO_LARGE) });
        let cell = u32::from(map[bit / 8]);
        if tests_whole_byte { cell } else { cell >> (bit % 8) & 1 }
    };
    // No match fits from here on.
    let end = input.len().checked_sub(stride + gram - 2)?;
    // An input that is shorter than a word is left to the automaton.
    let Some(last_word) = input.len().checked_sub(8) else { return (at < end).then_some(at) };
    // Near the end, the last word is loaded and shifted down.
    let word_at =
        |at: usize| word(&input[at.min(last_word)..]) >> (8 * at.saturating_sub(last_word));
    loop {
        // The quick loop takes four samples to a branch.
        let mut rest = input.get(at..)?;
        while let Some(window) = rest.get(..4 * stride + 7) {
            let sample =
                |number: usize| look_up(word(&window[number * stride - 1..]), gram, is_sparse);
            if sample(1) | sample(2) | sample(3) | sample(4) != 0 {
                break;
            }
            rest = &rest[4 * stride..];
        }
        // One of those four has passed, or the end is near. They are taken again, exactly.
        at = input.len() - rest.len();
        for _ in 0..4 {
            if at >= end {
                return None;
            }
            if look_up(word_at(at + stride - 1), gram, false) != 0 {
                let has_prefix =
                    |&at: &usize| stride == 1 || look_up(word_at(at), length, false) != 0;
                if let hit @ Some(_) = (at..at + stride).find(has_prefix) {
                    return hit;
                }
            }
            at += stride;
        }
    }
}
