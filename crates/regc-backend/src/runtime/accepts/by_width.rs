//! Cuts UTF-8 into stretches by the width of their characters, so that each stretch can be read by
//! the quickest loop that is able to.
//!
//! # Problem
//!
//! ASCII needs no decoding. Characters of two or three bytes can be classified without a branch,
//! the former with fewer loads (see the module `class_by_suffix`). Only those of four bytes must be
//! decoded. But real text mixes them, and changing loops at every character would be slower than
//! decoding them all.
//!
//! # Idea
//!
//! The highest byte of a piece of text tells how wide its characters can be, and is quick to find.
//! The next 16 bytes, a *block*, choose the loop. The stretch then goes on until a block needs a
//! slower loop.
//!
//! A slower loop can also read what a quicker one could, so its stretch would never end. Each width
//! therefore has a limit on the length of a stretch. The limit doubles with every stretch, and goes
//! back to its first value when a narrower stretch follows.
//!
//! # Example
//!
//! An English text with one `é` is read as `One` up to the block with the `é`, as `Two` for 64
//! bytes, and then as `One` again. A Russian text is read as `Two`, spaces and all, in stretches of
//! about 64, 128, 256 bytes and so on.
//!
//! # Invariants
//!
//! - The stretches are not empty, and together are the input. None ends inside a valid character.
//! - A width says nothing of validity. Each loop but that for ASCII must reject invalid bytes.

use crate::runtime::common::utf8;

/// The bytes that are tested together.
const BLOCK: usize = 16;
/// The most bytes of a stretch, so that it is still in the cache after it has been measured.
const LONGEST_STRETCH: usize = 16 * 1_024;
/// The first limit on the bytes of a stretch, for each `Widest`.
const FIRST_LIMITS: [usize; 4] = [32 * BLOCK, 4 * BLOCK, 4 * BLOCK, BLOCK];

/// The width of the widest character that a stretch may have.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Widest {
    /// It is all ASCII.
    One,
    /// Its bytes are below 0xE0.
    Two,
    /// Its bytes are below 0xF0.
    Three,
    /// It may hold anything.
    Any,
}

/// Runs from `state` over `input` with one call of `run_stretch` for each stretch, or until the
/// state is `dead`.
#[inline(always)]
pub fn run<S: Copy + PartialEq>(
    mut run_stretch: impl FnMut(Widest, S, &[u8]) -> S,
    dead: S,
    mut state: S,
    mut input: &[u8],
) -> S {
    if input.len() <= 4 * BLOCK {
        return run_stretch(Widest::Any, state, input);
    }
    let mut limits = FIRST_LIMITS;
    let mut previous = Widest::One;
    while !input.is_empty() && state != dead {
        let widest = widest_in_first_block(input);
        if widest < previous {
            limits[previous as usize] = FIRST_LIMITS[previous as usize];
        }
        let limit = limits[widest as usize];
        let length = stretch_length(widest, &input[..limit.min(input.len())]);
        let (stretch, rest) = input.split_at(utf8::align(input, length));
        state = run_stretch(widest, state, stretch);
        input = rest;
        limits[widest as usize] = LONGEST_STRETCH.min(2 * limit);
        previous = widest;
    }
    state
}

#[inline(always)]
fn widest_in_first_block(input: &[u8]) -> Widest {
    // With a constant length, the compiler can use vectors.
    let highest_byte = match input.first_chunk::<BLOCK>() {
        Some(block) => highest(block),
        None => highest(input),
    };
    match highest_byte {
        ..0x80 => Widest::One,
        0x80..0xE0 => Widest::Two,
        0xE0..0xF0 => Widest::Three,
        _ => Widest::Any,
    }
}

/// Returns the length of the first blocks of `bytes` that have nothing wider than `widest`.
#[inline(always)]
fn stretch_length(widest: Widest, bytes: &[u8]) -> usize {
    let bound = match widest {
        Widest::One => 0x80,
        Widest::Two => 0xE0,
        Widest::Three => 0xF0,
        Widest::Any => return bytes.len(),
    };
    length_below(bound, bytes)
}

#[inline(always)]
fn highest(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |highest, &byte| byte.max(highest))
}

/// Returns the length of the first blocks of `bytes` that have only bytes below `bound`. The last
/// block may be short.
#[inline(never)]
fn length_below(bound: u8, bytes: &[u8]) -> usize {
    // Sixteen blocks are tested at once until that fails, and then single ones.
    let batches = bytes.chunks_exact(16 * BLOCK).take_while(|batch| highest(batch) < bound);
    let passed = 16 * BLOCK * batches.count();
    let mut blocks = bytes[passed..].chunks_exact(BLOCK);
    match blocks.position(|block| highest(block) >= bound) {
        Some(count) => passed + BLOCK * count,
        None if highest(blocks.remainder()) < bound => bytes.len(),
        None => bytes.len() - blocks.remainder().len(),
    }
}

/// Decodes any `input`, and takes a `step` with the class of each symbol. `byte_class` gives the
/// class of ASCII, and `scalar_class` that of any other character or of `utf8::INVALID`.
#[inline(always)]
pub fn fold<S>(
    byte_class: impl Fn(u8) -> usize,
    scalar_class: impl Fn(u32) -> usize,
    mut step: impl FnMut(S, usize) -> S,
    mut state: S,
    mut input: &[u8],
) -> S {
    loop {
        match *input {
            [] => return state,
            [byte @ ..0x80, ref rest @ ..] => {
                state = step(state, byte_class(byte));
                input = rest;
            }
            // An arm for two bytes lets the compiler drop the tests for larger characters.
            [lead @ 0xC2..=0xDF, last @ 0x80..=0xBF, ref rest @ ..] => {
                state = step(state, scalar_class(utf8::decode(&[lead, last]).scalar));
                input = rest;
            }
            _ => {
                let utf8::Decoded { scalar, width } = utf8::decode(input);
                state = step(state, scalar_class(scalar));
                input = &input[width..];
            }
        }
    }
}
