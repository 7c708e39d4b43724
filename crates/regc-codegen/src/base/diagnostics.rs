//! Diagnostics as text, the same in build.rs and on the command line.

use std::fmt::{self, Write};

pub use regc_thompson::source::Document;
use regc_thompson::{Diagnostic, Severity, Span};
use unicode_width::UnicodeWidthStr;

use super::text;

/// The most characters of a line that are shown on each side of a place, and inside it.
const CONTEXT: usize = 40;
/// The most diagnostics that are shown at once.
const MOST_SHOWN: usize = 20;

/// Why a source could not be compiled.
///
/// `Display` and `Debug` both give the whole report, with the place, the cause and the way out,
/// so it reads well through `?` and `unwrap()`.
#[derive(Clone)]
pub struct Error {
    report: String,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(diagnostics: &[Diagnostic], document: Option<&Document>) -> Self {
        Self {
            report: render_all(diagnostics, document).join("\n\n"),
            diagnostics: diagnostics.into(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Rust prints this after a prefix of its own.
        write!(f, "\n{}", self.report)
    }
}

impl std::error::Error for Error {}

/// An error that has no place in a source.
pub fn plain_error(diagnostic: impl Into<Diagnostic>) -> Error {
    Error::new(&[diagnostic.into()], None)
}

pub(crate) fn render_all(diagnostics: &[Diagnostic], document: Option<&Document>) -> Vec<String> {
    let mut rendered: Vec<_> =
        diagnostics.iter().take(MOST_SHOWN).map(|each| render(each, document)).collect();
    if diagnostics.len() > MOST_SHOWN {
        rendered.push(format!(
            "note: {} not shown",
            text::counted(diagnostics.len() - MOST_SHOWN, "more message")
        ));
    }
    rendered
}

pub(crate) fn render(diagnostic: &Diagnostic, document: Option<&Document>) -> String {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    let mut report = format!("{severity}: {}", text::escape(&diagnostic.message));
    let mut gutter = " ".to_string();
    match (document, &diagnostic.span) {
        (Some(document), Some(span)) => {
            let Snippet { line, column, shown, indent, width } = Snippet::new(&document.text, span);
            gutter = " ".repeat(line.to_string().len());
            let (name, indent, marks) =
                (text::escape(&document.name), " ".repeat(indent), "^".repeat(width));
            let _ = write!(
                report,
                "\n{gutter}--> {name}:{line}:{column}\n{gutter} |\n{line} | {shown}\n{gutter} | {indent}{marks}"
            );
        }
        (Some(document), None) if document.is_file => {
            report += &format!("\n --> {}", text::escape(&document.name))
        }
        _ => {}
    }
    for help in &diagnostic.help {
        let _ = write!(report, "\n{gutter} = help: {}", text::escape(help));
    }
    report
}

/// The line that a span begins in, cut to what is near it.
struct Snippet {
    line: usize,
    column: usize,
    shown: String,
    indent: usize,
    width: usize,
}

impl Snippet {
    fn new(source: &str, span: &Span) -> Self {
        let start = source.floor_char_boundary(span.start);
        let line_start = source[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = source[start..].find('\n').map_or(source.len(), |at| start + at);
        let end = source.floor_char_boundary(span.end).clamp(start, line_end);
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
            width: marked.width().max(1),
            shown: lead + &marked + &text::excerpt(&source[end..line_end], CONTEXT),
        }
    }
}
