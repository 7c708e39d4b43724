//! UTF-8 decoding, for input that need not be valid.
//!
//! The input is a series of *symbols*. A symbol is a valid character, or else a single byte that is
//! no part of one. So `E2 82 41`, in which a character is cut short, is two invalid bytes and an
//! `A`. Reading forwards and reading backwards give the same symbols.
//!
//! ```text
//! characters             bytes
//! U+0000 to U+007F       0xxxxxxx
//! U+0080 to U+07FF       110xxxxx 10xxxxxx
//! U+0800 to U+FFFF       1110xxxx 10xxxxxx 10xxxxxx             but no surrogates, D800 to DFFF
//! U+10000 to U+10FFFF    11110xxx 10xxxxxx 10xxxxxx 10xxxxxx
//! ```
//!
//! The first byte of a character is its *lead*, and the others are *continuation bytes*.

/// The number that stands for an invalid byte. It is one above the last character.
pub const INVALID: u32 = 0x11_0000;

/// A character or an invalid byte.
#[derive(Clone, Copy)]
#[allow(dead_code)] // Not every caller reads both fields.
pub struct Decoded {
    /// The number of the character, or [`INVALID`].
    pub scalar: u32,
    /// Its length in bytes.
    pub width: usize,
}

const INVALID_BYTE: Decoded = Decoded { scalar: INVALID, width: 1 };

/// Whether `byte` can only continue a character.
#[inline(always)]
pub const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Returns the length of the character that `lead` begins, or 1 if it begins none.
#[inline(always)]
pub const fn width(lead: u8) -> usize {
    match lead {
        0xC2..=0xDF => 2,
        0xE0..=0xEF => 3,
        0xF0..=0xF4 => 4,
        _ => 1,
    }
}

/// Decodes the first symbol of `bytes`. An overlong form, a surrogate and a number beyond U+10FFFF
/// are invalid, and so is an empty slice.
#[inline(always)]
pub const fn decode(bytes: &[u8]) -> Decoded {
    const fn payload(continuation: u8) -> u32 {
        continuation as u32 & 0x3F
    }
    match *bytes {
        [a @ 0xC2..=0xDF, b, ..] if is_continuation(b) => {
            Decoded { scalar: (a as u32 & 0x1F) << 6 | payload(b), width: 2 }
        }
        [a @ 0xE0..=0xEF, b, c, ..] if is_continuation(b) && is_continuation(c) => {
            let scalar = (a as u32 & 0x0F) << 12 | payload(b) << 6 | payload(c);
            if is_of_three_bytes(scalar) { Decoded { scalar, width: 3 } } else { INVALID_BYTE }
        }
        [a @ 0xF0..=0xF4, b, c, d, ..]
            if is_continuation(b) && is_continuation(c) && is_continuation(d) =>
        {
            let scalar = (a as u32 & 0x07) << 18 | payload(b) << 12 | payload(c) << 6 | payload(d);
            let is_valid = scalar >= 0x1_0000 && scalar < INVALID;
            if is_valid { Decoded { scalar, width: 4 } } else { INVALID_BYTE }
        }
        [a @ ..0x80, ..] => Decoded { scalar: a as u32, width: 1 },
        _ => INVALID_BYTE,
    }
}

/// Whether `scalar`, which has at most 16 bits, needs three bytes and is no surrogate.
#[inline(always)]
const fn is_of_three_bytes(scalar: u32) -> bool {
    scalar >= 0x800 && scalar >> 11 != 0xD800 >> 11
}

/// Decodes the character that `bytes` begin with, if it has three bytes. This tests them all at
/// once, with fewer branches than `decode`.
#[inline(always)]
pub fn decode_three(bytes: &[u8; 4]) -> Option<u32> {
    let word = u32::from_be_bytes(*bytes);
    let scalar = word >> 12 & 0xF000 | word >> 10 & 0xFC0 | word >> 8 & 0x3F;
    (word & 0xF0C0_C000 == 0xE080_8000 && is_of_three_bytes(scalar)).then_some(scalar)
}

/// Returns the index of the last byte that is no continuation, if it is among the last four.
#[inline(always)]
fn last_lead(bytes: &[u8]) -> Option<usize> {
    (bytes.len().saturating_sub(4)..bytes.len()).rfind(|&at| !is_continuation(bytes[at]))
}

/// Decodes the last symbol of `bytes`.
#[inline(always)]
pub fn decode_last(bytes: &[u8]) -> Decoded {
    let Some(lead) = last_lead(bytes) else { return INVALID_BYTE };
    let symbol = decode(&bytes[lead..]);
    if lead + symbol.width == bytes.len() { symbol } else { INVALID_BYTE }
}

/// Returns the first position from `at` on that is not inside a valid character.
#[inline(always)]
pub fn align(input: &[u8], at: usize) -> usize {
    match input.get(at) {
        Some(&byte) if is_continuation(byte) => {
            last_lead(&input[..at]).map_or(at, |lead| at.max(lead + decode(&input[lead..]).width))
        }
        _ => at,
    }
}

/// Returns the length of `input` without a last character that later input may complete.
#[inline(always)]
pub fn finished_length(input: &[u8]) -> usize {
    match last_lead(input) {
        Some(lead) if lead + width(input[lead]) > input.len() => lead,
        _ => input.len(),
    }
}

/// Returns the characters that begin with `unfinished`, which must be a lead and too few
/// continuation bytes. The range is empty if no valid character does, as for `E0 80`.
pub const fn endings(unfinished: &[u8]) -> core::ops::RangeInclusive<u32> {
    let length = width(unfinished[0]);
    let mut first = unfinished[0] as u32 & (0x7F >> length);
    let mut at = 1;
    while at < unfinished.len() {
        first = first << 6 | unfinished[at] as u32 & 0x3F;
        at += 1;
    }
    let missing_bits = 6 * (length - unfinished.len());
    first <<= missing_bits;
    let last = first + (1 << missing_bits) - 1;
    // Neither an overlong form nor a surrogate is a character.
    let valid = match unfinished[0] {
        0xE0 => 0x800..=0xFFF,
        0xED => 0xD000..=0xD7FF,
        0xF0.. => 0x1_0000..=0x10_FFFF,
        _ => first..=last,
    };
    let first = if first < *valid.start() { *valid.start() } else { first };
    let last = if last > *valid.end() { *valid.end() } else { last };
    first..=last
}

/// Returns the position `count` characters before `end`. Those characters must be valid.
#[inline(always)]
pub fn back(input: &[u8], mut end: usize, mut count: usize) -> usize {
    while count > 0 && end > 0 {
        end -= 1;
        count -= usize::from(!is_continuation(input[end]));
    }
    end
}
