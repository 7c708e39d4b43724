//! The words of a line of a `.fa` file, or of a label.

use crate::syntax::class_length;
use crate::{Diagnostic, Span};

/// A state name or a symbol, as it is written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item<'a> {
    pub(super) raw: &'a str,
    pub(super) at: usize,
}

/// Items with commas between them.
pub(super) type Word<'a> = Vec<Item<'a>>;

/// Whether `text` is one of the spellings of ε.
pub fn is_epsilon(text: &str) -> bool {
    ["ε", "ϵ", "ɛ", "𝜀", "𝜖", "λ", "Λ"].contains(&text)
        || ["eps", "epsilon", "lambda"].iter().any(|name| text.eq_ignore_ascii_case(name))
}

/// Whether `text` is a symbol that people type for ε.
pub(super) fn looks_like_epsilon(text: &str) -> bool {
    ["e", "E", "Ɛ", "ℇ", "Ԑ", "ԑ", "є", "Є", "∊", "∈", "€", "^", "∧"].contains(&text)
}

/// Whether `text` has the form of what an edge reads.
pub(super) fn is_symbol(text: &str) -> bool {
    let is_class = text.starts_with('[') && text.ends_with(']') || text.starts_with("(?");
    text.chars().count() == 1
        || is_epsilon(text)
        || is_class
        || text.starts_with('\\')
        || quoted_length(text) == Some(text.len())
}

impl<'a> Item<'a> {
    /// The item for `piece`, which is a slice of this one.
    pub(super) fn part(self, piece: &'a str) -> Self {
        Self { raw: piece, at: self.at + (piece.as_ptr().addr() - self.raw.as_ptr().addr()) }
    }

    pub(super) fn split(self, separator: char) -> impl Iterator<Item = Self> {
        self.raw.split(separator).map(move |piece| self.part(piece))
    }

    pub(super) fn trim(self) -> Self {
        self.trim_by(char::is_whitespace)
    }

    pub(super) fn trim_by(self, is_margin: fn(char) -> bool) -> Self {
        self.part(self.raw.trim_matches(is_margin))
    }

    pub(super) fn span(&self) -> Span {
        self.at..self.at + self.raw.len()
    }

    /// The text inside its quotes, with the escapes read, or `None` if it has no quotes.
    pub(super) fn unquoted(&self) -> Result<Option<String>, Diagnostic> {
        if quoted_length(self.raw) != Some(self.raw.len()) {
            return Ok(None);
        }
        let (mut text, mut rest) = (String::new(), &self.raw[1..self.raw.len() - 1]);
        while let Some((plain, escape)) = rest.split_once('\\') {
            let code = |digits: &str| u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
            let read = match escape.chars().next() {
                Some('n') => Some(('\n', 1)),
                Some('r') => Some(('\r', 1)),
                Some('t') => Some(('\t', 1)),
                Some('x') => escape.get(1..3).and_then(code).map(|c| (c, 3)),
                Some('u') => escape
                    .strip_prefix("u{")
                    .and_then(|rest| rest.split_once('}'))
                    .and_then(|(digits, _)| Some((code(digits)?, digits.len() + 3))),
                other => other.filter(char::is_ascii_punctuation).map(|c| (c, 1)),
            };
            let help = r"the escapes are `\n`, `\r`, `\t`, `\x7F`, `\u{20AC}`, `\\` and `\'`";
            let (c, length) =
                read.ok_or_else(|| Diagnostic::error("unknown escape").at(self.span()).help(help))?;
            text += plain;
            text.push(c);
            rest = &escape[length..];
        }
        Ok(Some(text + rest))
    }

    /// The items inside its braces, if it has those.
    pub(super) fn members(&self) -> Option<Vec<Item<'a>>> {
        let inside = self.raw.strip_prefix('{')?.strip_suffix('}')?;
        Some(words(inside, self.at + 1).concat())
    }
}

/// The length of the quoted text that `text` begins with.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.bytes().next().filter(|byte| matches!(byte, b'"' | b'\''))?;
    let mut at = 1;
    loop {
        match *text.as_bytes().get(at)? {
            byte if byte == quote => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The words of `line`, which begins at `offset`, up to a comment.
pub(super) fn words(line: &str, offset: usize) -> Vec<Word<'_>> {
    split_words(line, offset, true)
}

/// The words of a title or a label, where `#` is a symbol.
pub(super) fn listed(text: &str, offset: usize) -> Vec<Word<'_>> {
    split_words(text, offset, false)
}

fn split_words(line: &str, offset: usize, has_comments: bool) -> Vec<Word<'_>> {
    let mut words: Vec<Word> = Vec::new();
    let (mut rest, mut after_comma) = (line.trim_start(), false);
    // Looking for an end that is not there is done once for a line, not once for each item.
    let mut closable = [true; 3];
    let is_comment = |rest: &str| has_comments && rest.starts_with('#');
    while !rest.is_empty() && !is_comment(rest) {
        let length =
            if rest.starts_with([',', '#']) { 1 } else { item_length(rest, &mut closable) };
        let item = Item { raw: &rest[..length], at: offset + line.len() - rest.len() };
        match words.last_mut() {
            _ if item.raw == "," => {}
            Some(word) if after_comma => word.push(item),
            _ => words.push(vec![item]),
        }
        (rest, after_comma) = (rest[length..].trim_start(), item.raw == ",");
    }
    words
}

/// An item ends at white space, a comma or a comment, outside quotes, brackets and braces.
fn item_length(text: &str, closable: &mut [bool; 3]) -> usize {
    let (mut at, mut in_braces) = (0, false);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let mut closed = |kind: usize, length: &dyn Fn() -> Option<usize>| {
            let length = closable[kind].then(length).flatten();
            closable[kind] = length.is_some();
            length
        };
        let begins_member = at == 0 || (in_braces && text[..at].ends_with(['{', ',', ' ']));
        at += match c {
            '"' | '\'' if begins_member => closed(0, &|| quoted_length(rest)).unwrap_or(1),
            '[' => closed(1, &|| class_length(rest)).unwrap_or(1),
            '\\' => {
                1 + rest[1..]
                    .chars()
                    .next()
                    .filter(|c| !c.is_whitespace())
                    .map_or(0, char::len_utf8)
            }
            '{' | '}' => {
                in_braces = c == '{'
                    && (in_braces
                        || (!rest[1..].starts_with(',')
                            && closed(2, &|| rest.find('}')).is_some()));
                1
            }
            _ if !in_braces && (c.is_whitespace() || matches!(c, ',' | '#')) => break,
            _ => c.len_utf8(),
        };
    }
    at
}
