#![deny(warnings)]

use regc::logos::Logos;

#[derive(Logos)]
enum Patterns {
    #[regex("[0-9")]
    Unclosed,
    #[regex("a*")]
    Empty,
    #[token(b"\xFF")]
    Raw,
}

#[derive(Logos)]
enum Tie {
    #[regex("[a-z]+")]
    Name,
    #[regex("[a-f0-9]+")]
    Hex,
}

#[derive(Logos)]
enum Hidden {
    #[regex("[a-z]+", priority = 9)]
    Name,
    #[token("if")]
    If,
    #[token("else")]
    #[allow(deprecated)]
    Else,
}

#[derive(Logos)]
#[logos(extras = u8, extras = u16, source = [u8], colour = "red")]
enum Attributes {
    #[token(1)]
    Number,
    #[token("a", priority = high)]
    #[token("b", ignore(ascii_case))]
    #[token("c", weight = 1)]
    Options,
    #[token("d")]
    Pair(u8, u8),
    #[error]
    Error,
    #[regex("(?&digit)+")]
    Unknown,
}

#[derive(Logos)]
enum Lifetimes<'a, 'b> {
    Both(&'a str, &'b str),
}

#[derive(Logos)]
enum Parameter<T> {
    Any(T),
}

#[derive(Logos)]
struct NoEnum;

#[derive(Logos)]
enum Misleading {
    #[regex("<.*?>")]
    Lazy,
    #[regex("^#.*")]
    FirstLine,
}

fn main() {}
