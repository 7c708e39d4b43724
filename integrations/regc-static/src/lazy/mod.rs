//! All that the lazy-regex crate exports, under the same names. Write `regc::lazy` where a program
//! has `lazy_regex`.
//!
//! ```
//! use regc::lazy::*;
//!
//! static VERSION: Lazy<Regex> = lazy_regex!(r"^v\d"i);
//!
//! assert!(VERSION.is_match("V2"));
//! let (_, major, minor) = regex_captures!(r"(\d+)\.(\d+)", "v2.10").unwrap();
//! assert_eq!([major, minor], ["2", "10"]);
//! ```
//!
//! The root of the crate has the same macros. The one difference is that [`regex!`] and
//! [`bytes_regex!`] give a `&Lazy<Regex>` here, and a plain `&Regex` there.
//!
//! A literal may end in the flags `i`, `m`, `s`, `x` and `U`, and in `B` for bytes.
//! `docs/from-lazy-regex.md` in the repository has every difference from lazy-regex.

mod bytes_macros;
#[doc(hidden)]
pub mod calls;
mod cell;
mod text_macros;

#[cfg(feature = "alloc")]
#[doc(inline)]
pub use self::calls::{
    bytes::{remove_all_matches as bytes_remove_all_matches, remove_match as bytes_remove_match},
    text::{remove_all_matches, remove_match},
};
pub use self::cell::Lazy;
#[doc(no_inline)]
pub use crate::bytes::{Regex as BytesRegex, RegexBuilder as BytesRegexBuilder};
#[doc(inline)]
pub use crate::{__bytes_lazy_reference as bytes_regex, __lazy_reference as regex};
#[doc(no_inline)]
pub use crate::{
    Captures, Regex, RegexBuilder, bytes_lazy_regex, bytes_regex_captures,
    bytes_regex_captures_iter, bytes_regex_find, bytes_regex_if, bytes_regex_is_match,
    bytes_regex_switch, lazy_regex, regex_captures, regex_captures_iter, regex_find, regex_if,
    regex_is_match, regex_switch,
};
#[cfg(feature = "alloc")]
#[doc(no_inline)]
pub use crate::{
    bytes_regex_remove, bytes_regex_remove_all, bytes_regex_replace, bytes_regex_replace_all,
    regex_remove, regex_remove_all, regex_replace, regex_replace_all,
};

/// The API of the `regex` crate, which lazy-regex exports under this name.
pub mod regex {
    #[doc(no_inline)]
    pub use crate::*;
}
