//! Literals, and the patterns that are made of them.

use std::fmt::LowerHex;
use std::ops::RangeInclusive;

use regc_thompson::CollectVec;

use super::expr::{array, atom, borrow, tuple};
use super::tree::Expr;
use crate::base::text::quote;

/// A byte, as a character where it is printable.
pub(in crate::emit) fn byte(byte: u8) -> String {
    match byte {
        b'\n' | b'\r' | b'\t' | b'\\' | b'\'' => format!("b'{}'", byte.escape_ascii()),
        b' '..=b'~' => format!("b'{}'", char::from(byte)),
        _ => format!("0x{byte:02X}"),
    }
}

/// A number whose bits matter.
pub(in crate::emit) fn hex(number: impl LowerHex) -> String {
    format!("{number:#x}")
}

/// The number of a character.
pub(in crate::emit) fn scalar(scalar: u32) -> String {
    format!("{scalar:#X}")
}

/// A string literal.
pub(in crate::emit) fn string(text: &str) -> Expr {
    atom(quote(text.as_bytes()))
}

/// A byte string literal on one line. It has no space, so nothing in it can look like a comment.
pub(in crate::emit) fn byte_string(bytes: &[u8]) -> Expr {
    atom(format!("b\"{}\"", bytes.escape_ascii().to_string().replace(' ', "\\x20")))
}

/// The pattern that matches the bytes of `ranges`.
pub(in crate::emit) fn byte_pattern(ranges: &[RangeInclusive<u8>]) -> String {
    let alternative = |range: &RangeInclusive<u8>| {
        let low = byte(*range.start());
        let high = byte(*range.end());
        match range.len() {
            1 => low,
            2 => format!("{low} | {high}"),
            _ => format!("{low}..={high}"),
        }
    };
    ranges.iter().map(alternative).collect_vec().join(" | ")
}

/// The pattern that matches `numbers`, which are in ascending order.
pub(in crate::emit) fn number_pattern(numbers: &[usize]) -> String {
    let alternative = |run: &[usize]| match run {
        [first, _, .., last] => format!("{first}..={last}"),
        _ => run.iter().map(usize::to_string).collect_vec().join(" | "),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(alternative).collect_vec().join(" | ")
}

/// `ranges` as the slice that the runtime modules take which test a word of bytes at a time.
/// `A-Z` and `a-z` together become `swar::LETTERS`, which costs one test.
pub(in crate::emit) fn byte_ranges(ranges: &[RangeInclusive<u8>]) -> Expr {
    const CAPITALS: RangeInclusive<u8> = b'A'..=b'Z';
    const SMALL_LETTERS: RangeInclusive<u8> = b'a'..=b'z';
    let has_letters = ranges.contains(&CAPITALS) && ranges.contains(&SMALL_LETTERS);
    let mut elements = Vec::new();
    for range in ranges {
        if has_letters && *range == SMALL_LETTERS {
            elements.push(atom("swar::LETTERS"));
        } else if !has_letters || *range != CAPITALS {
            elements.push(tuple([byte(*range.start()), byte(*range.end())]));
        }
    }
    borrow(array(elements))
}
