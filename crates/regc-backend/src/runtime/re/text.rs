//! What the types of the `regex` API need to know of a haystack of `str`.

use super::one_match::Match;

/// The type of a haystack.
pub(super) type Text = str;

/// What `Debug` calls the text of a match.
pub(super) const TEXT_FIELD: &str = "string";

#[inline]
pub(super) fn bytes_of(text: &Text) -> &[u8] {
    text.as_bytes()
}

/// Returns `text` as `Debug` shows it, in quotes.
pub(super) fn debug(text: &Text) -> impl core::fmt::Debug + '_ {
    text
}

impl<'h> Match<'h> {
    /// Returns the text that matched.
    ///
    /// ```str-example
    /// let found = regc::regex!("b+").find("abbc").unwrap();
    /// assert_eq!(found.as_str(), "bb");
    /// ```
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'h str {
        self.text()
    }
}
