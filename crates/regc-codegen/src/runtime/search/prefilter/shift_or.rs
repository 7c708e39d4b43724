//! A filter for patterns without a rare byte: shift-or over the first symbols of a match. It
//! branches once in eight bytes, where the automaton would branch on every word of a text.

use crate::runtime::common::{cells, swar, utf8};

/// What a byte multiplies the state by: a continuation leaves it, and a symbol shifts it. Such a
/// step takes fewer instructions than a shift by a variable.
static FACTORS: [u64; 256] = cells::by_ranges(2, &[(0x80, 0xBF, 1)]);

/// The first position from `at` on where `length` bytes pass, which are 56 at most. Bit `n` of a
/// byte's mask is set if symbol `n` of a match cannot have it.
#[inline(always)]
pub fn find(masks: &[u64; 256], length: usize, input: &[u8], at: usize) -> Option<usize> {
    let step = |state: u64, &byte: &u8| state << 1 | masks[byte as usize];
    // Each block begins from zero, so that it does not wait for the one before.
    let (end, symbols) =
        run(|state, block| state << 8 | block.iter().fold(0, step), step, length, input, at)?;
    Some(end - symbols)
}

/// Where the block with the first hit ends, and the symbols from the hit to there.
#[inline(always)]
fn run(
    leap: impl Fn(u64, &[u8; 8]) -> u64,
    step: impl Fn(u64, &u8) -> u64,
    length: usize,
    input: &[u8],
    at: usize,
) -> Option<(usize, usize)> {
    let passed = |state: u64| !state >> (length - 1) & 0xFF;
    let (mut state, mut rest) = (u64::MAX, input.get(at..)?);
    while passed(state) == 0 {
        let Some((block, tail)) = rest.split_first_chunk() else {
            (state, rest) = (rest.iter().fold(state, step), &[]);
            break;
        };
        (state, rest) = (leap(state, block), tail);
    }
    Some((input.len() - rest.len(), length + passed(state).checked_ilog2()? as usize))
}

/// [`find`] for characters: a continuation byte is part of the symbol before it.
#[inline(always)]
pub fn find_wide(masks: &[u64; 256], length: usize, input: &[u8], at: usize) -> Option<usize> {
    let step =
        |state: u64, &byte: &u8| state.wrapping_mul(FACTORS[byte as usize]) | masks[byte as usize];
    let leap = |state: u64, block: &[u8; 8]| match u64::from_le_bytes(*block) & swar::TOPS {
        0 => state << 8 | block.iter().fold(0, |state, &byte| state << 1 | masks[byte as usize]),
        _ => state << swar::count(swar::leads(block)) | block.iter().fold(0, step),
    };
    let (mut end, mut symbols) = run(leap, step, length, input, at)?;
    // Back by whole words, and then into the last. A loop on bytes would end with a mispredicted branch.
    while let Some(word) = input[..end].last_chunk() {
        let leads = swar::leads(word);
        match symbols.checked_sub(swar::count(leads)) {
            Some(left @ 1..) => (end, symbols) = (end - 8, left),
            _ => return Some(end - 1 - swar::nth(leads.swap_bytes(), symbols - 1)),
        }
    }
    Some(utf8::back(input, end, symbols))
}
