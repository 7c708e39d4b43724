//! The arguments of `#[token]`, `#[regex]` and `skip`.

use litrs::Literal;
use proc_macro::{Span, TokenStream, TokenTree};

use crate::mistake::Mistake;
use crate::tokens::{flatten, is_punct, is_word, items, span_of, stream};

const OPTIONS: &str = "after the pattern come a callback, `priority = 3`, `callback = …`, `ignore(case)` or `allow_greedy = true`";

/// A string or a byte string.
pub struct Text {
    /// Its characters. In a byte string, each byte is the character with its number.
    chars: String,
    pub is_bytes: bool,
    pub span: Span,
}

impl Text {
    pub fn parse(tokens: &[TokenTree], near: Span) -> Result<Self, Mistake> {
        let tokens = flatten(stream(tokens));
        let span = tokens.first().map_or(near, TokenTree::span);
        match (tokens.len(), tokens.first().and_then(|only| Literal::try_from(only).ok())) {
            (1, Some(Literal::String(text))) => {
                Ok(Self { chars: text.value().into(), is_bytes: false, span })
            }
            (1, Some(Literal::ByteString(bytes))) => Ok(Self {
                chars: bytes.value().iter().copied().map(char::from).collect(),
                is_bytes: true,
                span,
            }),
            _ => Err(Mistake::new(
                span,
                "expected a string or a byte string",
                r#"write a literal, as in `#[token("let")]` or `#[regex("[0-9]+")]`"#,
            )),
        }
    }

    /// Returns it in regex syntax, as exact text if it `is_literal`.
    pub fn pattern(&self, is_literal: bool) -> String {
        let spell = |c: char| match c {
            '\u{80}'.. if self.is_bytes => format!(r"\x{:02X}", u32::from(c)),
            _ if is_literal && c.is_ascii_punctuation() && !matches!(c, '<' | '>') => {
                format!(r"\{c}")
            }
            _ => c.into(),
        };
        self.chars.chars().map(spell).collect()
    }

    pub fn byte_count(&self) -> usize {
        if self.is_bytes { self.chars.chars().count() } else { self.chars.len() }
    }
}

pub struct Rule {
    pub text: Text,
    pub is_literal: bool,
    pub priority: Option<usize>,
    pub ignores_case: bool,
    pub callback: Option<Callback>,
}

impl Rule {
    /// Parses the pattern and the options of a rule. `near` is the place of the attribute.
    pub fn parse(tokens: &[TokenTree], is_literal: bool, near: Span) -> Result<Self, Mistake> {
        let comma = tokens.iter().position(|token| is_punct(token, ',')).unwrap_or(tokens.len());
        let text = Text::parse(&tokens[..comma], near)?;
        let mut rule =
            Self { text, is_literal, priority: None, ignores_case: false, callback: None };
        let options = options(tokens.get(comma + 1..).unwrap_or_default());
        for (position, option) in options.into_iter().enumerate() {
            if rule.set(option, position == 0)? {
                let span = span_of(option);
                return Err(Mistake::new(span, "this option is given twice", "keep one of them"));
            }
        }
        Ok(rule)
    }

    /// Applies `option`, and returns whether it was set before.
    fn set(&mut self, option: &[TokenTree], is_first: bool) -> Result<bool, Mistake> {
        let span = span_of(option);
        match option {
            [TokenTree::Ident(name), sign, value @ ..] if is_punct(sign, '=') => {
                match &name.to_string()[..] {
                    "priority" => Ok(self.priority.replace(priority(value, span)?).is_some()),
                    "callback" => {
                        Ok(self.callback.replace(Callback::parse(value, span)?).is_some())
                    }
                    // logos asks for this before it compiles a greedy dot, which costs nothing
                    // here.
                    "allow_greedy" => boolean(value, span).map(|_| false),
                    _ => Err(Mistake::new(span, "unknown option", OPTIONS)),
                }
            }
            [name, TokenTree::Group(flags)] if is_word(name, "ignore") => {
                let flags = flatten(flags.stream());
                let is_case = |item: &[TokenTree]| matches!(item, [flag] if is_word(flag, "case"));
                if flags.is_empty() || !items(&flags).into_iter().all(is_case) {
                    let way_out = "write `ignore(case)`, or `(?i-u)` in a pattern for ASCII alone";
                    return Err(Mistake::new(span, "only case can be ignored", way_out));
                }
                Ok(std::mem::replace(&mut self.ignores_case, true))
            }
            _ if is_first => Ok(self.callback.replace(Callback::parse(option, span)?).is_some()),
            _ => Err(Mistake::new(span, "only the first option may go without a name", OPTIONS)),
        }
    }
}

fn priority(tokens: &[TokenTree], near: Span) -> Result<usize, Mistake> {
    if let Ok(Literal::Integer(number)) = Literal::parse(stream(tokens).to_string())
        && let Some(priority) = number.value()
    {
        return Ok(priority);
    }
    Err(Mistake::new(near, "expected a whole number", "write `priority = 3`"))
}

pub struct Callback {
    pub tokens: TokenStream,
    pub is_closure: bool,
    pub span: Span,
}

impl Callback {
    pub fn parse(tokens: &[TokenTree], near: Span) -> Result<Self, Mistake> {
        let Some(first) = flatten(stream(tokens)).into_iter().next() else {
            return Err(Mistake::new(
                near,
                "expected a callback",
                "name a function, or write `|lex| …`",
            ));
        };
        Ok(Self {
            tokens: stream(tokens),
            is_closure: is_punct(&first, '|') || is_word(&first, "move"),
            span: first.span(),
        })
    }
}

pub fn boolean(tokens: &[TokenTree], near: Span) -> Result<bool, Mistake> {
    stream(tokens)
        .to_string()
        .parse()
        .map_err(|_| Mistake::new(near, "expected a Boolean", "write `true` or `false`"))
}

/// Splits a list whose values may be types or closures. A comma between `<` and `>` ends no item.
/// But a `<` may also compare, so a comma before the name of an option always ends one.
///
/// logos takes no comma after `ignore(…)`, `skip(…)` and `error(…)`, so none is needed there.
pub fn options(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut items = Vec::new();
    let mut start = 0;
    let mut depth = 0usize;
    for (at, token) in tokens.iter().enumerate() {
        let ends_arrow = at > 0 && ['-', '='].iter().any(|&sign| is_punct(&tokens[at - 1], sign));
        if is_punct(token, '<') {
            depth += 1;
        } else if is_punct(token, '>') && !ends_arrow {
            depth = depth.saturating_sub(1);
        } else if is_punct(token, ',') && (depth == 0 || is_option_or_end(&tokens[at + 1..])) {
            items.push(&tokens[start..at]);
            start = at + 1;
            depth = 0;
        } else if is_named_list(&tokens[start..=at])
            && matches!(tokens.get(at + 1), Some(TokenTree::Ident(_)))
        {
            items.push(&tokens[start..=at]);
            start = at + 1;
        }
    }
    if start < tokens.len() {
        items.push(&tokens[start..]);
    }
    items
}

/// Whether `item` is an option with its arguments in parentheses.
fn is_named_list(item: &[TokenTree]) -> bool {
    let [name, TokenTree::Group(_)] = item else { return false };
    ["ignore", "skip", "error"].iter().any(|key| is_word(name, key))
}

/// Whether `rest` is empty, or begins with a named option of a rule.
fn is_option_or_end(rest: &[TokenTree]) -> bool {
    let [name, next, ..] = rest else { return rest.is_empty() };
    let takes_value = ["priority", "callback", "allow_greedy"].iter().any(|key| is_word(name, key));
    is_word(name, "ignore") || takes_value && is_punct(next, '=')
}
