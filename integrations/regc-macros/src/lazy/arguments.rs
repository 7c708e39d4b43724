//! Cutting the input of a macro into expressions, which are not parsed.
//!
//! Brackets make groups, so a comma or an arrow outside them ends an expression. The exceptions are
//! the commas between `<` and `>`, as in `text::<A, B>()`, and those between the bars of a closure.
//! A closure can only be the last argument, which is all that is left.

use proc_macro::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use crate::mistake::Mistake;
use crate::tokens::{find_outside_angles, flatten, is_punct, is_word, span_of, stream};

/// The arguments that have not been taken yet.
pub struct Arguments<'a> {
    rest: &'a [TokenTree],
    /// The way out of an error in their number.
    usage: &'static str,
}

/// A pattern among the arguments.
pub struct Pattern {
    pub tokens: Vec<TokenTree>,
    /// The place of the pattern, with the hygiene of the `,` or `=>` after it. That sign is written
    /// in the call itself, even if another macro hands the pattern in, so the code in the call can
    /// see a variable with this span.
    pub scope: Span,
}

impl Pattern {
    fn new(tokens: &[TokenTree], after: Option<&TokenTree>) -> Self {
        let tokens = flatten(stream(tokens));
        let place = span_of(&tokens);
        Self { scope: after.map_or(place, |sign| place.resolved_at(sign.span())), tokens }
    }
}

/// A `pattern => value`.
pub struct Arm {
    pub pattern: Pattern,
    pub value: TokenStream,
}

impl<'a> Arguments<'a> {
    pub fn new(tokens: &'a [TokenTree], usage: &'static str) -> Self {
        Self { rest: tokens, usage }
    }

    /// Takes the next argument as a pattern.
    pub fn pattern(&mut self) -> Result<Pattern, Mistake> {
        let all = self.rest;
        let tokens = self.next("a pattern")?;
        Ok(Pattern::new(tokens, all.get(tokens.len())))
    }

    /// Takes the next argument as the text to search.
    pub fn text(&mut self) -> Result<TokenStream, Mistake> {
        self.next("the text to search").map(stream)
    }

    /// Takes the text to search, which is the last argument.
    pub fn last_text(self) -> Result<TokenStream, Mistake> {
        self.last("the text to search").map(stream)
    }

    /// Takes all that is left as one expression, which messages call `what`.
    pub fn last(self, what: &str) -> Result<&'a [TokenTree], Mistake> {
        self.only_expression(self.rest, what)
    }

    /// Takes all that is left as arms. The comma after each is optional.
    pub fn arms(self) -> Result<Vec<Arm>, Mistake> {
        let mut arms = Vec::new();
        let mut rest = self.rest;
        while !rest.is_empty() {
            let Some(arrow) = find_arrow(rest) else {
                return Err(Mistake::new(span_of(rest), "expected `=>` after this", self.usage));
            };
            if is_word(&rest[0], "_") {
                let way_out = "it gives `None` if no pattern matches, so call `unwrap_or` on that";
                return Err(Mistake::new(span_of(rest), "a switch has no default arm", way_out));
            }
            let pattern = self.required(&rest[..arrow], "a pattern")?;
            let pattern = Pattern::new(pattern, rest.get(arrow));
            let after = &rest[arrow + 2..];
            let end = find_arrow(after).map_or(after.len(), |next| pattern_start(&after[..next]));
            let value = self.only_expression(&after[..end], "an expression after `=>`")?;
            arms.push(Arm { pattern, value: stream(value) });
            rest = &after[end..];
        }
        Ok(arms)
    }

    fn next(&mut self, what: &str) -> Result<&'a [TokenTree], Mistake> {
        let (argument, rest) = self.rest.split_at(expression_length(self.rest));
        self.rest = rest.get(1..).unwrap_or_default();
        self.required(argument, what)
    }

    /// Returns the one expression that `tokens` are, without any comma after it.
    fn only_expression(
        &self,
        tokens: &'a [TokenTree],
        what: &str,
    ) -> Result<&'a [TokenTree], Mistake> {
        let tokens = without_comma(tokens);
        let (first, rest) = tokens.split_at(expression_length(tokens));
        let may_be_closure = first.iter().any(|token| is_punct(token, '|'));
        if rest.len() > 1 && !may_be_closure {
            let cause = "this argument is one too many";
            return Err(Mistake::new(rest[1].span(), cause, self.usage));
        }
        self.required(tokens, what)
    }

    fn required(&self, tokens: &'a [TokenTree], what: &str) -> Result<&'a [TokenTree], Mistake> {
        if tokens.is_empty() {
            return Err(Mistake::new(Span::call_site(), &format!("expected {what}"), self.usage));
        }
        Ok(tokens)
    }
}

fn without_comma(tokens: &[TokenTree]) -> &[TokenTree] {
    match tokens {
        [before @ .., last] if is_punct(last, ',') => before,
        _ => tokens,
    }
}

/// Returns the number of tokens before the comma that ends the first expression of `tokens`.
fn expression_length(tokens: &[TokenTree]) -> usize {
    let mut depth = 0usize;
    let mut is_in_cast = false;
    for (at, token) in tokens.iter().enumerate() {
        let follows = |sign| at > 0 && is_punct(&tokens[at - 1], sign);
        // After an operand, `<` compares. After `::`, an operator or the path of a cast, it begins
        // a list of types.
        let begins_types = at == 0 || is_in_cast || [':', '&', '*', '!'].into_iter().any(follows);
        let is_of_path = matches!(token, TokenTree::Ident(_)) || is_punct(token, ':');
        is_in_cast = is_word(token, "as") || (is_in_cast && is_of_path);
        if is_punct(token, '<') && (depth > 0 || begins_types) {
            depth += 1;
        } else if is_punct(token, '>') && !follows('-') {
            depth = depth.saturating_sub(1);
        } else if is_punct(token, ',') && depth == 0 {
            return at;
        }
    }
    tokens.len()
}

/// Returns the position of the first `=>`.
fn find_arrow(tokens: &[TokenTree]) -> Option<usize> {
    tokens.windows(2).position(|pair| {
        matches!(&pair[0], TokenTree::Punct(sign) if *sign == '=' && sign.spacing() == Spacing::Joint)
            && is_punct(&pair[1], '>')
    })
}

/// Returns where the pattern begins that `tokens` end in: one token, or the call of a macro.
fn pattern_start(tokens: &[TokenTree]) -> usize {
    let [before @ .., TokenTree::Ident(_), bang, TokenTree::Group(call)] = tokens else {
        return tokens.len().saturating_sub(1);
    };
    if !is_punct(bang, '!') || call.delimiter() == Delimiter::None {
        return tokens.len() - 1;
    }
    let is_of_path =
        |token| is_punct(token, ':') || is_word(token, "std") || is_word(token, "core");
    before.iter().rposition(|token| !is_of_path(token)).map_or(0, |last| last + 1)
}

/// Returns the number of parameters of the expression `tokens`, if it is a closure.
pub fn closure_parameters(tokens: &[TokenTree]) -> Option<usize> {
    let tokens = flatten(stream(tokens));
    let bar = tokens.iter().position(|token| is_punct(token, '|'))?;
    if bar > 0 && !is_word(&tokens[0], "move") {
        return None;
    }
    let inside = &tokens[bar + 1..];
    let mut rest = &inside[..inside.iter().position(|token| is_punct(token, '|'))?];
    let mut count = 0;
    while !rest.is_empty() {
        count += 1;
        rest = find_outside_angles(rest, ',').map_or(&[], |comma| &rest[comma + 1..]);
    }
    Some(count)
}
