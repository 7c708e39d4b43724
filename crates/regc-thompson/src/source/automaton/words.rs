//! Cutting a line of a `.fa` file, or a label, into words and items.
//!
//! An *item* is one name or symbol, and a *word* is items with commas between them. Quotes,
//! brackets and braces keep an item together, but only if they are closed: an opener by itself is a
//! symbol.
//!
//! ```text
//! q0  a, ',',[0-9]  {p, q}  # remark
//! ──  ─  ─── ─────  ──────             five items
//! ──  ────────────  ──────             three words
//! ```

use crate::syntax::class_length;
use crate::{Diagnostic, Span};

/// A piece of a text with its place. Most are a state name or a symbol, as it is written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item<'a> {
    pub(super) raw: &'a str,
    /// The offset of `raw` in the text that spans point into.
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
    /// Returns the item for `piece`, which must be a slice of `self.raw`.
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

    /// Returns the text inside its quotes, with the escapes read, or `None` if it has no quotes.
    pub(super) fn unquoted(&self) -> Result<Option<String>, Diagnostic> {
        if quoted_length(self.raw) != Some(self.raw.len()) {
            return Ok(None);
        }
        let mut text = String::new();
        let mut rest = &self.raw[1..self.raw.len() - 1];
        while let Some((plain, after_backslash)) = rest.split_once('\\') {
            text += plain;
            rest = after_backslash;
            let Some(c) = take_escape(&mut rest) else {
                let help = r"the escapes are `\n`, `\r`, `\t`, `\x7F`, `\u{20AC}`, `\\` and `\'`";
                return Err(Diagnostic::error("unknown escape").at(self.span()).help(help));
            };
            text.push(c);
        }
        Ok(Some(text + rest))
    }

    /// Returns the items inside its braces, if it has those.
    pub(super) fn members(&self) -> Option<Vec<Item<'a>>> {
        let inside = self.raw.strip_prefix('{')?.strip_suffix('}')?;
        Some(words(inside, self.at + 1).concat())
    }
}

/// Takes an escape off the front of `rest`, which follows a backslash, and returns its character.
fn take_escape(rest: &mut &str) -> Option<char> {
    let from_hex = |digits: &str| u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    let mut chars = rest.chars();
    let letter = chars.next()?;
    *rest = chars.as_str();
    match letter {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        'x' => {
            let (digits, after) = rest.split_at_checked(2)?;
            *rest = after;
            from_hex(digits)
        }
        'u' => {
            let (digits, after) = rest.strip_prefix('{')?.split_once('}')?;
            *rest = after;
            from_hex(digits)
        }
        sign => sign.is_ascii_punctuation().then_some(sign),
    }
}

/// Returns the length, with its quotes, of the quoted text that `text` begins with.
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

/// Returns the words of `line`, which begins at `offset`, up to a `#` comment.
pub(super) fn words(line: &str, offset: usize) -> Vec<Word<'_>> {
    split_words(line, offset, true)
}

/// Like [`words`], for a title or a label, where `#` is a symbol.
pub(super) fn listed(text: &str, offset: usize) -> Vec<Word<'_>> {
    split_words(text, offset, false)
}

fn split_words(line: &str, offset: usize, has_comments: bool) -> Vec<Word<'_>> {
    let mut words: Vec<Word> = Vec::new();
    let mut rest = line.trim_start();
    let mut is_after_comma = false;
    let mut closers = Closers::default();
    let is_comment = |rest: &str| has_comments && rest.starts_with('#');
    while !rest.is_empty() && !is_comment(rest) {
        let length = if rest.starts_with([',', '#']) { 1 } else { item_length(rest, &mut closers) };
        let item = Item { raw: &rest[..length], at: offset + line.len() - rest.len() };
        match words.last_mut() {
            _ if item.raw == "," => {}
            Some(word) if is_after_comma => word.push(item),
            _ => words.push(vec![item]),
        }
        is_after_comma = item.raw == ",";
        rest = rest[length..].trim_start();
    }
    words
}

/// The searches for closing signs in one line.
#[derive(Default)]
struct Closers {
    quote: CloserSearch,
    bracket: CloserSearch,
    brace: CloserSearch,
}

/// A search that is not repeated once it has failed, so that a line of openers takes linear time.
#[derive(Default)]
struct CloserSearch {
    has_failed: bool,
}

impl CloserSearch {
    fn run(&mut self, search: impl FnOnce() -> Option<usize>) -> Option<usize> {
        let result = if self.has_failed { None } else { search() };
        self.has_failed = result.is_none();
        result
    }
}

/// Returns the length of the item that `text` begins with. It ends at white space, a comma or a
/// `#`, outside quotes, brackets and braces.
fn item_length(text: &str, closers: &mut Closers) -> usize {
    let mut at = 0;
    let mut in_braces = false;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        // A quote elsewhere is a prime, as in `q'`.
        let begins_member = at == 0 || (in_braces && text[..at].ends_with(['{', ',', ' ']));
        at += match c {
            '"' | '\'' if begins_member => closers.quote.run(|| quoted_length(rest)).unwrap_or(1),
            '[' => closers.bracket.run(|| class_length(rest)).unwrap_or(1),
            '\\' => {
                let escaped = rest[1..].chars().next().filter(|c| !c.is_whitespace());
                1 + escaped.map_or(0, char::len_utf8)
            }
            // In `{,}` the braces are symbols of a list.
            '{' if !in_braces && !rest[1..].starts_with(',') => {
                in_braces = closers.brace.run(|| rest.find('}')).is_some();
                1
            }
            '}' => {
                in_braces = false;
                1
            }
            _ if !in_braces && (c.is_whitespace() || matches!(c, ',' | '#')) => break,
            _ => c.len_utf8(),
        };
    }
    at
}
