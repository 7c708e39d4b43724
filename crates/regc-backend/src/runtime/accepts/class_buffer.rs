//! Runs a large automaton on characters, by writing their classes to a buffer first.
//!
//! # Problem
//!
//! A large table is quick only if several parts of the input run at once (see the module
//! `speculative`). That needs thousands of symbols of one width in a row, and a single `é` in an
//! English text would cut them short.
//!
//! # Idea
//!
//! Read each *chunk* of the input twice. The first pass writes one byte for each character, its
//! class, by the quickest loop for each stretch (see the module `by_width`). It does not depend on
//! the state, so its steps overlap. The second pass runs the automaton over the buffer.
//!
//! A chunk that is all ASCII needs no buffer, and a short one does not repay it.
//!
//! # Example
//!
//! With the classes 0 for a letter and 1 for a space:
//!
//! ```text
//! input    61   C3 A9   20   E4 B8 AD
//! buffer   0    0       1    0
//! ```
//!
//! # Invariants
//!
//! - A chunk does not end inside a valid character, and is shorter than the buffer.
//! - Every class fits a byte.
//! - Every state dies on an invalid byte, so the first pass may reject a chunk that has one.

use crate::runtime::accepts::by_width;
use crate::runtime::common::{class_by_suffix, utf8};

/// The bytes of the first chunk. It is short, so that an early rejection is quick.
const FIRST_CHUNK: usize = 2_048;
/// The fewest bytes that repay the buffer.
const SHORTEST_BUFFERED: usize = 4_096;
/// The classes that the buffer holds.
const CAPACITY: usize = 16 * 1_024;
/// The bytes of a later chunk, before it is extended to the end of a character.
const CHUNK: usize = CAPACITY - 4;

/// An automaton on characters.
pub trait Characters {
    /// The dead state.
    const DEAD: usize;
    /// The class that `after_one` and `after_two` give a byte that does not end its character.
    const IDLE: usize;

    /// Returns the class of an ASCII byte.
    fn byte_class(byte: u8) -> usize;

    /// Returns the class at `byte` after `before`, as the module `class_by_suffix` describes.
    fn after_one(before: u8, byte: u8) -> usize;

    /// Returns the class at the last of `bytes`, which may be a character of three.
    fn after_two(bytes: [u8; 3]) -> usize;

    /// Returns the class of a character beyond ASCII.
    fn scalar_class(scalar: u32) -> usize;

    /// Returns the state after a symbol of `class`.
    fn step(state: usize, class: usize) -> usize;

    /// Runs from `state` over ASCII.
    fn run_ascii(state: usize, input: &[u8]) -> usize;

    /// Runs from `state` over the symbols that have `classes`.
    fn run_classes(state: usize, classes: &[u8]) -> usize;
}

/// Runs from `state` over `input`, and returns the state after it.
#[inline(always)]
pub fn run<A: Characters>(mut state: usize, mut input: &[u8]) -> usize {
    let mut limit = FIRST_CHUNK;
    while !input.is_empty() && state != A::DEAD {
        let (chunk, rest) = input.split_at(utf8::align(input, limit.min(input.len())));
        state = if chunk.is_ascii() {
            A::run_ascii(state, chunk)
        } else if chunk.len() < SHORTEST_BUFFERED {
            run_directly::<A>(state, chunk)
        } else {
            run_buffered::<A>(state, chunk)
        };
        input = rest;
        limit = CHUNK;
    }
    state
}

fn run_directly<A: Characters>(state: usize, chunk: &[u8]) -> usize {
    let run_stretch = |widest, state, stretch: &[u8]| match widest {
        by_width::Widest::One => A::run_ascii(state, stretch),
        _ => by_width::fold(A::byte_class, A::scalar_class, A::step, state, stretch),
    };
    by_width::run(run_stretch, A::DEAD, state, chunk)
}

/// It is not inlined, so that other inputs do not pay for the buffer on the stack.
#[inline(never)]
fn run_buffered<A: Characters>(state: usize, chunk: &[u8]) -> usize {
    let mut classes = [0; CAPACITY];
    // The "state" of this pass is the number of classes written, and `None` is its dead state.
    let write_stretch = |widest, count: Option<usize>, stretch: &[u8]| {
        write_classes::<A>(widest, stretch, &mut classes, count?)
    };
    match by_width::run(write_stretch, None, Some(0), chunk) {
        Some(count) => A::run_classes(state, &classes[..count]),
        None => A::DEAD,
    }
}

/// Writes the classes of `stretch` after the first `count` of `classes`. Returns the new count, or
/// `None` if it finds that `stretch` is not valid UTF-8.
#[inline(always)]
fn write_classes<A: Characters>(
    widest: by_width::Widest,
    stretch: &[u8],
    classes: &mut [u8; CAPACITY],
    count: usize,
) -> Option<usize> {
    match widest {
        by_width::Widest::One => {
            for (class, &byte) in classes[count..].iter_mut().zip(stretch) {
                *class = A::byte_class(byte) as u8;
            }
            Some(count + stretch.len())
        }
        by_width::Widest::Two => {
            let class_at = |[_, before, byte]: [u8; 3]| A::after_one(before, byte);
            class_by_suffix::write(class_at, A::IDLE, classes, count, stretch)
        }
        by_width::Widest::Three => {
            let count = class_by_suffix::write(A::after_two, A::IDLE, classes, count, stretch)?;
            class_by_suffix::has_third_bytes(stretch).then_some(count)
        }
        by_width::Widest::Any => {
            let append = |count: usize, class: usize| {
                // The remainder changes no index, and spares the bounds check.
                classes[count % CAPACITY] = class as u8;
                count + 1
            };
            Some(by_width::fold(A::byte_class, A::scalar_class, append, count, stretch))
        }
    }
}
