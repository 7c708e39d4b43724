//! Characters for a large automaton. Their classes are written out first, so that a wide character
//! does not cut the input into pieces that are too short for `speculative`.

use crate::runtime::accepts::by_width;
use crate::runtime::common::{class_by_suffix, utf8};

/// The bytes that are read before the first chunk, so that a rejection is quick.
const HEAD: usize = 2_048;
const CHUNK: usize = 16 * 1_024;

/// An automaton on characters.
pub trait Characters {
    /// The dead state.
    const DEAD: usize;
    /// The class that `after_one` gives a lead byte.
    const IDLE: usize;

    /// The class of a byte that is a symbol.
    fn byte_class(byte: u8) -> usize;

    /// The class at `byte` after `before`, as in `class_by_suffix`.
    fn after_one(before: u8, byte: u8) -> usize;

    /// The same after two bytes.
    fn after_two(bytes: [u8; 3]) -> usize;

    /// The class of a character beyond ASCII.
    fn scalar_class(scalar: u32) -> usize;

    /// The state after a class.
    fn step(state: usize, class: usize) -> usize;

    /// Runs over ASCII.
    fn run_ascii(state: usize, input: &[u8]) -> usize;

    /// Runs over classes.
    fn run_classes(state: usize, classes: &[u8]) -> usize;
}

/// Runs over `input`.
#[inline(always)]
pub fn run<A: Characters>(mut state: usize, mut input: &[u8]) -> usize {
    let mut limit = HEAD;
    while !input.is_empty() && state != A::DEAD {
        let (chunk, rest) = input.split_at(utf8::align(input, limit.min(input.len())));
        state = if chunk.is_ascii() {
            A::run_ascii(state, chunk)
        } else if chunk.len() < 2 * HEAD {
            run_directly::<A>(state, chunk)
        } else {
            run_buffered::<A>(state, chunk)
        };
        (input, limit) = (rest, CHUNK - 4);
    }
    state
}

fn run_directly<A: Characters>(state: usize, input: &[u8]) -> usize {
    let run = |widest, state, stretch: &[u8]| match widest {
        by_width::Widest::One => A::run_ascii(state, stretch),
        _ => by_width::fold(A::byte_class, A::scalar_class, A::step, state, stretch),
    };
    by_width::run(run, A::DEAD, state, input)
}

#[inline(never)]
fn run_buffered<A: Characters>(state: usize, input: &[u8]) -> usize {
    let mut classes = [0; CHUNK];
    let write = |widest, count: Option<usize>, stretch: &[u8]| {
        let count = count?;
        match widest {
            by_width::Widest::One => {
                for (class, &byte) in classes[count..].iter_mut().zip(stretch) {
                    *class = A::byte_class(byte) as u8;
                }
                Some(count + stretch.len())
            }
            by_width::Widest::Two => class_by_suffix::write(
                |[_, a, b]| A::after_one(a, b),
                A::IDLE,
                &mut classes,
                count,
                stretch,
            ),
            by_width::Widest::Three => {
                class_by_suffix::write(A::after_two, A::IDLE, &mut classes, count, stretch)
                    .filter(|_| class_by_suffix::has_third_bytes(stretch))
            }
            by_width::Widest::Any => {
                let write = |count: usize, class: usize| {
                    classes[count % CHUNK] = class as u8;
                    count + 1
                };
                Some(by_width::fold(A::byte_class, A::scalar_class, write, count, stretch))
            }
        }
    };
    let count = by_width::run(write, None, Some(0), input);
    count.map_or(A::DEAD, |count| A::run_classes(state, &classes[..count]))
}
