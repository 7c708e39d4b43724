//! Reads characters of up to three bytes, without decoding them and without a branch.
//!
//! # Problem
//!
//! A decoder branches on the width of each character. In text that mixes widths, as Russian letters
//! and ASCII spaces do, that branch is often mispredicted.
//!
//! # Idea
//!
//! Give every byte a class, and look it up by that byte and the one before it, or in a script of
//! three bytes by the two before it. The last byte of a character gets the character's class. Its
//! other bytes get the *idle* class, which changes no state. An invalid byte gets a class on which
//! every state dies. All bytes then take the same instructions.
//!
//! # Example
//!
//! ```text
//! bytes    61    C3     A9    E2     82     AC    80
//! class    'a'   idle   'é'   idle   idle   '€'   dead
//! ```
//!
//! # Invariants
//!
//! - The input must begin between two characters, and have no character of four bytes.
//! - The tables do not check that the third byte of a character is a continuation byte, which makes
//!   them a third of the size. For text with such characters, the caller must check that with
//!   `has_third_bytes`.

/// Runs from `state` over `input`. Returns `None` if `input` ends with a lead byte.
///
/// `class` returns the class at the last of three bytes, and 0 for the idle class. `stride_step`
/// takes `STRIDE` classes at once, as the digits of a number in `BASE`, the first one highest.
#[inline(always)]
pub fn run<const BASE: usize, const STRIDE: usize, S>(
    class: impl Fn([u8; 3]) -> usize,
    stride_step: impl Fn(S, usize) -> S,
    mut state: S,
    mut input: &[u8],
) -> Option<S> {
    let mut last_bytes = [0; 3];
    let mut class_at = |byte| {
        last_bytes = [last_bytes[1], last_bytes[2], byte];
        class(last_bytes)
    };
    // Blocks of a constant length let the compiler unroll the inner loops.
    while let Some((block, rest)) = input.split_first_chunk::<16>() {
        for step in 0..16 / STRIDE {
            let row =
                (0..STRIDE).fold(0, |row, at| BASE * row + class_at(block[STRIDE * step + at]));
            state = stride_step(state, row);
        }
        input = rest;
    }
    // A single class is a number whose leading digits are 0, and so are idle.
    for &byte in input {
        state = stride_step(state, class_at(byte));
    }
    (last_bytes[2] < 0xC0).then_some(state)
}

/// Writes the class of each character of `input` after the first `count` of `classes`, which must
/// have space for one more than that. Returns the new count, or `None` if `input` ends with a lead
/// byte.
///
/// `class` returns the class at the last of three bytes, and `idle` for the idle class.
#[inline(always)]
pub fn write<const CAPACITY: usize>(
    class: impl Fn([u8; 3]) -> usize,
    idle: usize,
    classes: &mut [u8; CAPACITY],
    mut count: usize,
    mut input: &[u8],
) -> Option<usize> {
    let mut last_bytes = [0; 3];
    let mut append = |&byte: &u8| {
        last_bytes = [last_bytes[1], last_bytes[2], byte];
        let class = class(last_bytes);
        // An idle class is stored too, and then overwritten, which avoids a branch. The remainder
        // changes no index, and spares the bounds check.
        classes[count % CAPACITY] = class as u8;
        count += usize::from(class != idle);
    };
    while let Some((block, rest)) = input.split_first_chunk::<8>() {
        block.iter().for_each(&mut append);
        input = rest;
    }
    input.iter().for_each(append);
    (last_bytes[2] < 0xC0).then_some(count)
}

/// Whether `input` has a continuation byte two places after each byte from 0xE0 up.
#[inline(always)]
pub fn has_third_bytes(input: &[u8]) -> bool {
    let last_two = &input[input.len().saturating_sub(2)..];
    last_two.iter().all(|&byte| byte < 0xE0) && thirds_continue(input)
}

/// Like `has_third_bytes`, but allows a character whose third byte is beyond the end of `input`.
#[inline(always)]
pub fn thirds_continue(input: &[u8]) -> bool {
    let thirds = &input[input.len().min(2)..];
    // As signed numbers, the continuation bytes are those below -0x40. The loop has no early exit,
    // so that the compiler can use vectors.
    let is_wrong = |(&lead, &third): (&u8, &u8)| u8::from((lead >= 0xE0) & (third as i8 >= -0x40));
    input.iter().zip(thirds).fold(0, |any, pair| any | is_wrong(pair)) == 0
}
