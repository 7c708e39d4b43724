//! The text of a source, which the spans of diagnostics point into.

use crate::Span;

/// The text of a source.
#[derive(Clone, Debug)]
pub struct Document {
    /// What messages call it, such as the path of a file.
    pub name: String,
    /// The text. In that of a file, each line end is `\n`.
    pub text: String,
    /// Whether it is more than a pattern argument. A message that has no span names a file, and
    /// does not name a pattern.
    pub is_file: bool,
    /// The pieces of the text that a message shows by themselves, in order. Only a listing of
    /// rules or definitions that were given in code has any.
    parts: Vec<Part>,
}

#[derive(Clone, Debug)]
struct Part {
    name: String,
    span: Span,
}

/// A span, and the text that a message shows it in.
#[derive(Debug)]
pub struct Location<'a> {
    /// What messages call the text.
    pub name: &'a str,
    /// The whole document, or one of its parts.
    pub text: &'a str,
    /// The index of that part, or 0.
    pub part: usize,
    /// The span, counted from the start of `text`.
    pub span: Span,
}

impl Document {
    /// Creates the document of a file, or of rules that take the place of one.
    pub fn file(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { is_file: true, ..Self::argument(name, text) }
    }

    /// Creates the document of a text that was given directly, such as a pattern.
    pub fn argument(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), is_file: false, parts: Vec::new() }
    }

    /// Appends `text` as a part that messages call `name`, and returns its span.
    pub(super) fn push_part(&mut self, name: String, text: &str) -> Span {
        let span = self.text.len()..self.text.len() + text.len();
        self.parts.push(Part { name, span: span.clone() });
        // The line end keeps the start of the next part apart from the end of this one.
        self.text.extend([text, "\n"]);
        span
    }

    /// Returns `span` as a message shows it: in the part where it begins, if there are parts.
    pub fn locate(&self, span: &Span) -> Location<'_> {
        let begun = self.parts.partition_point(|part| part.span.start <= span.start);
        let Some(part) = self.parts[..begun].last() else {
            return Location { name: &self.name, text: &self.text, part: 0, span: span.clone() };
        };
        let start = part.span.start;
        let text = &self.text[part.span.clone()];
        Location {
            name: &part.name,
            text,
            part: begun - 1,
            span: span.start - start..span.end - start,
        }
    }
}
