//! Telling what an input holds, and passing it to the reader for that.

use std::borrow::Cow;

#[cfg(feature = "jflap")]
use super::automaton::jflap;
#[cfg(feature = "tikz")]
use super::automaton::tikz;
use super::automaton::{att, dot, json, text};
use super::content::Content;
use super::decode::{Decoded, decode};
use super::defined::{self, DefinitionErrors, PastedSource};
use super::document::Document;
use super::foreign::{self, Foreign};
use super::kind::{self, Guess};
use super::lexer::spec::LexerSpec;
use super::lexer::{self, TokenRule};
use super::options::{FileKind, ReadOptions};
use super::pattern_file;
use super::reading::Reading;
use crate::syntax::{Pattern, Syntax};
use crate::{Budget, Diagnostic, ErrorKind, SetTable, Span};

/// The bytes of memory that decoding may need for each byte of a file.
const DECODING_BYTES_PER_BYTE: usize = 8;
/// The bytes of memory that the tree of an automaton file may need for each byte of its text.
const TREE_BYTES_PER_BYTE: usize = 12;
/// The steps of work that are charged for each byte of an automaton file.
const STEPS_PER_BYTE: usize = 10;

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
    /// The rules of a lexer, given in code.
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

/// What a reader gives.
enum Outcome {
    Content(Content),
    /// The expression in a JFLAP file. It is still to be parsed, and messages then show it in
    /// place of the XML.
    #[cfg_attr(not(feature = "jflap"), expect(dead_code))]
    Expression(String),
}

/// Reads `input`, and adds the sets of symbols that it mentions to `sets`. Its warnings and notes
/// go to `report`, even if there is an error too.
pub fn read(
    input: &Input,
    options: &ReadOptions,
    sets: &mut SetTable,
    budget: &mut Budget,
    report: &mut dyn FnMut(&[Diagnostic], &Document),
) -> Result<Source, ReadError> {
    let Opened { mut document, input: mut opened } = open(input, budget)?;
    let input = &*opened;
    if options.from.is_none()
        && let Some(error) = foreign_error(input, &document.name)
    {
        return Err(ReadError { document, errors: vec![error] });
    }
    let Guess { kind, doubt } = match input {
        Input::Pattern(_) | Input::Set(_) => Guess::sure(FileKind::Pattern),
        Input::Rules(_) | Input::Derived(_) => Guess::sure(FileKind::Lexer),
        Input::File { .. } | Input::Stdin(_) => match options.from {
            Some(kind) => Guess::sure(kind),
            None => kind::of(&document.name, &document.text),
        },
    };
    if kind != FileKind::Pattern
        && matches!(input, Input::File { .. } | Input::Stdin(_))
        && let Some(inside) = kind::unfenced(&document.text)
    {
        document.text = inside;
    }

    let options = &*define(kind, &mut document, &mut opened, options, budget)
        .map_err(|DefinitionErrors { listing, errors }| ReadError { document: listing, errors })?;
    let input = &*opened;

    let notes = Vec::from_iter(doubt);
    let mut reading = Reading { text: &document.text, options, sets, budget, notes };
    let outcome = read_as(kind, input, &mut reading);
    report(&reading.notes, &document);
    match outcome {
        Ok(Outcome::Content(content)) => Ok(Source { document, content }),
        Ok(Outcome::Expression(text)) => {
            read_jflap_expression(Document::file(document.name, text), options, sets, budget)
        }
        Err(errors) => Err(ReadError { document, errors }),
    }
}

/// Gives the definitions of `options` to the source of this `kind`, whose `document` and `input`
/// may change. Returns the options to read it with.
fn define<'a>(
    kind: FileKind,
    document: &mut Document,
    input: &mut Cow<Input>,
    options: &'a ReadOptions,
    budget: &mut Budget,
) -> Result<Cow<'a, ReadOptions>, DefinitionErrors> {
    let spans: Vec<_> = match (kind, &**input) {
        _ if options.definitions.is_empty() => return Ok(Cow::Borrowed(options)),
        (_, Input::Pattern(text)) => line_spans([text].into_iter()).collect(),
        (_, Input::Set(members)) => line_spans(members.iter()).collect(),
        (FileKind::Pattern, _) => {
            return defined::for_pattern_file(document, options, budget).map(Cow::Owned);
        }
        (FileKind::Lexer, _) => return defined::for_lexer(options, budget).map(Cow::Owned),
        _ => return Ok(Cow::Borrowed(options)),
    };
    let PastedSource { patterns, options } =
        defined::for_patterns(document, &spans, options, budget)?;
    document.text = patterns.join("\n");
    *input = Cow::Owned(match **input {
        Input::Set(_) => Input::Set(patterns),
        _ => Input::Pattern(document.text.clone()),
    });
    Ok(Cow::Owned(options))
}

/// An input with its text.
struct Opened<'a> {
    document: Document,
    /// The input. Rules from code are a copy, whose spans point into `document`.
    input: Cow<'a, Input>,
}

fn open<'a>(input: &'a Input, budget: &Budget) -> Result<Opened<'a>, ReadError> {
    let document = match input {
        Input::Pattern(text) => Document::argument("pattern", text),
        Input::Set(members) => Document::argument("set", members.join("\n")),
        Input::File { name, bytes } => decoded(name, bytes, budget)?,
        Input::Stdin(bytes) => decoded("stdin", bytes, budget)?,
        Input::Derived(rules) => {
            let patterns: Vec<_> = rules.iter().map(|rule| &rule.pattern[..]).collect();
            Document::file("rules", patterns.join("\n"))
        }
        Input::Rules(spec) => {
            let mut spec = spec.clone();
            let document = lexer::listing::of(&mut spec);
            return Ok(Opened { document, input: Cow::Owned(Input::Rules(spec)) });
        }
    };
    Ok(Opened { document, input: Cow::Borrowed(input) })
}

/// Returns the text of the file `name`, which consists of `bytes`.
pub fn decoded(name: &str, bytes: &[u8], budget: &Budget) -> Result<Document, ReadError> {
    if let Err(error) = budget.fit(DECODING_BYTES_PER_BYTE * bytes.len()) {
        return Err(ReadError { document: Document::file(name, ""), errors: vec![error.into()] });
    }
    let Decoded { text, error } = decode(bytes);
    let document = Document::file(name, text);
    let Some(error) = error else { return Ok(document) };
    // "This is a PNG image" says more than "this is not UTF-8".
    let error = foreign::of(name, bytes).map_or(error, Foreign::error);
    Err(ReadError { document, errors: vec![error] })
}

/// Returns the error for a file that regc does not read, though its text could pass for patterns.
fn foreign_error(input: &Input, name: &str) -> Option<Diagnostic> {
    let (Input::File { bytes, .. } | Input::Stdin(bytes)) = input else { return None };
    let foreign = foreign::of(name, bytes)?;
    Some(foreign.error().help("if it is of another kind, say which with `--from`"))
}

/// Runs the reader for `kind`.
fn read_as(
    kind: FileKind,
    input: &Input,
    reading: &mut Reading,
) -> Result<Outcome, Vec<Diagnostic>> {
    let content = match kind {
        _ if reading.options.is_set => {
            Content::Pattern(read_set(kind, input, reading).map_err(|error| vec![error])?)
        }
        FileKind::Pattern => {
            Content::Pattern(read_pattern(input, reading).map_err(|error| vec![error])?)
        }
        FileKind::Lexer => Content::Lexer(match input {
            Input::Derived(rules) => {
                let places = line_spans(rules.iter().map(|rule| &rule.pattern));
                lexer::derived::read(rules, places, reading)?
            }
            Input::Rules(spec) => lexer::check::read(spec, reading)?,
            _ => lexer::file::read(reading)?,
        }),
        _ => return read_automaton(kind, reading).map_err(|error| vec![error]),
    };
    Ok(Outcome::Content(content))
}

fn read_set(kind: FileKind, input: &Input, reading: &mut Reading) -> Result<Pattern, Diagnostic> {
    if reading.options.captures {
        return Err(Diagnostic::error("a set has no groups to capture")
            .of_kind(ErrorKind::Options)
            .help("drop `captures` and `regex` from `--api`, or compile each pattern by itself"));
    }
    match input {
        Input::Set(members) => reading.set(line_spans(members.iter()).collect()),
        Input::Pattern(text) => reading.set(line_spans([text].into_iter()).collect()),
        _ if kind == FileKind::Pattern => pattern_file::read_set(reading),
        _ => Err(Diagnostic::error("only patterns can be the members of a set")
            .of_kind(ErrorKind::Options)
            .help("drop `--api set`, or name a file with one pattern on each line")),
    }
}

fn read_pattern(input: &Input, reading: &mut Reading) -> Result<Pattern, Diagnostic> {
    if matches!(input, Input::Pattern(_) | Input::Set(_)) {
        return reading.flagged_pattern();
    }
    let pattern = pattern_file::read(reading);
    if pattern.is_err()
        && reading.options.from.is_none()
        && let Some(foreign) = foreign::document(reading.text)
    {
        return Err(foreign.error());
    }
    pattern
}

fn read_automaton(kind: FileKind, reading: &mut Reading) -> Result<Outcome, Diagnostic> {
    reading.budget.fit(TREE_BYTES_PER_BYTE * reading.text.len())?;
    reading.budget.spend(STEPS_PER_BYTE * reading.text.len())?;
    let automaton = match kind {
        FileKind::Json => json::read(reading),
        #[cfg(feature = "jflap")]
        FileKind::Jflap => match jflap::read(reading)? {
            jflap::Saved::Automaton(automaton) => Ok(automaton),
            jflap::Saved::Expression(text) => return Ok(Outcome::Expression(text)),
        },
        #[cfg(not(feature = "jflap"))]
        FileKind::Jflap => Err(Diagnostic::error("this build cannot read JFLAP files")
            .of_kind(ErrorKind::Options)
            .help("turn on the `jflap` feature of regc-codegen")),
        FileKind::Dot => dot::read(reading),
        #[cfg(feature = "tikz")]
        FileKind::Tikz => tikz::read(reading),
        #[cfg(not(feature = "tikz"))]
        FileKind::Tikz => Err(Diagnostic::error("this build cannot read TikZ pictures")
            .of_kind(ErrorKind::Options)
            .help("turn on the `tikz` feature of regc-codegen")),
        FileKind::Att => att::read(reading),
        _ => text::read(reading, kind == FileKind::Table),
    };
    Ok(Outcome::Content(Content::Automaton(automaton?)))
}

/// Parses `document`, whose text is the expression that a JFLAP file held.
fn read_jflap_expression(
    document: Document,
    options: &ReadOptions,
    sets: &mut SetTable,
    budget: &mut Budget,
) -> Result<Source, ReadError> {
    let options = &ReadOptions { syntax: Syntax::Jflap, ..options.clone() };
    let mut reading = Reading { text: &document.text, options, sets, budget, notes: Vec::new() };
    match reading.pattern(&document.text) {
        Ok(pattern) => Ok(Source { document, content: Content::Pattern(pattern) }),
        Err(error) => Err(ReadError { document, errors: vec![error] }),
    }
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
