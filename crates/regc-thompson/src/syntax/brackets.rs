//! Finding what is inside brackets, before the syntax of a pattern is known.

/// The length of the bracketed class that `text` begins with, or `None` if it is never closed.
pub fn class_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (0, 0usize);
    loop {
        match bytes.get(at)? {
            b'\\' => at += 1,
            b'[' => {
                depth += 1;
                // A `]` that comes first in a class is an ordinary character.
                at += usize::from(bytes.get(at + 1) == Some(&b'^'));
                at += usize::from(bytes.get(at + 1) == Some(&b']'));
            }
            b']' if depth <= 1 => return Some(at + 1),
            b']' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
}

/// The characters outside brackets and escapes, with their offsets. The backslash of an escape
/// is among them.
pub(super) fn bare_chars(text: &str) -> impl Iterator<Item = (usize, char)> + '_ {
    let mut next = 0;
    let mut unclosed = false;
    std::iter::from_fn(move || {
        loop {
            let at = next;
            let mut chars = text[at..].chars();
            let c = chars.next()?;
            next += c.len_utf8();
            if c == '\\' {
                next += chars.next().map_or(0, char::len_utf8);
            } else if c == '[' && !unclosed {
                match class_length(&text[at..]) {
                    Some(length) => next = at + length,
                    None => unclosed = true,
                }
                continue;
            }
            return Some((at, c));
        }
    })
}
