//! Passing an input to the reader for its kind.

use super::content::Content;
use super::defined::{self, PastedSource};
use super::document::Document;
#[cfg(feature = "full")]
use super::files;
use super::input::{Input, ReadError, Source, line_spans};
use super::lexer::{self, TokenRule};
use super::options::ReadOptions;
use super::run::{Report, Run, check_no_captures};
use crate::CollectVec;
use crate::{Budget, SetTable};

/// Reads `input`, and adds the sets of symbols that it mentions to `sets`. Its warnings and notes
/// go to `report`, even if there is an error too.
pub fn read(
    input: &Input,
    options: &ReadOptions,
    sets: &mut SetTable,
    budget: &mut Budget,
    report: Report<'_>,
) -> Result<Source, ReadError> {
    let run = Run { options, sets, budget, report };
    match input {
        Input::Pattern(text) => read_patterns("pattern", std::slice::from_ref(text), run),
        Input::Set(members) => read_patterns("set", members, run),
        Input::Derived(rules) => read_derived(rules, run),
        #[cfg(feature = "full")]
        Input::File { name, bytes } => files::read(name, bytes, run),
        #[cfg(feature = "full")]
        Input::Stdin(bytes) => files::read("stdin", bytes, run),
        #[cfg(feature = "full")]
        Input::Rules(spec) => files::read_rules(spec, run),
    }
}

/// Reads one pattern, or if the options ask for a set, its members. Messages call them `name`.
fn read_patterns(name: &str, patterns: &[String], run: Run) -> Result<Source, ReadError> {
    let document = Document::argument(name, patterns.join("\n"));
    let spans = line_spans(patterns.iter()).collect_vec();
    if !run.options.definitions.is_empty() {
        let PastedSource { patterns, options } =
            defined::for_patterns(&document, &spans, run.options, run.budget)?;
        let options = &ReadOptions { definitions: Vec::new(), ..options };
        return read_patterns(name, &patterns, run.with_options(options));
    }
    run.finish(document, &mut |reading| {
        let pattern = if reading.options.is_set {
            check_no_captures(reading.options).and_then(|()| reading.set(spans.clone()))
        } else {
            reading.flagged_pattern()
        };
        pattern.map(Content::Pattern).map_err(|error| vec![error])
    })
}

fn read_derived(rules: &[TokenRule], run: Run) -> Result<Source, ReadError> {
    let patterns = rules.iter().map(|rule| &rule.pattern[..]).collect_vec();
    run.finish(Document::file("rules", patterns.join("\n")), &mut |reading| {
        let places = line_spans(rules.iter().map(|rule| &rule.pattern));
        lexer::derived::read(rules, places, reading).map(Content::Lexer)
    })
}
