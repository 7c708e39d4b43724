//! Whole-input matching on characters, by the quickest kernel that can read each stretch.

use crate::runtime::common::utf8;

/// The bytes that decide which kernel comes next.
const HEAD: usize = 16;
const LONGEST_STRETCH: usize = 16 * 1_024;

/// The length of the longest character of a stretch.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Widest {
    /// It is all ASCII.
    One,
    /// Two bytes.
    Two,
    /// Three bytes.
    Three,
    /// It may hold anything.
    Any,
}

/// Runs over `input`, a stretch of whole characters at a time, until the state is `dead`.
#[inline(always)]
pub fn run<S: Copy + PartialEq>(
    mut run_stretch: impl FnMut(Widest, S, &[u8]) -> S,
    dead: S,
    mut state: S,
    mut input: &[u8],
) -> S {
    if input.len() <= 4 * HEAD {
        return run_stretch(Widest::Any, state, input);
    }
    // A kernel's stretches grow until a quicker kernel could take over.
    const FIRST_LIMITS: [usize; 4] = [32 * HEAD, 4 * HEAD, 4 * HEAD, HEAD];
    let (mut limits, mut last) = (FIRST_LIMITS, Widest::One);
    while !input.is_empty() && state != dead {
        let head = input.first_chunk::<HEAD>().map_or_else(|| highest(input), |head| highest(head));
        let (widest, bound) = match head {
            ..0x80 => (Widest::One, Some(0x80)),
            0x80..0xE0 => (Widest::Two, Some(0xE0)),
            0xE0..0xF0 => (Widest::Three, Some(0xF0)),
            _ => (Widest::Any, None),
        };
        if widest < last {
            limits[last as usize] = FIRST_LIMITS[last as usize];
        }
        let limit = limits[widest as usize];
        let ahead = &input[..limit.min(input.len())];
        let length = bound.map_or(ahead.len(), |bound| below(bound, ahead));
        let (stretch, rest) = input.split_at(utf8::align(input, length));
        (state, input) = (run_stretch(widest, state, stretch), rest);
        (limits[widest as usize], last) = (LONGEST_STRETCH.min(2 * limit), widest);
    }
    state
}

#[inline(always)]
fn highest(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |highest, &byte| byte.max(highest))
}

/// The length of the first heads of `bytes` that have only bytes below `bound`.
#[inline(never)]
fn below(bound: u8, bytes: &[u8]) -> usize {
    let blocks = bytes.chunks_exact(16 * HEAD).take_while(|block| highest(block) < bound);
    let clear = 16 * HEAD * blocks.count();
    let mut heads = bytes[clear..].chunks_exact(HEAD);
    match heads.position(|head| highest(head) >= bound) {
        Some(count) => clear + HEAD * count,
        None if highest(heads.remainder()) < bound => bytes.len(),
        None => bytes.len() - heads.remainder().len(),
    }
}

/// Steps by the class of each symbol of `input`.
#[inline(always)]
pub fn fold<S>(
    byte_class: impl Fn(u8) -> usize,
    scalar_class: impl Fn(u32) -> usize,
    mut step: impl FnMut(S, usize) -> S,
    mut state: S,
    mut input: &[u8],
) -> S {
    loop {
        (state, input) = match *input {
            [] => return state,
            [byte @ ..0x80, ref rest @ ..] => (step(state, byte_class(byte)), rest),
            [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ref rest @ ..] => {
                (step(state, scalar_class(utf8::decode(&[a, b]).scalar)), rest)
            }
            _ => {
                let utf8::Decoded { scalar, width } = utf8::decode(input);
                (step(state, scalar_class(scalar)), &input[width..])
            }
        };
    }
}
