//! The type of a match.

use core::ops::Range;

use super::flavor::{TEXT_FIELD, Text, debug};

/// A match, or one group of it. Its offsets are in bytes.
///
/// ```str-example
/// let found = regc::regex!("[0-9]+").find("room 101").unwrap();
/// assert_eq!(found.as_str(), "101");
/// assert_eq!(found.start(), 5);
/// assert_eq!(found.end(), 8);
/// ```
///
/// ```bytes-example
/// let found = regc::bytes::regex!("[0-9]+").find(b"\xFF101").unwrap();
/// assert_eq!(found.as_bytes(), b"101");
/// assert_eq!(found.range(), 1..4);
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    haystack: &'h Text,
    start: usize,
    end: usize,
}

impl<'h> Match<'h> {
    #[inline]
    pub(super) fn new(haystack: &'h Text, Range { start, end }: Range<usize>) -> Self {
        Self { haystack, start, end }
    }

    #[inline]
    pub(super) fn text(&self) -> &'h Text {
        &self.haystack[self.range()]
    }

    /// Returns the offset of the first byte of the match.
    #[inline]
    #[must_use]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Returns the offset after the last byte of the match.
    #[inline]
    #[must_use]
    pub fn end(&self) -> usize {
        self.end
    }

    /// Returns whether the match has no bytes.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// Returns the length of the match in bytes.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Returns the offsets from the start of the match to its end.
    ///
    /// ```str-example
    /// let text = "a, b";
    /// let comma = regc::regex!(", *").find(text).unwrap();
    /// assert_eq!(&text[comma.range()], ", ");
    /// ```
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

impl core::fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut fields = f.debug_struct("Match");
        fields.field("start", &self.start).field("end", &self.end);
        fields.field(TEXT_FIELD, &debug(self.text())).finish()
    }
}

impl<'h> From<Match<'h>> for &'h Text {
    #[inline]
    fn from(found: Match<'h>) -> Self {
        found.text()
    }
}

impl From<Match<'_>> for Range<usize> {
    #[inline]
    fn from(found: Match<'_>) -> Self {
        found.range()
    }
}
