//! The items that a piece of Rust refers to.
//!
//! The reading is lexical, and rests on the style of the runtime and of the emitter: an item of
//! another module is named as `module::item`, and a function is only ever called.

/// One use of an item.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Reference<'a> {
    pub(super) module: Option<&'a str>,
    pub(super) name: &'a str,
    /// The condition of the `#[cfg(…)]` on the line before its statement.
    pub(super) condition: Option<&'a str>,
}

/// What may be references in `code`. Comments and literals have none.
pub(super) fn references(code: &str) -> Vec<Reference<'_>> {
    let (bytes, mut found) = (code.as_bytes(), Vec::new());
    let word_end = |at: usize| {
        at + bytes[at..]
            .iter()
            .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_')
            .count()
    };
    // The condition in force, with the indentation and the start of its statement.
    let (mut at, mut gate) = (0, None::<(&str, usize, usize)>);
    while let Some(&byte) = bytes.get(at) {
        let condition = gate.map(|gate| gate.0);
        at = match (byte, &bytes[at + 1..]) {
            (b'\n', _) => {
                let depth = bytes[at + 1..].iter().take_while(|&&byte| byte == b' ').count();
                let is_closing = bytes.get(at + 1 + depth) == Some(&b'}');
                gate = gate.filter(|&(_, own, start)| {
                    at <= start || depth + usize::from(is_closing) > own
                });
                at + 1
            }
            (b'/', [b'/', ..]) => code[at..].find('\n').map_or(code.len(), |end| at + end),
            (b'"', _) => string_end(bytes, at + 1),
            (b'\'', [b'\\', ..]) => at + 4,
            (b'\'', [_, b'\'', ..]) => at + 3,
            (b'#', rest) if rest.starts_with(b"[cfg(") => {
                let end = code[at..].find(")]").map_or(code.len(), |end| at + end);
                let depth = at - code[..at].rfind('\n').map_or(0, |line| line + 1);
                gate = Some((&code[at + "#[cfg(".len()..end], depth, end + 2));
                end
            }
            (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => {
                let end = word_end(at);
                let (word, before, after) = (&code[at..end], &code[..at], &code[end..]);
                let is_member =
                    before.ends_with("::") || before.ends_with('.') && !before.ends_with("..");
                let is_called = after.starts_with('(') || after.starts_with("::<");
                if is_member || before.ends_with("fn ") {
                } else if is_called || byte.is_ascii_uppercase() || word.starts_with("__") {
                    found.push(Reference { module: None, name: word, condition });
                } else if after.starts_with("::") {
                    let name = &code[end + 2..word_end(end + 2)];
                    found.push(Reference { module: Some(word), name, condition });
                }
                end
            }
            (b'0'..=b'9', _) => word_end(at),
            _ => at + 1,
        };
    }
    found
}

fn string_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'"') {
        at += if byte == b'\\' { 2 } else { 1 };
    }
    at + 1
}

/// Whether `code` has `word` outside its comments and byte literals, as a whole word.
pub(in crate::emit) fn mentions(code: &str, word: &str) -> bool {
    let is_part = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '\\');
    code.match_indices(word).any(|(at, _)| {
        let (before, after) = (&code[..at], &code[at + word.len()..]);
        let line = &before[before.rfind('\n').map_or(0, |end| end + 1)..];
        !before.ends_with(is_part) && !after.starts_with(is_part) && !line.contains("// ")
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_uses_of_items_count() {
        let code = r#"fn one(two: T) { two.three(b'"', "four() \" FIVE", 0xAB..SIX); // seven()
            #[cfg(not(x))]
            if eight::<nine::Ten>(b'\'') {
                Token::Eleven
            }
            'twelve: { thirteen() } }"#;
        let found: Vec<_> =
            super::references(code).iter().map(|r| (r.module, r.name, r.condition)).collect();
        let gated = Some("not(x)");
        let expected = [
            (None, "T", None),
            (None, "SIX", None),
            (None, "eight", gated),
            (Some("nine"), "Ten", gated),
            (None, "Token", gated),
            (None, "thirteen", None),
        ];
        assert_eq!(found, expected);
    }
}
