//! Every attribute of the derive and every method of its lexer. This file is compiled for logos and
//! for regc, and its parent has the `use` that differs.

use std::fmt::{Debug, Write};

use super::logos::{self, Filter, FilterResult, Lexer, Logos, Skip, Source};

#[derive(Clone, Debug, Default, PartialEq)]
enum Mistake {
    #[default]
    Unknown,
    Stray(usize),
    Number(String),
    Refused(&'static str),
}

impl From<std::num::ParseIntError> for Mistake {
    fn from(error: std::num::ParseIntError) -> Self {
        Self::Number(error.to_string())
    }
}

impl From<&'static str> for Mistake {
    fn from(why: &'static str) -> Self {
        Self::Refused(why)
    }
}

fn is_long<'s, T: Logos<'s>>(lex: &Lexer<'s, T>) -> bool {
    lex.span().len() > 1
}

fn new_line<'s>(lex: &mut Lexer<'s, Token<'s>>) {
    lex.extras += 1;
}

fn raw<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
    let (text, _) = lex.remainder().split_once('`')?;
    lex.bump(text.len() + 1);
    Some(text)
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(extras = u32, error(Mistake, |lex| Mistake::Stray(lex.span().len())))]
#[logos(skip " +", skip("\n", new_line))]
#[logos(skip("\t", callback = |_| Skip, priority = 9))]
#[logos(skip("~+", |lex| if is_long(lex) { Err("tildes") } else { Ok(()) }))]
#[logos(subpattern digit = "[0-9]", subpattern number = "(?&digit)+")]
enum Token<'a> {
    #[token("let")]
    #[token("var")]
    Let,
    #[token("if")]
    If,
    #[token("in", |_| Token::If)]
    In,
    #[token("else", ignore(case))]
    Else,
    #[regex("[a-z]+")]
    Name(&'a str),
    #[regex("(?&number)", |lex| lex.slice().parse())]
    Byte(u8),
    #[regex(r"(?&number)\.(?&number)", callback = |lex| lex.slice().parse().ok(), priority = 20)]
    Float(f64),
    #[token("`", raw)]
    Raw(&'a str),
    #[regex("A+", |lex| lex.span().len())]
    Count(usize),
    #[regex("B+", |lex| is_long(lex))]
    Long,
    #[regex("C+", |lex| if is_long(lex) { Filter::Emit(lex.extras) } else { Filter::Skip })]
    Line(u32),
    #[regex("D+", |lex| match lex.span().len() { 1 => FilterResult::Emit(()), 2 => FilterResult::Skip, _ => FilterResult::Error("many") })]
    #[regex("F+", |lex| if is_long(lex) { Err("long") } else { Ok(Skip) })]
    #[regex("G+", |lex| if is_long(lex) { Err("long") } else { Ok(Token::Let) })]
    #[regex("H+", |lex| if is_long(lex) { Filter::Skip } else { Filter::Emit(Token::Count(0)) })]
    #[regex("I+", |lex| if is_long(lex) { FilterResult::Error("long") } else { FilterResult::Emit(Token::Long) })]
    #[regex("#[^\n]*", logos::skip, allow_greedy = true)]
    #[token("\"", |lex| lex.extras += 100)]
    Other,
    #[allow(dead_code)]
    Eof,
}

#[derive(Logos, Debug)]
#[logos(extras = u64, error = Mistake)]
enum Inside {
    #[regex("[^\"]+")]
    Text,
    #[token("\"")]
    End,
}

#[derive(Logos, Debug)]
#[logos(utf8 = false, type Bytes = &[u8])]
#[logos(subpattern high = b"[\x80-\xFF]")]
#[repr(u8)]
enum Binary<Bytes> {
    #[token(b"\xCA\xFE")]
    Magic = 1 << 3,
    #[regex(b"(?&high)+\0")]
    Run(Bytes),
    #[regex("é+")]
    #[token(b"q", ignore(case))]
    Letter,
}

#[derive(Logos, Debug, PartialEq)]
#[logos(lifetime = 'input, extras = &'names [&'names str], error = Option<&'input str>)]
enum Interned<'names: 'input, 'input> {
    #[regex("[0-9]", |lex| lex.extras.get(usize::from(lex.slice().as_bytes()[0] - b'0')).copied().ok_or(Some(lex.slice())))]
    Known(&'names str),
    #[regex("[a-z]+")]
    Word(&'input str),
}

#[derive(Logos, Debug)]
#[logos(lifetime = none, type T = &'static str)]
enum Owned<T> {
    #[token("a", |_| "static")]
    Constant(T),
}

fn all<'s, T: Logos<'s> + Debug>(lexer: Lexer<'s, T>) -> String {
    format!("{:?}", lexer.spanned().collect::<Vec<_>>())
}

pub fn transcript(text: &str) -> String {
    let mut lexer = Token::lexer(text);
    let mut lines = String::new();
    while let Some(token) = lexer.next() {
        let ahead = lexer.clone().next();
        let rest = (lexer.slice(), lexer.remainder(), lexer.extras);
        writeln!(lines, "{token:?} {:?} {rest:?} {ahead:?}", lexer.span()).unwrap();
        if lexer.slice() == "\"" {
            let mut inside = lexer.morph::<Inside>();
            lines += &format!("{:?} {inside:?}", inside.next());
            lexer = inside.morph_map_extras(|extras| extras as u32 + 1);
        }
    }
    let mut partial = Lexer::<Token>::partial_with_extras(text, 7).spanned();
    lines += &format!("{:?} {:?} {:?}", partial.by_ref().last(), partial.span(), partial.source());
    lines += &all(lexer.clone().morph_default_extras::<Inside>());
    lines += &all(Token::lexer_with_extras(text, 3).morph_with_extras::<Inside>(4));
    lines += &all(Binary::lexer(&[text.as_bytes(), b"\xCA\xFE\xCA\xFE\0\xC3\xA9\xC3Q"].concat()));
    lines += &all(Interned::lexer_with_extras(text, &["zero", "one"]));
    lines += &all(Owned::lexer(text));
    let owned = String::from(text);
    lines
        + &format!(
            "{:?}",
            (
                owned.read::<&[u8; 2]>(1),
                Source::slice(text, 1..3),
                text.is_boundary(2),
                text.find_boundary(text.len() / 2)
            )
        )
}
