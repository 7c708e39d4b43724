//! Whole-input matching on characters, by the quickest kernel that can read each stretch.

use super::utf8;

const SHORTEST_STRETCH: usize = 512;
const LONGEST_STRETCH: usize = 16 * 1_024;

/// Runs over `input`. `run_up_to` reads characters of up to the given number of bytes, 1, 2 or 4,
/// and dies on a longer one.
#[inline(always)]
pub fn run<S: Copy + PartialEq>(
    run_up_to: impl Fn(usize, S, &[u8]) -> S,
    dead: S,
    mut state: S,
    mut input: &[u8],
) -> S {
    let widest = |bytes: &[u8]| match bytes.iter().fold(0, |highest, &byte| byte.max(highest)) {
        ..0x80 => 1,
        0x80..0xE0 => 2,
        _ => 4,
    };
    let mut length = SHORTEST_STRETCH;
    while !input.is_empty() && state != dead {
        let (stretch, rest) = input.split_at(utf8::align(input, length.min(input.len())));
        // The first bytes are a guess at the others, which is checked only if the kernel dies.
        let mut width = widest(&stretch[..stretch.len().min(32)]);
        length = LONGEST_STRETCH.min(2 * length);
        state = loop {
            match run_up_to(width, state, stretch) {
                next if next != dead || width == widest(stretch) => break next,
                _ => (width, length) = (widest(stretch), SHORTEST_STRETCH),
            }
        };
        input = rest;
    }
    state
}

/// Steps by the class of each symbol of `input`.
#[inline(always)]
pub fn fold<S>(
    byte_class: impl Fn(u8) -> usize,
    scalar_class: impl Fn(u32) -> usize,
    step: impl Fn(S, usize) -> S,
    mut state: S,
    mut input: &[u8],
) -> S {
    loop {
        (state, input) = match *input {
            [] => return state,
            [byte @ ..0x80, ref rest @ ..] => (step(state, byte_class(byte)), rest),
            [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ref rest @ ..] => {
                (step(state, scalar_class(utf8::decode(&[a, b]).0)), rest)
            }
            _ => {
                let (scalar, width) = utf8::decode(input);
                (step(state, scalar_class(scalar)), &input[width..])
            }
        };
    }
}
