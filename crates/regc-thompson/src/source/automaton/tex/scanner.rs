//! A cursor that takes commands, groups and arguments off the front of some LaTeX.

use crate::Diagnostic;
use crate::source::automaton::words::Item;

/// What is left of a piece of LaTeX. A method that finds nothing takes nothing.
#[derive(Clone, Copy)]
pub(in crate::source::automaton) struct Scanner<'a> {
    pub rest: Item<'a>,
}

impl<'a> Scanner<'a> {
    pub fn new(source: Item<'a>) -> Self {
        Self { rest: source }
    }

    /// Takes `length` bytes.
    pub fn take(&mut self, length: usize) -> Item<'a> {
        let taken = self.rest.part(&self.rest.raw[..length]);
        self.rest = self.rest.part(&self.rest.raw[length..]);
        taken
    }

    pub fn skip_space(&mut self) {
        self.rest = self.rest.part(self.rest.raw.trim_start());
    }

    /// Whether `sign` is next, after white space.
    pub fn sees(&self, sign: &str) -> bool {
        self.rest.raw.trim_start().starts_with(sign)
    }

    /// Takes `sign` if it is next, after white space.
    pub fn eat(&mut self, sign: &str) -> bool {
        let is_next = self.sees(sign);
        if is_next {
            self.skip_space();
            self.take(sign.len());
        }
        is_next
    }

    /// Takes a command with its backslash, or else one character.
    pub fn token(&mut self) -> Option<Item<'a>> {
        let first = self.rest.raw.chars().next()?;
        let Some(name) = self.rest.raw.strip_prefix('\\') else {
            return Some(self.take(first.len_utf8()));
        };
        let length = match name.bytes().take_while(u8::is_ascii_alphabetic).count() {
            0 => name.chars().next().map_or(0, char::len_utf8),
            letters => letters,
        };
        Some(self.take(1 + length))
    }

    /// Takes what is in braces, and gives the inside.
    pub fn group(&mut self) -> Result<Option<Item<'a>>, Diagnostic> {
        self.enclosed("{", "}")
    }

    /// Takes what is in square brackets, and gives the inside.
    pub fn options(&mut self) -> Result<Option<Item<'a>>, Diagnostic> {
        self.enclosed("[", "]")
    }

    /// Takes what is between `opener` and `closer`, and gives the inside. Braces hide both, and
    /// pairs may nest.
    pub fn enclosed(&mut self, opener: &str, closer: &str) -> Result<Option<Item<'a>>, Diagnostic> {
        if !self.eat(opener) {
            return Ok(None);
        }
        let inside = self.rest;
        let mut braces = 0_usize;
        let mut pairs = 0_usize;
        while let Some(token) = self.token() {
            match token.raw {
                sign if sign == closer && braces == 0 && pairs == 0 => {
                    return Ok(Some(inside.part(&inside.raw[..token.at - inside.at])));
                }
                "{" => braces += 1,
                "}" => braces = braces.saturating_sub(1),
                sign if sign == opener && braces == 0 => pairs += 1,
                sign if sign == closer && braces == 0 => pairs -= 1,
                _ => {}
            }
        }
        Err(Diagnostic::error(format!("this `{opener}` is never closed"))
            .at(inside.at - opener.len()..inside.at)
            .help(format!("add the missing `{closer}`")))
    }

    /// Takes the argument of a command: a group, or else one token. At the end it is empty.
    pub fn argument(&mut self) -> Result<Item<'a>, Diagnostic> {
        self.skip_space();
        Ok(self.group()?.or_else(|| self.token()).unwrap_or(self.rest))
    }
}

/// Splits `source` at each token that is one of `separators` and is outside braces.
pub(in crate::source::automaton) fn split_outside_braces<'a>(
    source: Item<'a>,
    separators: &[&str],
) -> Vec<Item<'a>> {
    let mut scanner = Scanner::new(source);
    let mut pieces = Vec::new();
    let mut piece = source;
    let mut braces = 0_usize;
    while let Some(token) = scanner.token() {
        match token.raw {
            "{" => braces += 1,
            "}" => braces = braces.saturating_sub(1),
            sign if braces == 0 && separators.contains(&sign) => {
                pieces.push(piece.part(&piece.raw[..token.at - piece.at]));
                piece = scanner.rest;
            }
            _ => {}
        }
    }
    pieces.push(piece);
    pieces
}
