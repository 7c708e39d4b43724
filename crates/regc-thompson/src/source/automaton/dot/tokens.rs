//! The tokens of DOT.

use crate::{Diagnostic, Span};

const KEYWORDS: [&str; 6] = ["strict", "digraph", "graph", "subgraph", "node", "edge"];
const SIGNS: [&str; 10] = ["->", "--", "{", "}", "[", "]", "=", ";", ",", ":"];

/// A name, a numeral or a string.
#[derive(Clone)]
pub(super) struct Id {
    /// A string has lost its quotes, and the backslash before a quote or a line end.
    pub(super) text: String,
    /// Whether it is written between `<` and `>`.
    pub(super) is_html: bool,
    pub(super) span: Span,
}

/// What is left of a file. It always begins with a token.
pub(super) struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
    /// Where the last token ended.
    pub(super) last_end: usize,
}

/// Returns `text` without the white space and the comments before its first token.
pub(super) fn skip_layout(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let comment_and_rest = match text.as_bytes() {
            [b'/', b'/', ..] | [b'#', ..] => text.split_once('\n'),
            [b'/', b'*', ..] => text[2..].split_once("*/"),
            _ => return text,
        };
        text = comment_and_rest.map_or("", |(_, rest)| rest);
    }
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, rest: skip_layout(text), last_end: 0 }
    }

    /// Returns where the next token begins.
    pub(super) fn at(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// Whether the sign or the keyword `token` is next. A keyword may be in any case.
    pub(super) fn sees(&self, token: &str) -> bool {
        if SIGNS.contains(&token) {
            self.rest.starts_with(token)
        } else {
            self.word().eq_ignore_ascii_case(token)
        }
    }

    /// Takes the sign or the keyword `token` if it is next.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let is_next = self.sees(token);
        if is_next {
            self.pass(token.len());
        }
        is_next
    }

    /// Takes an id if one is next. Strings with `+` between them are one.
    pub(super) fn id(&mut self) -> Result<Option<Id>, Diagnostic> {
        let Some(mut id) = self.string()? else { return self.unquoted() };
        while self.rest.starts_with('+') {
            self.pass(1);
            let next = self.string()?.ok_or_else(|| self.expected("a string after `+`"))?;
            id.text += &next.text;
            id.span.end = next.span.end;
            id.is_html = false;
        }
        Ok(Some(id))
    }

    /// Takes the value of an attribute. One such as `.5in` needs no quotes here.
    pub(super) fn value(&mut self) -> Result<Id, Diagnostic> {
        match self.word() {
            "" => self.id()?.ok_or_else(|| self.expected("a value")),
            word => Ok(self.take(word.len(), word.into())),
        }
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::error(format!("invalid DOT: expected {what}"))
            .at(self.at()..self.at())
            .help(r#"write `digraph { start [shape=point]; start -> p; p -> q [label="a"]; q [shape=doublecircle] }`"#)
    }

    fn pass(&mut self, length: usize) {
        self.last_end = self.at() + length;
        self.rest = skip_layout(&self.rest[length..]);
    }

    /// Takes `length` bytes as an id that says `text`.
    fn take(&mut self, length: usize, text: String) -> Id {
        let is_html = self.rest.starts_with('<');
        let span = self.at()..self.at() + length;
        self.pass(length);
        Id { text, is_html, span }
    }

    /// Returns the letters, digits and dots that are next, with any minus before them.
    fn word(&self) -> &'a str {
        let is_part = |c: char| {
            c.is_ascii_alphanumeric()
                || matches!(c, '_' | '.')
                || !c.is_ascii() && !c.is_whitespace()
        };
        let unsigned = self.rest.strip_prefix('-').unwrap_or(self.rest);
        let after = unsigned.trim_start_matches(is_part);
        if after.len() == unsigned.len() { "" } else { &self.rest[..self.rest.len() - after.len()] }
    }

    /// Takes a name or a numeral, if one is next and is no keyword.
    fn unquoted(&mut self) -> Result<Option<Id>, Diagnostic> {
        let word = self.word();
        if word.is_empty() || KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word)) {
            return Ok(None);
        }
        let digits = word.trim_start_matches('-').replacen('.', "", 1);
        let is_numeral = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let is_name = !word.starts_with(|c: char| c.is_ascii_digit()) && !word.contains(['.', '-']);
        if !is_numeral && !is_name {
            return Err(Diagnostic::error("invalid DOT: Graphviz does not read this as one name")
                .at(self.at()..self.at() + word.len())
                .help("put it in double quotes"));
        }
        Ok(Some(self.take(word.len(), word.into())))
    }

    fn string(&mut self) -> Result<Option<Id>, Diagnostic> {
        match self.rest.chars().next() {
            Some('"') => self.quoted().map(Some),
            Some('<') => self.html().map(Some),
            _ => Ok(None),
        }
    }

    fn quoted(&mut self) -> Result<Id, Diagnostic> {
        let mut text = String::new();
        let mut chars = self.rest.char_indices().skip(1);
        while let Some((at, c)) = chars.next() {
            match c {
                '"' => return Ok(self.take(at + 1, text)),
                '\\' => match chars.next() {
                    Some((_, '"')) => text.push('"'),
                    Some((_, '\n')) | None => {}
                    Some((_, other)) => text.extend(['\\', other]),
                },
                _ => text.push(c),
            }
        }
        Err(self.expected("the end of this string"))
    }

    /// Takes an HTML string, which ends at the `>` that balances its `<`.
    fn html(&mut self) -> Result<Id, Diagnostic> {
        let mut depth = 0_usize;
        for (at, c) in self.rest.char_indices() {
            match c {
                '<' => depth += 1,
                '>' if depth == 1 => return Ok(self.take(at + 1, self.rest[1..at].into())),
                '>' => depth -= 1,
                _ => {}
            }
        }
        Err(self.expected("the end of this label"))
    }
}
