//! Patterns that refer to definitions as `(?&name)`: those of a lexer, and through `shared` all
//! others.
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
//! - A definition hides a group of its name. Any other `(?&name)` that names a group of the same
//!   text is left to the parser, as the call that it is in fancy syntax.
//! - A reference to a definition in `chain` is a cycle. The chain is bounded by the limit on
//!   nesting, and the pasted text, which can double with each definition, by that on memory.

use std::collections::BTreeMap;

use hashbrown::HashSet;

use super::edges::names_input_edge;
use super::errors::Errors;
use super::flex;
use super::references::{Reference, References};
use super::spec::{Definition, Text};
use crate::CollectVec;
use crate::source::options::NamedPattern;
use crate::source::reading::Reading;
use crate::syntax::{self, Pattern};
use crate::text::{excerpt, mention};
use crate::{Diagnostic, ErrorKind, Limit, SetTable};

/// The most characters of a cycle that its message shows.
const LONGEST_CYCLE: usize = 120;

/// What definitions are for, which decides what they may hold and how errors are worded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::source) enum Home {
    Lexer,
    Patterns,
}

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
    ends_in_comment: bool,
}

impl Expanded {
    /// Appends this as a group. It keeps its white space even inside a `(?x)` pattern, and a
    /// comment at its own end must not swallow the `)`.
    fn paste_into(&self, pattern: &mut String) {
        let closer = if self.ends_in_comment { "\n)" } else { ")" };
        pattern.extend(["(?-x:", &self.text, closer]);
    }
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

/// The definitions that some patterns share.
pub(super) struct Definitions<'a> {
    home: Home,
    written: BTreeMap<&'a str, &'a Text>,
    expansions: BTreeMap<String, Expansion>,
    /// The definitions that are being expanded, outermost first.
    chain: Vec<String>,
    /// Whether a limit has been reported. All that follows would reach it again.
    has_reached_limit: bool,
}

impl<'a> Definitions<'a> {
    /// Checks and expands each of `definitions`, used or not.
    pub(super) fn checked(
        definitions: impl IntoIterator<Item = &'a Definition>,
        home: Home,
        reading: &mut Reading,
        errors: &mut Errors,
    ) -> Self {
        let mut this = Self {
            home,
            written: BTreeMap::new(),
            expansions: BTreeMap::new(),
            chain: Vec::new(),
            has_reached_limit: false,
        };
        for Definition { name, pattern } in definitions {
            if this.written.insert(&name.value, pattern).is_some() {
                let message = format!("there is a definition {} already", mention(&name.value));
                errors.add(message, name.span.clone(), "rename or remove one of them");
            }
        }
        let names = this.written.keys().copied().collect_vec();
        for name in names {
            this.definition(name, reading, errors);
        }
        this
    }

    /// Returns the definitions that have no error, each with those that it refers to pasted in.
    pub(super) fn into_expanded(self) -> Vec<NamedPattern> {
        let expanded = |(name, expansion)| match expansion {
            Expansion::Done(Expanded { text, .. }) => Some(NamedPattern { name, pattern: text }),
            Expansion::Begun | Expansion::Failed => None,
        };
        self.expansions.into_iter().filter_map(expanded).collect_vec()
    }

    /// Returns `written` with its references expanded. If it has none, it is not checked.
    pub(super) fn pasted(
        &mut self,
        written: &Text,
        reading: &mut Reading,
        errors: &mut Errors,
    ) -> Option<String> {
        if self.references(&written.value).list.is_empty() {
            return Some(written.value.clone());
        }
        Some(self.expand(written, reading, errors)?.text)
    }

    /// Parses `written` with its references expanded. The spans of the result are in the document.
    pub(super) fn parse(
        &mut self,
        written: &Text,
        options: syntax::Options,
        reading: &mut Reading,
        errors: &mut Errors,
    ) -> Option<Pattern> {
        let text = if self.references(&written.value).list.is_empty() {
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
                errors.push(self.placed(error, written, text));
                None
            }
        }
    }

    /// Whether `written`, or a definition that it uses, has an escape for an edge of the input.
    pub(super) fn names_input_edge(&self, written: &Text) -> bool {
        let is_in_definition = |reference: &Reference| {
            let expansion = self.expansions.get(reference.name);
            matches!(expansion, Some(Expansion::Done(expanded)) if names_input_edge(&expanded.text))
        };
        names_input_edge(&written.value)
            || self.references(&written.value).list.iter().any(is_in_definition)
    }

    /// Returns the references of `pattern`, without its calls of its own groups.
    fn references<'t>(&self, pattern: &'t str) -> References<'t> {
        let mut references = References::of(pattern);
        let groups = HashSet::<_>::from_iter(references.group_names.iter().copied());
        references.list.retain(|&Reference { name, .. }| {
            let is_group = groups.contains(name) || name.parse::<isize>().is_ok();
            self.written.contains_key(name) || !is_group
        });
        references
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
        let mut copied = 0;
        let mut parts = Vec::new();
        let mut failed = HashSet::new();
        let References { list, ends_in_comment, .. } = self.references(&text.value);
        for Reference { name, span } in list {
            masked.replace_range(span.clone(), &format!("(?:{})", "_".repeat(name.len())));
            expanded += &text.value[copied..span.start];
            copied = span.end;
            if failed.contains(name) {
                continue;
            }
            match self.resolve(name, reading, errors) {
                Ok(Some(definition)) => {
                    definition.paste_into(&mut expanded);
                    parts.push(definition.groups);
                }
                Ok(None) => _ = failed.insert(name),
                Err(error) => {
                    self.report(error.at(text.locate(Some(span))), errors);
                    failed.insert(name);
                }
            }
        }
        let is_one_of_many = self.home == Home::Lexer;
        let options = syntax::Options { is_one_of_many, ..reading.regex_options() };
        let own = syntax::parse(&masked, options, &mut SetTable::default(), reading.budget)
            .map_err(|error| self.report(self.placed(error, text, text), errors))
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
        let text = expanded + &text.value[copied..];
        failed.is_empty().then_some(Expanded { text, groups, ends_in_comment })
    }

    /// Adds `error`, unless it is about a limit and not the first of those.
    fn report(&mut self, error: Diagnostic, errors: &mut Errors) {
        if error.kind != ErrorKind::Limit || !std::mem::replace(&mut self.has_reached_limit, true) {
            errors.push(error);
        }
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
            let help = match self.home {
                Home::Lexer => "add it under `[define]`, or correct the name",
                Home::Patterns => "add it with `define`, or correct the name",
            };
            let message = format!("there is no definition {}", mention(name));
            return Err(Diagnostic::error(message).help(help));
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
        let cycle = links.chain([name]).collect_vec();
        let cycle = excerpt(&cycle.join(" → "), LONGEST_CYCLE);
        let help = match self.home {
            Home::Lexer => "a regular expression cannot hold itself; use modes for what nests",
            Home::Patterns => "a regular expression cannot hold itself; write out each level",
        };
        Diagnostic::error(format!("the definitions form a cycle: {cycle}")).help(help)
    }

    /// Moves `error` from the text that was `parsed` to its place in the document. If the pattern
    /// of a lexer as it was `written` has flex's `{name}`, that is the likely cause, and gives the
    /// help.
    fn placed(&self, mut error: Diagnostic, written: &Text, parsed: &Text) -> Diagnostic {
        if let Some(help) = flex::braced_name(&written.value).filter(|_| self.home == Home::Lexer) {
            error.help = vec![help];
        }
        let span = parsed.locate(error.span.take());
        error.at(span)
    }
}
