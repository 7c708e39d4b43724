//! Reading a symbol that is not ASCII: a character or an invalid byte, with its length.

use crate::runtime::common::utf8;

/// The one that begins at `at`.
#[inline(always)]
pub fn at(input: &[u8], at: usize) -> utf8::Decoded {
    let rest = input.get(at..).unwrap_or_default();
    let three = if let Some(bytes) = rest.first_chunk() { utf8::decode_three(bytes) } else { None };
    match three {
        Some(scalar) => utf8::Decoded { scalar, width: 3 },
        None => first(rest),
    }
}

/// A call, so that all the patterns of a file share it.
#[inline(never)]
fn first(bytes: &[u8]) -> utf8::Decoded {
    utf8::decode(bytes)
}

#[inline(never)]
fn last(bytes: &[u8]) -> utf8::Decoded {
    utf8::decode_last(bytes)
}

/// The one that ends at `end`.
#[inline(always)]
pub fn before(input: &[u8], end: usize) -> utf8::Decoded {
    match input[..end] {
        [.., lead @ 0xC2..=0xDF, next @ 0x80..=0xBF] => {
            utf8::Decoded { scalar: utf8::decode(&[lead, next]).scalar, width: 2 }
        }
        ref bytes => last(bytes),
    }
}

/// The character at `start`, whose first byte is `lead`, if it has two bytes.
#[inline(always)]
pub fn of_two(lead: u8, input: &[u8], start: usize) -> Option<u32> {
    match (lead, input.get(start + 1)) {
        (0xC2..=0xDF, Some(&next @ 0x80..=0xBF)) => {
            Some((lead as u32 & 0x1F) << 6 | (next as u32 & 0x3F))
        }
        _ => None,
    }
}
