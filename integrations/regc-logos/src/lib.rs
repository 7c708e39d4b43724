//! Stands in for logos 0.16, on the automata of regc.
//!
//! ```
//! use logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! #[logos(skip " +")]
//! enum Token<'s> {
//!     #[token("let")]
//!     Let,
//!     #[regex("[a-z]+")]
//!     Name(&'s str),
//! }
//!
//! let tokens: Vec<_> = Token::lexer("let x ?").collect();
//! assert_eq!(tokens, [Ok(Token::Let), Ok(Token::Name("x")), Err(())]);
//! ```
//!
//! The items are those of [`regc::logos`], which lists the attributes. Only the derive differs: it
//! finds them at `::logos`, unless `#[logos(crate = …)]` gives another path.
//!
//! | feature | |
//! |---|---|
//! | `export_derive` (default) | The derive `Logos`, beside the trait |
//! | `simd` (default) | Vector code, chosen at run time. Its `unsafe` is not in your crate. |
//! | `forbid_unsafe` | The derive calls no vector code, even with `simd`. |
//! | `std` (default), `debug`, `logos-derive`, `state_machine_codegen` | Accepted, and without effect |

#![no_std]

#[doc(inline)]
pub use regc::logos::{
    __Trait as Logos, Filter, FilterResult, Lexer, Skip, Source, Span, SpannedIter, skip, source,
};
#[doc(hidden)]
pub use regc::logos::{__automaton, internal};
#[cfg(all(feature = "export_derive", feature = "simd", not(feature = "forbid_unsafe")))]
pub use regc_macros::StandIn as Logos;
#[cfg(all(feature = "export_derive", any(not(feature = "simd"), feature = "forbid_unsafe")))]
pub use regc_macros::StandInWithoutSimd as Logos;
