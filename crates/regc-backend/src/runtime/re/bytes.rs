//! What the types of the `regex` API need to know of a haystack of bytes.

use super::one_match::Match;

/// The type of a haystack.
pub(super) type Text = [u8];

/// What `Debug` calls the text of a match.
pub(super) const TEXT_FIELD: &str = "bytes";

#[inline]
pub(super) fn bytes_of(text: &Text) -> &[u8] {
    text
}

/// Returns `text` as `Debug` shows it, in quotes.
pub(super) fn debug(text: &Text) -> impl core::fmt::Debug + '_ {
    Quoted { bytes: text }
}

/// Shows bytes as a string literal, with an escape for each byte that is not valid UTF-8.
struct Quoted<'a> {
    bytes: &'a [u8],
}

impl core::fmt::Debug for Quoted<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("\"")?;
        for chunk in self.bytes.utf8_chunks() {
            for c in chunk.valid().chars() {
                match c as u32 {
                    // The control characters that the `regex` crate shows in this form.
                    code @ (1..=8 | 11 | 12 | 14..=25 | 127) => write!(f, "\\x{code:02x}")?,
                    _ => write!(f, "{}", c.escape_debug())?,
                }
            }
            for byte in chunk.invalid() {
                write!(f, "\\x{byte:02x}")?;
            }
        }
        f.write_str("\"")
    }
}

impl<'h> Match<'h> {
    /// Returns the bytes that matched.
    ///
    /// ```bytes-example
    /// let found = regc::bytes::regex!("b+").find(b"\xFFbb").unwrap();
    /// assert_eq!(found.as_bytes(), b"bb");
    /// ```
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.text()
    }
}
