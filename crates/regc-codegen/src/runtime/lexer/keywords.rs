//! Tells keywords from other identifiers by a perfect hash. In the automaton, each of their letters
//! would be a branch that is hard to predict.

use core::ops::Range;

use crate::runtime::common::cells;

/// The longest keyword, in bytes.
pub const LONGEST: usize = 64;
/// The bytes of a word that its key has.
pub const HEAD: usize = 15;

const EACH_BYTE: u128 = u128::MAX / 0xFF;

/// A word of `length` bytes, which `bytes` begin with, as a number. Each byte gets the bits of `case`.
#[inline(always)]
const fn key(bytes: &[u8; 16], length: usize, case: u8) -> u128 {
    const MASKS: &[u8; 32] = &cells::by_ranges(0, &[(0, 15, 0xFF)]);
    let head = if length > HEAD { HEAD } else { length };
    let length = if length > LONGEST { 0xFF } else { length };
    let Some(mask) = MASKS.split_at(16 - head).1.first_chunk() else { return 0 };
    (u128::from_le_bytes(*bytes) | (case as u128 * EACH_BYTE)) & u128::from_le_bytes(*mask)
        | (length as u128) << 120
}

/// The key of `word`.
pub const fn key_of(word: &[u8], case: u8) -> u128 {
    let (mut bytes, mut at) = ([0; 16], 0);
    while at < word.len() && at < HEAD {
        bytes[at] = word[at];
        at += 1;
    }
    key(&bytes, word.len(), case)
}

/// The bucket of `key` and its slot before that is displaced, each among a power of two.
#[inline(always)]
pub const fn hash(key: u128, multiplier: u64, buckets: usize, slots: usize) -> (usize, usize) {
    let low = (key as u64).wrapping_mul(multiplier);
    let mixed = low.wrapping_add(((key >> 64) as u64).wrapping_mul(multiplier.rotate_left(32)));
    let bits = mixed >> (64 - buckets.ilog2() - slots.ilog2());
    ((bits / slots as u64) as usize, (bits % slots as u64) as usize)
}

/// The keywords of a lexer. `CASE` is 0x20 if their case is ignored, and otherwise 0.
pub struct Keywords<T, const BUCKETS: usize, const SLOTS: usize, const CASE: u8> {
    keys: [u128; SLOTS],
    tokens: [T; SLOTS],
    /// The bits that each bucket flips in its slots.
    displacements: [u16; BUCKETS],
    multiplier: u64,
    /// The keywords that are longer than their keys.
    long: &'static [&'static [u8]],
}

impl<const B: usize, const S: usize, const CASE: u8> Keywords<u32, B, S, CASE> {
    /// The table of `words`, which `multiplier` and `displacements` send to different slots. Each
    /// has the number of its rule, from 1.
    pub const fn new(
        multiplier: u64,
        displacements: [u16; B],
        long: &'static [&'static [u8]],
        mut words: &[(&[u8], u32)],
    ) -> Self {
        let mut table = Self { keys: [0; S], tokens: [1; S], displacements, multiplier, long };
        while let [(word, token), rest @ ..] = words {
            let key = key_of(word, CASE);
            let slot = table.slot(key);
            (table.keys[slot], table.tokens[slot], words) = (key, *token, rest);
        }
        table
    }
}

/// `table` with one of `all` tokens in place of the number of each rule.
pub const fn with_tokens<T: Copy, const B: usize, const S: usize, const CASE: u8>(
    all: &[T],
    table: &Keywords<u32, B, S, CASE>,
) -> Keywords<T, B, S, CASE> {
    let (mut tokens, mut slot) = ([all[0]; S], 0);
    while slot < S {
        tokens[slot] = all[table.tokens[slot] as usize - 1];
        slot += 1;
    }
    let Keywords { keys, displacements, multiplier, long, .. } = *table;
    Keywords { keys, tokens, displacements, multiplier, long }
}

impl<T, const B: usize, const S: usize, const CASE: u8> Keywords<T, B, S, CASE> {
    #[inline(always)]
    const fn slot(&self, key: u128) -> usize {
        let (bucket, slot) = hash(key, self.multiplier, B, S);
        (slot ^ self.displacements[bucket] as usize) % S
    }
}

/// The keyword at `span`, or else `other`. `LONG` says that some are longer than their keys, and
/// `WIDE` that an `s` may be a `ſ` and a `k` a kelvin sign.
#[inline(always)]
pub fn find<
    const LONG: bool,
    const WIDE: bool,
    T: Copy,
    const B: usize,
    const S: usize,
    const CASE: u8,
>(
    table: &Keywords<T, B, S, CASE>,
    input: &[u8],
    span: Range<usize>,
    other: T,
) -> T {
    let length = span.end - span.start;
    let Some((near, rest)) = input[span.start..].split_first_chunk() else {
        return find_slowly(table, WIDE, &input[span]).unwrap_or(other);
    };
    let (far, seen) = rest.first_chunk().map_or((0, 16), |&far| (u128::from_le_bytes(far), 32));
    let key = key(near, length, CASE);
    let (slot, all) = (table.slot(key), u128::from_le_bytes(*near) | far);
    let is_found = table.keys[slot] == key;
    // One branch that is seldom taken, and then an index, because a branch could not be predicted.
    if (LONG & is_found & (length > HEAD))
        | (WIDE & ((all & (0x80 * EACH_BYTE) != 0) | (length > seen)))
    {
        return find_slowly(table, WIDE, &input[span]).unwrap_or(other);
    }
    [other, table.tokens[slot]][usize::from(is_found)]
}

#[inline(never)]
fn find_slowly<T: Copy, const B: usize, const S: usize, const CASE: u8>(
    table: &Keywords<T, B, S, CASE>,
    is_wide: bool,
    mut word: &[u8],
) -> Option<T> {
    let (mut letters, mut count) = ([0; LONGEST], 0);
    while !word.is_empty() {
        let (letter, width) = letter(word).filter(|letter| is_wide || letter.1 == 1)?;
        *letters.get_mut(count)? = letter;
        (word, count) = (&word[width..], count + 1);
    }
    let (word, key) = (&letters[..count], key_of(&letters[..count], CASE));
    let is_it =
        |long: &&[u8]| long.iter().map(|byte| byte | CASE).eq(word.iter().map(|byte| byte | CASE));
    let slot = table.slot(key);
    (table.keys[slot] == key && (count <= HEAD || table.long.iter().any(is_it)))
        .then_some(table.tokens[slot])
}

/// The character of ASCII that `bytes` begin with or that their first folds to, and its length.
#[inline(always)]
pub fn letter(bytes: &[u8]) -> Option<(u8, usize)> {
    match *bytes {
        [byte @ ..0x80, ..] => Some((byte, 1)),
        [0xC5, 0xBF, ..] => Some((b's', 2)),
        [0xE2, 0x84, 0xAA, ..] => Some((b'k', 3)),
        _ => None,
    }
}
