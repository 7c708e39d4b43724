//! Telling `\A` and `\z` from `^` and `$`, which give the same expression.

/// Whether `pattern` has an escape for an edge of the input.
pub(super) fn names_input_edge(pattern: &str) -> bool {
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        if c == '\\' && matches!(chars.next(), Some('A' | 'z' | 'Z')) {
            return true;
        }
    }
    false
}
