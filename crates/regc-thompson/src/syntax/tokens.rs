//! The tokens of textbook syntax, and a lexer for them.
//!
//! Each character is one token, so nothing fails here. The parser extends a token over the rest of
//! a class, an escape or a count.

use crate::Span;

/// What a character means in textbook syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Space,
    Union,
    Intersection,
    Difference,
    Concat,
    Complement,
    Star,
    Plus,
    RaisedPlus,
    Question,
    OpenCount,
    Epsilon,
    Nothing,
    Sigma,
    OpenClass,
    Open,
    Close,
    Backslash,
    Symbol,
}

impl Token {
    /// Returns the token that `c` is. Most signs have look-alikes, which come with pasted text.
    pub(super) fn of(c: char) -> Self {
        match c {
            '∪' | '|' | '⋃' | '∣' => Self::Union,
            '∩' | '⋂' => Self::Intersection,
            '∖' => Self::Difference,
            '∘' | '·' | '⋅' => Self::Concat,
            '¬' => Self::Complement,
            '*' | '∗' | '⋆' => Self::Star,
            '+' => Self::Plus,
            '⁺' => Self::RaisedPlus,
            '?' => Self::Question,
            '{' => Self::OpenCount,
            'ε' | 'ϵ' | 'λ' | 'Λ' | 'ɛ' | '𝜀' | '𝜖' | '𝜆' => Self::Epsilon,
            '∅' | 'ø' | 'Ø' | '⌀' => Self::Nothing,
            'Σ' | '∑' => Self::Sigma,
            '[' => Self::OpenClass,
            '(' => Self::Open,
            ')' => Self::Close,
            '\\' => Self::Backslash,
            // The zero-width space and the byte order mark are not white space to Unicode.
            '\u{200B}' | '\u{FEFF}' => Self::Space,
            _ if c.is_whitespace() => Self::Space,
            _ => Self::Symbol,
        }
    }
}

/// Yields the tokens of a text, and knows where the latest one is.
pub(super) struct Lexer<'a> {
    source: &'a str,
    span: Span,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        Self { source, span: 0..0 }
    }

    /// Returns the whole text.
    pub(super) fn source(&self) -> &'a str {
        self.source
    }

    /// Returns the span of the latest token. It is empty before the first and after the last.
    pub(super) fn span(&self) -> Span {
        self.span.clone()
    }

    /// Returns the text of the latest token.
    pub(super) fn slice(&self) -> &'a str {
        &self.source[self.span()]
    }

    /// Returns the text after the latest token.
    pub(super) fn remainder(&self) -> &'a str {
        &self.source[self.span.end..]
    }

    /// Extends the latest token by `length` bytes, which must be whole characters.
    pub(super) fn bump(&mut self, length: usize) {
        self.span.end += length;
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.span.start = self.span.end;
        let c = self.remainder().chars().next()?;
        self.bump(c.len_utf8());
        Some(Token::of(c))
    }
}
