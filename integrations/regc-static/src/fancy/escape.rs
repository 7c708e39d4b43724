//! Turning a text into a pattern that matches it.

use alloc::borrow::Cow;
use alloc::string::String;

/// The characters that get a backslash.
const OPERATORS: &str = r"#$()*+.?[\]^{|}";

/// Returns a pattern that matches `text` and nothing else. A macro cannot call this, so it is for a
/// build script that writes a pattern, or for another engine.
///
/// ```
/// assert_eq!(regc::fancy::escape("1+1=2"), r"1\+1=2");
/// ```
pub fn escape(text: &str) -> Cow<'_, str> {
    // As in fancy-regex, line ends and tabs are spelled out only if something else is escaped.
    if !text.contains(|character| OPERATORS.contains(character)) {
        return Cow::Borrowed(text);
    }
    let mut pattern = String::new();
    for character in text.chars() {
        match character {
            '\n' => pattern.push_str(r"\n"),
            '\r' => pattern.push_str(r"\r"),
            '\t' => pattern.push_str(r"\t"),
            _ if OPERATORS.contains(character) => pattern.extend(['\\', character]),
            _ => pattern.push(character),
        }
    }
    Cow::Owned(pattern)
}
