//! Errors, warnings and notes as data. Rendering them is the backend's job.

use crate::ErrorKind;

/// A range of bytes in the source text.
pub type Span = std::ops::Range<usize>;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The source is refused.
    Error,
    /// The source is probably not what its author meant.
    Warning,
    /// A choice was made that the author may want to know of.
    Note,
}

/// A message for the user: what is wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// What sort of problem it is about. The default is a mistake in the source.
    pub kind: ErrorKind,
    /// What is wrong.
    pub message: String,
    /// The part of the source that the message is about, if there is one.
    pub span: Option<Span>,
    /// Suggestions for a fix, each of which is shown on its own line.
    pub help: Vec<String>,
}

impl Diagnostic {
    fn new(severity: Severity, message: String) -> Self {
        Self { severity, kind: ErrorKind::Source, message, span: None, help: Vec::new() }
    }

    /// Creates an error.
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message.into())
    }

    /// Creates a warning.
    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    /// Creates a note.
    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message.into())
    }

    /// Sets what sort of problem it is about.
    pub fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.kind = kind;
        self
    }

    /// Sets the span.
    pub fn at(mut self, span: Span) -> Self {
        self.span = Some(span);
        self
    }

    /// Adds a suggestion for a fix.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Converts a span within a piece of text to one within the whole source, in which that piece
    /// begins at `offset`.
    pub fn shifted(mut self, offset: usize) -> Self {
        self.span = self.span.map(|span| span.start + offset..span.end + offset);
        self
    }
}
