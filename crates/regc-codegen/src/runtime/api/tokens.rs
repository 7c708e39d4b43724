//! The API of a lexer.
use super::{
    IS_TEXT, MODE_DEPTH, MODES, Machine, Memory, Mode, NO_MEMORY, Token, context_before, lexing,
    pass, utf8,
};

pub use self::lexing::LexError;

/// The tokens of `input`, each with its span.
#[inline]
pub fn tokens(input: &(impl AsRef<[u8]> + ?Sized)) -> Tokens<'_> {
    Tokens {
        input: input.as_ref(),
        at: 0,
        modes: lexing::Modes::new([0; MODE_DEPTH]),
        memory: NO_MEMORY,
    }
}

/// The line and the column of a byte offset, both from 1. Columns count characters.
#[must_use]
pub fn line_column(input: impl AsRef<[u8]>, offset: usize) -> (usize, usize) {
    input.as_ref().iter().take(offset).fold((1, 1), |(line, column), &byte| match byte {
        b'\n' => (line + 1, 1),
        _ => (line, column + usize::from(!utf8::is_continuation(byte))),
    })
}

/// The iterator of [`tokens`]. Clone it to look ahead.
#[derive(Clone, Debug)]
#[must_use]
pub struct Tokens<'a> {
    input: &'a [u8],
    at: usize,
    modes: lexing::Modes<[u8; MODE_DEPTH]>,
    memory: Memory,
}

impl<'a> Tokens<'a> {
    /// Where the input that is not yet read begins.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.at
    }

    /// The input that is not yet read.
    #[must_use]
    pub fn remainder(&self) -> &'a [u8] {
        self.input.get(self.at..).unwrap_or_default()
    }

    /// Passes over `bytes` bytes, or over all that is left. Unless the lexer was compiled for raw
    /// bytes, it also passes over the rest of a character that they end in.
    pub fn advance(&mut self, bytes: usize) {
        let at = self.at.saturating_add(bytes).min(self.input.len());
        self.at = if IS_TEXT { utf8::align(self.input, at) } else { at };
    }

    /// The current mode.
    #[must_use]
    pub fn mode(&self) -> Mode {
        MODES[self.modes.current as usize]
    }

    /// Replaces the current mode.
    pub fn set_mode(&mut self, mode: Mode) {
        self.modes.current = mode as u8;
    }

    /// Enters `mode`, as a rule's `push` does.
    pub fn push_mode(&mut self, mode: Mode) -> Result<(), LexError> {
        self.modes.push(mode as u8)
    }

    /// Returns to the mode before, as a rule's `pop` does.
    pub fn pop_mode(&mut self) -> Result<(), LexError> {
        self.modes.pop()
    }
}

impl Iterator for Tokens<'_> {
    type Item = (Result<Token, LexError>, core::ops::Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        lexing::next(
            &Machine,
            &mut self.modes,
            &mut self.memory,
            (self.input, 0, true),
            &mut self.at,
        )
    }
}

impl core::iter::FusedIterator for Tokens<'_> {}

/// What [`Stream::step`] found. Offsets are into the buffer that it was given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// A token or an error. The buffer is used up to the end of its span.
    Token(Result<Token, LexError>, core::ops::Range<usize>),
    /// The buffer is used up to this offset, and what follows cannot be decided without more input.
    NeedMore(usize),
    /// The input has no more tokens.
    End,
}

/// Lexes an input that arrives in chunks.
#[derive(Clone, Copy, Debug)]
pub struct Stream {
    modes: lexing::Modes<[u8; MODE_DEPTH]>,
    memory: Memory,
    /// That of the last symbol, or 0 at the start.
    context: usize,
}

impl Stream {
    /// A stream that has read nothing.
    #[must_use]
    pub const fn new() -> Self {
        Self { modes: lexing::Modes::new([0; MODE_DEPTH]), memory: NO_MEMORY, context: 0 }
    }

    /// The current mode.
    #[must_use]
    pub fn mode(&self) -> Mode {
        MODES[self.modes.current as usize]
    }

    /// The next token of `buffer`, which holds the input that is not yet used up. `is_last` says
    /// that no more input follows it.
    #[inline]
    pub fn step(&mut self, buffer: impl AsRef<[u8]>, is_last: bool) -> Step {
        self.step_in(buffer.as_ref(), is_last)
    }

    fn step_in(&mut self, buffer: &[u8], is_last: bool) -> Step {
        let input = if is_last { buffer } else { utf8::split_unfinished(buffer).0 };
        let mut used = 0;
        let lexed = lexing::next(
            &Machine,
            &mut self.modes,
            &mut self.memory,
            (input, self.context, is_last),
            &mut used,
        );
        pass(&mut self.memory, used);
        self.context = context_before(input, used).unwrap_or(self.context);
        match lexed {
            Some((token, span)) => Step::Token(token, span),
            None if is_last => Step::End,
            None => Step::NeedMore(used),
        }
    }
}

impl Default for Stream {
    fn default() -> Self {
        Self::new()
    }
}
