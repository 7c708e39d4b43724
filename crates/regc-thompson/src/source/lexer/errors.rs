//! The errors of a lexer. Reading goes on after each, so that all of them are reported at once.

use crate::order;
use crate::{Diagnostic, Span};

/// The help for an error in the outline of a rule.
pub(super) const RULE_SHAPE: &str =
    "a rule is `[[token]]` with `name = \"Number\"` and `pattern = '[0-9]+'` or `literal = \"if\"`";

/// The errors so far.
#[derive(Default)]
pub(super) struct Errors {
    list: Vec<Diagnostic>,
}

impl Errors {
    pub(super) fn push(&mut self, error: Diagnostic) {
        self.list.push(error);
    }

    pub(super) fn add(&mut self, message: impl Into<String>, span: Span, help: impl Into<String>) {
        self.push(Diagnostic::error(message).at(span).help(help));
    }

    /// Adds the error for a pattern at `span` that would give an endless row of empty tokens.
    pub(super) fn add_empty_match(&mut self, span: Span) {
        let help = "a token must consume something: write `+` for `*`, or drop the `?` or the empty alternative";
        self.add("this rule matches the empty string", span, help);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Returns `value` if there is no error, and otherwise the errors in the order of their places.
    pub(super) fn finish<T>(mut self, value: T) -> Result<T, Vec<Diagnostic>> {
        order::sort_by_key(&mut self.list, |error| error.span.as_ref().map(|span| span.start));
        if self.list.is_empty() { Ok(value) } else { Err(self.list) }
    }
}
