//! The types for `str`.

use super::found::Match;

pub(super) type Text = str;

/// What `Debug` calls the text of a match.
pub(super) const TEXT_FIELD: &str = "string";

#[inline]
pub(super) fn bytes_of(text: &Text) -> &[u8] {
    text.as_bytes()
}

pub(super) fn debug(text: &Text) -> impl core::fmt::Debug + '_ {
    text
}

impl<'h> Match<'h> {
    /// The text that matched.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'h str {
        self.text()
    }
}
