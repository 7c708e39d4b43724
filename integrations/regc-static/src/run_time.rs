//! The constructors that take a pattern at run time. They are here only to fail to compile, with a
//! message that says what to write.
//!
//! Each asks its argument for a trait that no type has, and that trait carries the message. A
//! builder returns a type that is left open, so rustc says nothing of the calls after it.

use crate::{Error, Regex, RegexSet, bytes, fancy};

/// What `Regex::new` asks for. No other crate can name it, so nothing implements it.
#[diagnostic::on_unimplemented(
    message = "regc compiles a pattern with the program, so it has no `Regex::new`",
    label = "write `regex!(…)` in place of this call; it gives a `&'static Regex`, and no `Result`",
    note = "import `regex` from the module that `Regex` is from; `*regex!(…)` is an owned `Regex`",
    note = "for a pattern that is built from parts, as with `format!` or a `const`, use `patterns!`",
    note = "a pattern that is known only at run time needs the `regex` crate, or fancy-regex"
)]
pub trait PatternAtRunTime {}

/// What `RegexSet::new` asks for.
#[diagnostic::on_unimplemented(
    message = "regc compiles a set with the program, so it has no `RegexSet::new`",
    label = "write `regex_set![…]` in place of this call; it gives a `&'static RegexSet`, and no `Result`",
    note = "import `regex_set` from the module that `RegexSet` is from",
    note = "for patterns that are built from parts, as with `format!` or a `const`, use `patterns!`",
    note = "patterns that are known only at run time need the `regex` crate"
)]
pub trait SetAtRunTime {}

/// What `RegexBuilder::new` asks for.
#[diagnostic::on_unimplemented(
    message = "regc compiles a pattern with the program, so it has no `RegexBuilder`",
    label = "write `regex!(…)` in place of the builder, with the options as flags: `regex!(\"(?i)…\")`",
    note = "`case_insensitive` is `(?i)`, `multi_line` `(?m)`, `dot_matches_new_line` `(?s)`, `ignore_whitespace` `(?x)`, `swap_greed` `(?U)`, `crlf` `(?R)`, and `unicode(false)` `(?-u)`; drop the limits",
    note = "for a pattern that is built from parts, as with `format!` or a `const`, use `patterns!`",
    note = "a pattern that is known only at run time needs the `regex` crate, or fancy-regex"
)]
pub trait OptionsAtRunTime {}

/// What `RegexSetBuilder::new` asks for.
#[diagnostic::on_unimplemented(
    message = "regc compiles a set with the program, so it has no `RegexSetBuilder`",
    label = "write `regex_set![…]` in place of the builder, with the options as flags in each pattern, such as `(?i)`",
    note = "patterns that are known only at run time need the `regex` crate"
)]
pub trait SetOptionsAtRunTime {}

impl Regex {
    /// Does not compile. Write [`regex!`](crate::regex).
    pub fn new(_: impl PatternAtRunTime) -> Result<Self, Error> {
        unreachable!()
    }
}

impl bytes::Regex {
    /// Does not compile. Write [`regex!`](bytes::regex).
    pub fn new(_: impl PatternAtRunTime) -> Result<Self, Error> {
        unreachable!()
    }
}

impl fancy::Regex {
    /// Does not compile. Write [`regex!`](fancy::regex!).
    pub fn new(_: impl PatternAtRunTime) -> fancy::Result<Self> {
        unreachable!()
    }
}

impl RegexSet {
    /// Does not compile. Write [`regex_set!`](crate::regex_set).
    pub fn new(_: impl SetAtRunTime) -> Result<Self, Error> {
        unreachable!()
    }
}

impl bytes::RegexSet {
    /// Does not compile. Write [`regex_set!`](bytes::regex_set).
    pub fn new(_: impl SetAtRunTime) -> Result<Self, Error> {
        unreachable!()
    }
}

/// Has no values: its `new` is a compile error that says what to write. Options are flags in the
/// pattern.
///
/// ```
/// assert!(regc::regex!("(?im)^b").is_match("a\nB"));
/// ```
#[derive(Clone, Debug)]
pub enum RegexBuilder {}

#[allow(clippy::new_ret_no_self)]
impl RegexBuilder {
    /// Does not compile. Write [`regex!`](crate::regex).
    pub fn new<Unknown>(_: impl OptionsAtRunTime) -> Unknown {
        unreachable!()
    }
}

/// Like [`regc::RegexBuilder`](crate::RegexBuilder), for bytes.
///
/// ```
/// assert!(regc::bytes::regex!("(?i-u)b.").is_match(b"B\xFF"));
/// ```
#[derive(Clone, Debug)]
pub enum BytesRegexBuilder {}

#[allow(clippy::new_ret_no_self)]
impl BytesRegexBuilder {
    /// Does not compile. Write [`regex!`](bytes::regex).
    pub fn new<Unknown>(_: impl OptionsAtRunTime) -> Unknown {
        unreachable!()
    }
}

/// Has no values: its `new` is a compile error that says what to write. Options are flags in each
/// pattern.
///
/// ```
/// assert!(regc::regex_set!["(?i)a", "(?i)b"].is_match("B"));
/// ```
#[derive(Clone, Debug)]
pub enum RegexSetBuilder {}

#[allow(clippy::new_ret_no_self)]
impl RegexSetBuilder {
    /// Does not compile. Write [`regex_set!`](crate::regex_set).
    pub fn new<Unknown>(_: impl SetOptionsAtRunTime) -> Unknown {
        unreachable!()
    }
}
