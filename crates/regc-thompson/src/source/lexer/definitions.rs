//! The patterns of a lexer file, and the definitions that they refer to as `(?&name)`.

use std::collections::BTreeMap;

use super::flex;
use crate::source::reading::Reading;
use crate::syntax::{self, Pattern, Syntax, class_length};
use crate::text::mention;
use crate::{Diagnostic, Limit, SetTable, Span};

/// A string of the file.
#[derive(Clone, Debug)]
pub(super) struct Text {
    pub(super) value: String,
    /// Where it is, with its quotes.
    pub(super) span: Span,
}

impl Text {
    /// `error`, which is in this pattern, at its place in the file.
    fn mistake(&self, span: Span, mut error: Diagnostic) -> Diagnostic {
        error.help = flex::braced_name(&self.value).map_or(error.help, |help| vec![help]);
        error.at(span)
    }

    /// Where the part `inner` of the value is in `file`; the whole string if escapes hide that.
    pub(super) fn locate(&self, inner: Option<Span>, file: &str) -> Span {
        let written = &file[self.span.clone()];
        let quotes = if written.len() >= 6
            && ["'''", "\"\"\""].iter().any(|quotes| written.starts_with(quotes))
        {
            3
        } else {
            1
        };
        let is_verbatim =
            written.get(..written.len().saturating_sub(quotes)).is_some_and(|inside| {
                inside.ends_with(&self.value)
                    && inside.len() <= self.value.len() + quotes + quotes / 3
            });
        match inner.filter(|_| is_verbatim) {
            Some(inner) => {
                let start = self.span.end - quotes - self.value.len();
                start + inner.start..start + inner.end
            }
            None => self.span.clone(),
        }
    }
}

enum Progress {
    Expanding,
    /// The text without references, or `None` after an error.
    Done(Option<String>),
}

#[derive(Default)]
pub(super) struct Definitions {
    written: BTreeMap<String, Text>,
    progress: BTreeMap<String, Progress>,
    /// The definitions that are being expanded, outermost first.
    chain: Vec<String>,
}

impl Definitions {
    pub(super) fn define(&mut self, name: String, text: Text) {
        self.written.insert(name, text);
    }

    /// Checks every definition, used or not.
    pub(super) fn check_all(&mut self, reading: &mut Reading, errors: &mut Vec<Diagnostic>) {
        for name in self.written.keys().cloned().collect::<Vec<_>>() {
            self.definition(&name, reading, errors);
        }
    }

    /// Parses `text` with its references expanded. After an error, it gives `None`.
    pub(super) fn parse(
        &mut self,
        text: &Text,
        options: syntax::Options,
        reading: &mut Reading,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Pattern> {
        let is_plain = references(&text.value).is_empty();
        let expanded =
            if is_plain { text.value.clone() } else { self.expand(text, reading, errors)? };
        let locate = |inner: Option<Span>| text.locate(inner.filter(|_| is_plain), reading.text);
        match syntax::parse(&expanded, options, reading.sets, reading.budget) {
            Ok(pattern) => Some(Pattern {
                largest_repeat: pattern
                    .largest_repeat
                    .map(|(count, span)| (count, locate(Some(span)))),
                boundary: pattern.boundary.map(|span| locate(Some(span))),
                ..pattern
            }),
            Err(error) => {
                errors.push(text.mistake(locate(error.span.clone()), error));
                None
            }
        }
    }

    fn definition(
        &mut self,
        name: &str,
        reading: &mut Reading,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<&str> {
        if !self.progress.contains_key(name) {
            self.progress.insert(name.into(), Progress::Expanding);
            self.chain.push(name.into());
            let expanded = self.expand(&self.written[name].clone(), reading, errors);
            self.chain.pop();
            self.progress.insert(name.into(), Progress::Done(expanded));
        }
        match &self.progress[name] {
            Progress::Done(expanded) => expanded.as_deref(),
            Progress::Expanding => None,
        }
    }

    fn expand(
        &mut self,
        text: &Text,
        reading: &mut Reading,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<String> {
        let (mut masked, mut expanded, mut copied) = (text.value.clone(), Some(String::new()), 0);
        for span in references(&text.value) {
            let name = &text.value[span.start + 3..span.end - 1];
            masked.replace_range(span.clone(), &format!("(?:{})", "_".repeat(name.len())));
            let inserted = match self.check_reference(name, reading) {
                Ok(()) => self
                    .definition(name, reading, errors)
                    .map(|inner| {
                        reading
                            .budget
                            .hold(2 * inner.len())
                            .map(|()| inner)
                            .map_err(Diagnostic::from)
                    })
                    .transpose(),
                Err(error) => Err(error),
            };
            let inserted = inserted.unwrap_or_else(|error| {
                errors.push(error.at(text.locate(Some(span.clone()), reading.text)));
                None
            });
            // A definition keeps its own white space, and a comment at its end must not swallow the `)`.
            expanded = expanded.zip(inserted).map(|(before, inner)| {
                before
                    + &text.value[copied..span.start]
                    + "(?-x:"
                    + inner
                    + if inner.starts_with("(?x") { "\n)" } else { ")" }
            });
            copied = span.end;
        }
        // With placeholders of the same length, an error's place is still its place in the file.
        let options = syntax::Options {
            syntax: Syntax::Regex,
            bytes: reading.options.bytes,
            ..Default::default()
        };
        if let Err(error) =
            syntax::parse(&masked, options, &mut SetTable::default(), reading.budget)
        {
            errors.push(text.mistake(text.locate(error.span.clone(), reading.text), error));
            return None;
        }
        Some(expanded? + &text.value[copied..])
    }

    fn check_reference(&self, name: &str, reading: &Reading) -> Result<(), Diagnostic> {
        if !self.written.contains_key(name) {
            return Err(Diagnostic::error(format!("there is no definition {}", mention(name)))
                .help("add it under `[define]`, or correct the name"));
        }
        if let Some(Progress::Expanding) = self.progress.get(name) {
            let cycle: Vec<_> = self
                .chain
                .iter()
                .map(String::as_str)
                .skip_while(|link| *link != name)
                .chain([name])
                .collect();
            let message = format!(
                "the definitions form a cycle: {}",
                crate::text::excerpt(&cycle.join(" → "), 120)
            );
            return Err(Diagnostic::error(message)
                .help("a regular expression cannot hold itself; use modes for what nests"));
        }
        Ok(reading.budget.check(Limit::Nesting, self.chain.len() as u64)?)
    }
}

/// The span of each `(?&name)` outside classes and escapes.
fn references(pattern: &str) -> Vec<Span> {
    let (mut spans, mut at) = (Vec::new(), 0);
    while let Some(found) = pattern.get(at..).and_then(|rest| rest.find(['\\', '[', '('])) {
        at += found;
        let rest = &pattern[at..];
        let length = match rest.as_bytes()[0] {
            b'\\' => rest[1..].chars().next().map(|c| 1 + c.len_utf8()),
            b'[' => class_length(rest),
            _ if rest.starts_with("(?&") => {
                rest.find(')').map(|end| end + 1).inspect(|length| spans.push(at..at + length))
            }
            _ => Some(1),
        };
        at += length.unwrap_or(rest.len());
    }
    spans
}
