//! The API of a lexer for input in chunks, where the caller keeps the buffer.
//!
//! A `Stream` is `Copy` and is handed a text at each step. It cannot know that this text is the one
//! of the last step, so it remembers nothing about it, and keeps only its modes and its context.
use super::lexing::LexError;
use super::{LexerRules, MODE_DEPTH, MODES, Mode, NO_MEMORY, Token, context_at, lexing, utf8};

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

/// Lexes an input that arrives in chunks. It is also the state of a lexer between two tokens: two
/// that are equal give the same tokens for the same text, and a copy can go on with another text.
#[derive(Clone, Copy, Debug)]
pub struct Stream {
    pub(super) modes: lexing::Modes<[u8; MODE_DEPTH]>,
    /// What `\b` and look-behinds know of the text that was used up. It is 0 at the start.
    pub(super) context: usize,
}

impl Stream {
    /// Returns a stream that has read nothing.
    #[must_use]
    pub const fn new() -> Self {
        Self { modes: lexing::Modes::new([0; MODE_DEPTH]), context: 0 }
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

    /// Returns the next token of `buffer`, which holds the input that is not yet used up. `is_last`
    /// says that no more input follows it.
    ///
    /// The result depends only on `self` and these two arguments. So a step reads an unfinished
    /// token again from its start, and also whatever earlier steps read past the ends of their
    /// tokens.
    #[inline]
    pub fn step(&mut self, buffer: impl AsRef<[u8]>, is_last: bool) -> Step {
        self.step_in(buffer.as_ref(), is_last)
    }

    /// The body of `step`. It is not generic, so the lexer is compiled only once.
    fn step_in(&mut self, buffer: &[u8], is_last: bool) -> Step {
        // A character that the end of the buffer cuts off waits for its other bytes.
        let input = if is_last { buffer } else { &buffer[..utf8::finished_length(buffer)] };
        let source = lexing::Source { input, context: self.context, is_complete: is_last };
        let mut memory = NO_MEMORY;
        let mut used = 0;
        let lexed =
            lexing::next(&LexerRules, &mut self.modes, &mut memory, None, source, &mut used);
        self.context = context_at(&memory, source, used);
        match lexed {
            Some(lexing::Lexed { token, span }) => Step::Token(token, span),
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

impl PartialEq for Stream {
    fn eq(&self, other: &Self) -> bool {
        lexing::chain(&self.modes) == lexing::chain(&other.modes) && self.context == other.context
    }
}

impl Eq for Stream {}

impl core::hash::Hash for Stream {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        core::hash::Hash::hash(&lexing::chain(&self.modes), state);
        core::hash::Hash::hash(&self.context, state);
    }
}
