//! The API of a lexer for an input that is all in memory.
use super::stream::Stream;
use super::{
    IS_TEXT, LexerRules, MODE_DEPTH, MODES, Memory, Mode, NO_MEMORY, NO_WINDOW, Token, Window,
    context_at, lexing, positions, text, utf8,
};

pub use self::lexing::LexError;

/// Returns an iterator over the tokens and errors of `input`, each with its span in bytes.
#[inline]
pub fn tokens(input: &(impl AsRef<[u8]> + ?Sized)) -> Tokens<'_> {
    Tokens::over(input.as_ref())
}

/// Like [`tokens`], but [`Tokens::slice`] and [`Tokens::remainder`] return `&str`.
#[inline]
pub fn str_tokens(input: &str) -> Tokens<'_, str> {
    Tokens::over(input)
}

/// Returns the line and the column of a byte offset, both from 1. Columns count characters.
///
/// Each call reads the input from its start. For many offsets, use [`Tokens::line_column`].
#[must_use]
pub fn line_column(input: impl AsRef<[u8]>, offset: usize) -> (usize, usize) {
    let mut position = positions::START;
    positions::seek(&mut position, input.as_ref(), offset);
    (position.line, position.column)
}

/// The iterator of [`tokens`]. Clone it to look ahead.
#[derive(Debug)]
#[must_use]
pub struct Tokens<'a, Input: ?Sized = [u8]> {
    input: &'a Input,
    /// Where the last token begins.
    token_start: usize,
    /// Where the last token ends.
    token_end: usize,
    /// Where the next token begins. It differs from `token_end` after `advance` or `restore`.
    at: usize,
    modes: lexing::Modes<[u8; MODE_DEPTH]>,
    /// What earlier scans have learnt of the input, which keeps lexing linear.
    memory: Memory,
    /// What the shortcut has worked out about the bytes ahead.
    window: Window,
    /// The position that `line_column` was last asked for.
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
            token_start: 0,
            token_end: 0,
            at: 0,
            modes,
            memory: NO_MEMORY,
            window: NO_WINDOW,
            position: positions::START,
        }
    }

    /// Returns the text of the last token.
    #[inline]
    #[must_use]
    pub fn slice(&self) -> &'a Input {
        self.input.part(self.token_start, self.token_end)
    }

    /// Returns the input that is not yet read.
    #[inline]
    #[must_use]
    pub fn remainder(&self) -> &'a Input {
        self.input.part(self.at, self.input.as_ref().len())
    }

    /// Like [`line_column`], but it reads only from the offset that it was last asked for.
    pub fn line_column(&mut self, offset: usize) -> (usize, usize) {
        positions::seek(&mut self.position, self.input.as_ref(), offset);
        (self.position.line, self.position.column)
    }

    /// Returns the modes and the context at [`offset`](Self::offset). The next tokens depend only
    /// on this state and on the text from there on.
    #[must_use]
    pub fn state(&self) -> Stream {
        let source = lexing::Source { input: self.input.as_ref(), context: 0, is_complete: true };
        Stream { modes: self.modes, context: context_at(&self.memory, source, self.at) }
    }

    /// Goes on from `offset`, in the modes of `state`.
    pub fn restore(&mut self, offset: usize, state: Stream) {
        self.modes = state.modes;
        self.memory = NO_MEMORY;
        self.at = 0;
        self.advance(offset);
    }

    /// Returns the offset of the input that is not yet read.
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

    /// Returns the current mode.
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
        let source = lexing::Source { input: self.input.as_ref(), context: 0, is_complete: true };
        let window = Some(&mut self.window);
        let lexing::Lexed { token, span } = lexing::next(
            &LexerRules,
            &mut self.modes,
            &mut self.memory,
            window,
            source,
            &mut self.at,
        )?;
        self.token_start = span.start;
        self.token_end = span.end;
        Some((token, span))
    }
}

impl<Input: text::Text + ?Sized> core::iter::FusedIterator for Tokens<'_, Input> {}
