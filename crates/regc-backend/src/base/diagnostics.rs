//! The public [`Error`], and diagnostics as text, which is the same in build.rs and on the command
//! line.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use regc_thompson::CollectVec;
pub use regc_thompson::source::Document;
use regc_thompson::source::Location;
use regc_thompson::{Diagnostic, ErrorKind, Severity};

use super::snippet::Snippet;
use super::text;

/// The most diagnostics that are shown at once.
const MOST_SHOWN: usize = 20;

/// Why a source could not be compiled.
///
/// `Display` and `Debug` both give the whole report, with the place, the cause and the way out,
/// so it reads well through `?` and `unwrap()`. The methods give those parts as data. The wording
/// may change in any release, so a program should act on [`kind`](Self::kind).
///
/// The rules of a lexer can have several errors at once. The methods then describe the first, and
/// [`errors`](Self::errors) gives all of them.
///
/// ```
/// let error = regc_codegen::Builder::pattern("ab(c").generate().unwrap_err();
/// assert!(error.to_string().starts_with("error: unclosed group\n --> pattern:1:3\n"));
/// ```
#[derive(Clone)]
pub struct Error {
    /// At least one. Their messages and help lines are escaped, and so are safe to show.
    diagnostics: Vec<Diagnostic>,
    /// The text that their spans point into.
    document: Option<Arc<Document>>,
}

impl Error {
    #[doc(hidden)]
    pub fn new(diagnostics: &[Diagnostic], document: Option<&Document>) -> Self {
        debug_assert!(!diagnostics.is_empty());
        let escaped = |diagnostic: &Diagnostic| Diagnostic {
            message: text::escape(&diagnostic.message),
            help: diagnostic.help.iter().map(|help| text::escape(help)).collect_vec(),
            span: diagnostic.span.clone(),
            ..*diagnostic
        };
        Self {
            diagnostics: diagnostics.iter().map(escaped).collect_vec(),
            document: document.cloned().map(Arc::new),
        }
    }

    /// Turns a mistake in the source into one in the options. It is for errors of a step that
    /// runs when the source is known to be valid.
    #[doc(hidden)]
    #[must_use]
    pub fn blaming_options(mut self) -> Self {
        for diagnostic in &mut self.diagnostics {
            if diagnostic.kind == ErrorKind::Source {
                diagnostic.kind = ErrorKind::Options;
            }
        }
        self
    }

    /// Returns what sort of problem this is.
    ///
    /// ```
    /// use regc_codegen::{Builder, ErrorKind, Limit};
    ///
    /// let error = Builder::pattern("a{100}").limit(Limit::NfaStates, 10).generate().unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Limit);
    /// ```
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.first().kind
    }

    /// Returns the cause, on one line and without `error: `.
    ///
    /// ```
    /// let error = regc_codegen::Builder::pattern("ab(c").generate().unwrap_err();
    /// assert_eq!(error.message(), "unclosed group");
    /// ```
    #[must_use]
    pub fn message(&self) -> &str {
        &self.first().message
    }

    /// Returns the ways out, each on one line and without `help: `.
    ///
    /// ```
    /// let error = regc_codegen::Builder::pattern("ab(c").generate().unwrap_err();
    /// assert!(error.help().any(|help| help.starts_with("add `)`")));
    /// ```
    pub fn help(&self) -> impl Iterator<Item = &str> {
        self.first().help.iter().map(String::as_str)
    }

    /// Returns what the report calls the text that has the error, such as `pattern` or the path of
    /// a file. For `Rules` it names the rule and its key, and the text is that one
    /// string. It is `None` if the error is in no text, as when a file cannot be read.
    ///
    /// ```
    /// let error = regc_codegen::Builder::pattern("ab(c").generate().unwrap_err();
    /// assert_eq!(error.source_name(), Some("pattern"));
    /// ```
    #[must_use]
    pub fn source_name(&self) -> Option<&str> {
        let document = self.document.as_ref()?;
        Some(self.location().map_or(&document.name, |location| location.name))
    }

    /// Returns the bytes of that text which the error is about, if it has a place.
    ///
    /// The text of a set is its members, with one byte between them. That of a file is what regc
    /// decoded: UTF-8 with `\n` for each line end, without a byte-order mark, and without any
    /// Markdown around it. For a place in the file itself, use [`line`](Self::line) and
    /// [`column`](Self::column). Of a regular expression that JFLAP saved, the text is only the
    /// expression.
    ///
    /// ```
    /// let pattern = "é[z-a]";
    /// let error = regc_codegen::Builder::pattern(pattern).generate().unwrap_err();
    /// assert_eq!(&pattern[error.span().unwrap()], "z-a");
    /// ```
    #[must_use]
    pub fn span(&self) -> Option<Range<usize>> {
        Some(self.location()?.span)
    }

    /// Returns the line in which the [`span`](Self::span) begins, counted from 1.
    ///
    /// ```
    /// let error = regc_codegen::Builder::set(["a+", "b(c"]).generate().unwrap_err();
    /// assert_eq!(error.line(), Some(2));
    /// ```
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        Some(self.first_snippet()?.line)
    }

    /// Returns the column at which the [`span`](Self::span) begins, counted in characters from 1.
    ///
    /// ```
    /// let error = regc_codegen::Builder::pattern("éé(c").generate().unwrap_err();
    /// assert_eq!(error.column(), Some(3));
    /// ```
    #[must_use]
    pub fn column(&self) -> Option<usize> {
        Some(self.first_snippet()?.column)
    }

    /// Returns the lines of the report that show the [`span`](Self::span) in its text.
    ///
    /// ```
    /// let error = regc_codegen::Builder::pattern("ab(c").generate().unwrap_err();
    /// assert_eq!(error.snippet().unwrap(), "  |\n1 | ab(c\n  |   ^");
    /// ```
    #[must_use]
    pub fn snippet(&self) -> Option<String> {
        Some(self.first_snippet()?.to_string())
    }

    /// Returns each error of the report by itself, starting with the one that the other methods
    /// describe. It includes those that a long report leaves out.
    ///
    /// ```
    /// use regc_codegen::{Builder, Rule, Rules};
    ///
    /// let rules = Rules::from_iter([Rule::pattern("A", "(a"), Rule::pattern("B", "b*")]);
    /// let error = Builder::lexer(rules).generate().unwrap_err();
    /// let messages: Vec<_> = error.errors().map(|error| error.message().to_owned()).collect();
    /// assert_eq!(messages, ["unclosed group", "this rule matches the empty string"]);
    /// ```
    pub fn errors(&self) -> impl Iterator<Item = Error> {
        self.diagnostics.iter().map(|diagnostic| Self {
            diagnostics: vec![diagnostic.clone()],
            document: self.document.clone(),
        })
    }

    /// Returns all its errors as data. There is at least one.
    #[doc(hidden)]
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn first(&self) -> &Diagnostic {
        &self.diagnostics[0]
    }

    fn location(&self) -> Option<Location<'_>> {
        Some(self.document.as_ref()?.locate(self.first().span.as_ref()?))
    }

    fn first_snippet(&self) -> Option<Snippet> {
        self.location().map(|location| Snippet::new(location.text, &location.span))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&render_all(&self.diagnostics, self.document.as_deref()).join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Rust prints this after a prefix of its own.
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}

/// Returns an error that has no place in a source.
pub fn plain_error(diagnostic: impl Into<Diagnostic>) -> Error {
    Error::new(&[diagnostic.into()], None)
}

/// Renders the first few of `diagnostics`, and then a note that counts the rest.
pub fn render_all(diagnostics: &[Diagnostic], document: Option<&Document>) -> Vec<String> {
    let shown = diagnostics.iter().take(MOST_SHOWN);
    let mut rendered = shown.map(|diagnostic| render(diagnostic, document)).collect_vec();
    if diagnostics.len() > MOST_SHOWN {
        let rest = text::counted(diagnostics.len() - MOST_SHOWN, "more message");
        rendered.push(format!("note: {rest} not shown"));
    }
    rendered
}

/// Renders `diagnostic` in the layout of rustc's messages. Its span points into `document`.
pub fn render(diagnostic: &Diagnostic, document: Option<&Document>) -> String {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    let mut report = format!("{severity}: {}", text::escape(&diagnostic.message));
    let mut gutter = " ".to_string();
    match (document, &diagnostic.span) {
        (Some(document), Some(span)) => {
            let location = document.locate(span);
            let snippet = Snippet::new(location.text, &location.span);
            let name = text::escape(location.name);
            gutter = snippet.gutter();
            report += &format!("\n{gutter}--> {name}:{}:{}", snippet.line, snippet.column);
            report += &format!("\n{snippet}");
        }
        (Some(document), None) if document.is_file => {
            report += &format!("\n --> {}", text::escape(&document.name));
        }
        _ => {}
    }
    for help in &diagnostic.help {
        report += &format!("\n{gutter} = help: {}", text::escape(help));
    }
    report
}
