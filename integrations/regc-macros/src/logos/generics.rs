//! The lifetimes and types of the `impl`.
//!
//! `Logos<'s>` has the lifetime of the source, which one of the enum's lifetimes may share. The
//! `impl` is generic over lifetimes only, so each type parameter needs a concrete type.
//!
//! ```text
//! #[logos(type T = &str)] enum Token<'a, T>     impl<'s> Logos<'s> for Token<'s, &'s str>
//! #[logos(lifetime = none)] enum Token<'a>      impl<'s, 'a> Logos<'s> for Token<'a>
//! ```

use proc_macro::{Group, TokenStream, TokenTree};

use super::item::Enum;
use super::settings::Settings;
use crate::mistake::Mistake;
use crate::tokens::{code, is_punct, is_word, span_of, splice, stream};

pub struct Generics {
    /// The lifetimes that the `impl` declares, with their bounds.
    parameters: Vec<TokenStream>,
    /// The lifetimes and types that the enum is given.
    arguments: Vec<TokenStream>,
    /// The lifetime of the source.
    pub source: TokenStream,
}

impl Generics {
    pub fn new(item: &Enum, settings: &Settings) -> Result<Self, Mistake> {
        let parameters = item.parameters.iter().map(Vec::as_slice);
        let (lifetimes, others): (Vec<_>, Vec<_>) =
            parameters.partition(|parameter| is_punct(&parameter[0], '\''));
        let mut generics = Self::of_lifetimes(&lifetimes, settings)?;
        for parameter in &others {
            generics.arguments.push(concrete_type(parameter, settings)?);
        }
        for setting in &settings.types {
            if others.iter().all(|other| other[0].to_string() != setting.parameter.to_string()) {
                return Err(Mistake::new(
                    setting.parameter.span(),
                    "the enum has no such parameter",
                    "correct the name, or drop the setting",
                ));
            }
        }
        Ok(generics)
    }

    /// Decides which of the enum's `lifetimes`, if any, is that of the source.
    fn of_lifetimes(lifetimes: &[&[TokenTree]], settings: &Settings) -> Result<Self, Mistake> {
        // A lifetime is two tokens, which its bounds follow.
        let names: Vec<_> = lifetimes.iter().map(|lifetime| stream(&lifetime[..2])).collect();
        let is_declared = |wanted: &str| names.iter().any(|name| name.to_string() == wanted);
        let mut parameters: Vec<_> = lifetimes.iter().map(|lifetime| stream(lifetime)).collect();
        match settings.lifetime.as_deref() {
            // Callbacks and settings may call it `'s`, whatever the enum does.
            None if names.len() <= 1 => Ok(Self {
                parameters: vec![code("'s")],
                arguments: vec![code("'s"); names.len()],
                source: code("'s"),
            }),
            None => {
                let way_out = format!(
                    "name that of the source, as in `#[logos(lifetime = {})]`, or write `lifetime = none`",
                    names[0]
                );
                Err(Mistake::new(span_of(lifetimes[1]), "the enum has several lifetimes", &way_out))
            }
            Some([word]) if is_word(word, "none") => {
                let mut fresh = "'s".to_string();
                while is_declared(&fresh) {
                    fresh.push('_');
                }
                parameters.insert(0, code(&fresh));
                Ok(Self { parameters, arguments: names, source: code(&fresh) })
            }
            Some(given) if is_declared(&stream(given).to_string()) => {
                Ok(Self { parameters, arguments: names, source: stream(given) })
            }
            Some(given) => Err(Mistake::new(
                span_of(given),
                "the enum has no such lifetime",
                "name one of its lifetimes, or write `none`",
            )),
        }
    }

    /// Returns what goes between the brackets of `impl<…>`.
    pub fn parameters(&self) -> TokenStream {
        with_commas(&self.parameters)
    }

    /// Returns what goes between the brackets after the enum's name.
    pub fn arguments(&self) -> TokenStream {
        with_commas(&self.arguments)
    }
}

fn with_commas(items: &[TokenStream]) -> TokenStream {
    items.iter().map(|item| splice("#0,", &[item])).collect()
}

/// Returns the type that `settings` give for the type `parameter`.
fn concrete_type(parameter: &[TokenTree], settings: &Settings) -> Result<TokenStream, Mistake> {
    let name = parameter[0].to_string();
    let Some(concrete) = settings.type_for(&name) else {
        let way_out = if name == "const" {
            "drop it".into()
        } else {
            format!("add `#[logos(type {name} = …)]`")
        };
        let cause = "the lexer needs one type for this parameter";
        return Err(Mistake::new(span_of(parameter), cause, &way_out));
    };
    let concrete = concrete.clone();
    Ok(if settings.lifetime.is_none() { with_source_lifetime(concrete) } else { concrete })
}

/// Returns the type `written`, in which every lifetime and every reference has that of the source.
fn with_source_lifetime(written: TokenStream) -> TokenStream {
    let mut tokens = written.into_iter().peekable();
    let mut fixed = TokenStream::new();
    while let Some(token) = tokens.next() {
        fixed.extend(match token {
            TokenTree::Group(group) => {
                TokenTree::from(Group::new(group.delimiter(), with_source_lifetime(group.stream())))
                    .into()
            }
            _ if is_punct(&token, '\'') => {
                tokens.next().map_or_else(TokenStream::new, |_| code("'s"))
            }
            _ if is_punct(&token, '&')
                && !tokens.peek().is_some_and(|next| is_punct(next, '\'')) =>
            {
                code("&'s")
            }
            other => other.into(),
        });
    }
    fixed
}
