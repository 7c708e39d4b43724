//! Reads a symbol that is not ASCII: a character, or an invalid byte.
//!
//! The common lengths are decoded in place. All else is left to a call, which keeps the code of a
//! scan small, and which all the patterns of a file share.

use crate::runtime::common::utf8;

/// The arm that a state of direct code takes on a symbol.
#[allow(dead_code)] // A state that consumes only ASCII does not read the width.
pub struct Arm<T> {
    /// The cell for the symbol in the state's table of arms.
    pub number: T,
    /// The length of the symbol in bytes.
    pub width: usize,
}

/// Decodes the symbol that begins at `at`. A character of three bytes needs no call.
#[inline(always)]
pub fn at(input: &[u8], at: usize) -> utf8::Decoded {
    let rest = input.get(at..).unwrap_or_default();
    let three = if let Some(bytes) = rest.first_chunk() { utf8::decode_three(bytes) } else { None };
    match three {
        Some(scalar) => utf8::Decoded { scalar, width: 3 },
        None => first(rest),
    }
}

/// Decodes the first symbol of `bytes`.
#[inline(never)]
fn first(bytes: &[u8]) -> utf8::Decoded {
    utf8::decode(bytes)
}

/// Decodes the last symbol of `bytes`.
#[inline(never)]
fn last(bytes: &[u8]) -> utf8::Decoded {
    utf8::decode_last(bytes)
}

/// Decodes the symbol that ends at `end`. A character of two bytes needs no call.
#[inline(always)]
pub fn before(input: &[u8], end: usize) -> utf8::Decoded {
    match input[..end] {
        [.., lead @ 0xC2..=0xDF, next @ 0x80..=0xBF] => {
            utf8::Decoded { scalar: utf8::decode(&[lead, next]).scalar, width: 2 }
        }
        ref bytes => last(bytes),
    }
}

/// Returns the character at `start`, whose first byte is `lead`, if it has two bytes.
#[inline(always)]
pub fn of_two(lead: u8, input: &[u8], start: usize) -> Option<u32> {
    match (lead, input.get(start + 1)) {
        (0xC2..=0xDF, Some(&next @ 0x80..=0xBF)) => {
            Some((lead as u32 & 0x1F) << 6 | (next as u32 & 0x3F))
        }
        _ => None,
    }
}

/// Returns the character at `start`, if it has three bytes.
#[inline(always)]
pub fn of_three(input: &[u8], start: usize) -> Option<u32> {
    utf8::decode_three(input.get(start..)?.first_chunk()?)
}
