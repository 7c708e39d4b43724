//! What a macro can learn of its patterns by parsing alone, which builds no automaton.

use regc_thompson::CollectVec;
use regc_thompson::source::{DefinitionErrors, paste_into_each};
use regc_thompson::{Diagnostic, SetTable};

use super::request::{Request, run};
use crate::base::diagnostics::{Document, Error};
use crate::base::options::Options;
use crate::source::Content;
use crate::source::read::{read, read_options};

/// Returns the name of each group of the pattern of `request`, from group 0 on. That of a group
/// without one is empty.
pub fn group_names(request: &Request) -> Result<Vec<String>, Error> {
    run(&request.options, &mut |compiler| {
        let input = &request.input;
        let sets = &mut SetTable::default();
        let source = read(input, &compiler.options, sets, &mut compiler.budget, &mut Vec::new())?;
        let Content::Pattern(pattern) = source.content else { return Ok(vec![String::new()]) };
        let mut names = vec![String::new(); pattern.group_count];
        for group in pattern.named_groups.into_iter().chain(pattern.shadowed_groups) {
            // A last group that can take no part, as in `(a){0}`, is not counted.
            if let Some(name) = names.get_mut(group.number) {
                *name = group.name;
            }
        }
        Ok(names)
    })
}

/// Patterns with the definitions that they refer to pasted in, from [`paste`].
#[derive(Clone, Debug, Default)]
pub struct Pasted {
    /// The text of each pattern, or `None` if it or a definition that it uses has an error.
    pub patterns: Vec<Option<String>>,
    /// Each mistake once, however many patterns it spoils.
    pub errors: Vec<PlacedError>,
}

/// An error, and the string in which its [`span`](Error::span) counts.
#[derive(Clone, Debug)]
pub struct PlacedError {
    /// The string.
    pub place: Place,
    /// The error.
    pub error: Error,
}

/// One of the strings that [`paste`] was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The pattern with this index.
    Pattern(usize),
    /// The name of the definition with this index.
    Name(usize),
    /// The pattern of the definition with this index.
    Definition(usize),
}

/// Checks the definitions of `options`, and pastes them into each of `patterns`. Those can then be
/// compiled by themselves, and one is not compiled again when a definition changes that it does not
/// use. Mistakes in the strings are in the result.
pub fn paste(patterns: &[String], options: &Options) -> Result<Pasted, Error> {
    run(options, &mut |compiler| {
        let pasted =
            paste_into_each(patterns, &read_options(&compiler.options), &mut compiler.budget);
        let DefinitionErrors { listing, errors } = pasted.mistakes;
        let errors = errors.into_iter().map(|error| placed(error, &listing, patterns.len()));
        Ok(Pasted { patterns: pasted.patterns, errors: errors.collect_vec() })
    })
}

/// Finds the string of `error` in `listing`, which begins with `pattern_count` patterns.
fn placed(mut error: Diagnostic, listing: &Document, pattern_count: usize) -> PlacedError {
    let location = listing.locate(&error.span.unwrap_or_default());
    let place = match location.part.checked_sub(pattern_count) {
        None => Place::Pattern(location.part),
        Some(part) if part % 2 == 0 => Place::Name(part / 2),
        Some(part) => Place::Definition(part / 2),
    };
    let document = Document::argument(location.name, location.text);
    error.span = Some(location.span);
    PlacedError { place, error: Error::new(&[error], Some(&document)) }
}
