//! Compile errors and warnings.

use proc_macro::{Ident, Literal, Span, TokenStream, TokenTree};
use regc_backend::hosted::{Error, ErrorKind, Remark};

use crate::tokens::{located, splice};

/// A message for rustc to show at a place in the user's code.
pub struct Mistake {
    span: Span,
    message: String,
}

impl Mistake {
    /// Creates a mistake that the macro itself found.
    pub fn new(span: Span, cause: &str, way_out: &str) -> Self {
        Self { span, message: format!("{cause}\nhelp: {way_out}") }
    }

    /// Creates the mistake for an error in the pattern of `regex!` or `regex_set!`.
    pub fn of_pattern(span: Span, error: &Error) -> Self {
        let help = help_for_macro(error.kind(), error.help(), "use `regc::bytes`");
        Self { span, message: report(error.message(), error.line(), error.snippet(), &help) }
    }

    /// Creates the mistake for an error in the name of a definition, which needs no snippet.
    pub fn of_name(span: Span, error: &Error) -> Self {
        Self::new(span, error.message(), &error.help().collect::<Vec<_>>().join("; "))
    }

    /// Creates the mistake for a `message` that has its way out already.
    pub fn with_message(span: Span, message: &str) -> Self {
        Self { span, message: message.into() }
    }

    /// Returns an item that warns of it. A macro can only warn by using what is deprecated.
    pub fn into_warning(self) -> TokenStream {
        let note = TokenTree::from(Literal::string(&self.message)).into();
        let name = TokenTree::from(Ident::new("Rule", self.span)).into();
        splice(
            "const _: () = { #[deprecated(note = #0)] struct #1; let _ = #1; };",
            &[&note, &name],
        )
    }

    /// Returns an item that fails to compile with its message.
    pub fn into_tokens(self) -> TokenStream {
        let message = TokenTree::from(Literal::string(&self.message)).into();
        located(splice("::core::compile_error! { #0 }", &[&message]), self.span)
    }
}

/// Returns the message for an error or a warning about a rule of the derive.
pub fn message_of_remark(remark: &Remark) -> String {
    let help = remark.help.iter().map(String::as_str);
    let help = help_for_macro(remark.kind, help, "add `#[logos(utf8 = false)]`");
    report(&remark.message, remark.line, remark.snippet.clone(), &help)
}

/// Returns the ways out of an error of this `kind`. A macro has no flags, so the compiler's `help`
/// that names one is left out, and the macro's way to the same end is added. `for_bytes` says how
/// this macro is made to match bytes.
fn help_for_macro<'a>(
    kind: ErrorKind,
    help: impl Iterator<Item = &'a str>,
    for_bytes: &str,
) -> Vec<String> {
    let mut help: Vec<_> = help.map(String::from).collect();
    match kind {
        ErrorKind::Limit => {
            help.retain(|line| !line.contains("`--max-"));
            let way_out = "simplify the source, or compile it from build.rs, where `Builder::limit` raises the limit";
            help.push(way_out.into());
        }
        ErrorKind::InvalidUtf8 => {
            help = vec![format!("{for_bytes} to match raw bytes, or drop `(?-u)`")];
        }
        // A macro has no flag to choose the syntax with.
        _ => help.retain(|line| !line.contains("`--syntax fancy`")),
    }
    help
}

/// Lays out a message that rustc prints after `error: `. The `snippet` shows the place inside the
/// pattern, in the line with the number `line`. rustc itself shows where the pattern is.
fn report(message: &str, line: Option<usize>, snippet: Option<String>, help: &[String]) -> String {
    let gutter = " ".repeat(line.map_or(1, |line| line.to_string().len()));
    let mut lines = vec![message.to_string()];
    lines.extend(snippet);
    lines.extend(help.iter().map(|help| format!("{gutter} = help: {help}")));
    lines.join("\n")
}
