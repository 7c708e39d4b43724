//! What sort of problem an error is, for programs that act on it.

/// Each variant is one sort of problem. An error may move to a narrower kind in a later release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The source has a mistake, or uses something that regc does not support.
    Source,
    /// A pattern can match bytes that are not UTF-8, but is compiled for text.
    InvalidUtf8,
    /// The compilation needs more than a limit allows.
    Limit,
    /// An option is not valid, or does not fit the source or the other options.
    Options,
    /// The operating system could not do what was asked, such as to read or write a file.
    Io,
}
