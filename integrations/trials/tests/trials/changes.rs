//! Every change that a callback can make to its lexer, with every type that it can return. This file
//! is compiled for logos and for regc, and its parent has the `use` that differs.

use std::fmt::Write;

use super::logos::{self, Filter, FilterResult, Lexer, Logos, Skip};

/// What the next callback does to its lexer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Change {
    #[default]
    Nothing,
    Bump,
    BumpToTheEnd,
    ReadOneToken,
    ReadAllTokens,
    MorphAndBack,
    Restart,
    ReplaceBy(&'static str),
    ReplaceByStarted(&'static str),
    ReplaceByPartial(&'static str),
    SwapAndBack(&'static str),
}

/// Shorter and longer than the text, and one in which a comment that the text leaves open is closed.
const OTHER_TEXTS: [&str; 5] =
    ["", "12 34", "é 1 if x", "ifs if 123456789 987654321 ? ab", CLOSED_COMMENT];
const CLOSED_COMMENT: &str = concat!(
    "/* /* /* ",
    "                                                                                          ",
    "                                                                                          ",
    "                                                                                          ",
    "*/ 1"
);

pub fn all_changes() -> Vec<Change> {
    use Change::*;
    let mut all =
        vec![Nothing, Bump, BumpToTheEnd, ReadOneToken, ReadAllTokens, MorphAndBack, Restart];
    for with_text in [ReplaceBy, ReplaceByStarted, ReplaceByPartial, SwapAndBack] {
        all.extend(OTHER_TEXTS.map(with_text));
    }
    all
}

/// Makes the change that the extras hold, once, and gives `value`.
fn change<T>(lex: &mut Lexer<'_, Token>, value: T) -> T {
    match std::mem::take(&mut lex.extras) {
        Change::Nothing => {}
        Change::Bump => lex.bump(lex.remainder().chars().next().map_or(0, char::len_utf8)),
        Change::BumpToTheEnd => lex.bump(lex.remainder().len()),
        Change::ReadOneToken => _ = lex.next(),
        Change::ReadAllTokens => lex.by_ref().for_each(drop),
        Change::MorphAndBack => {
            let mut other = lex.clone().morph::<Character>();
            other.next();
            *lex = other.morph();
        }
        Change::Restart => *lex = Token::lexer(lex.source()),
        Change::ReplaceBy(text) => *lex = Token::lexer(text),
        Change::ReplaceByStarted(text) => {
            *lex = Token::lexer(text);
            lex.nth(1);
        }
        Change::ReplaceByPartial(text) => *lex = Lexer::new_partial(text),
        Change::SwapAndBack(text) => {
            let own = std::mem::replace(lex, Token::lexer(text));
            lex.next();
            *lex = own;
        }
    }
    value
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Mistake(u8);

#[derive(Logos, Clone, Debug)]
#[logos(extras = Change, error = Mistake)]
enum Character {
    #[regex("(?s).")]
    Any,
}

/// The callbacks of [`TRIGGERS`] have a letter each, and `?` is for that of errors.
#[derive(Logos, Clone, Debug)]
#[logos(extras = Change, skip " +")]
#[logos(error(Mistake, |lex| change(lex, Mistake(1))))]
#[logos(skip("A", |lex| change(lex, ())))]
#[logos(skip("B", |lex| change(lex, Skip)))]
#[logos(skip("C", |lex| change(lex, Ok::<(), Mistake>(()))))]
#[logos(skip("D", |lex| change(lex, Err::<(), _>(Mistake(2)))))]
#[logos(skip("E", |lex| change(lex, Ok::<_, Mistake>(Skip))))]
#[logos(skip("F", |lex| change(lex, Err::<Skip, _>(Mistake(2)))))]
enum Token {
    #[token("G", |lex| change(lex, ()))]
    #[token("H", |lex| change(lex, true))]
    #[token("I", |lex| change(lex, false))]
    #[token("J", |lex| change(lex, Skip))]
    #[token("K", |lex| change(lex, Ok::<_, Mistake>(Skip)))]
    #[token("L", |lex| change(lex, Err::<Skip, _>(Mistake(2))))]
    #[token("M", |lex| change(lex, Token::If))]
    #[token("N", |lex| change(lex, Ok::<_, Mistake>(Token::If)))]
    #[token("O", |lex| change(lex, Err::<Token, _>(Mistake(2))))]
    #[token("P", |lex| change(lex, Filter::Emit(Token::If)))]
    #[token("Q", |lex| change(lex, Filter::<Token>::Skip))]
    #[token("R", |lex| change(lex, FilterResult::<_, Mistake>::Emit(Token::If)))]
    #[token("S", |lex| change(lex, FilterResult::<Token, Mistake>::Skip))]
    #[token("T", |lex| change(lex, FilterResult::<Token, _>::Error(Mistake(2))))]
    #[token("U", |lex| change(lex, logos::skip)(lex))]
    Unit,
    #[token("V", |lex| change(lex, 7))]
    #[token("W", |lex| change(lex, Some(7)))]
    #[token("X", |lex| change(lex, None::<u8>))]
    #[token("Y", |lex| change(lex, Ok::<u8, Mistake>(7)))]
    #[token("Z", |lex| change(lex, Err::<u8, _>(Mistake(2))))]
    #[token("Ä", |lex| change(lex, Filter::Emit(7)))]
    #[token("Ö", |lex| change(lex, Filter::<u8>::Skip))]
    #[token("Ü", |lex| change(lex, FilterResult::<u8, Mistake>::Emit(7)))]
    #[token("Å", |lex| change(lex, FilterResult::<u8, Mistake>::Skip))]
    #[token("Ø", |lex| change(lex, FilterResult::<u8, _>::Error(Mistake(2))))]
    Field(#[allow(dead_code)] u8),
    #[token("if")]
    If,
    #[regex("[a-z]+")]
    Word,
    #[regex("[0-9]+")]
    Number,
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
    #[regex("[/*]")]
    Sign,
}

pub const TRIGGERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÜÅØ?";

/// All that can be seen of a lexer in which the callback of `trigger` makes this `change`.
pub fn transcript(trigger: char, change: Change) -> String {
    // The lexer has marked the runs ahead, and learned that the comment is never closed.
    let text = format!("/* ab {trigger}é cd /* 5 {}{trigger} if", " ".repeat(300));
    let mut lexer = Token::lexer_with_extras(&text, change);
    let mut lines = String::new();
    loop {
        let token = lexer.next();
        let seen = (lexer.span(), lexer.slice(), lexer.remainder().len(), lexer.extras);
        writeln!(lines, "{token:?} {seen:?}").unwrap();
        if token.is_none() {
            return lines;
        }
    }
}
