//! The identifiers in a piece of Rust, outside its comments and literals.
//!
//! This is as much of a lexer as the emitter needs. It reads only code that regc itself has written,
//! which has no raw strings and no block comments with identifiers that matter.

/// An identifier or a keyword, with the code on both sides of it.
#[derive(Clone, Copy, Debug)]
pub(in crate::emit) struct Word<'a> {
    pub(in crate::emit) before: &'a str,
    pub(in crate::emit) text: &'a str,
    pub(in crate::emit) after: &'a str,
}

impl Word<'_> {
    /// Whether it is a field, a method or a later segment of a path, and so is not looked up in
    /// the scope around it.
    pub(in crate::emit) fn is_member(&self) -> bool {
        let follows_dot = self.before.ends_with('.') && !self.before.ends_with("..");
        follows_dot || self.before.ends_with("::")
    }
}

/// The words of `code`, in order. Labels and lifetimes are left out.
pub(in crate::emit) fn words(code: &str) -> impl Iterator<Item = Word<'_>> {
    let bytes = code.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at;
            at = match bytes.get(start..)? {
                [] => return None,
                [b'/', b'/', ..] => code[start..].find('\n').map_or(code.len(), |end| start + end),
                [b'"', ..] => literal_end(bytes, start),
                [b'\'', b'\\', ..] | [b'\'', _, b'\'', ..] => literal_end(bytes, start),
                [b'\'', ..] | [b'0'..=b'9', ..] => word_end(bytes, start + 1),
                [b'b', b'"' | b'\'', ..] => start + 1,
                [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                    at = word_end(bytes, start);
                    let text = &code[start..at];
                    return Some(Word { before: &code[..start], text, after: &code[at..] });
                }
                _ => start + 1,
            };
        }
    })
}

/// The end of the word or number that goes on at `at`.
fn word_end(bytes: &[u8], at: usize) -> usize {
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_' || !byte.is_ascii();
    at + bytes[at..].iter().take_while(is_part).count()
}

/// The end of the string or character literal whose opening quote is at `start`.
pub(in crate::emit) fn literal_end(bytes: &[u8], start: usize) -> usize {
    let quote = bytes[start];
    let mut at = start + 1;
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != quote) {
        at += if byte == b'\\' { 2 } else { 1 };
    }
    at + 1
}
