//! The files of the generated API, built here only for tests.
//!
//! Each file uses names that the emitter declares for a pattern or a lexer. This module declares
//! them by hand for the pattern `a+`, so that rustc and clippy check the files as they stand.

use core::ops::Range;

use crate::runtime::common::scan;
use crate::runtime::common::utf8;
use crate::runtime::lexer::{lexing, nesting, positions, runs, text};

mod accepts;
mod buffered;
mod captures;
mod decode;
mod find;
mod reader;
mod stream;
mod tokens;

use automaton as chars;

mod automaton {
    pub type State = u8;
    pub const START: State = 0;
    pub const DEAD: State = 2;

    pub const fn step(state: State, byte: u8) -> State {
        if state != DEAD && byte == b'a' { 1 } else { DEAD }
    }

    pub const fn step_wide(_: State, _: u32) -> State {
        DEAD
    }

    pub const fn is_final(state: State) -> bool {
        state == 1
    }

    pub const fn is_dead(state: State) -> bool {
        state == DEAD
    }

    pub fn run(state: State, input: &[u8]) -> State {
        input.iter().fold(state, |state, &byte| step(state, byte))
    }

    pub fn decide(input: &[u8]) -> bool {
        is_final(run(START, input))
    }

    pub fn run_if_ascii(state: State, input: &[u8]) -> Option<State> {
        input.is_ascii().then(|| run(state, input))
    }

    pub fn run_characters(state: State, input: &[u8]) -> State {
        run(state, input)
    }
}

const ENDING_SAMPLES: [u32; 0] = [];
const GROUPS: usize = 2;
const GROUP_NAMES: [(&str, usize); 1] = [("last", 1)];
const IS_TEXT: bool = true;
const MODE_DEPTH: usize = 1;
const MODES: [Mode; 1] = [Mode::Main];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Main,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token;

struct LexerRules;

#[derive(Clone, Debug)]
struct Cursor(usize);

fn cursor(_: &[u8], at: usize) -> Cursor {
    Cursor(at)
}

fn earliest(cursor: Cursor) -> Cursor {
    cursor
}

fn run_end(input: &[u8], at: usize) -> usize {
    at + input[at..].iter().take_while(|&&byte| byte == b'a').count()
}

fn next_match(input: &[u8], cursor: &mut Cursor) -> Option<Range<usize>> {
    let start = (cursor.0..input.len()).find(|&at| input[at] == b'a')?;
    cursor.0 = run_end(input, start);
    Some(start..cursor.0)
}

fn next_groups(input: &[u8], cursor: &mut Cursor) -> Option<[[usize; 2]; GROUPS]> {
    next_match(input, cursor).map(|span| [[span.start, span.end], [span.end - 1, span.end]])
}

type Memory = [u64; 0];
const NO_MEMORY: Memory = [];
type Window = runs::Window;
const NO_WINDOW: Window = runs::NO_WINDOW;

fn start_state(_: lexing::Source<'_>, _: usize, _: u8) -> usize {
    1
}

fn state_at_end(input: &[u8], at: usize, state: usize) -> Option<usize> {
    (run_end(input, at) == input.len()).then_some(state)
}

fn delimiters(_: usize) -> Option<nesting::Delimiters<'static>> {
    None
}

fn context_at(_: &Memory, source: lexing::Source<'_>, _: usize) -> usize {
    source.context
}

impl lexing::Rules for LexerRules {
    type Token = Token;
    type Memory = Memory;
    type Window = Window;

    fn shortcut(
        &self,
        window: &mut Window,
        input: &[u8],
        at: usize,
        _: u8,
    ) -> Option<lexing::Match> {
        let members =
            |block: &[u8; 64]| [crate::runtime::scan::skip::members(&[(b'a', b'a')], block), 0];
        let extender_bit = if input[at] == b'a' { 0 } else { runs::NO_RUN };
        let end = runs::token_end(window, members, extender_bit, &[0; 256], input, at)?;
        Some(lexing::Match { label: 1, end })
    }

    fn scan(&self, _: &mut Memory, source: lexing::Source<'_>, at: usize, _: u8) -> scan::Scan {
        let end = run_end(source.input, at);
        scan::Scan {
            label: usize::from(end > at),
            end,
            stop: end + usize::from(end == source.input.len()),
        }
    }

    fn action(&self, label: usize) -> Option<lexing::Action<Token>> {
        (label != 0)
            .then_some(lexing::Action { token: Some(Token), mode_change: lexing::ModeChange::Stay })
    }

    fn token_end(&self, _: usize, _: lexing::Source<'_>, end: usize) -> Option<usize> {
        Some(end)
    }

    fn keyword(&self, _: usize, _: &[u8], _: Range<usize>, token: Token) -> Token {
        token
    }
}

#[test]
fn each_api_reports_what_its_automaton_finds() {
    assert!(accepts::accepts("aa") && !accepts::accepts_const(b"ab"));
    assert_eq!(find::find_iter("aaba").collect::<Vec<_>>(), [0..2, 3..4]);
    assert_eq!(captures::captures("baa").unwrap().by_name("last"), Some(2..3));
    let lexed: Vec<_> = tokens::tokens("aé").collect();
    assert_eq!(lexed, [(Ok(Token), 0..1), (Err(lexing::LexError::NoMatch), 1..3)]);
    assert_eq!(stream::Stream::new().step("aa", false), stream::Step::NeedMore(0));
    let read: Vec<_> = reader::read_tokens(&b"aa"[..]).map(Result::unwrap).collect();
    assert_eq!(read, [(Ok(Token), 0..2)]);
    assert_eq!(tokens::line_column("a\néb", 4), (2, 2));
}
