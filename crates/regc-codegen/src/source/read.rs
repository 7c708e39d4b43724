//! Telling what an input holds, and passing it to the reader for that.

use regc_thompson::syntax::Syntax;
use regc_thompson::{Budget, Diagnostic, SetTable, Span};

#[cfg(feature = "jflap")]
use super::automaton::jflap;
#[cfg(feature = "tikz")]
use super::automaton::tikz;
use super::automaton::{att, dot, json, text};
use super::foreign::Foreign;
use super::{Content, Reading, Source, TokenRule, decode, foreign, kind, lexer, pattern_file};
use crate::base::diagnostics::{Document, Error, render_all};
use crate::base::options::{Api, FileKind, Options};

/// A source as it was given.
#[derive(Clone, Debug)]
pub enum Input {
    /// A pattern.
    Pattern(String),
    /// The members of a set.
    Set(Vec<String>),
    /// The content of a file.
    File {
        /// Its path, whose extension may say what it holds.
        name: String,
        /// Its bytes.
        bytes: Vec<u8>,
    },
    /// The bytes of standard input.
    Stdin(Vec<u8>),
    /// The text of a lexer file.
    Rules(String),
    /// The attributes of a derive.
    Derived(Vec<TokenRule>),
}

/// Reads `input`. Its warnings and notes go to `messages`.
pub(crate) fn read(
    input: &Input,
    options: &Options,
    sets: &mut SetTable,
    budget: &mut Budget,
    messages: &mut Vec<String>,
) -> Result<Source, Error> {
    let mut document = open(input, budget)?;
    if options.from.is_none() {
        refuse_foreign(input, &document)?;
    }
    let (kind, doubt) = match input {
        Input::Pattern(_) | Input::Set(_) => (None, None),
        Input::Rules(_) | Input::Derived(_) => (Some(FileKind::Lexer), None),
        _ if options.from.is_some() => (options.from, None),
        _ => {
            let (kind, doubt) = kind::of(&document.name, &document.text);
            (Some(kind), doubt)
        }
    };
    if kind.is_some_and(|kind| kind != FileKind::Pattern)
        && let Some(inside) = kind::unfenced(&document.text)
    {
        document.text = inside;
    }
    let mut reading =
        Reading { text: &document.text, options, sets, budget, notes: Vec::from_iter(doubt) };
    let found = match kind {
        _ if options.wants(Api::Set) => {
            set(input, kind, &mut reading).map(Found::Content).map_err(|error| vec![error])
        }
        _ if let Input::Derived(rules) = input => {
            let places = line_spans(rules.iter().map(|rule| &rule.pattern));
            lexer::derived::read(rules, places, &mut reading)
                .map(|lexer| Found::Content(Content::Lexer(lexer)))
        }
        Some(FileKind::Lexer) => {
            lexer::file::read(&mut reading).map(|lexer| Found::Content(Content::Lexer(lexer)))
        }
        Some(FileKind::Pattern) if options.from.is_none() => language(kind, &mut reading)
            .map_err(|error| vec![foreign::document(reading.text).map_or(error, Foreign::error)]),
        _ => language(kind, &mut reading).map_err(|error| vec![error]),
    };
    messages.extend(render_all(&reading.notes, Some(&document)));
    match found.map_err(|errors| Error::new(&errors, Some(&document)))? {
        Found::Content(content) => Ok(Source { document, content }),
        Found::Expression(text) => {
            document.text = text;
            let options = &Options { syntax: Syntax::Jflap, ..options.clone() };
            let mut reading =
                Reading { text: &document.text, options, sets, budget, notes: Vec::new() };
            let content = reading
                .pattern(&document.text, false)
                .map_err(|error| Error::new(&[error], Some(&document)))?;
            Ok(Source { document, content })
        }
    }
}

/// Refuses a file of a kind that regc does not read, though it could pass for patterns.
fn refuse_foreign(input: &Input, document: &Document) -> Result<(), Error> {
    let (Input::File { bytes, .. } | Input::Stdin(bytes)) = input else { return Ok(()) };
    let Some(foreign) = foreign::of(&document.name, bytes) else { return Ok(()) };
    let error = foreign.error().help("if it is of another kind, say which with `--from`");
    Err(Error::new(&[error], Some(document)))
}

/// What a reader gives.
enum Found {
    Content(Content),
    /// The expression in a JFLAP file, which then stands for the file in messages.
    #[cfg_attr(not(feature = "jflap"), expect(dead_code))]
    Expression(String),
}

/// `kind` is `None` for a pattern that is in no file.
fn set(
    input: &Input,
    kind: Option<FileKind>,
    reading: &mut Reading,
) -> Result<Content, Diagnostic> {
    if reading.options.wants(Api::Captures) {
        return Err(Diagnostic::error("a set has no groups to capture")
            .help("drop `captures` and `regex` from `--api`, or compile each pattern by itself"));
    }
    match (input, kind) {
        (Input::Set(members), _) => reading.set(line_spans(members.iter()).collect()),
        (_, None) => reading.set(std::iter::once(0..reading.text.len()).collect()),
        (_, Some(FileKind::Pattern)) => pattern_file::read_set(reading),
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

fn language(kind: Option<FileKind>, reading: &mut Reading) -> Result<Found, Diagnostic> {
    let kind = match kind {
        None => return reading.pattern(reading.text, false).map(Found::Content),
        Some(FileKind::Pattern) => return pattern_file::read(reading).map(Found::Content),
        Some(kind) => kind,
    };
    // The parsers' trees are many times the size of the text.
    reading.budget.fit(12 * reading.text.len())?;
    reading.budget.spend(10 * reading.text.len())?;
    let automaton = match kind {
        FileKind::Json => json::read(reading),
        #[cfg(feature = "jflap")]
        FileKind::Jflap => match jflap::read(reading)? {
            jflap::Saved::Automaton(automaton) => Ok(automaton),
            jflap::Saved::Expression(text) => return Ok(Found::Expression(text)),
        },
        #[cfg(not(feature = "jflap"))]
        FileKind::Jflap => Err(Diagnostic::error("this build cannot read JFLAP files")
            .help("turn on the `jflap` feature of regc-codegen")),
        FileKind::Dot => dot::read(reading),
        #[cfg(feature = "tikz")]
        FileKind::Tikz => tikz::read(reading),
        #[cfg(not(feature = "tikz"))]
        FileKind::Tikz => Err(Diagnostic::error("this build cannot read TikZ pictures")
            .help("turn on the `tikz` feature of regc-codegen")),
        FileKind::Att => att::read(reading),
        _ => text::read(reading, kind == FileKind::Table),
    };
    Ok(Found::Content(Content::Automaton(automaton?)))
}

fn open(input: &Input, budget: &Budget) -> Result<Document, Error> {
    let (name, text, is_file) = match input {
        Input::Pattern(text) => ("pattern", text.clone(), false),
        Input::Set(members) => ("set", members.join("\n"), false),
        Input::Derived(rules) => {
            let patterns: Vec<_> = rules.iter().map(|rule| &rule.pattern[..]).collect();
            ("rules", patterns.join("\n"), true)
        }
        Input::Rules(text) => ("rules", text.clone(), true),
        Input::File { name, bytes } => return decoded(name, bytes, budget),
        Input::Stdin(bytes) => return decoded("stdin", bytes, budget),
    };
    Ok(Document { name: name.into(), text, is_file })
}

/// The text of the file `name`.
pub(crate) fn decoded(name: &str, bytes: &[u8], budget: &Budget) -> Result<Document, Error> {
    let mut document = Document { name: name.into(), text: String::new(), is_file: true };
    budget.fit(8 * bytes.len()).map_err(|error| Error::new(&[error.into()], Some(&document)))?;
    let problem;
    (document.text, problem) = decode::decode(bytes);
    let Some(problem) = problem else { return Ok(document) };
    let error = foreign::of(name, bytes).map_or(problem, Foreign::error);
    Err(Error::new(&[error], Some(&document)))
}
