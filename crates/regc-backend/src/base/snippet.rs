//! The line of a source that a message shows, with carets below the place that it is about.
//!
//! ```text
//!   |
//! 1 | \d+(a|b
//!   |    ^
//! ```

use std::fmt;

use regc_thompson::Span;
use unicode_width::UnicodeWidthStr;

use super::text;

/// The most characters of a line that are shown on each side of a place, and inside it.
const CONTEXT: usize = 40;

/// The line that a span begins in, cut to what is near the span.
pub(super) struct Snippet {
    /// The number of the line, from 1.
    pub(super) line: usize,
    /// The number of the span's first character in that line, from 1.
    pub(super) column: usize,
    /// What is shown of the line, with escapes.
    shown: String,
    /// The columns of a terminal that come before the carets.
    indent: usize,
    caret_count: usize,
}

impl Snippet {
    /// Cuts the snippet of `span` out of `source`. The span may reach past the end of the source.
    pub(super) fn new(source: &str, span: &Span) -> Self {
        let start = text::truncated(source, span.start).len();
        let line_start = source[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = source[start..].find('\n').map_or(source.len(), |at| start + at);
        let end = text::truncated(source, span.end).len().clamp(start, line_end);
        let before = &source[line_start..start];
        let lead = match before.char_indices().nth_back(CONTEXT) {
            Some((at, c)) => format!("…{}", text::escape(&before[at + c.len_utf8()..])),
            None => text::escape(before),
        };
        let marked = text::excerpt(&source[start..end], CONTEXT);
        Self {
            line: source[..start].matches('\n').count() + 1,
            column: before.chars().count() + 1,
            indent: lead.width(),
            caret_count: marked.width().max(1),
            shown: lead + &marked + &text::excerpt(&source[end..line_end], CONTEXT),
        }
    }

    /// Returns as many spaces as the number of the line has digits.
    pub(super) fn gutter(&self) -> String {
        " ".repeat(self.line.to_string().len())
    }
}

impl fmt::Display for Snippet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gutter = self.gutter();
        writeln!(f, "{gutter} |")?;
        writeln!(f, "{} | {}", self.line, self.shown)?;
        write!(f, "{gutter} | {}{}", " ".repeat(self.indent), "^".repeat(self.caret_count))
    }
}
