//! What the expansion of the derive calls. It is no part of the API.

use super::callbacks::{Filter, FilterResult, Skip};
use super::definition::{Lexer, Logos};
use crate::runtime::engine::{LexerMemory, LexerWindow};

/// What becomes of a match.
pub enum Outcome<Token, Error> {
    Token(Token),
    Error(Error),
    /// The error that is also given where no rule matches.
    NoToken,
    Skip,
}

/// What `lexer` knows of its source, and whether that is complete.
#[inline]
pub fn parts<'a, 's, L: Logos<'s>>(
    lexer: &'a mut Lexer<'s, L>,
) -> (&'a mut LexerMemory, &'a mut LexerWindow, bool) {
    (&mut lexer.memory, &mut lexer.window, lexer.is_complete)
}

#[inline]
pub fn set_span<'s, L: Logos<'s>>(lexer: &mut Lexer<'s, L>, start: usize, end: usize) {
    (lexer.start, lexer.end) = (start, end);
}

/// Calls `constant` in a function of its own.
#[inline(never)]
pub fn apart<Token>(label: usize, constant: impl FnOnce(usize) -> Token) -> Token {
    constant(label)
}

/// Calls a closure, whose parameter so gets its type.
#[inline(always)]
pub fn call<'a, 's, L: Logos<'s>, R>(
    lexer: &'a mut Lexer<'s, L>,
    callback: impl FnOnce(&'a mut Lexer<'s, L>) -> R,
) -> R {
    callback(lexer)
}

/// The outcome of a callback for the variant that `make` makes.
#[inline]
pub fn after_callback<'s, L: Logos<'s>, Field, R: Returned<'s, Field, L>>(
    make: impl FnOnce(Field) -> L,
    returned: R,
) -> Outcome<L, L::Error> {
    returned.outcome(make)
}

/// The outcome of a callback of `skip`.
#[inline]
pub fn after_skip<'s, L: Logos<'s>, R: Skipped<L::Error>>(returned: R) -> Outcome<L, L::Error> {
    returned.error().map_or(Outcome::Skip, Outcome::Error)
}

#[diagnostic::on_unimplemented(
    message = "a callback of `skip` cannot return `{Self}`",
    note = "it may return `()`, `Skip`, or a `Result` of either"
)]
pub trait Skipped<Error> {
    fn error(self) -> Option<Error>;
}

impl<Error> Skipped<Error> for () {
    #[inline]
    fn error(self) -> Option<Error> {
        None
    }
}

impl<Error> Skipped<Error> for Skip {
    #[inline]
    fn error(self) -> Option<Error> {
        None
    }
}

impl<Error, E: Into<Error>> Skipped<Error> for Result<(), E> {
    #[inline]
    fn error(self) -> Option<Error> {
        self.err().map(E::into)
    }
}

impl<Error, E: Into<Error>> Skipped<Error> for Result<Skip, E> {
    #[inline]
    fn error(self) -> Option<Error> {
        self.err().map(E::into)
    }
}

#[diagnostic::on_unimplemented(
    message = "the callback of a variant with the field `{Field}` cannot return `{Self}`",
    note = "it may return the field, or an `Option`, `Result`, `Filter` or `FilterResult` of it",
    note = "for a variant with no field it may also return `bool`, `Skip` or a token"
)]
pub trait Returned<'s, Field, L: Logos<'s>> {
    fn outcome(self, make: impl FnOnce(Field) -> L) -> Outcome<L, L::Error>;
}

impl<'s, L: Logos<'s>, T> Returned<'s, T, L> for T {
    #[inline]
    fn outcome(self, make: impl FnOnce(T) -> L) -> Outcome<L, L::Error> {
        Outcome::Token(make(self))
    }
}

impl<'s, L: Logos<'s>, T> Returned<'s, T, L> for Option<T> {
    #[inline]
    fn outcome(self, make: impl FnOnce(T) -> L) -> Outcome<L, L::Error> {
        self.map(make).map_or(Outcome::NoToken, Outcome::Token)
    }
}

impl<'s, L: Logos<'s>, T, E: Into<L::Error>> Returned<'s, T, L> for Result<T, E> {
    #[inline]
    fn outcome(self, make: impl FnOnce(T) -> L) -> Outcome<L, L::Error> {
        self.map(make).map_or_else(|error| Outcome::Error(error.into()), Outcome::Token)
    }
}

impl<'s, L: Logos<'s>, T> Returned<'s, T, L> for Filter<T> {
    #[inline]
    fn outcome(self, make: impl FnOnce(T) -> L) -> Outcome<L, L::Error> {
        if let Filter::Emit(field) = self { Outcome::Token(make(field)) } else { Outcome::Skip }
    }
}

impl<'s, L: Logos<'s>, T, E: Into<L::Error>> Returned<'s, T, L> for FilterResult<T, E> {
    #[inline]
    fn outcome(self, make: impl FnOnce(T) -> L) -> Outcome<L, L::Error> {
        match self {
            FilterResult::Emit(field) => Outcome::Token(make(field)),
            FilterResult::Skip => Outcome::Skip,
            FilterResult::Error(error) => Outcome::Error(error.into()),
        }
    }
}

impl<'s, L: Logos<'s>> Returned<'s, (), L> for bool {
    #[inline]
    fn outcome(self, make: impl FnOnce(()) -> L) -> Outcome<L, L::Error> {
        if self { Outcome::Token(make(())) } else { Outcome::NoToken }
    }
}

impl<'s, L: Logos<'s>> Returned<'s, (), L> for Skip {
    #[inline]
    fn outcome(self, _: impl FnOnce(()) -> L) -> Outcome<L, L::Error> {
        Outcome::Skip
    }
}

impl<'s, L: Logos<'s>, E: Into<L::Error>> Returned<'s, (), L> for Result<Skip, E> {
    #[inline]
    fn outcome(self, _: impl FnOnce(()) -> L) -> Outcome<L, L::Error> {
        after_skip(self)
    }
}

impl<'s, L: Logos<'s>> Returned<'s, (), L> for L {
    #[inline]
    fn outcome(self, _: impl FnOnce(()) -> L) -> Outcome<L, L::Error> {
        Outcome::Token(self)
    }
}

impl<'s, L: Logos<'s>, E: Into<L::Error>> Returned<'s, (), L> for Result<L, E> {
    #[inline]
    fn outcome(self, _: impl FnOnce(()) -> L) -> Outcome<L, L::Error> {
        after_callback::<L, L, _>(|token| token, self)
    }
}

impl<'s, L: Logos<'s>> Returned<'s, (), L> for Filter<L> {
    #[inline]
    fn outcome(self, _: impl FnOnce(()) -> L) -> Outcome<L, L::Error> {
        after_callback::<L, L, _>(|token| token, self)
    }
}

impl<'s, L: Logos<'s>, E: Into<L::Error>> Returned<'s, (), L> for FilterResult<L, E> {
    #[inline]
    fn outcome(self, _: impl FnOnce(()) -> L) -> Outcome<L, L::Error> {
        after_callback::<L, L, _>(|token| token, self)
    }
}
