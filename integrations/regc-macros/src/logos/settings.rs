//! What `#[logos(…)]` says of the whole lexer.

use proc_macro::{Ident, Span, TokenStream, TokenTree};

use super::rule::{Callback, Rule, Text, boolean, options};
use crate::mistake::Mistake;
use crate::tokens::{flatten, is_punct, is_word, span_of, stream};

const KEYS: &str = r#"it takes `skip "…"`, `skip("…", …)`, `extras = T`, `error = T`, `error(T, callback)`, `subpattern name = "…"`, `utf8 = false`, `lifetime = 'a`, `type T = U` and `crate = path`"#;

/// The longest pattern. Subpatterns can double it with each line.
const MOST_BYTES: usize = 16_000_000;

#[derive(Default)]
pub struct Settings {
    pub skips: Vec<Rule>,
    pub extras: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub make_error: Option<Callback>,
    pub is_utf8: Option<bool>,
    /// A lifetime, or the word `none`.
    pub lifetime: Option<Vec<TokenTree>>,
    pub types: Vec<(Ident, TokenStream)>,
    pub path: Option<Vec<TokenTree>>,
    /// Each name with its pattern, in which the earlier ones are put in.
    subpatterns: Vec<(String, String)>,
}

impl Settings {
    /// Takes in one item of the attribute.
    pub fn add(&mut self, item: &[TokenTree]) -> Result<(), Mistake> {
        let span = span_of(item);
        let unknown = || Mistake::new(span, "`#[logos]` has no such setting", KEYS);
        let [TokenTree::Ident(key), rest @ ..] = &flatten(stream(item))[..] else {
            return Err(unknown());
        };
        let was_set = match (&key.to_string()[..], rest) {
            ("skip", [TokenTree::Group(group)]) => {
                self.skips.push(Rule::parse(&Vec::from_iter(group.stream()), false, span)?);
                false
            }
            ("skip", [TokenTree::Literal(_)]) => {
                self.skips.push(Rule::parse(rest, false, span)?);
                false
            }
            ("error", [TokenTree::Group(group)]) => {
                self.error_and_callback(&Vec::from_iter(group.stream()), span)?
            }
            ("subpattern", [TokenTree::Ident(name), sign, value @ ..]) if is_punct(sign, '=') => {
                let (text, name) = (Text::parse(value, span)?, name.to_string());
                let flag = if text.is_bytes { "-u" } else { "u" };
                let pattern = format!(
                    "(?{flag}:{})",
                    self.with_subpatterns(&text.pattern(false), text.span)?
                );
                let was_set = self.subpatterns.iter().any(|known| known.0 == name);
                self.subpatterns.push((name, pattern));
                was_set
            }
            ("type", [TokenTree::Ident(name), sign, value @ ..]) if is_punct(sign, '=') => {
                let was_set =
                    self.types.iter().any(|known| known.0.to_string() == name.to_string());
                self.types.push((name.clone(), stream(value)));
                was_set
            }
            (key, [sign, value @ ..]) if is_punct(sign, '=') && !value.is_empty() => match key {
                "extras" => self.extras.replace(stream(value)).is_some(),
                "error" => self.error.replace(stream(value)).is_some(),
                "utf8" => self.is_utf8.replace(boolean(value, span)?).is_some(),
                "lifetime" => self.lifetime.replace(value.to_vec()).is_some(),
                "crate" => self.path.replace(value.to_vec()).is_some(),
                // logos writes its graphs there only under a feature for debugging it.
                "export_dir" => Text::parse(value, span).map(|_| false)?,
                "source" => {
                    return Err(Mistake::new(
                        span,
                        "`source` is no longer a setting",
                        "write `utf8 = false` for bytes",
                    ));
                }
                _ => return Err(unknown()),
            },
            _ => return Err(unknown()),
        };
        if was_set {
            Err(Mistake::new(span, "this is set twice", "keep one of them"))
        } else {
            Ok(())
        }
    }

    /// Takes in `error(…)`, and tells whether the type was set before.
    fn error_and_callback(&mut self, tokens: &[TokenTree], span: Span) -> Result<bool, Mistake> {
        let (own, callback) = match options(tokens)[..] {
            [own] => (own, None),
            [own, [name, sign, value @ ..]] if is_word(name, "callback") && is_punct(sign, '=') => {
                (own, Some(value))
            }
            [own, callback] => (own, Some(callback)),
            _ => {
                return Err(Mistake::new(
                    span,
                    "expected a type and at most a callback",
                    "write `error(T, callback = …)`",
                ));
            }
        };
        self.make_error = callback.map(|callback| Callback::parse(callback, span)).transpose()?;
        Ok(self.error.replace(stream(own)).is_some())
    }

    /// `pattern`, with a subpattern in place of each `(?&name)`.
    pub fn with_subpatterns(&self, mut pattern: &str, span: Span) -> Result<String, Mistake> {
        let mut whole = String::new();
        while let Some((before, after)) = pattern.split_once("(?&") {
            let name = after.split_once(')').map(|parts| parts.0);
            let Some(name) = name.filter(|name| {
                !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            }) else {
                (whole, pattern) = (whole + before + "(?&", after);
                continue;
            };
            let Some((_, inner)) = self.subpatterns.iter().find(|known| known.0 == name) else {
                let way_out = format!(
                    r#"add `#[logos(subpattern {name} = "…")]`, above any other that uses it"#
                );
                return Err(Mistake::new(
                    span,
                    &format!("there is no subpattern `{name}`"),
                    &way_out,
                ));
            };
            (whole, pattern) = (whole + before + inner, &after[name.len() + 1..]);
            if whole.len() > MOST_BYTES {
                return Err(Mistake::new(
                    span,
                    "with its subpatterns this pattern has over 16 MB",
                    "nest them less deeply",
                ));
            }
        }
        Ok(whole + pattern)
    }
}
