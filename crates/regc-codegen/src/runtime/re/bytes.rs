//! The types for bytes.

use super::found::Match;

pub(super) type Text = [u8];

/// What `Debug` calls the text of a match.
pub(super) const TEXT_FIELD: &str = "bytes";

#[inline]
pub(super) fn bytes_of(text: &Text) -> &[u8] {
    text
}

pub(super) fn debug(text: &Text) -> impl core::fmt::Debug + '_ {
    Quoted(text)
}

struct Quoted<'a>(&'a [u8]);

impl core::fmt::Debug for Quoted<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("\"")?;
        for chunk in self.0.utf8_chunks() {
            for c in chunk.valid().chars() {
                match c as u32 {
                    code @ (1..=8 | 11 | 12 | 14..=25 | 127) => write!(f, "\\x{code:02x}")?,
                    _ => write!(f, "{}", c.escape_debug())?,
                }
            }
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02x}"))?;
        }
        f.write_str("\"")
    }
}

impl<'h> Match<'h> {
    /// The bytes that matched.
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.text()
    }
}
