//! Tells keywords from other identifiers by a perfect hash.
//!
//! # Problem
//!
//! In an automaton, each letter of a keyword is a branch that is hard to predict. So this lexer's
//! automaton matches keywords as identifiers, and each identifier is then looked up here. That pays
//! only if the look-up has no such branch itself: no loop over letters, and none over collisions.
//!
//! # Idea
//!
//! The *key* of a word is one 128-bit number, with its first 15 bytes and its length. It takes one
//! load and a mask to make, and one comparison to check.
//!
//! The table is built by hash and displace (Pagh, "Hash and Displace: Efficient Evaluation of
//! Minimal Perfect Hash Functions", 1999). The hash of a key gives a *bucket* and a *home slot*.
//! The key's slot is its home slot XOR the *displacement* of its bucket. The multiplier of the hash
//! and the displacements are chosen ahead of time, so that no two keywords share a slot. A word is
//! therefore either the keyword in its slot, or no keyword.
//!
//! Three cases take a slow path, which goes letter by letter: a word near the end of the
//! input, a word of more than 15 bytes with the key of a keyword, and, where case is ignored as in
//! Unicode, a word with a byte beyond ASCII in or near it. That may be a `ſ` for an `s`, or a kelvin
//! sign for a `k`.
//!
//! # Example
//!
//! ```text
//! input at the word    "IF (x) …", where the word has 2 bytes and case is ignored
//! 16 bytes loaded      49 46 20 28 78 29 …  ..
//! OR 0x20 in each      69 66 20 28 78 29 …  ..
//! masked, with length  69 66 00 00 00 00 …  02     the key of "if"
//! ```
//!
//! If its hash gives bucket 1 and home slot 6, and bucket 1 has the displacement 3, then the key is
//! compared with that in slot 6 XOR 3 = 5.
//!
//! # Invariants
//!
//! - Keywords are ASCII, and their keys and their slots all differ.
//! - An empty slot has the key 0. No word has that key, since its length is not 0.
//! - OR 0x20 also makes some bytes equal that are no letters, such as `_` and DEL. A table ignores
//!   case only if no identifier can be mistaken for a keyword in that way.

use core::ops::Range;

use crate::runtime::common::cells;

/// The longest keyword, in bytes.
pub const LONGEST: usize = 64;
/// The number of bytes of a word that its key has. The last of the 16 is the length.
pub const KEY_BYTES: usize = 15;

/// A 1 in each byte. Multiplying a byte by it repeats that byte 16 times.
const EACH_BYTE: u128 = u128::MAX / 0xFF;

/// Returns the key of the word of `length` bytes that `bytes` begin with. Each byte of the word
/// gets the bits of `case`.
#[inline(always)]
const fn key(bytes: &[u8; 16], length: usize, case: u8) -> u128 {
    // 16 bytes of ones and then 16 of zeros. The slice from `16 - n` on keeps the first `n` bytes.
    const MASKS: &[u8; 32] = &cells::by_ranges(0, &[(0, 15, 0xFF)]);
    let kept = if length > KEY_BYTES { KEY_BYTES } else { length };
    // A length must not wrap around to that of a keyword.
    let length = if length > LONGEST { 0xFF } else { length };
    let (_, from_mask) = MASKS.split_at(16 - kept);
    // At least 16 bytes are left, so this never returns. Unlike `unwrap`, it cannot panic.
    let Some(mask) = from_mask.first_chunk() else { return 0 };
    let folded = u128::from_le_bytes(*bytes) | (case as u128 * EACH_BYTE);
    (folded & u128::from_le_bytes(*mask)) | ((length as u128) << (8 * KEY_BYTES))
}

/// Returns the key of `word`, each byte of which gets the bits of `case`.
pub const fn key_of(word: &[u8], case: u8) -> u128 {
    let mut bytes = [0; 16];
    let mut at = 0;
    while at < word.len() && at < KEY_BYTES {
        bytes[at] = word[at];
        at += 1;
    }
    key(&bytes, word.len(), case)
}

/// The two parts of the hash of a key.
pub struct Hashed {
    /// The bucket, whose displacement applies to the key.
    pub bucket: usize,
    /// The slot of the key before it is displaced.
    pub home_slot: usize,
}

/// Hashes `key` for a table with these numbers of `buckets` and `slots`, which are powers of two.
/// There is more than one slot.
#[inline(always)]
pub const fn hash(key: u128, multiplier: u64, buckets: usize, slots: usize) -> Hashed {
    let low = (key as u64).wrapping_mul(multiplier);
    let high = ((key >> 64) as u64).wrapping_mul(multiplier.rotate_left(32));
    // The top bits of a product depend on all of its half of the key, so those of the sum on all.
    let bits = low.wrapping_add(high) >> (64 - buckets.ilog2() - slots.ilog2());
    Hashed { bucket: (bits / slots as u64) as usize, home_slot: (bits % slots as u64) as usize }
}

/// The keywords of a lexer, each with a token `T`. `CASE` is 0x20 if their case is ignored, and
/// otherwise 0.
pub struct Keywords<T, const BUCKETS: usize, const SLOTS: usize, const CASE: u8> {
    /// The key of the keyword in each slot, or 0.
    keys: [u128; SLOTS],
    /// The token of the keyword in each slot. That of an empty slot is never given out.
    tokens: [T; SLOTS],
    /// For each bucket, the bits to flip in the home slots of its keys.
    displacements: [u16; BUCKETS],
    multiplier: u64,
    /// The keywords of more than `KEY_BYTES` bytes, for which an equal key is no proof.
    long_words: &'static [&'static [u8]],
}

impl<const BUCKETS: usize, const SLOTS: usize, const CASE: u8> Keywords<u32, BUCKETS, SLOTS, CASE> {
    /// Builds the table of `words`, which `multiplier` and `displacements` must send to different
    /// slots. Their tokens are the `labels` of their rules, which count from 1.
    pub const fn new(
        multiplier: u64,
        displacements: [u16; BUCKETS],
        long_words: &'static [&'static [u8]],
        words: &[&[u8]],
        labels: &[u32],
    ) -> Self {
        // An empty slot gets the label 1, so that `with_tokens` finds a rule for it.
        let mut table =
            Self { keys: [0; SLOTS], tokens: [1; SLOTS], displacements, multiplier, long_words };
        let mut index = 0;
        while index < words.len() {
            let key = key_of(words[index], CASE);
            let slot = table.slot(key);
            table.keys[slot] = key;
            table.tokens[slot] = labels[index];
            index += 1;
        }
        table
    }
}

/// Returns `table` with each label replaced by the token of its rule. `by_rule` has those in order.
pub const fn with_tokens<T: Copy, const BUCKETS: usize, const SLOTS: usize, const CASE: u8>(
    by_rule: &[T],
    table: &Keywords<u32, BUCKETS, SLOTS, CASE>,
) -> Keywords<T, BUCKETS, SLOTS, CASE> {
    let mut tokens = [by_rule[0]; SLOTS];
    let mut slot = 0;
    while slot < SLOTS {
        tokens[slot] = by_rule[table.tokens[slot] as usize - 1];
        slot += 1;
    }
    let Keywords { keys, displacements, multiplier, long_words, .. } = *table;
    Keywords { keys, tokens, displacements, multiplier, long_words }
}

impl<T, const BUCKETS: usize, const SLOTS: usize, const C: u8> Keywords<T, BUCKETS, SLOTS, C> {
    /// Returns the only slot in which `key` can be.
    #[inline(always)]
    const fn slot(&self, key: u128) -> usize {
        let Hashed { bucket, home_slot } = hash(key, self.multiplier, BUCKETS, SLOTS);
        // The remainder changes nothing, but spares the callers a bounds check.
        (home_slot ^ self.displacements[bucket] as usize) % SLOTS
    }
}

/// Returns the token of the keyword at `span`, or `identifier` if the word there is none.
///
/// `HAS_LONG_WORDS` says that some keyword has more than `KEY_BYTES` bytes, and `FOLDS_UNICODE`
/// that an `s` may be a `ſ` and a `k` a kelvin sign.
#[inline(always)]
pub fn find<
    const HAS_LONG_WORDS: bool,
    const FOLDS_UNICODE: bool,
    T: Copy,
    const BUCKETS: usize,
    const SLOTS: usize,
    const CASE: u8,
>(
    table: &Keywords<T, BUCKETS, SLOTS, CASE>,
    input: &[u8],
    span: Range<usize>,
    identifier: T,
) -> T {
    let length = span.end - span.start;
    let Some((first_bytes, rest)) = input[span.start..].split_first_chunk() else {
        return find_slowly(table, FOLDS_UNICODE, &input[span]).unwrap_or(identifier);
    };
    // The word is surely ASCII if it lies within the next 16 or 32 bytes, and all of those are.
    let mut merged_bytes = u128::from_le_bytes(*first_bytes);
    let mut merged_length = 16;
    if let Some(&more_bytes) = rest.first_chunk() {
        merged_bytes |= u128::from_le_bytes(more_bytes);
        merged_length = 32;
    }
    let key = key(first_bytes, length, CASE);
    let slot = table.slot(key);
    let is_key_equal = table.keys[slot] == key;

    // `&` and `|` make one branch of this, which is seldom taken.
    let may_differ_later = is_key_equal & (length > KEY_BYTES);
    let may_be_wide = (merged_bytes & (0x80 * EACH_BYTE) != 0) | (length > merged_length);
    if (HAS_LONG_WORDS & may_differ_later) | (FOLDS_UNICODE & may_be_wide) {
        return find_slowly(table, FOLDS_UNICODE, &input[span]).unwrap_or(identifier);
    }
    // An index, because a branch on whether a word is a keyword could not be predicted.
    [identifier, table.tokens[slot]][usize::from(is_key_equal)]
}

/// Looks `word` up letter by letter, and reads nothing beyond it.
#[inline(never)]
fn find_slowly<T: Copy, const BUCKETS: usize, const SLOTS: usize, const CASE: u8>(
    table: &Keywords<T, BUCKETS, SLOTS, CASE>,
    folds_unicode: bool,
    mut word: &[u8],
) -> Option<T> {
    let mut buffer = [0; LONGEST];
    let mut length = 0;
    while !word.is_empty() {
        let Letter { ascii, width } = letter(word)?;
        if width > 1 && !folds_unicode {
            return None;
        }
        *buffer.get_mut(length)? = ascii;
        length += 1;
        word = &word[width..];
    }
    let letters = &buffer[..length];
    let key = key_of(letters, CASE);
    let slot = table.slot(key);
    let has_these_letters = |keyword: &&[u8]| {
        keyword.iter().map(|byte| byte | CASE).eq(letters.iter().map(|byte| byte | CASE))
    };
    let is_keyword = table.keys[slot] == key
        && (length <= KEY_BYTES || table.long_words.iter().any(has_these_letters));
    is_keyword.then_some(table.tokens[slot])
}

/// A character that a keyword can have.
pub struct Letter {
    /// The character itself, or the letter of ASCII that it folds to.
    pub ascii: u8,
    /// Its length in bytes.
    pub width: usize,
}

/// Returns the character that `bytes` begin with, if it is ASCII, a `ſ` or a kelvin sign.
#[inline(always)]
pub fn letter(bytes: &[u8]) -> Option<Letter> {
    match *bytes {
        [ascii @ ..0x80, ..] => Some(Letter { ascii, width: 1 }),
        [0xC5, 0xBF, ..] => Some(Letter { ascii: b's', width: 2 }),
        [0xE2, 0x84, 0xAA, ..] => Some(Letter { ascii: b'k', width: 3 }),
        _ => None,
    }
}
