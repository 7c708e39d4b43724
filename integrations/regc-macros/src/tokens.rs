//! Taking token streams apart, and putting them together.

use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};

/// For generated items. Clippy looks into the expansions of other crates' macros too.
pub const QUIET: &str =
    "#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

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

/// The tokens of `template`, with each of `parts` in place of `#0`, `#1` and so on.
pub fn splice(template: &str, parts: &[&TokenStream]) -> TokenStream {
    fn fill(template: TokenStream, parts: &[&TokenStream]) -> TokenStream {
        let (mut tokens, mut filled) = (template.into_iter().peekable(), Vec::<TokenStream>::new());
        while let Some(token) = tokens.next() {
            let number =
                tokens.peek().filter(|_| is_punct(&token, '#')).and_then(|next| match next {
                    TokenTree::Literal(number) => number.to_string().parse::<usize>().ok(),
                    _ => None,
                });
            filled.push(match (number, token) {
                (Some(number), _) => {
                    tokens.next();
                    parts[number].clone()
                }
                (None, TokenTree::Group(group)) => {
                    TokenTree::from(Group::new(group.delimiter(), fill(group.stream(), parts)))
                        .into()
                }
                (None, other) => other.into(),
            });
        }
        filled.into_iter().collect()
    }
    fill(code(template), parts)
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident.to_string() == word)
}

/// The position of the first `sign` that is not between `<` and `>`, in a type or a list of them.
pub fn find_outside_angles(tokens: &[TokenTree], sign: char) -> Option<usize> {
    let mut depth = 0usize;
    (0..tokens.len()).find(|&at| {
        let is_arrow = at > 0 && is_punct(&tokens[at - 1], '-');
        let is_found = depth == 0 && !is_arrow && is_punct(&tokens[at], sign);
        depth += usize::from(is_punct(&tokens[at], '<'));
        depth = depth.saturating_sub(usize::from(!is_arrow && is_punct(&tokens[at], '>')));
        is_found
    })
}

/// `tokens`, of which messages place the outermost at `span`. Their names still resolve as before.
pub fn located(tokens: TokenStream, span: Span) -> TokenStream {
    let place = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.into_iter().map(place).collect()
}
