//! The error of the `regex` crate, for the signatures and `From` impls that name it.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt;

/// Why the `regex` crate would refuse a pattern. Nothing here returns it, since a mistake in a
/// pattern is a compile error. It lets code that names `regex::Error` compile as it is.
///
/// ```
/// fn word() -> Result<regc::Regex, regc::Error> {
///     Ok(*regc::regex!(r"\w+"))
/// }
///
/// assert!(word().is_ok());
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The pattern is not valid, for this reason.
    #[cfg(feature = "alloc")]
    Syntax(String),
    /// The pattern needs more than this number of bytes.
    CompiledTooBig(usize),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            #[cfg(feature = "alloc")]
            Self::Syntax(reason) => f.write_str(reason),
            Self::CompiledTooBig(limit) => write!(f, "the pattern needs more than {limit} bytes"),
        }
    }
}

impl core::error::Error for Error {}
