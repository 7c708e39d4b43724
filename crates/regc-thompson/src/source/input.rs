//! What is given to be read, and what comes of it.

use super::content::Content;
use super::document::Document;
use super::lexer::TokenRule;
use super::lexer::spec::LexerSpec;
use crate::{Diagnostic, Span};

/// A source as it was given.
#[derive(Clone, Debug)]
pub enum Input {
    /// A pattern.
    Pattern(String),
    /// The members of a set.
    Set(Vec<String>),
    /// The content of a file.
    #[cfg(feature = "full")]
    File {
        /// Its path, whose extension may say what it holds.
        name: String,
        /// Its bytes.
        bytes: Vec<u8>,
    },
    /// The bytes of standard input.
    #[cfg(feature = "full")]
    Stdin(Vec<u8>),
    /// The rules of a lexer, given in code.
    #[cfg(feature = "full")]
    Rules(Box<LexerSpec>),
    /// The attributes of a derive.
    Derived(Vec<TokenRule>),
}

/// A source that has been read.
#[derive(Debug)]
pub struct Source {
    /// The text that the spans of `content` point into.
    pub document: Document,
    /// What the text says.
    pub content: Content,
}

/// Why a source could not be read.
#[derive(Debug)]
pub struct ReadError {
    /// The text that the spans of `errors` point into.
    pub document: Document,
    /// At least one error. Only the rules of a lexer and definitions can have more.
    pub errors: Vec<Diagnostic>,
}

/// Returns where each of `members` is in the text that has a line end between them. That is the
/// document of an [`Input::Set`], and of the patterns of an [`Input::Derived`].
pub fn line_spans<'a>(members: impl Iterator<Item = &'a String>) -> impl Iterator<Item = Span> {
    let mut next_start = 0;
    members.map(move |member| {
        let span = next_start..next_start + member.len();
        next_start = span.end + 1;
        span
    })
}
