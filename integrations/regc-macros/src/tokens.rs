//! Taking token streams apart, and putting them together.

use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};

/// The tokens of `stream`, without the invisible groups that `macro_rules!` puts around fragments.
pub fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => flatten(group.stream()),
        other => vec![other],
    };
    stream.into_iter().flat_map(open).collect()
}

pub fn is_punct(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if *punct == sign)
}

/// The items of a list, which may end in a comma.
pub fn items(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut items: Vec<_> = tokens.split(|token| is_punct(token, ',')).collect();
    items.pop_if(|last| last.is_empty());
    items
}

/// The place of the first of `tokens`.
pub fn span_of(tokens: &[TokenTree]) -> Span {
    tokens.first().map_or_else(Span::call_site, TokenTree::span)
}

/// The tokens of `text`, which this crate or regc-codegen has written.
pub fn code(text: &str) -> TokenStream {
    text.parse().expect("generated code is made of tokens")
}

pub fn braced(inside: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    TokenTree::from(Group::new(Delimiter::Brace, inside.into_iter().collect())).into()
}
