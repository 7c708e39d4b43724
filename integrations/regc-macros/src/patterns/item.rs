//! The grammar of `patterns!`.
//!
//! ```text
//! item = attribute* "define" name "=" pattern ";"
//!      | attribute* visibility ("static" | "const") name (":" type)? "=" value ";"
//! value = pattern | "[" (pattern ",")* "]"
//! ```

use proc_macro::{Delimiter, Ident, TokenStream, TokenTree};

use crate::mistake::Mistake;
use crate::tokens::{flatten, is_punct, is_word, span_of};

const SHAPE: &str = r#"write `define digit = "[0-9]";` for a part, or `static NUMBER = "(?&digit)+";` for a `&Regex`"#;
const KEYWORDS: [&str; 3] = ["define", "static", "const"];

/// A definition, a static or a constant.
pub struct Item<'a> {
    /// All of it but its `;`.
    pub tokens: &'a [TokenTree],
    /// Two tokens for each attribute: the `#` and the brackets.
    pub attributes: &'a [TokenTree],
    pub visibility: &'a [TokenTree],
    pub keyword: &'a TokenTree,
    pub name: &'a Ident,
    /// The `:` and the type, or nothing.
    pub annotation: &'a [TokenTree],
    pub value: &'a [TokenTree],
}

impl<'a> Item<'a> {
    /// Parses the input of `patterns!`.
    pub fn all(tokens: &'a [TokenTree]) -> Result<Vec<Self>, Mistake> {
        let items = tokens.split(|token| is_punct(token, ';'));
        items.filter(|item| !item.is_empty()).map(Self::parse).collect()
    }

    fn parse(tokens: &'a [TokenTree]) -> Result<Self, Mistake> {
        let is_attribute = |pair: &&[TokenTree]| {
            matches!(pair, [sign, TokenTree::Group(group)]
                if is_punct(sign, '#') && group.delimiter() == Delimiter::Bracket)
        };
        let (attributes, rest) =
            tokens.split_at(2 * tokens.chunks(2).take_while(is_attribute).count());
        let (visibility, rest) = rest.split_at(match rest {
            [first, TokenTree::Group(_), ..] if is_word(first, "pub") => 2,
            [first, ..] if is_word(first, "pub") => 1,
            _ => 0,
        });
        let place = span_of(if rest.is_empty() { tokens } else { rest });
        let (keyword, name, rest) = match rest {
            [keyword, TokenTree::Ident(name), rest @ ..] if is_keyword(keyword) => {
                (keyword, name, rest)
            }
            _ => {
                return Err(Mistake::new(
                    place,
                    "expected `define` or `static`, and a name",
                    SHAPE,
                ));
            }
        };
        let is_definition = is_word(keyword, "define");
        if is_definition && !visibility.is_empty() {
            let cause = "a definition has no visibility";
            let way_out = "drop it; a definition serves only the `patterns!` that it is in";
            return Err(Mistake::new(span_of(visibility), cause, way_out));
        }
        let may_have_type = !is_definition && rest.first().is_some_and(|sign| is_punct(sign, ':'));
        let sign = rest.iter().position(|token| is_punct(token, '='));
        let Some(sign) = sign.filter(|&at| (at == 0 || may_have_type) && at + 1 < rest.len())
        else {
            return Err(Mistake::new(name.span(), "expected `=` and a pattern after this", SHAPE));
        };
        let value = &rest[sign + 1..];
        if value.iter().any(is_keyword) {
            let cause = "expected `;` after this pattern";
            return Err(Mistake::new(span_of(value), cause, "end each item with `;`"));
        }
        Ok(Self { tokens, attributes, visibility, keyword, name, annotation: &rest[..sign], value })
    }

    pub fn is_definition(&self) -> bool {
        is_word(self.keyword, "define")
    }

    /// Returns the condition of each of its `#[cfg(…)]`.
    pub fn conditions(&self) -> Vec<TokenStream> {
        let condition = |token: &TokenTree| {
            let TokenTree::Group(brackets) = token else { return None };
            match &flatten(brackets.stream())[..] {
                [name, TokenTree::Group(inside)] if is_word(name, "cfg") => Some(inside.stream()),
                _ => None,
            }
        };
        self.attributes.iter().filter_map(condition).collect()
    }
}

fn is_keyword(token: &TokenTree) -> bool {
    KEYWORDS.iter().any(|keyword| is_word(token, keyword))
}
