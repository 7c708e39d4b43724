//! Telling what an input holds, and passing it to the reader for that.

use std::path::Path;

use regc_thompson::{Budget, Diagnostic, SetTable, Span};

#[cfg(feature = "jflap")]
use super::automaton::jff;
use super::automaton::{Automaton, fa, json};
use super::{Content, Reading, Source, TokenRule, decode, lexer, pattern_file};
use crate::base::diagnostics::{Document, Error, render_all};
use crate::base::options::{Api, Options};

/// A source as it was given.
#[derive(Clone, Debug)]
pub enum Input {
    /// A pattern.
    Pattern(String),
    /// The members of a set.
    Set(Vec<String>),
    /// The content of a file.
    File {
        /// Its path, whose extension says what it holds.
        name: String,
        /// Its bytes.
        bytes: Vec<u8>,
    },
    /// The bytes of standard input, which hold what their first lines show, or else a pattern.
    Stdin(Vec<u8>),
    /// The text of a lexer file.
    Rules(String),
    /// The attributes of a derive.
    Derived(Vec<TokenRule>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Pattern,
    PatternFile,
    Fa,
    Json,
    Jff,
    Lexer,
}

/// Reads `input`. Its warnings and notes go to `messages`.
pub(crate) fn read(
    input: &Input,
    options: &Options,
    sets: &mut SetTable,
    budget: &mut Budget,
    messages: &mut Vec<String>,
) -> Result<Source, Error> {
    let (document, kind) = open(input, budget)?;
    let mut reading = Reading { text: &document.text, options, sets, budget, notes: Vec::new() };
    let content = match kind {
        _ if options.wants(Api::Set) => set(input, kind, &mut reading).map_err(|error| vec![error]),
        _ if let Input::Derived(rules) = input => {
            let places = line_spans(rules.iter().map(|rule| &rule.pattern));
            lexer::derived::read(rules, places, &mut reading).map(Content::Lexer)
        }
        Kind::Lexer => lexer::file::read(&mut reading).map(Content::Lexer),
        Kind::Pattern => reading.pattern(&document.text, false).map_err(|error| vec![error]),
        Kind::PatternFile => pattern_file::read(&mut reading).map_err(|error| vec![error]),
        Kind::Fa | Kind::Json | Kind::Jff => {
            read_automaton(kind, &mut reading).map(Content::Automaton).map_err(|error| vec![error])
        }
    };
    messages.extend(render_all(&reading.notes, Some(&document)));
    match content {
        Ok(content) => Ok(Source { document, content }),
        Err(errors) => Err(Error::new(&errors, Some(&document))),
    }
}

fn set(input: &Input, kind: Kind, reading: &mut Reading) -> Result<Content, Diagnostic> {
    if reading.options.wants(Api::Captures) {
        return Err(Diagnostic::error("a set has no groups to capture")
            .help("drop `captures` and `regex` from `--api`, or compile each pattern by itself"));
    }
    match (input, kind) {
        (Input::Set(members), _) => reading.set(line_spans(members.iter()).collect()),
        (_, Kind::Pattern) => reading.set(std::iter::once(0..reading.text.len()).collect()),
        (_, Kind::PatternFile) => pattern_file::read_set(reading),
        _ => Err(Diagnostic::error("only patterns can be the members of a set")
            .help("drop `--api set`, or name a file with one pattern on each line")),
    }
}

/// Where each of `members` is in their document, which has a line end between them.
pub(crate) fn line_spans<'a>(
    members: impl Iterator<Item = &'a String>,
) -> impl Iterator<Item = Span> {
    members.scan(0, |next, member| {
        let start = std::mem::replace(next, *next + member.len() + 1);
        Some(start..start + member.len())
    })
}

fn read_automaton(kind: Kind, reading: &mut Reading) -> Result<Automaton, Diagnostic> {
    // The parsers' trees are many times the size of the text.
    reading.budget.fit(12 * reading.text.len())?;
    reading.budget.spend(10 * reading.text.len())?;
    match kind {
        Kind::Json => json::read(reading),
        #[cfg(feature = "jflap")]
        Kind::Jff => jff::read(reading),
        #[cfg(not(feature = "jflap"))]
        Kind::Jff => Err(Diagnostic::error("this build cannot read JFLAP files")
            .help("turn on the `jflap` feature of regc-codegen")),
        _ => fa::read(reading),
    }
}

fn open(input: &Input, budget: &Budget) -> Result<(Document, Kind), Error> {
    let document = |name: &str, text: &String, is_file| Document {
        name: name.into(),
        text: text.clone(),
        is_file,
    };
    match input {
        Input::Pattern(text) => Ok((document("pattern", text, false), Kind::Pattern)),
        Input::Set(members) => Ok((document("set", &members.join("\n"), false), Kind::Pattern)),
        Input::Derived(rules) => {
            let patterns: Vec<_> = rules.iter().map(|rule| &rule.pattern[..]).collect();
            Ok((document("rules", &patterns.join("\n"), true), Kind::Lexer))
        }
        Input::Rules(text) => Ok((document("rules", text, true), Kind::Lexer)),
        Input::File { name, bytes } => Ok((decoded(name, bytes, budget)?, kind_of_file(name))),
        Input::Stdin(bytes) => {
            let document = decoded("stdin", bytes, budget)?;
            let kind = kind_of_text(&document.text);
            Ok((document, kind))
        }
    }
}

fn decoded(name: &str, bytes: &[u8], budget: &Budget) -> Result<Document, Error> {
    let mut document = Document { name: name.into(), text: String::new(), is_file: true };
    budget.fit(8 * bytes.len()).map_err(|error| Error::new(&[error.into()], Some(&document)))?;
    let problem;
    (document.text, problem) = decode::decode(bytes);
    match problem {
        Some(problem) => Err(Error::new(&[problem], Some(&document))),
        None => Ok(document),
    }
}

fn kind_of_file(name: &str) -> Kind {
    match Path::new(name).extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("fa") => Kind::Fa,
        Some("json") => Kind::Json,
        Some("jff") => Kind::Jff,
        Some("toml") => Kind::Lexer,
        _ => Kind::PatternFile,
    }
}

/// Standard input has no extension. What `regc show` writes is recognized, so that it can be piped.
fn kind_of_text(text: &str) -> Kind {
    let mut lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let first = lines.next().unwrap_or_default();
    match first {
        _ if first.starts_with("<?xml") && text.contains("<structure") => Kind::Jff,
        _ if first.starts_with('{') && text.contains("\"transitions\"") => Kind::Json,
        "[[token]]" | "[define]" if text.contains("name") => Kind::Lexer,
        _ if ["derive", "repr", "mode_depth"].iter().any(|key| first.starts_with(key))
            && text.contains("\n[[token]]") =>
        {
            Kind::Lexer
        }
        _ if first.starts_with("δ ") && first.contains(" |") => Kind::Fa,
        _ if ["alphabet:", "states:", "start:"].iter().any(|key| first.starts_with(key))
            && text.contains("\naccept:") =>
        {
            Kind::Fa
        }
        _ => Kind::PatternFile,
    }
}
