//! The share of each byte in each kind of text, as a fraction of all its bytes.
//!
//! The numbers are estimates, and come from no corpus. They need only rank bytes roughly, and those
//! of one kind of text do not add up to exactly 1.

/// The share of a byte beyond ASCII that is part of no common letter.
const OTHER_BYTE: f64 = 0.004;
/// The share that each byte of a two-byte letter gets for each thousandth of that letter.
const PER_THOUSANDTH: f64 = 0.0004;

/// The share of `a` to `z` among English letters, in thousandths.
const LETTERS: [u8; 26] = [
    80, 15, 27, 41, 123, 21, 21, 58, 71, 2, 9, 41, 26, 68, 78, 18, 1, 59, 63, 91, 30, 10, 23, 2,
    23, 1,
];

/// The share of `а` to `я` among Russian letters, in thousandths.
const CYRILLIC: [u8; 32] = [
    80, 16, 45, 17, 30, 85, 9, 16, 73, 12, 35, 44, 32, 67, 110, 28, 47, 55, 63, 26, 3, 10, 5, 14,
    7, 4, 1, 19, 17, 3, 6, 20,
];

/// The share of `α` to `ω` among Greek letters, in thousandths.
const GREEK: [u8; 25] = [
    110, 7, 17, 17, 80, 4, 45, 12, 75, 40, 27, 33, 63, 4, 90, 41, 43, 35, 43, 80, 40, 8, 11, 2, 17,
];

/// The share of alef to tav among Hebrew letters, in thousandths.
const HEBREW: [u8; 27] = [
    50, 50, 13, 27, 85, 105, 9, 23, 13, 115, 5, 26, 70, 28, 52, 11, 32, 15, 32, 2, 18, 1, 12, 21,
    55, 45, 55,
];

/// The share of alef to yeh among Arabic letters, in thousandths.
const ARABIC: [u8; 36] = [
    140, 37, 30, 43, 6, 13, 18, 8, 30, 8, 44, 6, 24, 9, 9, 5, 9, 2, 35, 4, 0, 0, 0, 0, 0, 0, 26,
    22, 23, 118, 63, 55, 28, 57, 9, 73,
];

/// A way of writing beyond ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::plan) enum Script {
    /// Also what is assumed where a pattern names no script.
    Cyrillic,
    Greek,
    Hebrew,
    Arabic,
    /// One whose letters are the three-byte characters of one block of 128, as in India.
    Block(u32),
    /// Chinese, Japanese or Korean.
    Han,
}

impl Script {
    pub(super) fn of(character: u32) -> Self {
        match character {
            0x370..0x400 => Self::Greek,
            0x590..0x600 => Self::Hebrew,
            0x600..0x700 => Self::Arabic,
            0x900..0x1100 => Self::Block(character & !0x7F),
            0x3000..0xD800 => Self::Han,
            _ => Self::Cyrillic,
        }
    }

    /// Returns the share that a `byte` beyond ASCII has of a text in this script. A few lead bytes
    /// are everywhere, and the last byte of a character tells the most.
    pub(super) fn share(self, byte: u8) -> f64 {
        match (self, byte) {
            // These are in no valid UTF-8.
            (_, 0xC0 | 0xC1 | 0xF5..) => 0.0001,
            (Self::Greek, _) => share_in_alphabet(byte, 'α', &GREEK),
            (Self::Hebrew, _) => share_in_alphabet(byte, '\u{5D0}', &HEBREW),
            (Self::Arabic, _) => share_in_alphabet(byte, '\u{627}', &ARABIC),
            // All letters of the block share their first byte, and have one of two second bytes.
            (Self::Block(first), _) => match u32::from(byte) {
                lead if lead == 0xE0 | first >> 12 => 0.3,
                middle if middle & !1 == 0x80 | first >> 6 & 0x3F => 0.15,
                0x80..0xC0 => 0.005,
                _ => 0.002,
            },
            (Self::Han, 0xE3..=0xED) => 0.04,
            // The blocks of the commonest characters, of kana and of punctuation.
            (Self::Han, 0x80..=0x83 | 0x88 | 0x9A | 0xB8 | 0xBA..=0xBD) => 0.02,
            (Self::Han, 0x84..0xC0) => 0.007,
            (Self::Cyrillic, 0xD0 | 0xD1) => 0.22,
            // Cyrillic also stands for an unknown script, so other lead bytes are not rare.
            (Self::Cyrillic, 0xCE | 0xCF | 0xD7..=0xD9 | 0xE0) => 0.05,
            (Self::Cyrillic, 0xC3 | 0xE3..=0xED) => 0.04,
            (Self::Cyrillic, 0x80..0xC0) => {
                // The last bytes of `а` to `я` run from 0xB0 to 0xBF, and on from 0x80.
                let letter = CYRILLIC.get(usize::from(byte.wrapping_sub(0xB0) % 64));
                OTHER_BYTE + letter.map_or(0.0, |&share| PER_THOUSANDTH * f64::from(share))
            }
            // Full-width punctuation.
            (_, 0xEF) => 0.012,
            _ => 0.002,
        }
    }
}

/// Returns the share of `byte` in a script whose letters have two bytes each. They are the
/// characters from `first_letter` on, and have these shares in `thousandths`.
fn share_in_alphabet(byte: u8, first_letter: char, thousandths: &[u8]) -> f64 {
    let mut share = 0.0;
    for (letter, &of_letter) in (u32::from(first_letter)..).zip(thousandths) {
        let utf8 = [0xC0 | letter >> 6, 0x80 | letter & 0x3F];
        if utf8.contains(&byte.into()) {
            share += PER_THOUSANDTH * f64::from(of_letter);
        }
    }
    OTHER_BYTE + share
}

/// Returns the share of a `byte` of ASCII in English prose.
pub(super) fn in_prose(byte: u8) -> f64 {
    match byte {
        b'a'..=b'z' => f64::from(LETTERS[usize::from(byte - b'a')]) * 0.00068,
        b'A'..=b'Z' => f64::from(LETTERS[usize::from(byte - b'A')]) * 0.00003 + 0.0006,
        b' ' => 0.16,
        b'\n' | b'.' | b',' => 0.018,
        b'\'' => 0.008,
        b'-' | b'"' => 0.004,
        b'0'..=b'9' => 0.002,
        b'\t' | b'\r' | b'!'..=b'~' => 0.001,
        _ => 0.0001,
    }
}

/// Returns the share of a `byte` of ASCII in source code, markup and logs.
pub(super) fn in_code(byte: u8) -> f64 {
    match byte {
        b'a'..=b'z' => 0.7 * in_prose(byte) + 0.001,
        b'A'..=b'Z' => 1.3 * in_prose(byte),
        b' ' => 0.2,
        b'\n' | b'.' => 0.025,
        b'0'..=b'2' | b'_' | b'(' | b')' | b',' | b':' | b'/' => 0.012,
        b'3'..=b'9' | b'=' | b'"' | b'-' | b';' => 0.007,
        b'\'' | b'\t' | b'[' | b']' | b'{' | b'}' | b'<' | b'>' | b'#' | b'*' | b'`' => 0.003,
        _ => in_prose(byte),
    }
}
