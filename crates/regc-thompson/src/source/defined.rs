//! Giving the definitions of the options to a source, before it is read.
//!
//! The definitions are pasted into the text of a pattern, a set or a pattern file, and the reader
//! then sees only that text. So an error that only the whole has, such as two groups of one name,
//! is shown in it. A lexer takes them as if they stood first in its own `[define]`.

use super::document::Document;
use super::lexer::{Home, shared};
use super::options::ReadOptions;
#[cfg(feature = "full")]
use super::pattern_file;
use crate::CollectVec;
use crate::syntax::Syntax;
use crate::{Budget, Diagnostic, ErrorKind, Span};

/// The errors of definitions, or of the references to them.
#[derive(Debug)]
pub struct DefinitionErrors {
    /// The text that their spans point into.
    pub listing: Document,
    /// The errors, in the order of their places.
    pub errors: Vec<Diagnostic>,
}

/// Patterns that share definitions, and are each compiled by themselves.
#[derive(Debug)]
pub struct PastedPatterns {
    /// The text of each pattern, or `None` if it or a definition that it uses has an error.
    pub patterns: Vec<Option<String>>,
    /// The parts of its listing are the patterns, and then the name and the pattern of each
    /// definition.
    pub mistakes: DefinitionErrors,
}

/// Pastes the definitions of `options` into each of `patterns`. One that refers to none is not
/// parsed.
pub fn paste_into_each(
    patterns: &[String],
    options: &ReadOptions,
    budget: &mut Budget,
) -> PastedPatterns {
    let mut listing = Document::argument("pattern", "");
    let spans = patterns.iter().map(|text| listing.push_part("pattern".into(), text)).collect_vec();
    let shared::Pasted { patterns, errors, .. } =
        shared::paste(&mut listing, &spans, options, Home::Patterns, budget);
    PastedPatterns { patterns, mistakes: DefinitionErrors { listing, errors } }
}

/// Returns `options` with definitions that refer to no other, for a lexer. Their errors would have
/// no place in the lexer's text, so they are found here.
pub(super) fn for_lexer(
    options: &ReadOptions,
    budget: &mut Budget,
) -> Result<ReadOptions, DefinitionErrors> {
    let mut listing = Document::file("definitions", "");
    let shared::Pasted { definitions, errors, .. } =
        shared::paste(&mut listing, &[], options, Home::Lexer, budget);
    if !errors.is_empty() {
        return Err(DefinitionErrors { listing, errors });
    }
    Ok(ReadOptions { definitions, ..options.clone() })
}

/// The patterns of one source, with the definitions pasted in.
pub(super) struct PastedSource {
    pub(super) patterns: Vec<String>,
    /// The options to read them with.
    pub(super) options: ReadOptions,
}

/// Pastes the definitions of `options` into the patterns at the `spans` of `document`.
pub(super) fn for_patterns(
    document: &Document,
    spans: &[Span],
    options: &ReadOptions,
    budget: &mut Budget,
) -> Result<PastedSource, DefinitionErrors> {
    let mut listing = Document::argument(&document.name, "");
    listing.push_part(document.name.clone(), &document.text);
    let shared::Pasted { patterns, errors, .. } =
        shared::paste(&mut listing, spans, options, Home::Patterns, budget);
    if !errors.is_empty() {
        return Err(DefinitionErrors { listing, errors });
    }
    let patterns = patterns.into_iter().flatten().collect_vec();
    let mut pairs = spans.iter().zip(&patterns);
    let changed = pairs.find(|(span, text)| document.text[(*span).clone()] != **text);
    let syntax = match changed {
        // A definition is in regex syntax, even if it has a sign such as `ε`.
        Some(_) if options.syntax == Syntax::Auto => Syntax::RegexOrFancy,
        Some((span, _)) if !options.syntax.is_regex_like() => {
            let error = Diagnostic::error("only a pattern in regex syntax can use a definition")
                .of_kind(ErrorKind::Options)
                .at(span.clone())
                .help("drop the choice of syntax, or write the definition out");
            return Err(DefinitionErrors { listing, errors: vec![error] });
        }
        _ => options.syntax,
    };
    Ok(PastedSource { patterns, options: ReadOptions { syntax, ..options.clone() } })
}

/// Pastes the definitions of `options` into the pattern file `document`, and returns the options to
/// read it with.
#[cfg(feature = "full")]
pub(super) fn for_pattern_file(
    document: &mut Document,
    options: &ReadOptions,
    budget: &mut Budget,
) -> Result<ReadOptions, DefinitionErrors> {
    let verbose = pattern_file::verbose_span(&document.text).filter(|_| !options.is_set);
    let has_lines = verbose.is_none();
    let spans = verbose.map_or_else(|| pattern_file::body_lines(&document.text), |span| vec![span]);
    let PastedSource { patterns, options } = for_patterns(document, &spans, options, budget)?;
    let mut text = String::new();
    let mut copied = 0;
    for (span, pattern) in spans.into_iter().zip(patterns) {
        if has_lines && pattern.contains('\n') {
            let error = Diagnostic::error(
                "this line uses a definition that has a line end, or ends in a comment",
            );
            let help = r"each line of the file is a pattern, so keep the definition to one line, and write `\n` for the character";
            let errors = vec![error.at(span).help(help)];
            return Err(DefinitionErrors { listing: document.clone(), errors });
        }
        text.extend([&document.text[copied..span.start], &pattern]);
        copied = span.end;
    }
    document.text = text + &document.text[copied..];
    Ok(options)
}
