//! Turns an automaton over characters into one over bytes.
use super::{ENDING_SAMPLES, chars, utf8};

/// A state of `chars`, and the beginning of a character that it has yet to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct State {
    inner: chars::State,
    pending: [u8; 4],
    length: u8,
}

const START: State = between_characters(chars::START);

const fn between_characters(inner: chars::State) -> State {
    State { inner, pending: [0; 4], length: 0 }
}

const fn step(mut state: State, byte: u8) -> State {
    if state.length == 0 && byte < 0x80 {
        return between_characters(chars::step(state.inner, byte));
    }
    if chars::is_dead(state.inner) || (state.length > 0 && !utf8::is_continuation(byte)) {
        return between_characters(chars::DEAD);
    }
    state.pending[state.length as usize % 4] = byte;
    state.length += 1;
    if (state.length as usize) < utf8::width(state.pending[0]) {
        return state;
    }
    between_characters(chars::step_wide(state.inner, utf8::decode(&state.pending).scalar))
}

const fn is_final(state: State) -> bool {
    state.length == 0 && chars::is_final(state.inner)
}

/// Inside a character, that is whether each of its endings leads to the dead state.
const fn is_dead(state: State) -> bool {
    if state.length == 0 {
        return chars::is_dead(state.inner);
    }
    let endings = utf8::endings(state.pending.split_at(state.length as usize).0);
    let mut scalar = *endings.start();
    let mut samples = ENDING_SAMPLES.as_slice();
    while scalar <= *endings.end() {
        if !chars::is_dead(chars::step_wide(state.inner, scalar)) {
            return false;
        }
        if state.length as usize + 1 == utf8::width(state.pending[0]) {
            scalar += 1;
            continue;
        }
        // With more than one byte missing, one ending of each class is enough.
        let tried = scalar;
        while scalar <= tried {
            let [next, rest @ ..] = samples else { return true };
            scalar = *next;
            samples = rest;
        }
    }
    true
}

#[inline(always)]
fn run_whole_characters(mut state: State, mut input: &[u8]) -> State {
    while state.length > 0 {
        let [byte, rest @ ..] = input else { return state };
        (state, input) = (step(state, *byte), rest);
    }
    // Most short inputs are ASCII.
    let may_be_ascii = input.len() <= 64 && input.first().is_some_and(u8::is_ascii);
    match if may_be_ascii { chars::run_if_ascii(state.inner, input) } else { None } {
        Some(inner) => between_characters(inner),
        None => run_characters(state.inner, input),
    }
}

#[inline(never)]
fn run_characters(state: chars::State, input: &[u8]) -> State {
    let (whole, unfinished) = utf8::split_unfinished(input);
    let inner = chars::run_characters(state, whole);
    unfinished.iter().fold(between_characters(inner), |state, &byte| step(state, byte))
}
