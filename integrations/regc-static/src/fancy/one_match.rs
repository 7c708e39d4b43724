//! The type of a match.

use core::ops::Range;

/// A match, or one group of it. Its offsets are in bytes.
///
/// ```
/// let found = regc::fancy::regex!(r"(?<=room )\d+").find("room 101")?.unwrap();
/// assert_eq!(found.as_str(), "101");
/// assert_eq!(found.start(), 5);
/// assert_eq!(found.end(), 8);
/// assert_eq!(found.range(), 5..8);
/// # Ok::<(), regc::fancy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match<'t> {
    // `Debug` shows these fields, so they have the names and the order of fancy-regex.
    text: &'t str,
    start: usize,
    end: usize,
}

impl<'t> Match<'t> {
    /// Converts `found`, which must be a match in `text`.
    #[inline]
    pub(super) fn new(text: &'t str, found: crate::Match<'t>) -> Self {
        Self { text, start: found.start(), end: found.end() }
    }

    /// Returns the offset of the first byte of the match.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Returns the offset after the last byte of the match.
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    /// Returns the offsets from the start of the match to its end.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Returns the text that matched.
    #[inline]
    pub fn as_str(&self) -> &'t str {
        &self.text[self.range()]
    }
}

impl<'t> From<Match<'t>> for &'t str {
    #[inline]
    fn from(found: Match<'t>) -> Self {
        found.as_str()
    }
}

impl From<Match<'_>> for Range<usize> {
    #[inline]
    fn from(found: Match<'_>) -> Self {
        found.range()
    }
}
