//! A filter for patterns without a rare byte: shift-or over the first symbols of a match. It
//! branches once in eight bytes, where the automaton would branch on every word of a text.

use super::swar;
use super::utf8::is_continuation;

/// What a byte multiplies the state by: a continuation leaves it, and a symbol shifts it. Such a
/// step takes fewer instructions than a shift by a variable.
static FACTORS: [u64; 256] = {
    let (mut factors, mut byte) = ([2; 256], 0x80);
    while byte < 0xC0 {
        factors[byte] = 1;
        byte += 1;
    }
    factors
};

/// The first position from `at` on where `length` symbols pass, which are 56 at most. Bit `n` of a
/// byte's mask is set if symbol `n` of a match cannot have it. With `WIDE`, a continuation byte is
/// part of the symbol before it.
#[inline(always)]
pub fn find<const WIDE: bool>(
    masks: &[u64; 256],
    length: usize,
    input: &[u8],
    at: usize,
) -> Option<usize> {
    let narrow_step = |state: u64, &byte: &u8| state << 1 | masks[byte as usize];
    let step = |state: u64, &byte: &u8| {
        state.wrapping_mul(if WIDE { FACTORS[byte as usize] } else { 2 }) | masks[byte as usize]
    };
    let passed = |state: u64| !state >> (length - 1) & 0xFF;
    let (blocks, rest) = input.get(at..)?.as_chunks::<8>();
    let (mut state, mut end) = (u64::MAX, at);
    for block in blocks {
        // Each block begins from zero, so that it does not wait for the one before.
        state = if WIDE && !block.is_ascii() {
            state << swar::count(swar::leads(block)) | block.iter().fold(0, step)
        } else {
            state << 8 | block.iter().fold(0, narrow_step)
        };
        end += 8;
        if passed(state) != 0 {
            break;
        }
    }
    if passed(state) == 0 {
        (state, end) = (rest.iter().fold(state, step), input.len());
    }
    let mut symbols = length + passed(state).checked_ilog2()? as usize;
    if !WIDE {
        return Some(end - symbols);
    }
    // Back by whole words, and then into the last. A loop on bytes would end with a mispredicted branch.
    while let Some(word) = input[..end].last_chunk() {
        let leads = swar::leads(word);
        match symbols.checked_sub(swar::count(leads)) {
            Some(left @ 1..) => (end, symbols) = (end - 8, left),
            _ => return Some(end - 1 - swar::nth(leads.swap_bytes(), symbols - 1)),
        }
    }
    while symbols > 0 {
        end -= 1;
        symbols -= usize::from(!is_continuation(input[end]));
    }
    Some(end)
}
