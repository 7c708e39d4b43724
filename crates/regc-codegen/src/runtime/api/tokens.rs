//! The API of a lexer.
use super::stream::Stream;
use super::{
    IS_TEXT, MODE_DEPTH, MODES, Machine, Memory, Mode, NO_MEMORY, NO_WINDOW, Token, Window,
    context_before, lexing, positions, text, utf8,
};

pub use self::lexing::LexError;

/// The tokens of `input`, each with its span.
#[inline]
pub fn tokens(input: &(impl AsRef<[u8]> + ?Sized)) -> Tokens<'_> {
    Tokens::over(input.as_ref())
}

/// [`tokens`], whose slices and remainder are text.
#[inline]
pub fn str_tokens(input: &str) -> Tokens<'_, str> {
    Tokens::over(input)
}

/// The line and the column of a byte offset, both from 1. Columns count characters. It reads the input
/// from its start, which [`Tokens::line_column`] does not.
#[must_use]
pub fn line_column(input: impl AsRef<[u8]>, offset: usize) -> (usize, usize) {
    positions::seek(&mut { positions::START }, input.as_ref(), offset)
}

/// The iterator of [`tokens`]. Clone it to look ahead.
#[derive(Debug)]
#[must_use]
pub struct Tokens<'a, Input: ?Sized = [u8]> {
    input: &'a Input,
    /// The start and the end of the last token.
    last: (usize, usize),
    at: usize,
    modes: lexing::Modes<[u8; MODE_DEPTH]>,
    memory: Memory,
    window: Window,
    position: positions::Position,
}

impl<Input: ?Sized> Clone for Tokens<'_, Input> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'a, Input: text::Text + ?Sized> Tokens<'a, Input> {
    #[inline]
    fn over(input: &'a Input) -> Self {
        let modes = lexing::Modes::new([0; MODE_DEPTH]);
        Self {
            input,
            last: (0, 0),
            at: 0,
            modes,
            memory: NO_MEMORY,
            window: NO_WINDOW,
            position: positions::START,
        }
    }

    /// The last token.
    #[inline]
    #[must_use]
    pub fn slice(&self) -> &'a Input {
        self.input.part(self.last.0, self.last.1)
    }

    /// The input that is not yet read.
    #[inline]
    #[must_use]
    pub fn remainder(&self) -> &'a Input {
        self.input.part(self.at, self.input.as_ref().len())
    }

    /// As [`line_column`], but it reads only from the offset that it was last asked for.
    pub fn line_column(&mut self, offset: usize) -> (usize, usize) {
        positions::seek(&mut self.position, self.input.as_ref(), offset)
    }

    /// All that the next tokens depend on, beside the text from the offset on.
    #[must_use]
    pub fn state(&self) -> Stream {
        Stream {
            modes: self.modes,
            context: context_before(self.input.as_ref(), self.at).unwrap_or(0),
        }
    }

    /// Goes on from `offset`, in the modes of `state`.
    pub fn restore(&mut self, offset: usize, state: Stream) {
        (self.at, self.modes, self.memory) = (0, state.modes, NO_MEMORY);
        self.advance(offset);
    }

    /// Where the input that is not yet read begins.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.at
    }

    /// Passes over `bytes` bytes, or over all that is left. Unless the lexer was compiled for raw
    /// bytes, it also passes over the rest of a character that they end in.
    pub fn advance(&mut self, bytes: usize) {
        let at = self.at.saturating_add(bytes).min(self.input.as_ref().len());
        self.at = if IS_TEXT { utf8::align(self.input.as_ref(), at) } else { at };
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

impl<Input: text::Text + ?Sized> Iterator for Tokens<'_, Input> {
    type Item = (Result<Token, LexError>, core::ops::Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let source = (self.input.as_ref(), 0, true);
        let known = (&mut self.memory, Some(&mut self.window));
        let lexed = lexing::next(&Machine, &mut self.modes, known, source, &mut self.at)?;
        self.last = (lexed.1.start, lexed.1.end);
        Some(lexed)
    }
}

impl<Input: text::Text + ?Sized> core::iter::FusedIterator for Tokens<'_, Input> {}
