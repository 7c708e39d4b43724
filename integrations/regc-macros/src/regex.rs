//! `regex!` and `regex_set!`.

use proc_macro::{Delimiter, Span, TokenStream, TokenTree};
use regc_codegen::{Api, Builder, Syntax};

use crate::compiler;
use crate::mistake::Mistake;
use crate::strings::Evaluated;
use crate::tokens::{QUIET, code, flatten, items, span_of, splice};

/// Expands to a block that holds the automata in a module, and gives a reference to their static.
pub fn expand(input: TokenStream) -> Result<TokenStream, Mistake> {
    let tokens = flatten(input);
    let [library, level, haystack, kind, patterns @ ..] = &tokens[..] else {
        return Err(Mistake::new(
            Span::call_site(),
            "this macro is private",
            "call `regc::regex!`",
        ));
    };
    let is_set = kind.to_string() == "set";
    let mut source = Evaluated::default();
    let builder = if is_set { set(patterns, &mut source)? } else { one(patterns, &mut source)? };
    let builder = builder
        .syntax(Syntax::RegexOrFancy)
        .simd(level.to_string() == "simd")
        .bytes(haystack.to_string() == "bytes");
    let is_fancy = haystack.to_string() == "fancy";
    let builder = if is_fancy { builder.syntax(Syntax::Fancy) } else { builder };
    let items = compiler::expand(&builder).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        Mistake::of_pattern(source.span_at(offset), &error)
    })?;
    let value = code(if is_set { "REGEX_SET" } else { "REGEX" });
    let library = TokenStream::from(library.clone());
    let parts = [&source.dependencies(&library), &code(QUIET), &library, &code(&items), &value];
    Ok(splice("{ #0 #1 mod __regc { use #2::runtime::*; #3 } &__regc::#4 }", &parts))
}

/// Returns the builder for the arguments of `regex!`, whose text goes into `source`.
fn one(tokens: &[TokenTree], source: &mut Evaluated) -> Result<Builder, Mistake> {
    match items(tokens)[..] {
        [pattern] => source.push(pattern)?,
        [] => {
            return Err(Mistake::new(
                Span::call_site(),
                "expected a pattern",
                r#"write one, as in `regex!(r"\d+")`"#,
            ));
        }
        [_, second, ..] => {
            let way_out =
                "write options as flags, such as `(?i)`, or give several patterns to `regex_set!`";
            return Err(Mistake::new(span_of(second), "`regex!` takes one pattern", way_out));
        }
    }
    Ok(Builder::pattern(&source.text).api([Api::Regex]))
}

/// Returns the builder for the arguments of `regex_set!`. `source` gets the members with one byte
/// between them, which is the text that the span of an error counts in.
fn set(tokens: &[TokenTree], source: &mut Evaluated) -> Result<Builder, Mistake> {
    // The list may keep the brackets that it had in `RegexSet::new([…])` or `RegexSet::new(&[…])`.
    let tokens = match tokens {
        [TokenTree::Group(list)] | [TokenTree::Punct(_), TokenTree::Group(list)]
            if list.delimiter() == Delimiter::Bracket =>
        {
            flatten(list.stream())
        }
        _ => tokens.to_vec(),
    };
    let mut members = Vec::new();
    for member in items(&tokens) {
        let start = source.text.len();
        source.push(member)?;
        members.push(source.text[start..].to_string());
        source.text.push('\n');
    }
    Ok(Builder::set(members))
}
