//! Parsing the patterns of a lexer, which may refer to definitions as `(?&name)`.
//!
//! # Problem
//!
//! The parser of regex syntax knows nothing of references. Pasting the definitions in makes a
//! pattern that it can parse, but the place of an error in that text is no place in the source.
//!
//! # Idea
//!
//! A pattern with references is parsed twice. First each reference is *masked* by a group of the
//! same length, so an error in the pattern's own text is found at its true offset. Then the
//! definitions, each of which has been checked in that way, are pasted in for the real parse.
//!
//! # Example
//!
//! ```text
//! digit = '[0-9]'
//! written    (?&digit)+x
//! masked     (?:_____)+x
//! expanded   (?-x:[0-9])+x
//! ```
//!
//! # Invariants
//!
//! - Each definition is expanded once, so its error is reported once, however often it is used.
//! - A reference to a definition in `chain` is a cycle. The chain is bounded by the limit on
//!   nesting, and the pasted text, which can double with each definition, by that on memory.

use std::collections::BTreeMap;

use super::edges::names_input_edge;
use super::errors::Errors;
use super::flex;
use super::spec::{Definition, Text};
use crate::source::reading::Reading;
use crate::syntax::{self, Pattern, class_length};
use crate::text::{excerpt, mention};
use crate::{Diagnostic, Limit, SetTable, Span};

/// What a reference begins with.
const REFERENCE: &str = "(?&";
/// The most characters of a cycle that its message shows.
const LONGEST_CYCLE: usize = 120;

/// How far a definition has come. One that has no entry has not been looked at.
enum Expansion {
    /// It is in the chain.
    Begun,
    Done(Expanded),
    /// It has an error, or uses a definition that has one.
    Failed,
}

/// A pattern with its definitions pasted in.
struct Expanded {
    text: String,
    groups: Groups,
}

/// What pasting must know of the capture groups of a pattern.
#[derive(Clone, Copy, Default)]
struct Groups {
    are_present: bool,
    /// Whether the pattern refers to one by its number.
    are_counted: bool,
}

impl Groups {
    /// Returns those of two patterns that become one, unless a number could change its meaning.
    fn joined(self, other: Self) -> Option<Self> {
        let are_present = self.are_present || other.are_present;
        let are_counted = self.are_counted || other.are_counted;
        let clash = self.are_present && other.are_present && are_counted;
        (!clash).then_some(Self { are_present, are_counted })
    }
}

/// The definitions of a lexer.
#[derive(Default)]
pub(super) struct Definitions<'a> {
    written: BTreeMap<&'a str, &'a Text>,
    expansions: BTreeMap<String, Expansion>,
    /// The definitions that are being expanded, outermost first.
    chain: Vec<String>,
}

impl<'a> Definitions<'a> {
    /// Checks and expands each of `definitions`, used or not.
    pub(super) fn checked(
        definitions: &'a [Definition],
        reading: &mut Reading,
        errors: &mut Errors,
    ) -> Self {
        let mut this = Self::default();
        for Definition { name, pattern } in definitions {
            if this.written.insert(&name.value, pattern).is_some() {
                let message = format!("there is a definition {} already", mention(&name.value));
                errors.add(message, name.span.clone(), "rename or remove one of them");
            }
        }
        let names: Vec<_> = this.written.keys().copied().collect();
        for name in names {
            this.definition(name, reading, errors);
        }
        this
    }

    /// Parses `written` with its references expanded. The spans of the result are in the document.
    pub(super) fn parse(
        &mut self,
        written: &Text,
        options: syntax::Options,
        reading: &mut Reading,
        errors: &mut Errors,
    ) -> Option<Pattern> {
        let text = if references(&written.value).is_empty() {
            written
        } else {
            &Text::implied(self.expand(written, reading, errors)?.text, written.span.clone())
        };
        match syntax::parse(&text.value, options, reading.sets, reading.budget) {
            Ok(mut pattern) => {
                let repeat_span = pattern.largest_repeat.iter_mut().map(|repeat| &mut repeat.span);
                for span in repeat_span.chain(&mut pattern.boundary) {
                    *span = text.locate(Some(span.clone()));
                }
                Some(pattern)
            }
            Err(error) => {
                errors.push(placed(error, written, text));
                None
            }
        }
    }

    /// Whether `written`, or a definition that it uses, has an escape for an edge of the input.
    pub(super) fn names_input_edge(&self, written: &Text) -> bool {
        let is_in_definition = |span: Span| {
            let name = &written.value[span.start + REFERENCE.len()..span.end - 1];
            let expansion = self.expansions.get(name);
            matches!(expansion, Some(Expansion::Done(expanded)) if names_input_edge(&expanded.text))
        };
        names_input_edge(&written.value)
            || references(&written.value).into_iter().any(is_in_definition)
    }

    /// Returns the expanded text of the definition `name`, which must exist.
    fn definition(
        &mut self,
        name: &str,
        reading: &mut Reading,
        errors: &mut Errors,
    ) -> Option<&Expanded> {
        if !self.expansions.contains_key(name) {
            self.expansions.insert(name.into(), Expansion::Begun);
            self.chain.push(name.into());
            let expanded = self.expand(self.written[name], reading, errors);
            self.chain.pop();
            self.expansions
                .insert(name.into(), expanded.map_or(Expansion::Failed, Expansion::Done));
        }
        match &self.expansions[name] {
            Expansion::Done(expanded) => Some(expanded),
            Expansion::Begun | Expansion::Failed => None,
        }
    }

    /// Returns `text` with each definition pasted in, after a check of its masked form.
    fn expand(
        &mut self,
        text: &Text,
        reading: &mut Reading,
        errors: &mut Errors,
    ) -> Option<Expanded> {
        let mut masked = text.value.clone();
        let mut expanded = String::new();
        let mut is_complete = true;
        let mut copied = 0;
        let mut parts = Vec::new();
        for span in references(&text.value) {
            let name = &text.value[span.start + REFERENCE.len()..span.end - 1];
            masked.replace_range(span.clone(), &format!("(?:{})", "_".repeat(name.len())));
            expanded += &text.value[copied..span.start];
            copied = span.end;
            match self.resolve(name, reading, errors) {
                Ok(Some(definition)) => {
                    paste(&definition.text, &mut expanded);
                    parts.push(definition.groups);
                }
                Ok(None) => is_complete = false,
                Err(error) => {
                    errors.push(error.at(text.locate(Some(span))));
                    is_complete = false;
                }
            }
        }
        let options = reading.regex_options();
        let own = syntax::parse(&masked, options, &mut SetTable::default(), reading.budget)
            .map_err(|error| errors.push(placed(error, text, text)))
            .ok()?;
        let own =
            Groups { are_present: own.group_count > 1, are_counted: own.has_numbered_reference };
        let Some(groups) = parts.into_iter().try_fold(own, Groups::joined) else {
            let message = "a group is referred to by its number, but this pattern and its definitions number their groups together";
            errors.add(
                message,
                text.span.clone(),
                r"write `\k<name>`, or `\k<-1>` for the group just before",
            );
            return None;
        };
        is_complete.then(|| Expanded { text: expanded + &text.value[copied..], groups })
    }

    /// Returns the text for a reference to `name`. It is `Err` if the reference is wrong, and
    /// `None` if the definition is.
    fn resolve(
        &mut self,
        name: &str,
        reading: &mut Reading,
        errors: &mut Errors,
    ) -> Result<Option<&Expanded>, Diagnostic> {
        if !self.written.contains_key(name) {
            return Err(Diagnostic::error(format!("there is no definition {}", mention(name)))
                .help("add it under `[define]`, or correct the name"));
        }
        if let Some(Expansion::Begun) = self.expansions.get(name) {
            return Err(self.cycle(name));
        }
        reading.budget.check(Limit::Nesting, self.chain.len() as u64)?;
        let Some(definition) = self.definition(name, reading, errors) else { return Ok(None) };
        // A string that grows may have twice the capacity that it needs.
        reading.budget.hold(2 * definition.text.len())?;
        Ok(Some(definition))
    }

    /// Returns the error for a reference to `name`, which is in the chain.
    fn cycle(&self, name: &str) -> Diagnostic {
        let links = self.chain.iter().map(String::as_str).skip_while(|link| *link != name);
        let cycle: Vec<_> = links.chain([name]).collect();
        let cycle = excerpt(&cycle.join(" → "), LONGEST_CYCLE);
        Diagnostic::error(format!("the definitions form a cycle: {cycle}"))
            .help("a regular expression cannot hold itself; use modes for what nests")
    }
}

/// Appends `definition` as a group. It keeps its white space even inside a `(?x)` pattern, and a
/// comment at its own end must not swallow the `)`.
fn paste(definition: &str, pattern: &mut String) {
    let closer = if definition.starts_with("(?x") { "\n)" } else { ")" };
    pattern.extend(["(?-x:", definition, closer]);
}

/// Moves `error` from the text that was `parsed` to its place in the document. If the pattern as
/// it was `written` has flex's `{name}`, that is the likely cause, and gives the help.
fn placed(mut error: Diagnostic, written: &Text, parsed: &Text) -> Diagnostic {
    if let Some(help) = flex::braced_name(&written.value) {
        error.help = vec![help];
    }
    let span = parsed.locate(error.span.take());
    error.at(span)
}

/// Returns the span of each `(?&name)` outside classes and escapes.
fn references(pattern: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut at = 0;
    while let Some(offset) = pattern.get(at..).and_then(|rest| rest.find(['\\', '[', '('])) {
        at += offset;
        let rest = &pattern[at..];
        let is_reference = rest.starts_with(REFERENCE);
        let length = match rest.as_bytes()[0] {
            b'\\' => rest[1..].chars().next().map(|c| 1 + c.len_utf8()),
            b'[' => class_length(rest),
            _ if is_reference => rest.find(')').map(|end| end + 1),
            _ => Some(1),
        };
        // The parser reports what is left unclosed.
        let Some(length) = length else { break };
        if is_reference {
            spans.push(at..at + length);
        }
        at += length;
    }
    spans
}
