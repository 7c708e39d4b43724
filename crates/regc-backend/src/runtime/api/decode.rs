//! Turns an automaton over characters, the module `chars`, into one over bytes.
//!
//! A `Matcher` is fed chunks that may end inside a character. So a state here is a state of `chars`
//! together with the bytes of an unfinished character, and `chars` takes its step when the last
//! byte of that arrives. For `é`, `C3` is only stored, and `A9` makes `chars` read U+00E9.
//!
//! Every state of `chars` dies on an invalid byte, so nothing needs to be decoded again after one.
use super::{ENDING_SAMPLES, chars, utf8};

/// A state of `chars`, and the beginning of a character that it has yet to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct State {
    inner: chars::State,
    /// The bytes of that character so far, and then zeros.
    pending: [u8; 4],
    /// The number of those bytes. It is 0 between characters.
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
    // The remainder changes no index, and spares the bounds check.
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

/// Whether no further input can lead to a final state. Inside a character, that is whether every
/// way to end the character leads to the dead state.
const fn is_dead(state: State) -> bool {
    if state.length == 0 {
        return chars::is_dead(state.inner);
    }
    let (pending, _) = state.pending.split_at(state.length as usize);
    let endings = utf8::endings(pending);
    if pending.len() + 1 == utf8::width(pending[0]) {
        dies_on_range(state.inner, *endings.start(), *endings.end())
    } else {
        dies_on_samples(state.inner, *endings.start(), *endings.end())
    }
}

/// Whether `state` dies on each of the characters `first..=last`, which are at most 64.
const fn dies_on_range(state: chars::State, first: u32, last: u32) -> bool {
    let mut scalar = first;
    while scalar <= last {
        if !dies_on(state, scalar) {
            return false;
        }
        scalar += 1;
    }
    true
}

/// Like `dies_on_range`, for the thousands of endings of a character that lacks several bytes. It
/// tries only `first` and the `ENDING_SAMPLES` in the range, which have all the classes in it.
const fn dies_on_samples(state: chars::State, first: u32, last: u32) -> bool {
    if first <= last && !dies_on(state, first) {
        return false;
    }
    let mut samples = ENDING_SAMPLES.as_slice();
    while let [sample, rest @ ..] = samples {
        if *sample > last {
            break;
        }
        if *sample > first && !dies_on(state, *sample) {
            return false;
        }
        samples = rest;
    }
    true
}

const fn dies_on(state: chars::State, scalar: u32) -> bool {
    chars::is_dead(chars::step_wide(state, scalar))
}

/// Runs from `state` over `input`. It finishes a pending character byte by byte, and gives the rest
/// to the loops of `chars`.
#[inline(always)]
fn run_whole_characters(mut state: State, mut input: &[u8]) -> State {
    // Most short inputs are ASCII. A longer one would waste too much if it had to be read again.
    const LONGEST_TRIED_AS_ASCII: usize = 64;
    while state.length > 0 {
        let [byte, rest @ ..] = input else { return state };
        state = step(state, *byte);
        input = rest;
    }
    let may_be_ascii =
        input.len() <= LONGEST_TRIED_AS_ASCII && input.first().is_some_and(u8::is_ascii);
    let after_ascii = if may_be_ascii { chars::run_if_ascii(state.inner, input) } else { None };
    match after_ascii {
        Some(inner) => between_characters(inner),
        None => run_characters(state.inner, input),
    }
}

/// Runs from `state` over `input`, which begins between characters but may end inside one.
#[inline(never)]
fn run_characters(state: chars::State, input: &[u8]) -> State {
    let (whole, unfinished) = input.split_at(utf8::finished_length(input));
    let inner = chars::run_characters(state, whole);
    unfinished.iter().fold(between_characters(inner), |state, &byte| step(state, byte))
}
