//! A calculator whose tokens come from `regc::logos` and whose parser is chumsky's.

use chumsky::input::{Stream, ValueInput};
use chumsky::prelude::*;
use regc::logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"\s+")]
enum Token {
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Number(u32),
    #[token("+")]
    Plus,
    #[token("*")]
    Times,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    /// What the parser sees of an error.
    Stray,
}

fn parser<'a, I: ValueInput<'a, Token = Token, Span = SimpleSpan>>()
-> impl Parser<'a, I, f64, extra::Err<Rich<'a, Token>>> {
    recursive(|sum| {
        let number = select! { Token::Number(value) => f64::from(value) };
        let factor = number.or(sum.delimited_by(just(Token::Open), just(Token::Close)));
        let product =
            factor.clone().foldl(just(Token::Times).ignore_then(factor).repeated(), |a, b| a * b);
        product.clone().foldl(just(Token::Plus).ignore_then(product).repeated(), |a, b| a + b)
    })
}

/// The value of `text`, or the offset of its first mistake.
fn evaluate(text: &str) -> Result<f64, usize> {
    let tokens = Token::lexer(text)
        .spanned()
        .map(|(token, span)| (token.unwrap_or(Token::Stray), span.into()));
    let input = Stream::from_iter(tokens).map((text.len()..text.len()).into(), |pair: (_, _)| pair);
    parser().parse(input).into_result().map_err(|errors| errors[0].span().start)
}

fn main() {
    for text in std::env::args().skip(1) {
        match evaluate(&text) {
            Ok(value) => println!("{value}"),
            Err(offset) => println!("there is a mistake at byte {offset}"),
        }
    }
}

#[test]
fn sums_are_parsed_and_mistakes_have_their_place() {
    assert_eq!([evaluate("2 * (3 + 4) + 1"), evaluate("2 + ? 3")], [Ok(15.0), Err(4)]);
}
