//! The lifetimes and types of the `impl`.

use proc_macro::{Group, TokenStream, TokenTree};

use super::item::Enum;
use super::settings::Settings;
use crate::mistake::Mistake;
use crate::tokens::{code, is_punct, is_word, span_of, splice, stream};

pub struct Generics {
    /// Those that the `impl` declares, and the arguments of the enum, each with a comma after it.
    pub parameters: TokenStream,
    pub arguments: TokenStream,
    /// The lifetime of the source.
    pub source: TokenStream,
}

impl Generics {
    pub fn new(item: &Enum, settings: &Settings) -> Result<Self, Mistake> {
        let (lifetimes, others): (Vec<_>, Vec<_>) =
            item.parameters.iter().partition(|each| is_punct(&each[0], '\''));
        let names: Vec<_> = lifetimes.iter().map(|each| stream(&each[..2])).collect();
        let is_declared = |name: &str| names.iter().any(|known| known.to_string() == name);
        let declared = || lifetimes.iter().map(|each| stream(each));
        let (source, parameters, mut arguments): (_, Vec<_>, _) = match settings.lifetime.as_deref()
        {
            // Callbacks and settings may call it `'s`, whatever the enum does.
            None if names.len() <= 1 => {
                (code("'s"), vec![code("'s")], vec![code("'s"); names.len()])
            }
            None => {
                let way_out = format!(
                    "name that of the source, as in `#[logos(lifetime = {})]`, or write `lifetime = none`",
                    names[0]
                );
                return Err(Mistake::new(
                    span_of(lifetimes[1]),
                    "the enum has several lifetimes",
                    &way_out,
                ));
            }
            Some([word]) if is_word(word, "none") => {
                let mut fresh = "'s".to_string();
                while is_declared(&fresh) {
                    fresh.push('_');
                }
                (
                    code(&fresh),
                    [code(&fresh)].into_iter().chain(declared()).collect(),
                    names.clone(),
                )
            }
            Some(given) if is_declared(&stream(given).to_string()) => {
                (stream(given), declared().collect(), names.clone())
            }
            Some(given) => {
                return Err(Mistake::new(
                    span_of(given),
                    "the enum has no such lifetime",
                    "name one of its lifetimes, or write `none`",
                ));
            }
        };
        for parameter in &others {
            let name = parameter[0].to_string();
            let Some((_, own)) = settings.types.iter().find(|known| known.0.to_string() == name)
            else {
                let way_out = if name == "const" {
                    "drop it".into()
                } else {
                    format!("add `#[logos(type {name} = …)]`")
                };
                return Err(Mistake::new(
                    span_of(parameter),
                    "the lexer needs one type for this parameter",
                    &way_out,
                ));
            };
            arguments.push(if settings.lifetime.is_none() {
                with_source_lifetime(own.clone())
            } else {
                own.clone()
            });
        }
        if let Some((stranger, _)) = settings
            .types
            .iter()
            .find(|(name, _)| others.iter().all(|other| other[0].to_string() != name.to_string()))
        {
            return Err(Mistake::new(
                stranger.span(),
                "the enum has no such parameter",
                "correct the name, or drop the setting",
            ));
        }
        let list =
            |items: Vec<TokenStream>| items.iter().map(|item| splice("#0,", &[item])).collect();
        Ok(Self { parameters: list(parameters), arguments: list(arguments), source })
    }
}

/// The type `own`, in which every lifetime and every reference has that of the source.
fn with_source_lifetime(own: TokenStream) -> TokenStream {
    let (mut tokens, mut fixed) = (own.into_iter().peekable(), TokenStream::new());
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
