//! A prefilter for patterns with no rare byte: shift-or over the first symbols of a match.
//!
//! # Problem
//!
//! An automaton for `[a-z]{8}` starts and fails at every word of a text, and mispredicts a branch
//! each time.
//!
//! # Idea
//!
//! Shift-or (Baeza-Yates and Gonnet) follows all tries at once. Bit `n` of its state is 0 if the
//! last `n + 1` symbols can be the first `n + 1` of a match. A step shifts the state by one, and
//! ORs in the *mask* of the next byte, whose bit `n` is set if symbol `n` cannot have that byte. A
//! 0 in bit `length - 1` is a hit.
//!
//! No mask has a higher bit, so that 0 moves on unchanged. It is therefore enough to look at the
//! state once in eight bytes.
//!
//! # Example
//!
//! ```text
//! [ab][bc]    byte            x      a      c      x
//!             mask            11     10     01     11
//!             state   1111    1111   1110   1101   1011
//! ```
//!
//! The 0 in bit 2 of the last state says that a hit began three symbols before the end.
//!
//! # Invariants
//!
//! `length` is from 1 to 56, so a hit stays in the state for a block of eight. The state begins as
//! all ones, so there is no hit before the position at which the search began.

use crate::runtime::common::{cells, swar, utf8};

/// What a byte multiplies the state by: a continuation byte leaves it, and any other shifts it.
/// Such a step takes fewer instructions than a shift by a variable.
static FACTORS: [u64; 256] = cells::by_ranges(2, &[(0x80, 0xBF, 1)]);

/// A hit, as the loop sees it at the end of a block.
struct Hit {
    /// The end of that block.
    end: usize,
    /// The symbols from the start of the hit to `end`.
    symbols: usize,
}

/// Returns the first position from `at` on where `length` bytes pass their `masks`.
#[inline(always)]
pub fn find(masks: &[u64; 256], length: usize, input: &[u8], at: usize) -> Option<usize> {
    let step = |state: u64, &byte: &u8| state << 1 | masks[byte as usize];
    // Each block begins from zero, so that it does not wait for the one before.
    let step_block = |state: u64, block: &[u8; 8]| state << 8 | block.iter().fold(0, step);
    let hit = first_hit(step_block, step, length, input, at)?;
    Some(hit.end - hit.symbols)
}

/// Returns the first position from `at` on where `length` characters pass their `masks`. A
/// continuation byte is part of the symbol before it.
#[inline(always)]
pub fn find_wide(masks: &[u64; 256], length: usize, input: &[u8], at: usize) -> Option<usize> {
    let step =
        |state: u64, &byte: &u8| state.wrapping_mul(FACTORS[byte as usize]) | masks[byte as usize];
    let step_block = |state: u64, block: &[u8; 8]| {
        if u64::from_le_bytes(*block) & swar::TOPS == 0 {
            state << 8 | block.iter().fold(0, |state, &byte| state << 1 | masks[byte as usize])
        } else {
            state << swar::count(swar::leads(block)) | block.iter().fold(0, step)
        }
    };
    let Hit { mut end, mut symbols } = first_hit(step_block, step, length, input, at)?;
    // Count the symbols back by whole words. A loop on bytes would end with a mispredicted branch.
    while let Some(word) = input[..end].last_chunk() {
        let leads = swar::leads(word);
        let Some(left @ 1..) = symbols.checked_sub(swar::count(leads)) else {
            return Some(end - 1 - swar::nth(leads.swap_bytes(), symbols - 1));
        };
        end -= 8;
        symbols = left;
    }
    Some(utf8::back(input, end, symbols))
}

/// Runs the shift-or from `at` to the end of the first block that has a hit.
#[inline(always)]
fn first_hit(
    step_block: impl Fn(u64, &[u8; 8]) -> u64,
    step: impl Fn(u64, &u8) -> u64,
    length: usize,
    input: &[u8],
    at: usize,
) -> Option<Hit> {
    // Bit `n` of this is set for a hit that ended `n` symbols ago.
    let hits = |state: u64| !state >> (length - 1) & 0xFF;
    let mut state = u64::MAX;
    let mut rest = input.get(at..)?;
    while hits(state) == 0 {
        let Some((block, tail)) = rest.split_first_chunk() else {
            state = rest.iter().fold(state, step);
            rest = &[];
            break;
        };
        state = step_block(state, block);
        rest = tail;
    }
    let end = input.len() - rest.len();
    Some(Hit { end, symbols: length + hits(state).checked_ilog2()? as usize })
}
