//! The lexer's loop and its stack of modes.
//!
//! The function `next` is the same for all lexers. What differs is behind the trait `Rules`. For
//! each token it takes these steps:
//!
//! 1. Find the longest match in the current mode, by a shortcut or else by a scan. Its *label* is
//!    the number of its rule, from 1. With no match, one character is an error.
//! 2. If the rule nests, go on from its opener to its closer.
//! 3. Change the mode as the rule says.
//! 4. Begin again if the rule is skipped. Otherwise return its token, or the keyword that it
//!    spells.
//!
//! An input may be incomplete. A token that more input could change is then *held back*: the loop
//! stops at its start, with the modes as they were there.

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

/// A token or an error, with its place.
pub struct Lexed<T> {
    /// The token, or why there is none.
    pub token: Result<T, LexError>,
    /// Its bytes in the input.
    pub span: Range<usize>,
}

/// The longest match at some position.
pub struct Match {
    /// The number of its rule, from 1, or 0 if no rule matches.
    pub label: usize,
    /// Its end, without any trailing context.
    pub end: usize,
}

/// What a match of a rule does.
pub struct Action<T> {
    /// The token that it gives, or `None` if it is skipped.
    pub token: Option<T>,
    /// Its effect on the modes.
    pub mode_change: ModeChange,
}

/// The effect of a rule on the modes.
#[allow(dead_code)] // Few lexers have rules of all kinds.
pub enum ModeChange {
    /// The mode stays.
    Stay,
    /// This mode is entered, and the current one is kept to return to.
    Push(u8),
    /// The mode before is returned to.
    Pop,
    /// This mode takes the place of the current one.
    Replace(u8),
}

/// The text that a lexer reads, which may be one chunk of a longer one.
#[derive(Clone, Copy)]
#[allow(dead_code)] // Not every lexer reads every field.
pub struct Source<'a> {
    /// The bytes that are at hand.
    pub input: &'a [u8],
    /// What `\b` and look-behinds know of the text before `input`. It is 0 if there is none.
    pub context: usize,
    /// Whether the text ends with `input`.
    pub is_complete: bool,
}

/// The outcome of a scan, and the lexer's memory after it.
pub struct ScanAndMemory<Memory> {
    /// What the scan has found.
    pub scan: scan::Scan,
    /// What the next scan begins with.
    pub memory: Memory,
}

/// The automaton and the rules of one lexer.
pub trait Rules {
    /// The type of its tokens.
    type Token;

    /// What it remembers of earlier scans of the same input, to keep lexing linear.
    type Memory;

    /// What its shortcut has worked out about the input ahead.
    type Window;

    /// Runs the automaton of `mode` from `at`. The scan stops beyond the end of the input if more
    /// input could change its match.
    fn scan(
        &self,
        memory: &mut Self::Memory,
        source: Source<'_>,
        at: usize,
        mode: u8,
    ) -> scan::Scan;

    /// Returns the longest match at `at`, if that can be told with no scan.
    fn shortcut(
        &self,
        window: &mut Self::Window,
        input: &[u8],
        at: usize,
        mode: u8,
    ) -> Option<Match>;

    /// Returns what a match with this label does, or `None` for the label 0.
    fn action(&self, label: usize) -> Option<Action<Self::Token>>;

    /// Returns the end of the token whose match has this label and ends at `end`. That is `end`,
    /// unless the rule nests. Then it is the end of the closer, or `None` if the input has none.
    fn token_end(&self, label: usize, source: Source<'_>, end: usize) -> Option<usize>;

    /// Returns the keyword that the match with this label spells, or else the `token` of its rule.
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
    /// The number of modes to return to.
    depth: usize,
    /// Those modes, from the outermost on. What comes after them is stale.
    stack: Stack,
}

impl<Stack: AsMut<[u8]>> Modes<Stack> {
    /// Begins in the first mode. As many modes can be pushed as `stack` is long.
    pub const fn new(stack: Stack) -> Self {
        Self { current: 0, depth: 0, stack }
    }

    /// Enters `mode`.
    #[inline(always)]
    pub fn push(&mut self, mode: u8) -> Result<(), LexError> {
        *self.stack.as_mut().get_mut(self.depth).ok_or(LexError::ModeOverflow)? = self.current;
        self.current = mode;
        self.depth += 1;
        Ok(())
    }

    /// Returns to the mode before.
    #[inline(always)]
    pub fn pop(&mut self) -> Result<(), LexError> {
        // At depth 0 the index wraps around, and so is out of bounds.
        let top = self.stack.as_mut().get(self.depth.wrapping_sub(1));
        self.current = *top.ok_or(LexError::ModeUnderflow)?;
        self.depth -= 1;
        Ok(())
    }
}

/// The modes without the stale part of their stack, so that they can be compared.
#[derive(PartialEq, Eq, Hash)]
pub struct ModeChain<'a> {
    /// The current mode.
    pub current: u8,
    /// The modes to return to, from the outermost on.
    pub outer: &'a [u8],
}

/// Returns the modes that are in use.
pub fn chain<Stack: AsRef<[u8]>>(modes: &Modes<Stack>) -> ModeChain<'_> {
    ModeChain { current: modes.current, outer: &modes.stack.as_ref()[..modes.depth] }
}

/// Returns the next token or error from `at` on, and moves `at` to its end.
///
/// Returns `None` at the end of the input, or at a token that is held back. `at` is then after all
/// that was skipped. `memory` and `window` must have been used on this input only. Without a
/// `window`, no shortcut is taken.
#[inline(always)]
pub fn next<R: Rules>(
    rules: &R,
    modes: &mut Modes<impl AsMut<[u8]>>,
    memory: &mut R::Memory,
    mut window: Option<&mut R::Window>,
    source: Source<'_>,
    at: &mut usize,
) -> Option<Lexed<R::Token>> {
    let input = source.input;
    let mut start = *at;
    while start < input.len() {
        let longest = longest_match(rules, memory, &mut window, source, start, modes.current);
        let Some(Match { label, end }) = longest else { break };
        let Some(action) = rules.action(label) else {
            *at = start + utf8::decode(&input[start..]).width;
            return Some(Lexed { token: Err(LexError::NoMatch), span: start..*at });
        };
        let Some(end) = rules.token_end(label, source, end) else {
            if !source.is_complete {
                break;
            }
            *at = input.len();
            return Some(Lexed { token: Err(LexError::Unclosed), span: start..*at });
        };
        // This is `None` if the rule is skipped and the change of mode succeeds. A token and an
        // error of the modes share one `return`, because two make the loop slower.
        let outcome = change_mode(modes, action.mode_change).map(|()| action.token).transpose();
        if let Some(outcome) = outcome {
            *at = end;
            let token = outcome.map(|token| rules.keyword(label, input, start..end, token));
            return Some(Lexed { token, span: start..end });
        }
        start = end;
    }
    *at = start;
    None
}

/// Returns the longest match at `start` in `mode`, or `None` if it must be held back.
#[inline(always)]
fn longest_match<R: Rules>(
    rules: &R,
    memory: &mut R::Memory,
    window: &mut Option<&mut R::Window>,
    source: Source<'_>,
    start: usize,
    mode: u8,
) -> Option<Match> {
    let shortcut = match window {
        Some(window) => rules.shortcut(window, source.input, start, mode),
        None => None,
    };
    if shortcut.is_some() {
        return shortcut;
    }
    let scan::Scan { label, end, stop } = rules.scan(memory, source, start, mode);
    if stop > source.input.len() && !source.is_complete {
        return None;
    }
    Some(Match { label, end })
}

/// Applies `change` to `modes`. After an error they are as they were.
#[inline(always)]
fn change_mode(modes: &mut Modes<impl AsMut<[u8]>>, change: ModeChange) -> Result<(), LexError> {
    match change {
        ModeChange::Stay => Ok(()),
        ModeChange::Push(mode) => modes.push(mode),
        ModeChange::Pop => modes.pop(),
        ModeChange::Replace(mode) => {
            modes.current = mode;
            Ok(())
        }
    }
}
