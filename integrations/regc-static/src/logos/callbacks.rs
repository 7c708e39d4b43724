//! What callbacks can return, beside the types of the standard library.

use super::definition::{Lexer, Logos};

/// What a callback returns to skip its match.
///
/// ```
/// use regc::logos::{Lexer, Logos, Skip};
///
/// #[derive(Logos)]
/// #[logos(extras = u32)]
/// enum Token {
///     #[token("\n", count_line)]
///     Newline,
/// }
///
/// fn count_line(lexer: &mut Lexer<Token>) -> Skip {
///     lexer.extras += 1;
///     Skip
/// }
///
/// let mut lexer = Token::lexer("\n\n");
/// assert!(lexer.next().is_none());
/// assert_eq!(lexer.extras, 2);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Skip;

/// What a callback returns to choose between giving a token and skipping its match.
///
/// ```
/// use regc::logos::{Filter, Lexer, Logos};
///
/// #[derive(Logos, Debug, PartialEq)]
/// enum Token {
///     #[regex("[0-9]", unless_zero)]
///     Digit(u8),
/// }
///
/// fn unless_zero(lexer: &mut Lexer<Token>) -> Filter<u8> {
///     match lexer.slice().parse().unwrap() {
///         0 => Filter::Skip,
///         digit => Filter::Emit(digit),
///     }
/// }
///
/// let tokens: Vec<_> = Token::lexer("102").collect();
/// assert_eq!(tokens, [Ok(Token::Digit(1)), Ok(Token::Digit(2))]);
/// ```
#[derive(Clone, Copy, Debug)]
pub enum Filter<T> {
    /// The lexer gives the token, with this field.
    Emit(T),
    /// The match is skipped.
    Skip,
}

/// What a callback returns to choose among giving a token, skipping its match, and an error.
///
/// ```
/// use regc::logos::{FilterResult, Lexer, Logos};
///
/// #[derive(Logos, Debug, PartialEq)]
/// #[logos(error = String)]
/// enum Token {
///     #[regex("[0-9]", octal)]
///     Digit(u8),
/// }
///
/// fn octal(lexer: &mut Lexer<Token>) -> FilterResult<u8, String> {
///     match lexer.slice().parse().unwrap() {
///         0 => FilterResult::Skip,
///         digit @ 1..8 => FilterResult::Emit(digit),
///         digit => FilterResult::Error(format!("{digit} is not octal")),
///     }
/// }
///
/// let tokens: Vec<_> = Token::lexer("079").collect();
/// assert_eq!(tokens, [Ok(Token::Digit(7)), Err("9 is not octal".into())]);
/// ```
#[derive(Clone, Copy, Debug)]
pub enum FilterResult<T, E> {
    /// The lexer gives the token, with this field.
    Emit(T),
    /// The match is skipped.
    Skip,
    /// The lexer gives this error.
    Error(E),
}

/// A callback that skips every match of its rule.
///
/// ```
/// use regc::logos::{self, Logos};
///
/// #[derive(Logos, Debug, PartialEq)]
/// enum Token {
///     #[token(" ", logos::skip)]
///     Space,
///     #[token("x")]
///     X,
/// }
///
/// assert_eq!(Token::lexer(" x ").collect::<Vec<_>>(), [Ok(Token::X)]);
/// ```
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}
