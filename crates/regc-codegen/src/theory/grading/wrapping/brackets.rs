//! Splits a line at the separators that are outside its brackets.
//!
//! Only the depth is counted, so any closing bracket closes any opening one.

use std::ops::Range;

/// A character of a text, and where it stands.
struct Position {
    at: usize,
    c: char,
    /// How many brackets are open after it.
    depth: usize,
    is_escaped: bool,
}

fn positions(text: &str) -> impl Iterator<Item = Position> + '_ {
    let mut depth = 0usize;
    let mut follows_backslash = false;
    text.char_indices().map(move |(at, c)| {
        let is_escaped = follows_backslash;
        follows_backslash = c == '\\' && !is_escaped;
        match c {
            // LaTeX escapes the braces of a set.
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            '(' | '[' if !is_escaped => depth += 1,
            ')' | ']' if !is_escaped => depth = depth.saturating_sub(1),
            _ => {}
        }
        Position { at, c, depth, is_escaped }
    })
}

/// Returns the parts of `text` between the separators that are outside brackets and not escaped.
/// Empty parts are among them.
pub(super) fn split(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    let mut start = 0;
    for Position { at, c, depth, is_escaped } in positions(text) {
        if depth == 0 && !is_escaped && is_separator(c) {
            parts.push(start..at);
            start = at + c.len_utf8();
        }
    }
    parts.push(start..text.len());
    parts
}

/// Returns the number of `(` and `[` that are open after `text`, if `open` of them were before it.
pub(super) fn open_brackets(open: usize, text: &str) -> usize {
    let count = |brackets: &str| {
        positions(text).filter(|it| !it.is_escaped && brackets.contains(it.c)).count()
    };
    (open + count("([")).saturating_sub(count(")]"))
}

/// Returns the inside of `text`, if its last character closes the bracket that its first one opens.
pub(super) fn bracketed(text: &str) -> Option<&str> {
    let closer = positions(text).find(|position| position.depth == 0)?;
    (closer.at > 0 && closer.at + 1 == text.len()).then(|| &text[1..closer.at])
}
