//! `regex!` and `regex_set!`, and the compiling of a pattern for the macros that build on them.

use proc_macro::{Delimiter, Span, TokenStream, TokenTree};
use regc_backend::hosted::{Error, Options, Request, Syntax};

use crate::compiler;
use crate::flags::Flags;
use crate::mistake::Mistake;
use crate::profile::is_optimized;
use crate::strings::Evaluated;
use crate::tokens::{code, flatten, items, span_of, splice};

/// The attribute for the automata, since Clippy looks into the expansions of other crates' macros
/// too. They pass its default lints, and under `#![forbid(warnings)]` must not allow those.
const QUIET: &str = "#[allow(clippy::pedantic, clippy::nursery, clippy::restriction)]";

/// The module of `regc-static` that a macro belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavor {
    Text,
    Bytes,
    Fancy,
}

impl Flavor {
    /// Returns its word in the input of `__expand!`.
    pub fn word(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Bytes => "bytes",
            Self::Fancy => "fancy",
        }
    }
}

/// The library that an expansion refers to.
#[derive(Clone)]
pub struct Host {
    /// The path of `regc-static`.
    pub library: TokenStream,
    pub has_simd: bool,
    pub flavor: Flavor,
}

impl Host {
    /// Returns the path of the item `name` in the module of the flavor.
    pub fn path(&self, name: &str) -> TokenStream {
        let module = match self.flavor {
            Flavor::Text => "",
            Flavor::Bytes => "bytes::",
            Flavor::Fancy => "fancy::",
        };
        splice(&format!("#0::{module}{name}"), &[&self.library])
    }

    /// Returns the options that the flavor, the features and the user's profile call for.
    pub fn options(&self) -> Options {
        let is_fancy = self.flavor == Flavor::Fancy;
        Options {
            syntax: if is_fancy { Syntax::Fancy } else { Syntax::RegexOrFancy },
            simd: self.has_simd,
            bytes: self.flavor == Flavor::Bytes,
            prefers_tables: !is_optimized(),
            ..Options::default()
        }
    }

    /// Compiles `request`, whose text is `source`, to a block that holds the automata in a module,
    /// and gives a reference to their static `name`. All patterns come through here.
    fn compile(
        &self,
        request: &Request,
        source: &Evaluated,
        name: &str,
    ) -> Result<TokenStream, Mistake> {
        let items = compiler::expand(request).map_err(|error| mistake_in(source, &error))?;
        let library = &self.library;
        let value = code(name);
        let parts = [&source.dependencies(library), &code(QUIET), library, &code(&items), &value];
        Ok(splice("{ #0 #1 mod __regc { use #2::runtime::*; #3 } &__regc::#4 }", &parts))
    }
}

/// Returns the mistake for an `error` in the text of `source`, at the token that it is in.
pub fn mistake_in(source: &Evaluated, error: &Error) -> Mistake {
    let offset = error.span().map_or(0, |span| span.start);
    Mistake::of_pattern(source.span_at(offset), error)
}

/// One pattern that has been compiled.
pub struct Compiled {
    /// An expression that gives its `&'static Regex`.
    pub value: TokenStream,
    /// The host of the macro, with the flavor for bytes if the pattern has the flag `B`.
    pub host: Host,
    request: Request,
    source: Evaluated,
}

impl Compiled {
    /// Compiles the pattern that `tokens` give.
    pub fn new(host: &Host, tokens: &[TokenTree]) -> Result<Self, Mistake> {
        let mut source = Evaluated::default();
        let flags = Flags::push_pattern(tokens, &mut source)?;
        let mut host = host.clone();
        if host.flavor == Flavor::Fancy {
            flags.refuse_bytes()?;
        } else if flags.is_for_bytes {
            host.flavor = Flavor::Bytes;
        }
        let request =
            Request::pattern(&source.text, Options { flags: flags.inline, ..host.options() });
        let value = host.compile(&request, &source, "REGEX")?;
        Ok(Self { value, host, request, source })
    }

    /// Returns the name of each group, from group 0 on. That of a group without one is empty.
    pub fn group_names(&self) -> Result<Vec<String>, Mistake> {
        if !self.source.text.contains('(') {
            return Ok(vec![String::new()]);
        }
        compiler::group_names(&self.request).map_err(|error| mistake_in(&self.source, &error))
    }
}

/// Compiles the arguments of a macro that takes a pattern and nothing else.
pub fn only_argument(host: &Host, tokens: &[TokenTree]) -> Result<Compiled, Mistake> {
    match items(tokens)[..] {
        [pattern] => Compiled::new(host, pattern),
        [] => {
            let way_out = r#"write one, as in `regex!(r"\d+")`"#;
            Err(Mistake::new(Span::call_site(), "expected a pattern", way_out))
        }
        [_, second, ..] => {
            let way_out =
                "write options as flags, such as `(?i)`, or give several patterns to `regex_set!`";
            Err(Mistake::new(span_of(second), "`regex!` takes one pattern", way_out))
        }
    }
}

/// Returns what is inside the brackets of `[…]` or `&[…]`, if `tokens` are such a list.
pub fn bracketed(tokens: &[TokenTree]) -> Option<Vec<TokenTree>> {
    match tokens {
        [TokenTree::Group(list)] | [TokenTree::Punct(_), TokenTree::Group(list)]
            if list.delimiter() == Delimiter::Bracket =>
        {
            Some(flatten(list.stream()))
        }
        _ => None,
    }
}

/// Expands `regex_set!`.
pub fn set(host: &Host, tokens: &[TokenTree]) -> Result<TokenStream, Mistake> {
    // The list may keep the brackets that it had in `RegexSet::new([…])` or `RegexSet::new(&[…])`.
    let tokens = bracketed(tokens).unwrap_or_else(|| tokens.to_vec());
    // The members with one byte between them, which is the text that the span of an error counts
    // in.
    let mut source = Evaluated::default();
    let mut members = Vec::new();
    for member in items(&tokens) {
        let start = source.text.len();
        Flags::push_inline(member, &mut source)?;
        members.push(source.text[start..].to_string());
        source.text.push('\n');
    }
    host.compile(&Request::set(members, host.options()), &source, "REGEX_SET")
}
