//! `BufferedStream` and `read_tokens`. The random lexers of `lexers.rs` run through the first too, and
//! `linear.rs` counts its reads.

use regc_codegen::{Api, Builder, Rule, Rules};

use crate::lexers::fixture;
use crate::support::emitted::build_and_run;
use crate::support::regc;

const READS: &str = r#"
use std::io::{self, ErrorKind, Read};

use emitted::{rust, template, words};

/// Gives each outcome in turn, and fails the test if it is asked for more.
struct Script(Vec<io::Result<&'static str>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.remove(0)?.as_bytes().read(buffer)
    }
}

fn a_reader_gives_the_tokens_of_its_text() {
    let long = "é".repeat(40_000);
    let text = format!("fn a() {{ /* /* {long} */ */ \"{long}\" }}\n").repeat(3) + &"x 1.5 // é\n".repeat(9_000) + "/* ";
    let mut whole = rust::tokens(&text);
    let mut read = rust::read_tokens(text.as_bytes());
    while let Some((token, span)) = whole.next() {
        assert_eq!(read.next().unwrap().unwrap(), (token, span.start as u64..span.end as u64));
        assert_eq!((read.slice(), read.line_column()), (whole.slice(), whole.line_column(span.start)));
    }
    assert!(read.next().is_none() && read.next().is_none());
}

fn a_reader_is_asked_only_for_what_is_needed_and_again_after_an_error() {
    let script = vec![Ok("ab"), Err(ErrorKind::Interrupted.into()), Ok("c"), Err(ErrorKind::WouldBlock.into()), Ok("d;")];
    let mut read = words::read_tokens(Script(script));
    assert_eq!(read.next().unwrap().unwrap_err().kind(), ErrorKind::WouldBlock);
    assert_eq!(read.next().unwrap().unwrap(), (Ok(words::Token::Word), 0..4));
    assert_eq!(read.next().unwrap().unwrap(), (Ok(words::Token::End), 4..5));
}

fn a_parser_can_change_the_mode_of_an_unfinished_token() {
    use template::{BufferedStep, BufferedStream, LexError, Mode, Token};
    let mut stream = BufferedStream::new([0; 16]);
    assert_eq!((stream.feed("`a\""), stream.step()), (3, BufferedStep::NeedMore));
    stream.push_mode(Mode::String).unwrap();
    assert_eq!(stream.step(), BufferedStep::Token(Ok(Token::Text), 0..2));

    let mut read = template::read_tokens(&b"a b"[..]);
    read.set_mode(Mode::String);
    assert_eq!(read.next().unwrap().unwrap(), (Ok(Token::Text), 0..3));
    assert_eq!((read.pop_mode(), read.push_mode(Mode::Main), read.mode()), (Err(LexError::ModeUnderflow), Ok(()), Mode::Main));
}

fn a_borrowed_buffer_says_when_it_is_full() {
    use words::{BufferedStep, BufferedStream, Token};
    let mut memory = [b'?'; 14];
    let (small, rest) = memory.split_at_mut(4);
    let (too_small, large) = rest.split_at_mut(2);
    let mut stream = BufferedStream::new(small);
    assert_eq!((stream.feed(";abcde"), stream.feed("de")), (4, 0));
    assert_eq!([stream.step(), stream.step()], [BufferedStep::Token(Ok(Token::End), 0..1), BufferedStep::NeedMore]);
    assert_eq!((stream.feed("de"), stream.step()), (1, BufferedStep::Full));
    assert!(stream.replace_buffer(too_small).is_err() && stream.replace_buffer(large).is_ok());
    assert_eq!((stream.feed("e"), stream.step()), (1, BufferedStep::NeedMore));
    stream.finish();
    assert_eq!((stream.feed("f"), stream.step()), (0, BufferedStep::Token(Ok(Token::Word), 1..6)));
    assert_eq!(stream.slice(), b"abcde");
    assert_eq!(stream.step(), BufferedStep::End);
}

fn main() {
    a_reader_gives_the_tokens_of_its_text();
    a_reader_is_asked_only_for_what_is_needed_and_again_after_an_error();
    a_parser_can_change_the_mode_of_an_unfinished_token();
    a_borrowed_buffer_says_when_it_is_full();
}
"#;

#[test]
fn chunks_and_readers_can_be_lexed() {
    let words = Rules::new().rule(Rule::pattern("Word", "[a-z]+")).rule(Rule::literal("End", ";"));
    let modules = Builder::modules([
        ("rust", fixture("rust-like.toml")),
        ("template", fixture("template.toml")),
        ("words", Builder::lexer(words)),
    ]);
    build_and_run(&modules.api([Api::Reader]).generate().unwrap(), READS, false, b"").ok();
}

#[test]
fn only_a_reader_needs_std_and_only_a_lexer_has_one() {
    let links_std = |api| fixture("json.toml").api([api]).generate().unwrap().contains("std::");
    assert_eq!([Api::Buffered, Api::Reader].map(links_std), [false, true]);
    assert!(regc(["compile", "--api=reader", "a"]).refused().contains("are for lexers"));
    let mixed = fixture("json.toml").api([Api::Reader, Api::Find]).generate().unwrap_err();
    assert!(mixed.to_string().contains("only `buffered` or `reader`"));
}
