//! Whole-input matching on characters. Stretches of ASCII go to the byte kernel as they are.

use super::utf8;

const BLOCK: usize = 64;
/// The most ASCII that is looked at ahead of the automaton.
const LONGEST_STRETCH: usize = 1024 * BLOCK;

/// Runs over `input`, in turns with `run_ascii` and with `run_any`, which is given whole characters.
#[inline(always)]
pub fn run<S: Copy + PartialEq>(
    run_ascii: impl Fn(S, &[u8]) -> S,
    run_any: impl Fn(S, &[u8]) -> S,
    dead: S,
    mut state: S,
    mut input: &[u8],
) -> S {
    let mut stretch = 4 * BLOCK;
    while !input.is_empty() && state != dead {
        let ahead = input.chunks(BLOCK).take(stretch / BLOCK);
        let ascii: usize = ahead.take_while(|block| block.is_ascii()).map(<[u8]>::len).sum();
        let (head, rest) = input.split_at(if ascii > 0 {
            ascii
        } else {
            utf8::align(input, input.len().min(4 * BLOCK))
        });
        state = if ascii > 0 { run_ascii(state, head) } else { run_any(state, head) };
        stretch = LONGEST_STRETCH.min(4 * stretch);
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
