//! Turning a text into a pattern that matches it.

use alloc::string::String;

/// The characters that have a meaning somewhere in a pattern, be it only in a class or under
/// `(?x)`.
const OPERATORS: &str = r"#$&()*+-.?[\]^{|}~";

/// Returns a pattern that matches `text` and nothing else. A macro cannot call this, so it is for a
/// build script that writes a pattern, or for another engine.
///
/// ```
/// assert_eq!(regc::escape("1+1=2"), r"1\+1=2");
/// ```
#[must_use]
pub fn escape(text: &str) -> String {
    let mut pattern = String::with_capacity(text.len());
    for character in text.chars() {
        if OPERATORS.contains(character) {
            pattern.push('\\');
        }
        pattern.push(character);
    }
    pattern
}
