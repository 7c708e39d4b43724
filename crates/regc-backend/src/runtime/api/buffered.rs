//! The API of a lexer that keeps its own buffer.
//!
//! # Problem
//!
//! A `Stream` cannot trust that its text is unchanged, so each step starts afresh. A long token
//! that arrives in small chunks is read again for each of them, which takes quadratic time.
//!
//! # Idea
//!
//! A lexer that holds the buffer can keep what it has learnt of it:
//!
//! - the memory of scans that read far past their tokens, as `Tokens` does;
//! - how far it has read a token that the input so far does not finish. The lexer's own scan cannot
//!   be resumed. So a table of the same DFA follows the new bytes, and the lexer runs again only
//!   when that table shows that the token is decided.
//!
//! # Example
//!
//! ```text
//! fed     step gives   what is read
//! "ab     NeedMore     The lexer reads "ab, and holds the token back.
//! cd      NeedMore     The table reads "abcd.
//! ef      NeedMore     The table reads ef.
//! " x     Token        The table reads on and dies. The lexer reads the whole string.
//! ```
//!
//! # Invariants
//!
//! - `token_start <= at <= filled <= buffer.len()`.
//! - The bytes before `filled` change only in `drop_used_input`, which resets or moves every offset
//!   into the buffer. Those in `unfinished` count from the start of its token, and so stay right.
use super::lexing::LexError;
use super::stream::Stream;
use super::{
    LexerRules, Memory, Mode, NO_MEMORY, NO_WINDOW, Token, Window, context_at, delimiters, lexing,
    nesting, positions, scan, start_state, state_at_end, utf8,
};

/// What [`BufferedStream::step`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BufferedStep {
    /// A token or an error. Its span counts from the start of the whole input.
    Token(Result<Token, LexError>, core::ops::Range<u64>),
    /// The next token cannot be decided before [`BufferedStream::feed`] or
    /// [`BufferedStream::finish`].
    NeedMore,
    /// More input is needed, but the buffer is full. Call [`BufferedStream::replace_buffer`].
    Full,
    /// The input has no more tokens.
    End,
}

/// Lexes an input that arrives in chunks of any size, in linear time. The `Buffer` may be an array,
/// a `Vec<u8>` or a `&mut [u8]`, and must hold the longest token and what is read to find its end.
#[derive(Clone, Debug)]
pub struct BufferedStream<Buffer> {
    buffer: Buffer,
    /// The number of bytes of input that came before the buffer.
    dropped: u64,
    /// The number of bytes of input in the buffer.
    filled: usize,
    /// Where the last token begins.
    token_start: usize,
    /// Where the next token begins.
    at: usize,
    /// Whether all the input has been fed.
    is_finished: bool,
    /// The modes at `at`, and the context before the buffer.
    state: Stream,
    /// What earlier scans have learnt of the buffer, which keeps lexing linear.
    memory: Memory,
    /// What the shortcut has worked out about the bytes ahead.
    window: Window,
    /// The token at `at`, if the last step held it back.
    unfinished: Option<Unfinished>,
    /// The position that `line_column` was last asked for. The cell lets that method take `&self`,
    /// so that it can be called while a slice is borrowed.
    position: core::cell::Cell<positions::Position>,
}

impl<Buffer> BufferedStream<Buffer>
where
    Buffer: AsRef<[u8]> + AsMut<[u8]>,
{
    /// Returns a stream that has read nothing. It uses the whole length of `buffer`, and ignores
    /// its content.
    #[must_use]
    pub const fn new(buffer: Buffer) -> Self {
        Self {
            buffer,
            dropped: 0,
            filled: 0,
            token_start: 0,
            at: 0,
            is_finished: false,
            state: Stream::new(),
            memory: NO_MEMORY,
            window: NO_WINDOW,
            unfinished: None,
            position: core::cell::Cell::new(positions::START),
        }
    }

    /// Appends as much of `chunk` as fits, and returns the number of those bytes. There is space
    /// after [`BufferedStep::NeedMore`], and none after [`finish`](Self::finish).
    #[must_use = "the rest of the chunk must be fed later"]
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> usize {
        let chunk = chunk.as_ref();
        let space = self.free_space();
        let count = chunk.len().min(space.len());
        space[..count].copy_from_slice(&chunk[..count]);
        self.extend(count);
        count
    }

    /// Says that all the input has been fed.
    pub fn finish(&mut self) {
        self.is_finished = true;
        self.unfinished = None;
    }

    /// Returns the next token, as soon as the input so far decides it.
    #[inline]
    pub fn step(&mut self) -> BufferedStep {
        let held = &self.buffer.as_ref()[..self.filled];
        // A character that the end of the input so far cuts off waits for its other bytes.
        let input = if self.is_finished { held } else { &held[..utf8::finished_length(held)] };
        self.token_start = self.at;
        if self.unfinished.as_mut().is_some_and(|token| token.read_on(&input[self.at..])) {
            return self.lack_of_input();
        }
        self.unfinished = None;
        let source =
            lexing::Source { input, context: self.state.context, is_complete: self.is_finished };
        let modes = &mut self.state.modes;
        let window = Some(&mut self.window);
        let lexed =
            lexing::next(&LexerRules, modes, &mut self.memory, window, source, &mut self.at);
        if let Some(lexing::Lexed { token, span }) = lexed {
            self.token_start = span.start;
            let start = self.dropped + span.start as u64;
            return BufferedStep::Token(token, start..self.dropped + span.end as u64);
        }
        self.token_start = self.at;
        if self.is_finished {
            return BufferedStep::End;
        }
        self.unfinished = Some(Unfinished::at(source, self.at, self.state.modes.current));
        self.lack_of_input()
    }

    /// Returns the text of the token that the last step gave. It is empty once more input has been
    /// fed.
    #[inline]
    #[must_use]
    pub fn slice(&self) -> &[u8] {
        &self.buffer.as_ref()[self.token_start..self.at]
    }

    /// Returns the line and the column at which [`slice`](Self::slice) begins, both from 1. Columns
    /// count characters.
    #[must_use]
    pub fn line_column(&self) -> (usize, usize) {
        let mut position = self.position.get();
        positions::seek(&mut position, self.buffer.as_ref(), self.token_start);
        self.position.set(position);
        (position.line, position.column)
    }

    /// Moves the input into `buffer`, and returns the old one. Lexing stays linear if each new
    /// buffer is twice as long as the last.
    ///
    /// # Errors
    ///
    /// It gives `buffer` back if that is shorter than the input in the old one.
    pub fn replace_buffer(&mut self, mut buffer: Buffer) -> Result<Buffer, Buffer> {
        let Some(start) = buffer.as_mut().get_mut(..self.filled) else { return Err(buffer) };
        start.copy_from_slice(&self.buffer.as_ref()[..self.filled]);
        Ok(core::mem::replace(&mut self.buffer, buffer))
    }

    /// Returns the current mode.
    #[must_use]
    pub fn mode(&self) -> Mode {
        self.state.mode()
    }

    /// Replaces the current mode.
    pub fn set_mode(&mut self, mode: Mode) {
        self.unfinished = None;
        self.state.set_mode(mode);
    }

    /// Enters `mode`, as a rule's `push` does.
    pub fn push_mode(&mut self, mode: Mode) -> Result<(), LexError> {
        self.unfinished = None;
        self.state.push_mode(mode)
    }

    /// Returns to the mode before, as a rule's `pop` does.
    pub fn pop_mode(&mut self) -> Result<(), LexError> {
        self.unfinished = None;
        self.state.pop_mode()
    }

    pub(super) fn capacity(&self) -> usize {
        self.buffer.as_ref().len()
    }

    /// Returns the part of the buffer where more input goes. It may first drop the input that is
    /// used up, so the last token is forgotten.
    pub(super) fn free_space(&mut self) -> &mut [u8] {
        self.token_start = self.at;
        // Moving the rest costs no more than was dropped, or than was read of the unfinished token.
        if self.at > 0 && (self.unfinished.is_some() || self.at >= self.filled / 2) {
            self.drop_used_input();
        }
        let end = if self.is_finished { self.filled } else { self.capacity() };
        &mut self.buffer.as_mut()[self.filled..end]
    }

    /// Takes the first `count` bytes of the free space as input.
    pub(super) fn extend(&mut self, count: usize) {
        self.filled = self.filled.saturating_add(count).min(self.capacity());
        // The last run of the window may go on in the new bytes.
        self.window = NO_WINDOW;
    }

    /// Moves the input from `at` on to the start of the buffer.
    fn drop_used_input(&mut self) {
        let held = &mut self.buffer.as_mut()[..self.filled];
        let source =
            lexing::Source { input: held, context: self.state.context, is_complete: false };
        self.state.context = context_at(&self.memory, source, self.at);
        positions::drop_before(self.position.get_mut(), held, self.at);
        held.copy_within(self.at.., 0);
        self.dropped += self.at as u64;
        self.filled -= self.at;
        self.at = 0;
        self.token_start = 0;
        self.memory = NO_MEMORY;
        self.window = NO_WINDOW;
    }

    /// Returns the step that asks for more input. The buffer is full only if nothing can be
    /// dropped.
    fn lack_of_input(&self) -> BufferedStep {
        let is_full = self.at == 0 && self.filled == self.capacity();
        if is_full { BufferedStep::Full } else { BufferedStep::NeedMore }
    }
}

/// How far a token has been read that the input so far does not finish. Offsets count from its
/// start.
#[derive(Clone, Copy, Debug)]
enum Unfinished {
    /// The automaton is in `state` after `read` bytes.
    Scanning { state: usize, read: usize },
    /// The automaton has matched an opener, whose closer is still missing.
    Nested(nesting::Nesting<'static>),
}

impl Unfinished {
    /// Describes the token that begins at `at` in `mode`, and that the lexer has held back.
    ///
    /// The lexer does not say why it held the token back, since that would burden the loop that
    /// every token passes through. So the token is scanned once more, to see if it is an opener
    /// that lacks its closer. That happens only when the lexer itself has run and come to the end
    /// of the input so far. While `read_on` finds the token unfinished, neither runs.
    #[cold]
    fn at(source: lexing::Source<'_>, at: usize, mode: u8) -> Self {
        let mut memory = NO_MEMORY;
        let scan::Scan { label, end, stop } =
            lexing::Rules::scan(&LexerRules, &mut memory, source, at, mode);
        match delimiters(label).filter(|_| stop <= source.input.len()) {
            Some(delimiters) => Self::Nested(nesting::after_opener(delimiters, end - at)),
            None => Self::Scanning { state: start_state(source, at, mode), read: 0 },
        }
    }

    /// Reads what is new of `text`, which begins with the token. Returns true if the token is
    /// certainly still unfinished.
    #[cold]
    fn read_on(&mut self, text: &[u8]) -> bool {
        match self {
            Self::Scanning { state, read } => {
                let Some(last) = state_at_end(text, *read, *state) else { return false };
                *state = last;
                *read = text.len();
                true
            }
            Self::Nested(open) => nesting::find_closer(open, text, false).is_none(),
        }
    }
}
