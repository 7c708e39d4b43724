//! What callbacks can return, beside the types of the standard library.

use super::definition::{Lexer, Logos};

/// The match gives no token.
#[derive(Clone, Copy, Debug)]
pub struct Skip;

/// A match that gives a token or is skipped.
#[derive(Clone, Copy, Debug)]
pub enum Filter<T> {
    /// The token has this field.
    Emit(T),
    /// There is none.
    Skip,
}

/// A match that gives a token, is skipped, or is an error.
#[derive(Clone, Copy, Debug)]
pub enum FilterResult<T, E> {
    /// The token has this field.
    Emit(T),
    /// There is none.
    Skip,
    /// The lexer gives this error.
    Error(E),
}

/// The callback that skips its match.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}
