//! Taking token streams apart, and putting them together.

use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};

/// The attribute for generated items, because Clippy looks into the expansions of other crates'
/// macros too.
pub const QUIET: &str =
    "#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

/// Returns the tokens of `stream`, without the invisible groups that `macro_rules!` puts around
/// fragments.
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

/// Splits a list at its commas. It may end in one.
pub fn items(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut items: Vec<_> = tokens.split(|token| is_punct(token, ',')).collect();
    items.pop_if(|last| last.is_empty());
    items
}

/// Returns the place of the first of `tokens`, or that of the macro's call if there are none.
pub fn span_of(tokens: &[TokenTree]) -> Span {
    tokens.first().map_or_else(Span::call_site, TokenTree::span)
}

/// Returns the tokens of `text`, which this crate or regc-backend has written.
pub fn code(text: &str) -> TokenStream {
    text.parse().expect("generated code is made of tokens")
}

/// Returns the tokens of `template`, with each of `parts` in place of `#0`, `#1` and so on. The
/// parts keep their spans, which they would lose as text.
pub fn splice(template: &str, parts: &[&TokenStream]) -> TokenStream {
    fill(code(template), parts)
}

fn fill(template: TokenStream, parts: &[&TokenStream]) -> TokenStream {
    let mut tokens = template.into_iter().peekable();
    let mut filled = Vec::<TokenStream>::new();
    while let Some(token) = tokens.next() {
        if is_punct(&token, '#')
            && let Some(TokenTree::Literal(number)) = tokens.peek()
            && let Ok(number) = number.to_string().parse::<usize>()
        {
            tokens.next();
            filled.push(parts[number].clone());
        } else if let TokenTree::Group(group) = &token {
            let group = Group::new(group.delimiter(), fill(group.stream(), parts));
            filled.push(TokenTree::from(group).into());
        } else {
            filled.push(token.into());
        }
    }
    filled.into_iter().collect()
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident.to_string() == word)
}

/// Returns the position of the first `sign` that is not between `<` and `>`, in a type or a list of
/// them. Angle brackets make no group, so they must be counted.
pub fn find_outside_angles(tokens: &[TokenTree], sign: char) -> Option<usize> {
    let mut depth = 0usize;
    for (at, token) in tokens.iter().enumerate() {
        // The `>` of `->` is no bracket.
        let follows_minus = at > 0 && is_punct(&tokens[at - 1], '-');
        if depth == 0 && !follows_minus && is_punct(token, sign) {
            return Some(at);
        }
        if is_punct(token, '<') {
            depth += 1;
        } else if is_punct(token, '>') && !follows_minus {
            depth = depth.saturating_sub(1);
        }
    }
    None
}

/// Returns `tokens` with the outermost ones moved to `span`, so that rustc's messages point there.
/// Their names still resolve as before.
pub fn located(tokens: TokenStream, span: Span) -> TokenStream {
    let place = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.into_iter().map(place).collect()
}
