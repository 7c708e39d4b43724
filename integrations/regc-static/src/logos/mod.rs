//! The API of logos 0.16, on the automata of regc. The package `regc-logos` has it under the name
//! `logos`, for a crate that is to change nothing but its manifest.
//!
//! ```
//! use regc::logos::{self, Logos};
//!
//! #[derive(Logos, Debug, PartialEq)]
//! #[logos(skip r"\s+")]
//! enum Token<'s> {
//!     #[token("let")]
//!     Let,
//!     #[regex("[a-z]+")]
//!     Name(&'s str),
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Number(u64),
//!     #[regex("#.*", logos::skip)]
//!     Comment,
//! }
//!
//! let tokens: Vec<_> = Token::lexer("let x 42 ? # done").collect();
//! assert_eq!(tokens, [Ok(Token::Let), Ok(Token::Name("x")), Ok(Token::Number(42)), Err(())]);
//! ```
//!
//! The longest match wins, and of two that are equally long the one with the higher priority. By
//! default that is 2 for each byte of a `token`, and 2 for each symbol of the shortest match of a
//! `regex`.
//!
//! Unlike in logos, a pattern may have look-around, atomic groups and small backreferences. A
//! look-ahead adds nothing to the length of a match or to its priority, and a look-behind sees the
//! source before the token. As in logos, a lazy quantifier outside of those acts as a greedy one,
//! and the derive warns where that changes a token.
//!
//! | on a variant | |
//! |---|---|
//! | `#[token("text")]`, `#[regex("pattern")]` | A rule. A variant may have several, or none. |
//! | after the literal: a callback, or `callback = …` | A function or closure of `&mut Lexer` |
//! | `priority = 3`, `ignore(case)`, `allow_greedy = true` | The last is accepted and not needed. |
//!
//! | in `#[logos(…)]` on the enum | |
//! |---|---|
//! | `skip "pattern"`, `skip("pattern", …)` | A rule that gives no token |
//! | `extras = T` | The type of [`Lexer::extras`] |
//! | `error = T`, `error(T, callback)` | The type of errors, and what makes one where no rule matches |
//! | `subpattern name = "pattern"` | What `(?&name)` stands for |
//! | `utf8 = false` | The source is `[u8]`. |
//! | `lifetime = 'a`, `lifetime = none`, `type T = U` | For an enum with parameters |
//! | `crate = path` | The path of this module, if it is not `::regc::logos` |
//!
//! | a callback returns | for |
//! |---|---|
//! | `T`, `Option<T>`, `Result<T, E>`, [`Filter<T>`], [`FilterResult<T, E>`] | A variant with the field `T`, which is `()` if it has none |
//! | `bool`, [`Skip`], `Result<Skip, E>` | A variant with no field |
//! | the enum, or a `Result`, `Filter` or `FilterResult` of it | The same |
//! | `()`, `Skip`, or a `Result` of either | `skip` |

mod callbacks;
mod definition;
#[doc(hidden)]
pub mod internal;
pub mod source;

#[cfg(feature = "simd")]
pub use regc_macros::Logos;
#[cfg(not(feature = "simd"))]
pub use regc_macros::LogosWithoutSimd as Logos;

pub use self::callbacks::{Filter, FilterResult, Skip, skip};
/// The trait without the derive of the same name, for `regc-logos`, which has its own derive.
#[doc(hidden)]
pub use self::definition::Logos as __Trait;
pub use self::definition::{Lexer, Logos, Span, SpannedIter};
pub use self::source::Source;
#[doc(hidden)]
pub use crate::{__logos_automaton as __automaton, runtime as __runtime};
