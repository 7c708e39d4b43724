//! The API of the fancy-regex crate for searching a `str`, with the patterns compiled to automata
//! at compile time.
//!
//! ```
//! use regc::fancy::{Regex, regex};
//!
//! static PRICE: &Regex = regex!(r"(?<=\$)\d++(?!%)");
//!
//! let found = PRICE.find("up 5%, to $120")?;
//! assert_eq!(found.map(|price| price.as_str()), Some("120"));
//! # Ok::<(), regc::fancy::Error>(())
//! ```
//!
//! A search returns a [`Result`] so that code for fancy-regex compiles as it is. It is always `Ok`,
//! since nothing backtracks. New code can use [`regc::regex!`](crate::regex), which takes
//! look-around too and returns no `Result`. The types here wrap those of that macro.
//!
//! `docs/from-fancy-regex.md` in the repository has every difference from fancy-regex.

mod captures;
mod error;
#[cfg(feature = "alloc")]
mod escape;
#[cfg(feature = "alloc")]
mod expander;
mod input;
mod one_match;
mod regex;
#[cfg(feature = "alloc")]
mod replace;
mod split;
#[cfg(feature = "alloc")]
mod template;

pub use self::captures::{CaptureMatches, Captures, SubCaptureMatches};
pub use self::error::{Error, Result, RuntimeError};
pub use self::input::{Input, RegexInput};
pub use self::one_match::Match;
pub use self::regex::{Matches, Regex};
pub use self::split::{Split, SplitN};
#[cfg(feature = "alloc")]
pub use self::{
    error::{CompileError, ParseError},
    escape::escape,
    expander::Expander,
    replace::{Replacer, ReplacerRef},
};
#[cfg(feature = "alloc")]
#[doc(no_inline)]
pub use crate::NoExpand;
#[doc(inline)]
pub use crate::{__fancy_patterns as patterns, __fancy_regex as regex};
#[doc(no_inline)]
pub use crate::{CaptureNames, RegexBuilder};
