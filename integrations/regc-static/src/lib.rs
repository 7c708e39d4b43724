//! The API of the `regex` crate, with the patterns compiled to automata at compile time. In
//! [`fancy`] is that of fancy-regex, in [`lazy`] that of lazy-regex, and in [`logos`] that of
//! logos.
//!
//! ```
//! use regc::{Regex, regex, regex_set};
//!
//! static DATE: &Regex = regex!(r"(?<y>\d{4})-(?<m>\d\d)");
//!
//! let text = "since 2024-01";
//! assert_eq!(&DATE.captures(text).unwrap()["y"], "2024");
//! # #[cfg(feature = "alloc")]
//! assert_eq!(DATE.replace_all(text, "$m/$y"), "since 01/2024");
//! assert!(regex_set![r"\d+", "^#"].matches(text).iter().eq([0]));
//! ```
//!
//! A mistake in a pattern is a compile error, and nothing is built when the program starts. The
//! crate is `no_std`, and searching does not allocate. [`patterns!`] builds patterns from shared
//! parts.
//!
//! | default feature | |
//! |---|---|
//! | `alloc` | `replace`, `expand`, and all else that gives a `String` or a `Vec` |
//! | `simd` | Vector code, chosen at run time. Its `unsafe` is in this crate, not in yours. |

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod error;
#[cfg(feature = "alloc")]
mod escape;
pub mod fancy;
pub mod lazy;
pub mod logos;
mod patterns;
mod run_time;

// `just runtime` prints this file from the `runtime/` of regc-backend.
include!("runtime.rs");

#[doc(inline)]
pub use runtime::re_text::*;

#[doc(no_inline)]
pub use self::bytes::Regex as BytesRegex;
pub use self::error::Error;
#[cfg(feature = "alloc")]
pub use self::escape::escape;
#[doc(no_inline)]
pub use self::lazy::Lazy;
pub use self::run_time::{RegexBuilder, RegexSetBuilder};

/// The same API for haystacks that are bytes, as in `regex::bytes`.
///
/// Each method works as its namesake for `str` does, which has an example: see
/// [`crate::Regex`], [`crate::Captures`] and [`crate::RegexSet`].
///
/// # Example
///
/// ```
/// let name = regc::bytes::regex!(r"(?-u)(?<name>[^\x00]+)\x00");
/// assert_eq!(&name.captures(b"\xFFa\0b").unwrap()["name"], b"\xFFa");
/// ```
pub mod bytes {
    #[doc(no_inline)]
    pub use crate::RegexSetBuilder;
    pub use crate::run_time::BytesRegexBuilder as RegexBuilder;
    #[doc(inline)]
    pub use crate::runtime::re_bytes::*;
    #[doc(inline)]
    pub use crate::{
        __bytes_patterns as patterns, __bytes_regex as regex, __bytes_regex_set as regex_set,
    };
}

#[doc(hidden)]
pub use regc_macros::compile as __compile;

/// Whether the text that rustc has `included` is the text that the procedural macro has `read`. If
/// not, the two have resolved the path of an `include_str!` to different files.
#[doc(hidden)]
#[must_use]
pub const fn __is_same_text(included: &str, mut read: &[u8]) -> bool {
    let mut included = included.as_bytes();
    // Constant evaluation is slow, and a list of words can be long, so 16 bytes go at once.
    while let (Some((left, more_included)), Some((right, more_read))) =
        (included.split_first_chunk(), read.split_first_chunk())
    {
        if u128::from_ne_bytes(*left) != u128::from_ne_bytes(*right) {
            return false;
        }
        included = more_included;
        read = more_read;
    }
    while let ([left, more_included @ ..], [right, more_read @ ..]) = (included, read) {
        if *left != *right {
            return false;
        }
        included = more_included;
        read = more_read;
    }
    included.is_empty() && read.is_empty()
}

/// Calls the procedural macro with the path of this crate and its features.
#[cfg(feature = "simd")]
#[doc(hidden)]
#[macro_export]
macro_rules! __expand {
    ($($input:tt)*) => { $crate::__compile! { $crate simd $($input)* } };
}

/// Calls the procedural macro with the path of this crate and its features.
#[cfg(not(feature = "simd"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __expand {
    ($($input:tt)*) => { $crate::__compile! { $crate safe $($input)* } };
}

/// Compiles a pattern, and gives a `&'static` [`Regex`]. It is a constant expression.
///
/// The pattern is in the syntax of the `regex` crate, or in that of fancy-regex if it has a
/// look-around, an atomic group, a backreference or `\Z`. It is a string literal, or `concat!`,
/// `include_str!`, `env!` or `stringify!` of literals. For parts that several patterns share, see
/// [`patterns!`].
///
/// A literal may end in flags, as in lazy-regex: `"a"i` is `"(?i)a"`, and so are `m`, `s`, `x` and
/// `U`. With `B` the result is a [`bytes::Regex`].
///
/// # Example
///
/// ```
/// const WORD: &regc::Regex = regc::regex!(concat!(r"\w", "+"));
/// assert_eq!(WORD.find_iter("два слова").count(), 2);
/// ```
#[macro_export]
macro_rules! regex {
    ($($pattern:tt)*) => { $crate::__expand!(text one $($pattern)*) };
}

/// Compiles patterns as [`regex!`] takes them, and gives a `&'static` [`RegexSet`].
///
/// # Example
///
/// ```
/// let kinds = regc::regex_set![r"\d+", "[a-z]+", "^#"];
/// assert!(kinds.matches("a1").iter().eq([0, 1]));
/// let tokens = kinds.find_iter("a1").map(|(index, found)| (index, found.as_str()));
/// assert!(tokens.eq([(1, "a"), (0, "1")]));
/// ```
#[macro_export]
macro_rules! regex_set {
    ($($patterns:tt)*) => { $crate::__expand!(text set $($patterns)*) };
}

/// Compiles a pattern as [`regc::regex!`](crate::regex) takes it, and gives a `&'static`
/// [`bytes::Regex`].
///
/// # Example
///
/// ```
/// let high = regc::bytes::regex!(r"(?-u)[\x80-\xFF]+");
/// assert_eq!(high.find(b"a\xC0\xFF").unwrap().range(), 1..3);
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($($pattern:tt)*) => { $crate::__expand!(bytes one $($pattern)*) };
}

/// Compiles patterns as [`regc::regex!`](crate::regex) takes them, and gives a `&'static`
/// [`bytes::RegexSet`].
///
/// # Example
///
/// ```
/// let marks = regc::bytes::regex_set![r"(?-u)^\xFF\xFE", r"(?-u)^\xFE\xFF"];
/// assert!(marks.matches(b"\xFE\xFF\0a").iter().eq([1]));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_set {
    ($($patterns:tt)*) => { $crate::__expand!(bytes set $($patterns)*) };
}

/// Compiles a pattern in the syntax of fancy-regex, and gives a `&'static` [`fancy::Regex`]. It is
/// a constant expression.
///
/// The pattern is a string literal, or `concat!`, `include_str!`, `env!` or `stringify!` of
/// literals. Unlike [`regc::regex!`](crate::regex), this reads every pattern as fancy-regex does,
/// even one without look-around.
///
/// # Example
///
/// ```
/// // `++` is possessive, so it gives no digit back.
/// assert!(!regc::fancy::regex!(r"\d++0").is_match("100")?);
/// // For the `regex` crate it is a repeat of a repeat.
/// assert!(regc::regex!(r"\d++0").is_match("100"));
/// # Ok::<(), regc::fancy::Error>(())
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __fancy_regex {
    ($($pattern:tt)*) => {
        &const { $crate::fancy::Regex::from_plain($crate::__expand!(fancy one $($pattern)*)) }
    };
}
