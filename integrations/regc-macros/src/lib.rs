//! The procedural macros of `regc-static`, which re-exports and documents them. They only parse
//! their input, and regc-backend does the rest.

mod compiler;
mod dispatch;
mod flags;
mod include;
mod lazy;
mod logos;
mod mistake;
mod patterns;
mod profile;
mod regex;
mod store;
mod strings;
mod tokens;

use proc_macro::TokenStream;

/// Does the work of `regex!`, `patterns!` and the other macros for patterns. Its input is the path
/// of `regc-static`, `simd` or `safe`, `text`, `bytes` or `fancy`, a word for the macro, and then
/// the user's arguments.
#[proc_macro]
pub fn compile(input: TokenStream) -> TokenStream {
    dispatch::expand(input).unwrap_or_else(mistake::Mistake::into_tokens)
}

/// Implements `regc::logos::Logos` for an enum of tokens.
#[proc_macro_derive(Logos, attributes(logos, token, regex, error, extras, end))]
pub fn derive(input: TokenStream) -> TokenStream {
    logos::expand(input, logos::IN_REGC, true)
}

/// Implements `regc::logos::Logos` for an enum of tokens, without vector instructions.
#[proc_macro_derive(LogosWithoutSimd, attributes(logos, token, regex, error, extras, end))]
pub fn derive_without_simd(input: TokenStream) -> TokenStream {
    logos::expand(input, logos::IN_REGC, false)
}

/// Implements `logos::Logos` for an enum of tokens.
#[proc_macro_derive(StandIn, attributes(logos, token, regex, error, extras, end))]
pub fn derive_as_stand_in(input: TokenStream) -> TokenStream {
    logos::expand(input, logos::STAND_IN, true)
}

/// Implements `logos::Logos` for an enum of tokens, without vector instructions.
#[proc_macro_derive(StandInWithoutSimd, attributes(logos, token, regex, error, extras, end))]
pub fn derive_as_stand_in_without_simd(input: TokenStream) -> TokenStream {
    logos::expand(input, logos::STAND_IN, false)
}
