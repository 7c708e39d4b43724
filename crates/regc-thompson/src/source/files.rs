//! Telling what a file holds, and passing it to the reader for that. Rules that are given in code
//! are read here too, since they are a lexer file without its TOML.

use std::borrow::Cow;

#[cfg(feature = "jflap")]
use super::automaton::jflap;
#[cfg(feature = "tikz")]
use super::automaton::tikz;
use super::automaton::{att, dot, json, text};
use super::content::Content;
use super::decode::{Decoded, decode};
use super::document::Document;
use super::foreign::{self, Foreign};
use super::input::{ReadError, Source};
use super::kind::{self, Guess};
use super::lexer::spec::LexerSpec;
use super::options::{FileKind, ReadOptions};
use super::reading::Reading;
use super::run::{Run, check_no_captures};
use super::{defined, lexer, pattern_file};
use crate::syntax::{Pattern, Syntax};
use crate::{Budget, Diagnostic, ErrorKind, SetTable};

/// The bytes of memory that decoding may need for each byte of a file.
const DECODING_BYTES_PER_BYTE: usize = 8;
/// The bytes of memory that the tree of an automaton file may need for each byte of its text.
const TREE_BYTES_PER_BYTE: usize = 12;
/// The steps of work that are charged for each byte of an automaton file.
const STEPS_PER_BYTE: usize = 10;

/// What a reader gives.
enum Outcome {
    Content(Content),
    /// The expression in a JFLAP file. It is still to be parsed, and messages then show it in
    /// place of the XML.
    #[cfg_attr(not(feature = "jflap"), expect(dead_code))]
    Expression(String),
}

/// Reads the file `name`, which consists of `bytes`.
pub(super) fn read(name: &str, bytes: &[u8], run: Run) -> Result<Source, ReadError> {
    let Run { options, sets, budget, report } = run;
    let mut document = decoded(name, bytes, budget)?;
    // The text of such a file could pass for patterns.
    if options.from.is_none()
        && let Some(foreign) = foreign::of(name, bytes)
    {
        let error = foreign.error().help("if it is of another kind, say which with `--from`");
        return Err(ReadError { document, errors: vec![error] });
    }
    let Guess { kind, doubt } =
        options.from.map_or_else(|| kind::of(&document.name, &document.text), Guess::sure);
    if kind != FileKind::Pattern
        && let Some(inside) = kind::unfenced(&document.text)
    {
        document.text = inside;
    }
    let options = &*define(kind, &mut document, options, budget)?;

    let notes = Vec::from_iter(doubt);
    let mut reading = Reading { text: &document.text, options, sets, budget, notes };
    let outcome = read_as(kind, &mut reading);
    report(&reading.notes, &document);
    match outcome {
        Ok(Outcome::Content(content)) => Ok(Source { document, content }),
        Ok(Outcome::Expression(text)) => {
            read_jflap_expression(Document::file(document.name, text), options, sets, budget)
        }
        Err(errors) => Err(ReadError { document, errors }),
    }
}

/// Reads the rules of a lexer that are given in code.
pub(super) fn read_rules(spec: &LexerSpec, run: Run) -> Result<Source, ReadError> {
    // The spans of the copy point into the listing.
    let mut spec = spec.clone();
    let mut listing = lexer::listing::of(&mut spec);
    let options = &*define(FileKind::Lexer, &mut listing, run.options, run.budget)?;
    run.with_options(options).finish(listing, &mut |reading| {
        if reading.options.is_set {
            return Err(vec![refusal_of_set(reading.options)]);
        }
        lexer::check::read(&spec, reading).map(Content::Lexer)
    })
}

/// Gives the definitions of `options` to the source of this `kind`, whose `document` may change.
/// Returns the options to read it with.
fn define<'a>(
    kind: FileKind,
    document: &mut Document,
    options: &'a ReadOptions,
    budget: &mut Budget,
) -> Result<Cow<'a, ReadOptions>, ReadError> {
    Ok(match kind {
        _ if options.definitions.is_empty() => Cow::Borrowed(options),
        FileKind::Pattern => Cow::Owned(defined::for_pattern_file(document, options, budget)?),
        FileKind::Lexer => Cow::Owned(defined::for_lexer(options, budget)?),
        _ => Cow::Borrowed(options),
    })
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

/// Runs the reader for `kind`.
fn read_as(kind: FileKind, reading: &mut Reading) -> Result<Outcome, Vec<Diagnostic>> {
    let content = match kind {
        FileKind::Pattern => Content::Pattern(read_patterns(reading).map_err(|error| vec![error])?),
        _ if reading.options.is_set => return Err(vec![refusal_of_set(reading.options)]),
        FileKind::Lexer => Content::Lexer(lexer::file::read(reading)?),
        _ => return read_automaton(kind, reading).map_err(|error| vec![error]),
    };
    Ok(Outcome::Content(content))
}

/// Returns the error for options that ask for a set, of a source that has no patterns.
fn refusal_of_set(options: &ReadOptions) -> Diagnostic {
    check_no_captures(options).err().unwrap_or_else(|| {
        Diagnostic::error("only patterns can be the members of a set")
            .of_kind(ErrorKind::Options)
            .help("drop `--api set`, or name a file with one pattern on each line")
    })
}

fn read_patterns(reading: &mut Reading) -> Result<Pattern, Diagnostic> {
    if reading.options.is_set {
        check_no_captures(reading.options)?;
        return pattern_file::read_set(reading);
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
