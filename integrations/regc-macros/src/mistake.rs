//! Compile errors.

use proc_macro::{Ident, Literal, Span, TokenStream, TokenTree};

use crate::tokens::{located, splice};

pub struct Mistake {
    span: Span,
    message: String,
}

impl Mistake {
    pub fn new(span: Span, cause: &str, way_out: &str) -> Self {
        Self { span, message: format!("{cause}\nhelp: {way_out}") }
    }

    /// The `report` of regc-codegen, which shows the place inside the pattern. `for_bytes` is what takes
    /// the place of its flag `--bytes`.
    pub fn of_compiler(span: Span, report: &str, for_bytes: &str) -> Self {
        let lines = report.split_once(": ").map_or(report, |parts| parts.1).lines();
        // Its name for the source says nothing here, and a macro has no flags.
        let lines = lines.filter(|line| !line.trim_start().starts_with("--> ")).map(|line| {
            match line.split_once("raise the limit").filter(|_| line.contains("= help: ")) {
                Some((before, _)) => format!(
                    "{before}compile it from build.rs, where `Builder::limit` raises the limit"
                ),
                None => line.replace("= help: pass `--bytes`", &format!("= help: {for_bytes}")),
            }
        });
        Self { span, message: lines.collect::<Vec<_>>().join("\n") }
    }

    /// An item that warns of it. A macro can only warn by using what is deprecated.
    pub fn into_warning(self) -> TokenStream {
        let parts =
            [TokenTree::from(Literal::string(&self.message)), Ident::new("Rule", self.span).into()];
        let [note, name] = parts.map(TokenStream::from);
        splice(
            "const _: () = { #[deprecated(note = #0)] struct #1; let _ = #1; };",
            &[&note, &name],
        )
    }

    pub fn into_tokens(self) -> TokenStream {
        let message = TokenTree::from(Literal::string(&self.message)).into();
        located(splice("::core::compile_error! { #0 }", &[&message]), self.span)
    }
}
