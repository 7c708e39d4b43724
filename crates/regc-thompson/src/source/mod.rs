//! Reading sources: patterns, automaton files and lexer rules.
//!
//! [`read()`] is the way in. It takes a file through these steps, in `files`. A pattern that is
//! given as such takes only the last two.
//!
//! 1. `decode` turns the bytes of a file into a [`Document`].
//! 2. `foreign` refuses files that regc does not read, such as a PDF, by their kind.
//! 3. `kind` tells which [`FileKind`] the text is, unless the options say so.
//! 4. `defined` pastes in the definitions of the options, if there are any.
//! 5. The reader of that kind (`pattern_file`, `automaton` or `lexer`) gives the [`Content`].
//!
//! The content holds expressions over sets of symbols. [`Content::nfa`] builds its ε-NFA, once the
//! caller has settled the alphabet that all of its sources share.

mod automaton;
mod content;
#[cfg(feature = "full")]
mod decode;
mod defined;
mod document;
#[cfg(feature = "full")]
mod files;
#[cfg(feature = "full")]
pub mod foreign;
mod input;
#[cfg(feature = "full")]
pub mod kind;
mod lexer;
mod options;
#[cfg(feature = "full")]
pub mod pattern_file;
mod read;
mod reading;
mod run;

pub use automaton::Automaton;
#[cfg(feature = "full")]
pub use automaton::is_epsilon;
#[cfg(feature = "classroom")]
pub use automaton::tex::with_plain_macros_expanded;
pub use content::Content;
pub use defined::{DefinitionErrors, PastedPatterns, paste_into_each};
pub use document::{Document, Location};
#[cfg(feature = "full")]
pub use files::decoded;
pub use input::{Input, ReadError, Source, line_spans};
pub use lexer::{Enumeration, Lexer, LexerRule, TokenRule, spec};
pub use options::{FileKind, NamedPattern, ReadOptions};
pub use read::read;
