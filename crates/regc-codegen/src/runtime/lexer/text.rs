//! The inputs that a lexer gives parts of.

use crate::runtime::common::utf8;

/// `str` or `[u8]`.
pub trait Text: AsRef<[u8]> {
    /// That from `start` to `end`. A character that a rule for raw bytes has cut counts as before the cut.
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
        let whole = |at| utf8::align(self.as_bytes(), at);
        self.get(start..end).or_else(|| self.get(whole(start)..whole(end))).unwrap_or_default()
    }
}
