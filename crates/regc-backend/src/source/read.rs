//! The frontend's readers, with the options and the errors of this crate.

pub use regc_thompson::source::Input;
use regc_thompson::source::{self, ReadError, ReadOptions, Source};
use regc_thompson::{Budget, Diagnostic, SetTable};

use super::sigma::read_alphabet;
use crate::base::diagnostics::{Document, Error, render_all};
use crate::base::options::{Api, Options};

/// Reads `input`. Its warnings and notes are rendered into `messages`.
pub(crate) fn read(
    input: &Input,
    options: &Options,
    sets: &mut SetTable,
    budget: &mut Budget,
    messages: &mut Vec<String>,
) -> Result<Source, Error> {
    let mut report = |notes: &[Diagnostic], document: &Document| {
        messages.extend(render_all(notes, Some(document)));
    };
    source::read(input, &read_options(options), sets, budget, &mut report).map_err(to_error)
}

/// Returns the text of the file `name`, which consists of `bytes`.
#[cfg(feature = "full")]
pub fn decoded(name: &str, bytes: &[u8], budget: &Budget) -> Result<Document, Error> {
    source::decoded(name, bytes, budget).map_err(to_error)
}

/// Returns those of `options` that the frontend needs.
pub(crate) fn read_options(options: &Options) -> ReadOptions {
    // An alphabet that is not valid is reported later, after any error in the source itself.
    let text = options.alphabet.as_deref();
    let given = text.and_then(|text| read_alphabet(text, &mut Budget::default()).ok());
    ReadOptions {
        syntax: options.syntax,
        from: options.from,
        alphabet: given.or_else(|| options.expected_symbols.clone()),
        bytes: options.bytes,
        definitions: options.definitions.clone(),
        flags: options.flags.clone(),
        plus_repeats: options.plus_repeats,
        keeps_shape: options.keeps_shape,
        jflap_commas: options.jflap_commas,
        is_set: options.wants(Api::Set),
        captures: options.wants(Api::Captures),
    }
}

fn to_error(error: ReadError) -> Error {
    Error::new(&error.errors, Some(&error.document))
}
