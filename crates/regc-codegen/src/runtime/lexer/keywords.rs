//! Tells keywords from other identifiers by a perfect hash. In the automaton, each of their letters
//! would be a branch that is hard to predict.

use core::ops::Range;

use crate::runtime::common::cells;

/// The longest keyword, in bytes.
pub const LONGEST: usize = 15;

/// A word of `length` bytes, which `bytes` begin with, as a number. Words longer than `LONGEST`
/// get the number of the empty word, which is no keyword.
#[inline(always)]
const fn key(bytes: &[u8; 16], length: usize) -> u128 {
    const MASKS: &[u8; 32] = &cells::by_ranges(0, &[(0, 15, 0xFF)]);
    let length = if length > LONGEST { 0 } else { length };
    let Some(mask) = MASKS.split_at(16 - length).1.first_chunk() else { return 0 };
    u128::from_le_bytes(*bytes) & u128::from_le_bytes(*mask) | (length as u128) << 120
}

/// The key of `word`.
pub const fn key_of(word: &[u8]) -> u128 {
    let (mut bytes, mut at) = ([0; 16], 0);
    while at < word.len() && at < LONGEST {
        bytes[at] = word[at];
        at += 1;
    }
    key(&bytes, word.len())
}

/// The slot of `key`, among a power of two of them.
#[inline(always)]
pub const fn slot(key: u128, multiplier: u64, slots: usize) -> usize {
    let folded = (key as u64).wrapping_add(((key >> 64) as u64).rotate_left(4));
    (folded.wrapping_mul(multiplier) >> (64 - slots.ilog2())) as usize
}

/// The keywords of a lexer.
pub struct Keywords<T, const COUNT: usize, const SLOTS: usize> {
    keys: [u128; COUNT],
    tokens: [T; COUNT],
    /// The only keyword that each slot can have.
    slots: [u8; SLOTS],
    multiplier: u64,
}

impl<T: Copy, const COUNT: usize, const SLOTS: usize> Keywords<T, COUNT, SLOTS> {
    /// The table of `words`, which `multiplier` sends to different slots.
    pub const fn new(multiplier: u64, words: [(&[u8], T); COUNT]) -> Self {
        let mut table =
            Self { keys: [0; COUNT], tokens: [words[0].1; COUNT], slots: [0; SLOTS], multiplier };
        let mut number = 0;
        while number < COUNT {
            (table.keys[number], table.tokens[number]) = (key_of(words[number].0), words[number].1);
            table.slots[slot(table.keys[number], multiplier, SLOTS)] = number as u8;
            number += 1;
        }
        table
    }

    /// The keyword at `span`, or else `other`.
    #[inline(always)]
    pub fn find(&self, input: &[u8], span: Range<usize>, other: T) -> T {
        let key = match input[span.start..].first_chunk() {
            Some(bytes) => key(bytes, span.end - span.start),
            None => key_at_end(&input[span]),
        };
        let number = self.slots[slot(key, self.multiplier, SLOTS)] as usize;
        // An index, because a branch could not be predicted.
        [other, self.tokens[number]][usize::from(self.keys[number] == key)]
    }
}

#[inline(never)]
fn key_at_end(word: &[u8]) -> u128 {
    key_of(word)
}
