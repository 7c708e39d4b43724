//! Slicing a lexer's input, whether it is text or bytes.

use crate::runtime::common::utf8;

/// The input of a lexer: `str` or `[u8]`.
pub trait Text: AsRef<[u8]> {
    /// Returns the part from `start` to `end`, and never panics. A rule for raw bytes can end a
    /// token inside a character of a `str`. Such a bound is moved to the end of that character.
    fn part(&self, start: usize, end: usize) -> &Self;
}

impl Text for [u8] {
    #[inline]
    fn part(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }
}

impl Text for str {
    #[inline]
    fn part(&self, start: usize, end: usize) -> &Self {
        let aligned = |at| utf8::align(self.as_bytes(), at);
        self.get(start..end).or_else(|| self.get(aligned(start)..aligned(end))).unwrap_or_default()
    }
}
