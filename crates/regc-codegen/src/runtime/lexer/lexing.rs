//! The lexer's loop and its stack of modes.

use core::ops::Range;

use crate::runtime::common::scan;
use crate::runtime::common::utf8;

/// Why a piece of the input is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LexError {
    /// No rule matches. The span is one character, or one byte if the input is invalid there.
    NoMatch,
    /// A mode was pushed on a full stack. The mode stays as it was.
    ModeOverflow,
    /// A mode was popped off an empty stack. The mode stays as it was.
    ModeUnderflow,
    /// A token that nests is never closed. The span reaches to the end of the input.
    Unclosed,
}

impl core::fmt::Display for LexError {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(match self {
            Self::NoMatch => "no rule matches here",
            Self::ModeOverflow => "modes nest too deeply",
            Self::Unclosed => "this is never closed",
            Self::ModeUnderflow => "there is no mode to return to",
        })
    }
}

impl core::error::Error for LexError {}

/// A token or an error, with its span.
pub type Lexed<T> = (Result<T, LexError>, Range<usize>);

/// What a match of a rule does.
pub struct Action<T> {
    /// What it yields, unless it is skipped.
    pub token: Option<T>,
    /// Whether it leaves the current mode.
    pub pop: bool,
    /// The mode that it enters.
    pub push: Option<u8>,
}

/// An input, the context before it, and whether it is complete. If it is not, a token that more
/// input could change is held back.
pub type Source<'a> = (&'a [u8], usize, bool);

/// The parts of one lexer.
pub trait Rules {
    /// Its tokens.
    type Token;

    /// What it remembers of earlier scans.
    type Memory;

    /// What it knows of the input ahead, for its shortcuts.
    type Window;

    /// Runs the automaton of `mode` from `at`. It gives the label of the longest match or 0, its end,
    /// and where it stopped: beyond the input if more of that could change the match.
    fn scan(
        &self,
        memory: &mut Self::Memory,
        source: Source<'_>,
        at: usize,
        mode: u8,
    ) -> scan::Scan;

    /// The label and the end of the longest match at `at`, if they can be told with no scan.
    fn shortcut(
        &self,
        window: &mut Self::Window,
        input: &[u8],
        at: usize,
        mode: u8,
    ) -> Option<(usize, usize)>;

    /// What the match with this label does, or `None` for the label 0.
    fn action(&self, label: usize) -> Option<Action<Self::Token>>;

    /// The end of the token whose match has this label and ends at `end`. One that nests goes on to its
    /// closer, and has no end if the input so far has none.
    fn token_end(&self, label: usize, source: Source<'_>, end: usize) -> Option<usize>;

    /// The keyword that the match with this label is, or else its own `token`.
    fn keyword(
        &self,
        label: usize,
        input: &[u8],
        span: Range<usize>,
        token: Self::Token,
    ) -> Self::Token;
}

/// The current mode, and those to return to.
#[derive(Clone, Copy, Debug)]
pub struct Modes<Stack> {
    /// The current mode.
    pub current: u8,
    depth: usize,
    stack: Stack,
}

impl<Stack: AsMut<[u8]>> Modes<Stack> {
    /// The first mode, with room for as many more as `stack` is long.
    pub const fn new(stack: Stack) -> Self {
        Self { current: 0, depth: 0, stack }
    }

    /// Enters `mode`.
    #[inline(always)]
    pub fn push(&mut self, mode: u8) -> Result<(), LexError> {
        *self.stack.as_mut().get_mut(self.depth).ok_or(LexError::ModeOverflow)? = self.current;
        (self.current, self.depth) = (mode, self.depth + 1);
        Ok(())
    }

    /// Returns to the mode before.
    #[inline(always)]
    pub fn pop(&mut self) -> Result<(), LexError> {
        self.current =
            *self.stack.as_mut().get(self.depth.wrapping_sub(1)).ok_or(LexError::ModeUnderflow)?;
        self.depth -= 1;
        Ok(())
    }
}

/// The current mode, and those to return to from the first on.
pub fn chain<Stack: AsRef<[u8]>>(modes: &Modes<Stack>) -> (u8, &[u8]) {
    (modes.current, &modes.stack.as_ref()[..modes.depth])
}

/// The next token from `at` on, which is moved past it. A `window` serves one input only.
#[inline(always)]
pub fn next<R: Rules>(
    rules: &R,
    modes: &mut Modes<impl AsMut<[u8]>>,
    (memory, mut window): (&mut R::Memory, Option<&mut R::Window>),
    source @ (input, _, is_complete): Source<'_>,
    at: &mut usize,
) -> Option<Lexed<R::Token>> {
    let mut start = *at;
    while start < input.len() {
        let shortcut = match &mut window {
            Some(window) => rules.shortcut(window, input, start, modes.current),
            None => None,
        };
        let (label, end) = match shortcut {
            Some(found) => found,
            None => match rules.scan(memory, source, start, modes.current) {
                scan::Scan { stop, .. } if stop > input.len() && !is_complete => break,
                scan::Scan { label, end, .. } => (label, end),
            },
        };
        let Some(action) = rules.action(label) else {
            *at = start + utf8::decode(&input[start..]).width;
            return Some((Err(LexError::NoMatch), start..*at));
        };
        let Some(end) = rules.token_end(label, source, end) else {
            if !is_complete {
                break;
            }
            *at = input.len();
            return Some((Err(LexError::Unclosed), start..*at));
        };
        let switched = match (action.pop, action.push) {
            (false, None) => Ok(()),
            (false, Some(mode)) => modes.push(mode),
            (true, None) => modes.pop(),
            (true, Some(mode)) => {
                modes.current = mode;
                Ok(())
            }
        };
        if let Some(lexed) = switched.map(|()| action.token).transpose() {
            *at = end;
            let keyword = |token| rules.keyword(label, input, start..end, token);
            return Some((lexed.map(keyword), start..end));
        }
        start = end;
    }
    *at = start;
    None
}
