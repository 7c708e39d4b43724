//! What the expansion of the derive calls. It is no part of the API.
//!
//! A callback may return one of many types, and the derive cannot see which. So the expansion
//! passes the value to `after_callback` or `after_skip`, and the traits `Returned` and `Skipped`
//! choose by its type how it becomes an `Outcome`.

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

/// The private fields of a lexer that its automaton needs.
pub struct Parts<'a> {
    pub memory: &'a mut LexerMemory,
    pub window: &'a mut LexerWindow,
    pub is_complete: bool,
}

/// Borrows those fields of `lexer` all at once.
#[inline]
pub fn parts<'a, 's, L: Logos<'s>>(lexer: &'a mut Lexer<'s, L>) -> Parts<'a> {
    Parts { memory: &mut lexer.memory, window: &mut lexer.window, is_complete: lexer.is_complete }
}

/// Makes `start..end` the last token of `lexer`.
#[inline]
pub fn set_span<'s, L: Logos<'s>>(lexer: &mut Lexer<'s, L>, start: usize, end: usize) {
    lexer.start = start;
    lexer.end = end;
}

/// Calls `constant` in a function of its own. Only there does the compiler make a table of a large
/// `match` from labels to tokens.
#[inline(never)]
pub fn out_of_line<Token>(label: usize, constant: impl FnOnce(usize) -> Token) -> Token {
    constant(label)
}

/// Calls `callback`. Passing a closure through here lets the compiler infer the type of its
/// parameter.
#[inline(always)]
pub fn call<'a, 's, L: Logos<'s>, R>(
    lexer: &'a mut Lexer<'s, L>,
    callback: impl FnOnce(&'a mut Lexer<'s, L>) -> R,
) -> R {
    callback(lexer)
}

/// Returns the outcome of a callback of a variant. `make` builds that variant from its field.
#[inline]
pub fn after_callback<'s, L: Logos<'s>, Field, R: Returned<'s, Field, L>>(
    make: impl FnOnce(Field) -> L,
    returned: R,
) -> Outcome<L, L::Error> {
    returned.outcome(make)
}

/// Returns the outcome of a callback of a `skip` rule.
#[inline]
pub fn after_skip<'s, L: Logos<'s>, R: Skipped<L::Error>>(returned: R) -> Outcome<L, L::Error> {
    returned.error().map_or(Outcome::Skip, Outcome::Error)
}

/// What the callback of a `skip` rule may return.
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

/// What the callback of a variant of `L` may return. `Field` is the type of the variant's field, or
/// `()` if it has none.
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
