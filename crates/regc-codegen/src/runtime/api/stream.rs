//! The API of a lexer for input in chunks.
use super::lexing::LexError;
use super::{MODE_DEPTH, MODES, Machine, Mode, NO_MEMORY, Token, context_before, lexing, utf8};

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

/// Lexes an input that arrives in chunks. It is also the state of a lexer between two tokens: two that
/// are equal give the same tokens for the same text, and a copy can go on with another text.
#[derive(Clone, Copy, Debug)]
pub struct Stream {
    pub(super) modes: lexing::Modes<[u8; MODE_DEPTH]>,
    /// That of the last symbol, or 0 at the start.
    pub(super) context: usize,
}

impl Stream {
    /// A stream that has read nothing.
    #[must_use]
    pub const fn new() -> Self {
        Self { modes: lexing::Modes::new([0; MODE_DEPTH]), context: 0 }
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

    /// The next token of `buffer`, which holds the input that is not yet used up. `is_last` says
    /// that no more input follows it.
    ///
    /// The result depends only on `self` and these two, so a step knows nothing of what earlier ones
    /// read. It reads an unfinished token again, and all that they read past their tokens.
    #[inline]
    pub fn step(&mut self, buffer: impl AsRef<[u8]>, is_last: bool) -> Step {
        self.step_in(buffer.as_ref(), is_last)
    }

    fn step_in(&mut self, buffer: &[u8], is_last: bool) -> Step {
        let input = if is_last { buffer } else { &buffer[..utf8::finished_length(buffer)] };
        let source = (input, self.context, is_last);
        let mut memory = NO_MEMORY;
        let mut used = 0;
        let lexed = lexing::next(&Machine, &mut self.modes, (&mut memory, None), source, &mut used);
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

impl PartialEq for Stream {
    fn eq(&self, other: &Self) -> bool {
        (lexing::chain(&self.modes), self.context) == (lexing::chain(&other.modes), other.context)
    }
}

impl Eq for Stream {}

impl core::hash::Hash for Stream {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        core::hash::Hash::hash(&(lexing::chain(&self.modes), self.context), state);
    }
}
