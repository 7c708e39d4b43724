//! The enum that the derive is on.

use proc_macro::{Delimiter, Ident, Span, TokenStream, TokenTree};

use crate::mistake::Mistake;
use crate::tokens::{find_outside_angles, flatten, is_punct, is_word, items, span_of};

pub struct Attribute {
    pub name: Ident,
    /// What is between its parentheses.
    pub arguments: Vec<TokenTree>,
}

impl Attribute {
    /// Whether it allows the lint by which a macro warns.
    pub fn allows_deprecated(&self) -> bool {
        self.name.to_string() == "allow"
            && self.arguments.iter().any(|lint| is_word(lint, "deprecated"))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fields {
    None,
    One,
    /// Several, or named ones. No rule can make it.
    Other,
}

pub struct Variant {
    pub name: Ident,
    pub fields: Fields,
    pub attributes: Vec<Attribute>,
}

pub struct Enum {
    pub name: Ident,
    /// Its generic parameters, each with its bounds.
    pub parameters: Vec<Vec<TokenTree>>,
    pub attributes: Vec<Attribute>,
    pub variants: Vec<Variant>,
}

impl Enum {
    pub fn parse(input: TokenStream) -> Result<Self, Mistake> {
        let tokens = flatten(input);
        let mut rest = &tokens[..];
        let attributes = take_attributes(&mut rest);
        let from_keyword =
            rest.iter().position(|token| is_word(token, "enum")).map(|at| &rest[at..]);
        let Some([_, TokenTree::Ident(name), generics @ .., TokenTree::Group(body)]) = from_keyword
        else {
            return Err(Mistake::new(
                Span::call_site(),
                "`Logos` is derived for enums",
                "make each token a variant",
            ));
        };
        let mut parameters = Vec::new();
        if let [open, rest @ ..] = generics
            && is_punct(open, '<')
        {
            let mut rest = &rest[..find_outside_angles(rest, '>').unwrap_or(rest.len())];
            while !rest.is_empty() {
                let end = find_outside_angles(rest, ',').unwrap_or(rest.len());
                let mut parameter = &rest[..end];
                take_attributes(&mut parameter);
                parameters.push(parameter.to_vec());
                rest = rest.get(end + 1..).unwrap_or_default();
            }
        }
        let variants =
            items(&flatten(body.stream())).into_iter().map(variant).collect::<Result<_, _>>()?;
        Ok(Self { name: name.clone(), parameters, attributes, variants })
    }
}

fn variant(tokens: &[TokenTree]) -> Result<Variant, Mistake> {
    let mut rest = tokens;
    let attributes = take_attributes(&mut rest);
    let [TokenTree::Ident(name), rest @ ..] = rest else {
        return Err(Mistake::new(
            span_of(tokens),
            "expected a variant",
            "put a discriminant that has a comma in parentheses",
        ));
    };
    let fields = match rest.first() {
        Some(TokenTree::Group(group)) => {
            let inside = flatten(group.stream());
            // One field may have a comma after it.
            let is_one = !inside.is_empty()
                && find_outside_angles(&inside, ',').is_none_or(|comma| comma + 1 == inside.len());
            if is_one && group.delimiter() == Delimiter::Parenthesis {
                Fields::One
            } else {
                Fields::Other
            }
        }
        _ => Fields::None,
    };
    Ok(Variant { name: name.clone(), fields, attributes })
}

/// Takes all attributes off the front of `tokens`, and returns those whose name is no path.
fn take_attributes(tokens: &mut &[TokenTree]) -> Vec<Attribute> {
    let mut attributes = Vec::new();
    while let [hash, TokenTree::Group(group), rest @ ..] = *tokens
        && is_punct(hash, '#')
    {
        *tokens = rest;
        let inside = flatten(group.stream());
        let [TokenTree::Ident(name), after_name @ ..] = &inside[..] else { continue };
        let arguments = match after_name {
            [TokenTree::Group(arguments)] => arguments.stream().into_iter().collect(),
            [next, ..] if is_punct(next, ':') => continue,
            _ => Vec::new(),
        };
        attributes.push(Attribute { name: name.clone(), arguments });
    }
    attributes
}
