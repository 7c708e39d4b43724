//! Compile errors.

use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

use crate::tokens::code;

pub struct Mistake {
    span: Span,
    message: String,
}

impl Mistake {
    pub fn new(span: Span, cause: &str, way_out: &str) -> Self {
        Self { span, message: format!("{cause}\nhelp: {way_out}") }
    }

    /// The report of regc-codegen, which shows the place inside the pattern.
    pub fn of_compiler(span: Span, error: &regc_codegen::Error) -> Self {
        let report = error.to_string();
        let lines = report.strip_prefix("error: ").unwrap_or(&report).lines();
        // Its name for the source says nothing here, and a macro has no flags.
        let lines = lines.filter(|line| !line.trim_start().starts_with("--> ")).map(|line| {
            match line.split_once("= help: ") {
                Some((margin, help)) => format!("{margin}= help: {}", without_flags(help)),
                None => line.into(),
            }
        });
        Self { span, message: lines.collect::<Vec<_>>().join("\n") }
    }

    pub fn into_expression(self) -> TokenStream {
        let mut message = Literal::string(&self.message);
        message.set_span(self.span);
        let argument = Group::new(Delimiter::Brace, TokenTree::from(message).into());
        let tokens = code("::core::compile_error!").into_iter().chain([argument.into()]);
        let place = |mut token: TokenTree| {
            // The path keeps the edition of this crate, in which it means `core` whatever the user's is.
            token.set_span(Span::call_site().located_at(self.span));
            token
        };
        tokens.map(place).collect()
    }
}

fn without_flags(help: &str) -> String {
    match help.split_once("raise the limit") {
        Some((before, _)) => {
            format!("{before}compile it from build.rs, where `Builder::limit` raises the limit")
        }
        None => help.replace("pass `--bytes`", "use `regc::bytes`"),
    }
}
