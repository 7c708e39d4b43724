//! The arguments of `#[token]`, `#[regex]` and `skip`.

use litrs::Literal;
use proc_macro::{Span, TokenStream, TokenTree};

use crate::mistake::Mistake;
use crate::tokens::{flatten, is_punct, is_word, items, span_of, stream};

const OPTIONS: &str = "after the pattern come a callback, `priority = 3`, `callback = …`, `ignore(case)` or `allow_greedy = true`";

/// A string or a byte string.
pub struct Text {
    /// A byte beyond ASCII is the character with its number.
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

    /// It in regex syntax, as exact text if it `is_literal`.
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
    /// `near` is the place of the attribute.
    pub fn parse(tokens: &[TokenTree], is_literal: bool, near: Span) -> Result<Self, Mistake> {
        let comma = tokens.iter().position(|token| is_punct(token, ',')).unwrap_or(tokens.len());
        let text = Text::parse(&tokens[..comma], near)?;
        let mut rule =
            Self { text, is_literal, priority: None, ignores_case: false, callback: None };
        for (position, option) in
            options(tokens.get(comma + 1..).unwrap_or_default()).into_iter().enumerate()
        {
            let span = span_of(option);
            let was_set = match option {
                [name, sign, value @ ..] if is_punct(sign, '=') && is_word(name, "priority") => {
                    let number =
                        Literal::parse(stream(value).to_string()).ok().and_then(|number| {
                            match number {
                                Literal::Integer(number) => number.value(),
                                _ => None,
                            }
                        });
                    let number = number.ok_or_else(|| {
                        Mistake::new(span, "expected a whole number", "write `priority = 3`")
                    })?;
                    rule.priority.replace(number).is_some()
                }
                [name, sign, value @ ..] if is_punct(sign, '=') && is_word(name, "callback") => {
                    rule.callback.replace(Callback::parse(value, span)?).is_some()
                }
                // A greedy dot costs nothing here.
                [name, sign, value @ ..]
                    if is_punct(sign, '=') && is_word(name, "allow_greedy") =>
                {
                    boolean(value, span).map(|_| false)?
                }
                [name, TokenTree::Group(flags)] if is_word(name, "ignore") => {
                    match items(&flatten(flags.stream()))[..] {
                        [[flag]] if is_word(flag, "case") => {
                            std::mem::replace(&mut rule.ignores_case, true)
                        }
                        _ => {
                            return Err(Mistake::new(
                                span,
                                "only case can be ignored",
                                "write `ignore(case)`, or `(?i-u)` in a pattern for ASCII alone",
                            ));
                        }
                    }
                }
                [TokenTree::Ident(_), sign, ..] if is_punct(sign, '=') => {
                    return Err(Mistake::new(span, "unknown option", OPTIONS));
                }
                _ if position == 0 => {
                    rule.callback.replace(Callback::parse(option, span)?).is_some()
                }
                _ => {
                    return Err(Mistake::new(
                        span,
                        "only the first option may go without a name",
                        OPTIONS,
                    ));
                }
            };
            if was_set {
                return Err(Mistake::new(span, "this option is given twice", "keep one of them"));
            }
        }
        Ok(rule)
    }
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

/// The items of a list whose values may be types or closures. A comma inside `<` and `>` ends none,
/// unless a name with `=` or parentheses follows, since a `<` may also compare.
pub fn options(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let (mut items, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (at, token) in tokens.iter().enumerate() {
        let is_arrow = at > 0 && ['-', '='].iter().any(|&sign| is_punct(&tokens[at - 1], sign));
        depth = (depth + usize::from(is_punct(token, '<')))
            .saturating_sub(usize::from(!is_arrow && is_punct(token, '>')));
        let is_before_option = match &tokens[at + 1..] {
            [] => true,
            [name, next, ..] => {
                is_word(name, "ignore")
                    || ["priority", "callback", "allow_greedy"].iter().any(|key| is_word(name, key))
                        && is_punct(next, '=')
            }
            _ => false,
        };
        if is_punct(token, ',') && (depth == 0 || is_before_option) {
            items.push(&tokens[start..at]);
            (start, depth) = (at + 1, 0);
        }
    }
    items.extend((start < tokens.len()).then(|| &tokens[start..]));
    items
}
