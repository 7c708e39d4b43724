//! Reading sources: patterns, automaton files and lexer files.

mod automaton;
mod decode;
mod definitions;
mod fa;
#[cfg(feature = "jflap")]
mod jff;
mod json;
mod lexer;
mod lexer_file;
mod pattern_file;
mod words;

pub use automaton::Automaton;
pub use lexer::{Lexer, LexerRule};
pub(crate) use words::is_epsilon;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use regc_thompson::syntax::{self, Pattern};
use regc_thompson::{Budget, Diagnostic, Expr, Limit, SetTable};

use crate::options::Options;
use crate::report::{plain_error, render_all};
use crate::{Error, text};

/// Where a source comes from.
#[derive(Clone, Debug)]
pub enum Input {
    /// A pattern.
    Pattern(String),
    /// A file, whose extension says what it holds.
    File(PathBuf),
    /// Standard input, which holds what its first lines show, or else a pattern.
    Stdin,
    /// The text of a lexer file.
    Rules(String),
}

/// The text of a source.
#[derive(Clone, Debug)]
pub struct Document {
    /// What messages call it.
    pub name: String,
    /// The text. That of a file has `\n` for each line end.
    pub text: String,
    /// Whether it is more than a pattern argument.
    pub is_file: bool,
}

/// What a source says.
#[derive(Debug)]
pub enum Content {
    /// An expression.
    Pattern(Pattern),
    /// States and edges.
    Automaton(Automaton),
    /// Lexer rules.
    Lexer(Lexer),
}

impl Content {
    pub(crate) fn exprs_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Pattern(pattern) => vec![&mut pattern.expr],
            Self::Automaton(automaton) => {
                automaton.edges.iter_mut().map(|edge| &mut edge.1).collect()
            }
            Self::Lexer(lexer) => lexer
                .rules
                .iter_mut()
                .flat_map(|rule| [&mut rule.expr].into_iter().chain(&mut rule.followed_by))
                .collect(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) document: Document,
    pub(crate) content: Content,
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

/// What every reader works with.
struct Reading<'a> {
    text: &'a str,
    options: &'a Options,
    sets: &'a mut SetTable,
    budget: &'a mut Budget,
    notes: Vec<Diagnostic>,
}

impl Reading<'_> {
    /// Parses a pattern, and keeps its notes.
    fn pattern(&mut self, text: &str, lines: bool) -> Result<Content, Diagnostic> {
        let options = syntax::Options {
            syntax: self.options.syntax,
            bytes: self.options.bytes,
            ignore_case: false,
            lines,
        };
        let mut pattern = syntax::parse(text, options, self.sets, self.budget)?;
        self.notes.append(&mut pattern.notes);
        Ok(Content::Pattern(pattern))
    }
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
        Kind::Lexer => lexer_file::read(&mut reading).map(Content::Lexer),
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
        Input::Rules(text) => Ok((document("rules", text, true), Kind::Lexer)),
        Input::File(path) => {
            Ok((load(&path.to_string_lossy(), File::open(path), budget)?, kind_of_file(path)))
        }
        Input::Stdin => {
            let document = load("stdin", Ok(io::stdin()), budget)?;
            let kind = kind_of_text(&document.text);
            Ok((document, kind))
        }
    }
}

fn load(name: &str, reader: io::Result<impl Read>, budget: &Budget) -> Result<Document, Error> {
    let mut bytes = Vec::new();
    let most = (budget.limits().get(Limit::Memory) << 20) / 8;
    reader.and_then(|reader| reader.take(most + 1).read_to_end(&mut bytes)).map_err(|error| {
        plain_error(
            Diagnostic::error(format!("cannot read {}: {error}", text::excerpt(name, 300)))
                .help("check the path, which is relative to the current folder"),
        )
    })?;
    let mut document = Document { name: name.into(), text: String::new(), is_file: true };
    budget.fit(8 * bytes.len()).map_err(|error| Error::new(&[error.into()], Some(&document)))?;
    let problem;
    (document.text, problem) = decode::decode(&bytes);
    match problem {
        Some(problem) => Err(Error::new(&[problem], Some(&document))),
        None => Ok(document),
    }
}

fn kind_of_file(path: &Path) -> Kind {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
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
        _ if first.starts_with("δ ") && first.contains(" |") => Kind::Fa,
        _ if ["alphabet:", "states:", "start:"].iter().any(|key| first.starts_with(key))
            && text.contains("\naccept:") =>
        {
            Kind::Fa
        }
        _ => Kind::PatternFile,
    }
}

/// `text` with its leading `#` lines turned into spaces, for formats that have no such comments.
fn without_title(text: &str) -> String {
    let is_title = |line: &&str| line.trim_start().starts_with('#') || line.trim().is_empty();
    let length: usize = text.split_inclusive('\n').take_while(is_title).map(str::len).sum();
    blank(&text[..length]) + &text[length..]
}

/// As many bytes of white space as `text` has, with the same lines.
fn blank(text: &str) -> String {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
}
