//! A search that has no rare byte to look for, and few matches. Its DFA runs on until a match,
//! several bytes to a step and with no branch that depends on the text.

use crate::runtime::common::class_by_suffix;
use crate::runtime::common::scan;
use crate::runtime::scan::table;

/// The bytes that are read as characters before ASCII is tried again.
const WIDE_BYTES: usize = 128;

/// An automaton that can take four symbols at once.
pub trait Leaps: table::Table {
    /// The class of a byte that is a symbol.
    fn byte_class(byte: u8) -> usize;

    /// The state after `classes`, or 0 if the automaton would accept or die on the way.
    fn leap(state: usize, classes: [usize; 4]) -> usize;
}

/// Runs from `state` at `at` until the automaton accepts or dies, and gives the state and the position.
/// `leaps` moves those on.
#[inline(always)]
pub fn until_event<T: table::Table>(
    leaps: impl Fn(usize, usize) -> (usize, usize),
    input: &[u8],
    mut at: usize,
    mut state: usize,
) -> (usize, usize) {
    loop {
        (state, at) = leaps(state, at);
        for _ in 0..8 {
            let symbol = T::read(input, at);
            match symbol.map(|scan::Symbol { class, width }| (T::next(state, class), width)) {
                Some((next @ 1.., width)) if T::accept(state, symbol) == 0 => {
                    (state, at) = (next, at + width)
                }
                _ => return (state, at),
            }
        }
    }
}

/// Leaps over blocks that have none of the bits `foreign`, and gives the state and the position.
#[inline(always)]
pub fn over_bytes<T: Leaps>(
    foreign: u32,
    input: &[u8],
    mut state: usize,
    mut at: usize,
) -> (usize, usize) {
    for block in input.get(at..).unwrap_or_default().chunks_exact(4) {
        let &[a, b, c, d] = block else { break };
        if u32::from_le_bytes([a, b, c, d]) & foreign != 0 {
            break;
        }
        match T::leap(
            state,
            [T::byte_class(a), T::byte_class(b), T::byte_class(c), T::byte_class(d)],
        ) {
            0 => break,
            next => (state, at) = (next, at + 4),
        }
    }
    (state, at)
}

/// Leaps over characters. `after_one` and `after_two` are as for `class_by_suffix`.
#[inline(always)]
pub fn over_characters<T: Leaps>(
    after_one: impl Fn(u8, u8) -> usize,
    after_two: impl Fn([u8; 3]) -> usize,
    input: &[u8],
    mut state: usize,
    mut at: usize,
) -> (usize, usize) {
    let has_no_long_lead = |word: u32| word & word << 1 & word << 2 & 0x8080_8080 == 0;
    loop {
        (state, at) = over_bytes::<T>(0x8080_8080, input, state, at);
        let rest = input.get(at..).unwrap_or_default();
        let read;
        (state, read) = match rest.first_chunk().map(|&block| u32::from_le_bytes(block)) {
            Some(word) if word & 0x8080_8080 == 0 => (state, 0),
            Some(word) if has_no_long_lead(word) => {
                let class = |[_, before, byte]: [u8; 3]| after_one(before, byte);
                by_suffix::<T>(class, has_no_long_lead, state, &rest[..rest.len().min(WIDE_BYTES)])
            }
            _ => match rest.first_chunk::<{ WIDE_BYTES + 2 }>() {
                Some(chunk) if class_by_suffix::thirds_continue(chunk) => {
                    by_suffix::<T>(&after_two, |_| true, state, chunk)
                }
                _ => (state, 0),
            },
        };
        at += read;
        if read + 2 < WIDE_BYTES {
            return (state, at);
        }
    }
}

/// Leaps over the blocks of `input` while each `fits`, and gives the state and the bytes of the whole
/// characters that it has read.
#[inline(always)]
fn by_suffix<T: Leaps>(
    class: impl Fn([u8; 3]) -> usize,
    fits: impl Fn(u32) -> bool,
    mut state: usize,
    input: &[u8],
) -> (usize, usize) {
    let (mut read, mut y, mut z) = (0, 0, 0);
    for block in input.chunks_exact(4) {
        let &[a, b, c, d] = block else { break };
        if !fits(u32::from_le_bytes([a, b, c, d])) {
            break;
        }
        match T::leap(
            state,
            [class([y, z, a]), class([z, a, b]), class([a, b, c]), class([b, c, d])],
        ) {
            0 => break,
            next => (state, read, y, z) = (next, read + 4, c, d),
        }
    }
    // The beginning of a character has changed nothing, and is read again with its end.
    (state, read - if y >= 0xE0 { 2 } else { usize::from(z >= 0xC0) })
}
