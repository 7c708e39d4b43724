//! Reading sources: patterns, automaton files and lexer rules.
//!
//! [`read()`] is the way in. It takes an [`Input`] through these steps:
//!
//! 1. `decode` turns the bytes of a file into a [`Document`].
//! 2. [`foreign`] refuses files that regc does not read, such as a PDF, by their kind.
//! 3. [`kind`] tells which [`FileKind`] the text is, unless the options say so.
//! 4. `defined` pastes in the definitions of the options, if there are any.
//! 5. The reader of that kind ([`pattern_file`], `automaton` or `lexer`) gives the [`Content`].
//!
//! The content holds expressions over sets of symbols. [`Content::nfa`] builds its ε-NFA, once the
//! caller has settled the alphabet that all of its sources share.

mod automaton;
mod content;
mod decode;
mod defined;
mod document;
pub mod foreign;
pub mod kind;
mod lexer;
mod options;
pub mod pattern_file;
mod read;
mod reading;

#[cfg(feature = "classroom")]
pub use automaton::tex::with_plain_macros_expanded;
pub use automaton::{Automaton, is_epsilon};
pub use content::Content;
pub use defined::{DefinitionErrors, PastedPatterns, paste_into_each};
pub use document::{Document, Location};
pub use lexer::{Enumeration, Lexer, LexerRule, TokenRule, spec};
pub use options::{FileKind, NamedPattern, ReadOptions};
pub use read::{Input, ReadError, Source, decoded, line_spans, read};
