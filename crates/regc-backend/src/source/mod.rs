//! From inputs to [`Program`](program::Program)s: sources with their ε-NFAs over one alphabet.
//!
//! The readers belong to the frontend, `regc_thompson::source`. This layer gives them their
//! options, renders their messages, and adds what needs the subset construction: the operators
//! `∩`, `∖` and `¬`.

pub mod program;
pub mod read;
mod sigma;
mod universe;

pub use regc_thompson::source::Content;
pub(crate) use regc_thompson::source::{Enumeration, Lexer, LexerRule};

use regc_thompson::{Diagnostic, LimitError};

use crate::base::diagnostics::{Document, Error};

/// Returns the error that says that a limit was reached while a source was compiled.
fn refusal(document: &Document, content: &Content, error: LimitError) -> Error {
    Error::new(&[refusal_diagnostic(document, content, error)], Some(document))
}

/// Points at the part of the source that most likely made an automaton large.
fn refusal_diagnostic(document: &Document, content: &Content, error: LimitError) -> Diagnostic {
    let mut diagnostic = Diagnostic::from(error);
    if let Some(repeat) = content.suspect_repeat() {
        let cause = "this repetition is the likely cause: it is copied for each count, and each copy can double the DFA";
        diagnostic.help.insert(0, cause.into());
        diagnostic.span = Some(repeat);
    } else if let Some(reference) = content.first_reference() {
        let cause = "references to groups are the likely cause: the automaton has a copy for each combination of their strings";
        diagnostic.help.insert(0, cause.into());
        diagnostic.span = Some(reference);
    } else if !document.is_file {
        diagnostic.span = Some(0..document.text.len());
    }
    diagnostic
}
