//! Definitions that are given beside a source and not in it, by `Builder::define` or `patterns!`.
//!
//! They mean what those of a lexer mean. Each is added to a listing as a part of its own, so that
//! an error in it is shown in its own text.

use super::definitions::{Definitions, Home};
use super::errors::Errors;
use super::listing;
use super::spec::{Definition, Text};
use crate::source::document::Document;
use crate::source::options::{NamedPattern, ReadOptions};
use crate::source::reading::Reading;
use crate::{Budget, Diagnostic, SetTable, Span};

/// Definitions and patterns, with the definitions that they refer to pasted in.
pub(in crate::source) struct Pasted {
    /// Those that have no error.
    pub(in crate::source) definitions: Vec<NamedPattern>,
    /// The text of each pattern, or `None` if it or a definition that it uses has an error.
    pub(in crate::source) patterns: Vec<Option<String>>,
    /// Their spans point into the listing.
    pub(in crate::source) errors: Vec<Diagnostic>,
}

/// Checks the definitions of `options`, and pastes them into the `patterns` at those places of
/// `listing`. The name and the pattern of each definition are appended to it, in that order.
pub(in crate::source) fn paste(
    listing: &mut Document,
    patterns: &[Span],
    options: &ReadOptions,
    home: Home,
    budget: &mut Budget,
) -> Pasted {
    let mut written = Definition::all_of(options);
    listing::add_definitions(listing, &mut written);
    let sets = &mut SetTable::default();
    let reading = &mut Reading { text: &listing.text, options, sets, budget, notes: Vec::new() };
    let mut errors = Errors::default();
    let mut checked = Definitions::checked(&written, home, reading, &mut errors);
    let mut pasted = Vec::new();
    for span in patterns {
        let value = listing.text[span.clone()].into();
        let text = Text { value, span: span.clone(), verbatim_at: Some(span.start) };
        pasted.push(checked.pasted(&text, reading, &mut errors));
    }
    Pasted {
        definitions: checked.into_expanded(),
        patterns: pasted,
        errors: errors.finish(()).err().unwrap_or_default(),
    }
}
