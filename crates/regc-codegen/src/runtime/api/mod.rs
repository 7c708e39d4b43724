//! Links the API files to a hand-written automaton for `a+`, as the emitter would.

use super::kernel::{lexer, scan, search, utf8};

mod accepts;
mod captures;
mod decode;
mod derive;
mod find;
mod tokens;

use automaton as chars;

mod automaton {
    pub type State = u8;
    pub const START: State = 0;
    pub const DEAD: State = 2;
    pub const SAMPLES: [u8; 2] = [0, b'a'];

    pub const fn class_of(byte: u8) -> u8 {
        (byte == b'a') as u8
    }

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

    pub fn shortcut(_: &[u8]) -> Option<bool> {
        None
    }

    pub fn run_if_ascii(state: State, input: &[u8]) -> Option<State> {
        input.is_ascii().then(|| run(state, input))
    }

    pub fn run_characters(state: State, input: &[u8]) -> State {
        run(state, input)
    }
}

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

struct Machine;

fn scan_groups(input: &[u8], at: usize, tags: &mut [usize]) -> scan::Scan {
    let end = at + input[at..].iter().take_while(|&&byte| byte == b'a').count();
    tags.copy_from_slice(&[end.saturating_sub(1), end]);
    scan::Scan { label: usize::from(end > at), end, stop: end, starved: end == input.len() }
}

impl scan::Symbols for Machine {
    fn is_utf8(&self) -> bool {
        false
    }

    fn byte_class(&self, byte: u8) -> usize {
        automaton::class_of(byte).into()
    }

    fn scalar_class(&self, _: u32) -> usize {
        0
    }

    fn context(&self, _: usize) -> usize {
        1
    }
}

impl search::Search for Machine {
    fn scan(&self, input: &[u8], at: usize) -> scan::Scan {
        scan_groups(input, at, &mut [0; 2])
    }
}

impl lexer::Rules for Machine {
    type Token = Token;

    fn scan(&self, input: &[u8], at: usize, _: u8, _: impl Fn() -> usize) -> scan::Scan {
        scan_groups(input, at, &mut [0; 2])
    }

    fn action(&self, label: usize) -> Option<lexer::Action<Token>> {
        (label != 0).then_some(lexer::Action { token: Some(Token), pop: false, push: None })
    }
}

#[test]
fn each_api_reports_what_its_automaton_finds() {
    assert!(accepts::accepts("aa") && !accepts::accepts_const(b"ab"));
    assert_eq!(find::find_iter("aaba").collect::<Vec<_>>(), [0..2, 3..4]);
    assert_eq!(captures::captures("baa").unwrap().by_name("last"), Some(2..3));
    let lexed: Vec<_> = tokens::tokens("aé").collect();
    assert_eq!(lexed, [(Ok(Token), 0..1), (Err(lexer::LexError::NoMatch), 1..3)]);
    assert_eq!(tokens::Stream::new().step("aa", false), tokens::Step::NeedMore(0));
    assert_eq!(tokens::line_column("a\néb", 4), (2, 2));
}
