//! The errors that the signatures of fancy-regex name.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, string::String};
use core::fmt;

/// The result of a search, which is always `Ok`, or of checking a template.
///
/// ```
/// use regc::fancy::{Result, regex};
///
/// fn is_number(text: &str) -> Result<bool> {
///     regex!(r"^\d+$").is_match(text)
/// }
///
/// assert!(is_number("42").unwrap());
/// ```
pub type Result<T> = core::result::Result<T, Error>;

/// A mistake in a template, from `Expander::check`. Nothing else returns an error: a mistake in a
/// pattern is a compile error, and a search cannot fail.
///
/// ```
/// use regc::fancy::{Error, RuntimeError, regex};
///
/// match regex!("(a|aa)*(?=b)").is_match(&"a".repeat(100)) {
///     Ok(is_match) => assert!(!is_match),
///     Err(Error::RuntimeError(RuntimeError::BacktrackLimitExceeded)) => unreachable!(),
///     Err(other) => unreachable!("{other}"),
/// }
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::enum_variant_names)] // The names are those of fancy-regex.
pub enum Error {
    /// A template cannot be read. The number is always 0, as in fancy-regex, and the message has
    /// the place.
    #[cfg(feature = "alloc")]
    ParseError(usize, ParseError),
    /// A template does not fit the groups of its pattern.
    #[cfg(feature = "alloc")]
    CompileError(Box<CompileError>),
    /// Never returned.
    RuntimeError(RuntimeError),
}

/// Why a template cannot be read.
///
/// ```
/// use regc::fancy::{Error, Expander, ParseError, regex};
///
/// let error = Expander::default().check("${1", regex!("(a)")).unwrap_err();
/// assert!(matches!(error, Error::ParseError(_, ParseError::GeneralParseError(_))));
/// ```
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ParseError {
    /// What is wrong, and where.
    GeneralParseError(String),
}

/// Why a template does not fit the groups of its pattern.
///
/// ```
/// use regc::fancy::{CompileError, Error, Expander, regex};
///
/// let error = Expander::default().check("$2", regex!("(a)")).unwrap_err();
/// let Error::CompileError(cause) = error else { panic!("{error}") };
/// assert!(matches!(*cause, CompileError::InvalidBackref(2)));
/// ```
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum CompileError {
    /// No group has this name.
    InvalidGroupNameBackref(String),
    /// No group has this number.
    InvalidBackref(usize),
    /// The template gives the number of a group, and the pattern has named groups.
    NamedBackrefOnly,
}

/// The ways in which a search of fancy-regex can fail. None of them happens here, and they exist so
/// that code which handles them still compiles. See [`Error`] for an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum RuntimeError {
    /// Never returned: a search has no stack that grows.
    StackOverflow,
    /// Never returned: a search does not backtrack.
    BacktrackLimitExceeded,
}

impl core::error::Error for Error {}

#[cfg(feature = "alloc")]
impl From<CompileError> for Error {
    fn from(cause: CompileError) -> Self {
        Self::CompileError(Box::new(cause))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            #[cfg(feature = "alloc")]
            Self::ParseError(_, cause) => cause.fmt(f),
            #[cfg(feature = "alloc")]
            Self::CompileError(cause) => cause.fmt(f),
            Self::RuntimeError(cause) => cause.fmt(f),
        }
    }
}

#[cfg(feature = "alloc")]
impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::GeneralParseError(message) = self;
        f.write_str(message)
    }
}

#[cfg(feature = "alloc")]
impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidGroupNameBackref(name) => {
                write!(f, "the pattern has no group called `{name}`")
            }
            Self::InvalidBackref(number) => write!(f, "the pattern has no group {number}"),
            Self::NamedBackrefOnly => {
                f.write_str("the pattern has named groups, so give the name and not the number")
            }
        }
    }
}

impl fmt::Display for RuntimeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::StackOverflow => "the search ran out of stack",
            Self::BacktrackLimitExceeded => "the search backtracked too often",
        })
    }
}
