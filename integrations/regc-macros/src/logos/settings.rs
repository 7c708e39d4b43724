//! What `#[logos(…)]` says of the whole lexer.

use proc_macro::{Ident, Span, TokenStream, TokenTree};

use super::rule::{Callback, Rule, Text, boolean, options};
use crate::mistake::Mistake;
use crate::tokens::{flatten, is_punct, is_word, span_of, stream};

const KEYS: &str = r#"it takes `skip "…"`, `skip("…", …)`, `extras = T`, `error = T`, `error(T, callback)`, `subpattern name = "…"`, `utf8 = false`, `lifetime = 'a`, `type T = U` and `crate = path`"#;

/// The most bytes of a pattern with its subpatterns, which can double it with each line.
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
    pub types: Vec<TypeSetting>,
    /// The path of `regc::logos`, from `crate = …`.
    pub path: Option<Vec<TokenTree>>,
    subpatterns: Vec<Subpattern>,
}

/// A `type T = U`.
pub struct TypeSetting {
    pub parameter: Ident,
    concrete: TokenStream,
}

struct Subpattern {
    name: String,
    /// Its pattern as a group, with the earlier subpatterns pasted in.
    pattern: String,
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
                self.add_subpattern(name.to_string(), &Text::parse(value, span)?)?
            }
            ("type", [TokenTree::Ident(name), sign, value @ ..]) if is_punct(sign, '=') => {
                let was_set = self.type_for(&name.to_string()).is_some();
                self.types.push(TypeSetting { parameter: name.clone(), concrete: stream(value) });
                was_set
            }
            (key, [sign, value @ ..]) if is_punct(sign, '=') && !value.is_empty() => match key {
                "extras" => self.extras.replace(stream(value)).is_some(),
                "error" => self.error.replace(stream(value)).is_some(),
                "utf8" => self.is_utf8.replace(boolean(value, span)?).is_some(),
                "lifetime" => self.lifetime.replace(value.to_vec()).is_some(),
                // As in logos, the last one counts.
                "crate" => {
                    self.path = Some(value.to_vec());
                    false
                }
                // logos writes its graphs there only under a feature for debugging it.
                "export_dir" => Text::parse(value, span).map(|_| false)?,
                "source" => {
                    let way_out = "write `utf8 = false` for bytes";
                    return Err(Mistake::new(span, "`source` is no longer a setting", way_out));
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

    /// Takes in `error(…)`, and returns whether the type was set before.
    fn error_and_callback(&mut self, tokens: &[TokenTree], span: Span) -> Result<bool, Mistake> {
        let items = options(tokens);
        let callback = match items[..] {
            [_] => None,
            [_, [name, sign, value @ ..]] if is_word(name, "callback") && is_punct(sign, '=') => {
                Some(value)
            }
            [_, callback] => Some(callback),
            _ => {
                let cause = "expected a type and at most a callback";
                return Err(Mistake::new(span, cause, "write `error(T, callback = …)`"));
            }
        };
        self.make_error = callback.map(|callback| Callback::parse(callback, span)).transpose()?;
        Ok(self.error.replace(stream(items[0])).is_some())
    }

    /// Takes in a subpattern, and returns whether its name was taken before.
    fn add_subpattern(&mut self, name: String, text: &Text) -> Result<bool, Mistake> {
        // The flag keeps it text or bytes, whichever the pattern around it is.
        let flag = if text.is_bytes { "-u" } else { "u" };
        let inside = self.with_subpatterns(&text.pattern(false), text.span)?;
        let was_set = self.subpattern(&name).is_some();
        self.subpatterns.push(Subpattern { name, pattern: format!("(?{flag}:{inside})") });
        Ok(was_set)
    }

    fn subpattern(&self, name: &str) -> Option<&str> {
        Some(&self.subpatterns.iter().find(|subpattern| subpattern.name == name)?.pattern)
    }

    /// Returns the type that is given for the type parameter `name`.
    pub fn type_for(&self, name: &str) -> Option<&TokenStream> {
        Some(&self.types.iter().find(|setting| setting.parameter.to_string() == name)?.concrete)
    }

    /// Returns `pattern`, which is at `span`, with a subpattern in place of each `(?&name)`.
    pub fn with_subpatterns(&self, pattern: &str, span: Span) -> Result<String, Mistake> {
        let is_name = |name: &str| {
            !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        let mut expanded = String::new();
        let mut rest = pattern;
        while let Some((before, after)) = rest.split_once("(?&") {
            expanded += before;
            let Some((name, after_name)) = after.split_once(')').filter(|(name, _)| is_name(name))
            else {
                expanded += "(?&";
                rest = after;
                continue;
            };
            let Some(subpattern) = self.subpattern(name) else {
                let cause = format!("there is no subpattern `{name}`");
                let way_out = format!(
                    r#"add `#[logos(subpattern {name} = "…")]`, above any other that uses it"#
                );
                return Err(Mistake::new(span, &cause, &way_out));
            };
            expanded += subpattern;
            rest = after_name;
            if expanded.len() > MOST_BYTES {
                let cause = "with its subpatterns this pattern has over 16 MB";
                return Err(Mistake::new(span, cause, "nest them less deeply"));
            }
        }
        Ok(expanded + rest)
    }
}
