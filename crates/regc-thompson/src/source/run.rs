//! One call of [`read`](super::read()), which the readers of all kinds of input share.

use super::content::Content;
use super::defined::DefinitionErrors;
use super::document::Document;
use super::input::{ReadError, Source};
use super::options::ReadOptions;
use super::reading::Reading;
use crate::{Budget, Diagnostic, ErrorKind, SetTable};

/// What gets the warnings and notes about a source, with the text that they point into.
pub type Report<'a> = &'a mut dyn FnMut(&[Diagnostic], &Document);

/// What reads the text of one kind of source.
type Reader<'a> = &'a mut dyn FnMut(&mut Reading) -> Result<Content, Vec<Diagnostic>>;

/// The arguments of the call, but for the input.
pub(super) struct Run<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) sets: &'a mut SetTable,
    pub(super) budget: &'a mut Budget,
    pub(super) report: Report<'a>,
}

impl<'a> Run<'a> {
    pub(super) fn with_options<'b>(self, options: &'b ReadOptions) -> Run<'b>
    where
        'a: 'b,
    {
        Run { options, sets: self.sets, budget: self.budget, report: self.report }
    }

    /// Lets `reader` read `document`, and reports its notes.
    pub(super) fn finish(self, document: Document, reader: Reader) -> Result<Source, ReadError> {
        let Self { options, sets, budget, report } = self;
        let mut reading =
            Reading { text: &document.text, options, sets, budget, notes: Vec::new() };
        let outcome = reader(&mut reading);
        report(&reading.notes, &document);
        match outcome {
            Ok(content) => Ok(Source { document, content }),
            Err(errors) => Err(ReadError { document, errors }),
        }
    }
}

impl From<DefinitionErrors> for ReadError {
    fn from(DefinitionErrors { listing, errors }: DefinitionErrors) -> Self {
        Self { document: listing, errors }
    }
}

/// Refuses options that ask for the groups of a set.
pub(super) fn check_no_captures(options: &ReadOptions) -> Result<(), Diagnostic> {
    if options.captures {
        return Err(Diagnostic::error("a set has no groups to capture")
            .of_kind(ErrorKind::Options)
            .help("drop `captures` and `regex` from `--api`, or compile each pattern by itself"));
    }
    Ok(())
}
