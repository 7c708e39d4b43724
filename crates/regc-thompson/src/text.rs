//! Users' text, made safe to show in a message: nothing in it can end a line, steer a terminal or
//! reorder what is around it.

use std::sync::LazyLock;

use crate::syntax::parse_class;
use crate::{Budget, SymbolSet};

/// The most characters of a name that a message repeats.
const LONGEST_MENTION: usize = 40;

/// Whether `c` prints as a mark of its own. This goes by the tables of `regex-syntax`, not those
/// of the standard library, so that the output does not depend on the toolchain.
pub fn is_visible(c: char) -> bool {
    static VISIBLE: LazyLock<SymbolSet> = LazyLock::new(|| {
        parse_class(r"[\pL\pN\pP\pS--\p{DI}]", &mut Budget::default()).unwrap_or_default()
    });
    c.is_ascii_graphic() || (!c.is_ascii() && VISIBLE.contains(c.into()))
}

/// Returns `c` if it is visible or a space, and otherwise an escape that Rust and regex syntax
/// both understand.
pub fn escape_char(c: char) -> String {
    match c {
        '\n' => r"\n".into(),
        '\r' => r"\r".into(),
        '\t' => r"\t".into(),
        c if c == ' ' || is_visible(c) => c.into(),
        c if c.is_ascii() => format!(r"\x{:02X}", u32::from(c)),
        c => format!(r"\u{{{:X}}}", u32::from(c)),
    }
}

/// Returns `text` on one line, with each invisible character escaped. Backslashes stay as they
/// are, so escaping twice changes nothing more.
pub fn escape(text: &str) -> String {
    text.chars().map(escape_char).collect()
}

/// Like [`escape`], but cuts `text` after `most` characters and marks the cut with `…`.
pub fn excerpt(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => escape(&text[..end]) + "…",
        None => escape(text),
    }
}

/// Returns the longest start of `text` that has at most `most` bytes, and only whole characters.
pub fn truncated(text: &str, most: usize) -> &str {
    (0..=most.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}

/// Returns a name or a word from the source in backticks, for a message.
pub fn mention(text: &str) -> String {
    format!("`{}`", excerpt(text, LONGEST_MENTION))
}
