//! A rough guess at how often each byte occurs in text, to rank filters by.
//!
//! A wrong guess only costs speed, and a filter that fires too often backs off at run time.

use super::ByteSet;

/// The share of `a` to `z` among English letters, in thousandths.
const LETTERS: [u8; 26] = [
    80, 15, 27, 41, 123, 21, 21, 58, 71, 2, 9, 41, 26, 68, 78, 18, 1, 59, 63, 91, 30, 10, 23, 2,
    23, 1,
];

fn of_byte(byte: u8) -> f64 {
    match byte {
        b'a'..=b'z' => f64::from(LETTERS[usize::from(byte - b'a')]) * 0.00072,
        b'A'..=b'Z' => f64::from(LETTERS[usize::from(byte - b'A')]) * 0.00003 + 0.0006,
        b' ' => 0.16,
        b'\n' | b'.' | b',' => 0.018,
        b'0'..=b'9' | b'\'' | b'-' | b'"' => 0.004,
        b'\t' | b'\r' | b'!'..=b'~' => 0.002,
        // A pattern that asks for a script is run on text in that script, where a few lead bytes
        // are everywhere and the last byte of a character tells the most.
        0xD0 | 0xD1 => 0.22,
        0xCE | 0xCF | 0xD7..=0xD9 | 0xE0 => 0.05,
        0xC3 | 0xE3..=0xE9 => 0.04,
        0x80..=0x8F | 0xB0..=0xBF => 0.014,
        0x90..=0xAF => 0.004,
        0xC2..=0xF4 => 0.002,
        _ => 0.0003,
    }
}

/// The chance that a byte of text is in `set`. The text is either ASCII or not, whichever is worse.
pub(super) fn chance(set: ByteSet) -> f64 {
    let sum = |bytes: std::ops::RangeInclusive<u8>| {
        bytes.filter(|&byte| set.contains(byte)).map(of_byte).sum::<f64>()
    };
    sum(0..=0x7F).max(sum(0x80..=0xFF)).min(0.99)
}
