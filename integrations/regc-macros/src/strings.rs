//! The value of a string that is known while macros expand: a literal, or one of the standard
//! library's macros that give one.

use std::env;

use litrs::Literal;
use proc_macro::{Span, TokenStream, TokenTree};

use crate::include::Included;
use crate::mistake::Mistake;
use crate::tokens::{code, flatten, is_punct, items, span_of, stream};

const FORMS: &str = "write a string literal, or `concat!` or `include_str!` of literals; a macro cannot read a constant or a variable\n\
    help: for a part that patterns share, write `define name = \"…\";` in `regc::patterns!`, and refer to it as `(?&name)`";

/// A string, with the tokens and the files that it came from.
#[derive(Default)]
pub struct Evaluated {
    pub text: String,
    /// In the order of `text`.
    pieces: Vec<Piece>,
    /// Items that make Cargo build again when a file or a variable that it is from changes.
    watchers: TokenStream,
    files: Vec<Included>,
}

/// A part of the string that one token gave.
struct Piece {
    /// Where it begins in the string.
    start: usize,
    span: Span,
}

impl Evaluated {
    /// Appends the string that `tokens` give.
    pub fn push(&mut self, tokens: &[TokenTree]) -> Result<(), Mistake> {
        self.evaluate(tokens, false)
    }

    /// Returns the items that tie the expansion to its files and variables. `library` is the path
    /// of regc-static.
    pub fn dependencies(&self, library: &TokenStream) -> TokenStream {
        let checks = self.files.iter().map(|file| file.check(library));
        [self.watchers.clone()].into_iter().chain(checks).collect()
    }

    /// Returns the place of the token that the byte at `offset` is from.
    pub fn span_at(&self, offset: usize) -> Span {
        self.pieces
            .iter()
            .rfind(|piece| piece.start <= offset)
            .map_or_else(Span::call_site, |piece| piece.span)
    }

    /// Appends `text`, which the token at `span` gave.
    pub fn piece(&mut self, text: &str, span: Span) {
        self.pieces.push(Piece { start: self.text.len(), span });
        self.text += text;
    }

    /// Appends the string that `tokens` give. Inside `concat!`, a literal of any type but bytes is
    /// text too.
    fn evaluate(&mut self, tokens: &[TokenTree], is_in_concat: bool) -> Result<(), Mistake> {
        let span = span_of(tokens);
        if let [only] = tokens
            && let Some(text) = literal(only, is_in_concat)
        {
            self.piece(&text, span);
            return Ok(());
        }
        match tokens {
            [sign, number @ TokenTree::Literal(_)] if is_in_concat && is_punct(sign, '-') => {
                self.piece("-", span);
                self.evaluate(std::slice::from_ref(number), true)
            }
            [path @ .., TokenTree::Ident(name), bang, TokenTree::Group(group)]
                if is_punct(bang, '!') && is_of_std(path) =>
            {
                self.expand(tokens, &name.to_string(), group.stream())
            }
            [only] if matches!(Literal::try_from(only), Ok(Literal::ByteString(_))) => {
                let way_out = r"drop the `b`; write a byte beyond ASCII as in `(?-u:\xFF)`";
                Err(Mistake::new(span, "a pattern is text, even one for bytes", way_out))
            }
            _ => Err(Mistake::new(span, "expected a string that is known at compile time", FORMS)),
        }
    }

    /// Appends what the `call` of the standard library's macro `name` gives.
    fn expand(
        &mut self,
        call: &[TokenTree],
        name: &str,
        input: TokenStream,
    ) -> Result<(), Mistake> {
        let arguments = flatten(input.clone());
        match (name, &items(&arguments)[..]) {
            ("concat", parts) => {
                for part in parts {
                    self.evaluate(part, true)?;
                }
            }
            ("stringify", _) => self.piece(&input.to_string(), span_of(call)),
            ("include_str", [path]) => {
                self.include(call, path)?;
                self.watch(call);
            }
            ("env", [variable, ..]) => {
                self.variable(variable)?;
                self.watch(call);
            }
            _ => {
                let cause = "this macro is not expanded before the pattern is compiled";
                return Err(Mistake::new(span_of(call), cause, FORMS));
            }
        }
        Ok(())
    }

    /// Has rustc expand `call` too, which makes Cargo watch the file or the variable that it reads.
    fn watch(&mut self, call: &[TokenTree]) {
        self.watchers.extend([code("const _: &::core::primitive::str ="), stream(call), code(";")]);
    }

    fn include(&mut self, call: &[TokenTree], path: &[TokenTree]) -> Result<(), Mistake> {
        let mut name = Self::default();
        name.push(path)?;
        let file = Included::read(call, path, &name.text)?;
        self.piece(&file.text, span_of(path));
        self.files.extend(name.files);
        self.files.push(file);
        Ok(())
    }

    fn variable(&mut self, variable: &[TokenTree]) -> Result<(), Mistake> {
        let span = span_of(variable);
        let mut name = Self::default();
        name.push(variable)?;
        let text = env::var(&name.text).map_err(|error| {
            Mistake::new(
                span,
                &format!("cannot read {:?}: {error}", name.text),
                "set it for the build",
            )
        })?;
        self.piece(&text, span);
        Ok(())
    }
}

/// Whether `path` is nothing, `std::` or `core::`.
fn is_of_std(path: &[TokenTree]) -> bool {
    let text: String = path.iter().map(TokenTree::to_string).collect();
    ["", "std::", "core::"].contains(&text.trim_start_matches("::"))
}

/// Returns the text of a string literal, or if it `takes_any`, of a character, a Boolean or a
/// number.
fn literal(token: &TokenTree, takes_any: bool) -> Option<String> {
    match Literal::try_from(token).ok()? {
        Literal::String(string) if string.suffix().is_empty() => Some(string.value().into()),
        _ if !takes_any => None,
        Literal::Char(c) => Some(c.value().into()),
        Literal::Bool(truth) => Some(truth.as_str().into()),
        Literal::Integer(number) => number.value::<u128>().map(|value| value.to_string()),
        Literal::Float(number) => Some(number.number_part().replace('_', "")),
        _ => None,
    }
}
