//! The public functions of `accepts`, which decide whether a whole input is in the language.
//!
//! The emitter declares the automaton that they call. `step` reads one byte and works in constant
//! expressions, `run` reads many and is quick, and `decide` may also use that the input is
//! complete.
use super::automaton::{START, State, decide, is_dead, is_final, run, step};

/// Whether the whole of `input` is in the language.
#[inline]
#[must_use]
pub fn accepts(input: impl AsRef<[u8]>) -> bool {
    decide(input.as_ref())
}

/// [`accepts`] for constant expressions.
#[must_use]
pub const fn accepts_const(mut input: &[u8]) -> bool {
    let mut state = START;
    while let [byte, rest @ ..] = input {
        state = step(state, *byte);
        input = rest;
    }
    is_final(state)
}

/// Matches an input that arrives in chunks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Matcher(State);

impl Matcher {
    /// A matcher that has read nothing.
    #[must_use]
    pub const fn new() -> Self {
        Self(START)
    }

    /// Reads the next chunk, which may end inside a character.
    #[inline]
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        self.read(chunk.as_ref());
    }

    // This is not generic, so the inlined `run` is compiled once for all types of chunks.
    fn read(&mut self, chunk: &[u8]) {
        self.0 = run(self.0, chunk);
    }

    /// Whether the input so far is in the language.
    #[must_use]
    pub const fn is_accepting(&self) -> bool {
        is_final(self.0)
    }

    /// Whether the input will be rejected, whatever follows.
    #[must_use]
    pub const fn is_dead(&self) -> bool {
        is_dead(self.0)
    }
}

impl Default for Matcher {
    fn default() -> Self {
        Self::new()
    }
}
