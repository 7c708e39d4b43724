//! Finds the bracketed classes of a pattern without parsing it, since its syntax is not yet known.

/// Returns the length in bytes of the bracketed class that `text` begins with, or `None` if it is
/// never closed. Classes may nest, as in `[a[^b]]`.
pub fn class_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 0;
    let mut depth = 0usize;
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

/// Returns the characters of `text` that are outside classes and are not escaped, with their
/// offsets. The backslash of an escape is among them.
pub(super) fn bare_chars(text: &str) -> impl Iterator<Item = (usize, char)> + '_ {
    let mut next = 0;
    // After one `[` that is never closed, no more classes are sought. That keeps the time linear.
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
