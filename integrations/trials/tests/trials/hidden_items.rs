//! The hidden and deprecated items of logos, and the odd forms that its attributes may have. This
//! file is compiled for logos and for regc, and its parent has the `use` that differs.

use std::ops::Range;

use super::logos::internal::{CallbackResult, CallbackRetVal, SkipResult, SkipRetVal};
use super::logos::source::Chunk;
use super::logos::{self, Lexer, Logos, Source};

/// A type of the crate's own that callbacks return: the length of their match.
struct Length(usize);

impl<'s> CallbackRetVal<'s, u8, Token> for Length {
    fn construct<C: Fn(u8) -> Token>(self, make: C) -> CallbackResult<'s, Token> {
        match self.0 {
            1 => CallbackResult::Emit(make(1)),
            2 => CallbackResult::Skip,
            3 => CallbackResult::Error(3),
            _ => CallbackResult::DefaultError,
        }
    }
}

impl<'s> SkipRetVal<'s, Token> for Length {
    fn construct(self) -> SkipResult<'s, Token> {
        if self.0 == 1 { SkipResult::Skip } else { SkipResult::Error(self.0) }
    }
}

#[derive(Logos, Debug)]
#[logos(crate = nowhere, crate = logos)]
#[logos(skip(" ") skip("_+", |lex| Length(lex.span().len())) error(usize) extras = ())]
pub enum Token {
    #[token("if", ignore(case) priority = 9)]
    #[token("in", ignore(case, case,))]
    Keyword,
    #[regex("[a-z]+")]
    Word,
    #[regex("!+", |lex| Length(lex.span().len()))]
    Own(#[allow(dead_code)] u8),
    // A callback sees `LexerInternal` with no import.
    #[regex(r"[0-9]+\.\.", |lex| lex.end(lex.span().end - 2))]
    #[regex("é+=", |lex| lex.end_to_boundary(lex.offset() + 1))]
    #[regex(r"#/\*[^!]*!", |lex| lex.end(lex.offset() + 1))]
    Shortened,
    #[token("~", |lex| lex.trivia())]
    Emptied,
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
    #[regex("[./*]")]
    Sign,
}

/// A source of the crate's own.
struct Buffer(Vec<u8>);

impl Source for Buffer {
    type Slice<'a> = &'a [u8];

    fn len(&self) -> usize {
        self.0.len()
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        let bytes = self.0.get(offset..offset + C::SIZE)?;
        // SAFETY: `bytes` has the size of the chunk, and is borrowed for `'a`.
        Some(unsafe { C::from_ptr(bytes.as_ptr()) })
    }

    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.0.get(range)
    }

    unsafe fn slice_unchecked(&self, range: Range<usize>) -> &[u8] {
        &self.0[range]
    }

    fn is_boundary(&self, index: usize) -> bool {
        index <= self.0.len()
    }
}

#[allow(deprecated)]
pub fn transcript(text: &str) -> String {
    use logos::internal::LexerInternal;

    let mut lines = String::new();
    for mut lexer in [Token::lexer(text), Lexer::new_partial(text)] {
        while let Some(token) = lexer.next() {
            let ahead = lexer.read::<&[u8; 2]>(lexer.offset());
            lines += &format!("{token:?} {:?} {ahead:?} {}\n", lexer.range(), lexer.is_prefix());
        }
    }
    let buffer = Buffer(text.into());
    lines + &format!("{:?} {:?}", buffer.read::<u8>(0), buffer.read::<&[u8; 3]>(1))
}

#[derive(Logos)]
#[logos(crate = logos, skip("rem", ignore(case)))]
enum Remarks {}

/// Whether a `skip` rule with `ignore(case)` takes all of `text`.
pub fn skips(text: &str) -> bool {
    Remarks::lexer(text).next().is_none()
}
