//! A search that has no rare byte to look for, and few matches. Its DFA runs on until a match,
//! several bytes to a step and with no branch that depends on the text.

use super::digrams;
use super::scan::{Scan, Symbols};
use super::table::{self, Table};

/// The bytes that are read as characters before ASCII is tried again.
const WIDE_BYTES: usize = 128;

/// Runs from `state` at `at`. After its contexts, `T` has a column for each `STRIDE` classes as
/// digits in `BASE`, which is empty if the automaton would accept or die on the way. `digram` and
/// `trigram` give the class at a byte after one and two others, as in `digrams.rs`.
#[inline(always)]
pub fn scan<T: Table, const STRIDE: usize, const BASE: usize>(
    symbols: &impl Symbols,
    digram: impl Fn(u8, u8) -> usize,
    trigram: impl Fn([u8; 3]) -> usize,
    input: &[u8],
    mut at: usize,
    mut state: usize,
) -> Scan {
    let leap = |state, classes: &[usize; STRIDE]| {
        T::cell(
            state,
            T::CLASSES + T::CONTEXTS + classes.iter().fold(0, |row, class| row * BASE + class),
        )
    };
    let leaps = |state, classes: [usize; 4]| classes.as_chunks().0.iter().fold(state, leap);
    let blocks = |at: usize| input.get(at..).unwrap_or_default().as_chunks::<4>().0;
    let is_wide =
        |block: &[u8; 4]| symbols.is_utf8() && u32::from_le_bytes(*block) & 0x8080_8080 != 0;
    let fits_digrams = |block: &&[u8; 4]| {
        let word = u32::from_le_bytes(**block);
        word & word << 1 & word << 2 & 0x8080_8080 == 0
    };
    loop {
        for &[a, b, c, d] in blocks(at).iter().take_while(|block| !is_wide(block)) {
            let class = |byte| symbols.byte_class(byte);
            match leaps(state, [class(a), class(b), class(c), class(d)]) {
                0 => break,
                next => (state, at) = (next, at + 4),
            }
        }
        if let Some(first) = blocks(at).first().filter(|block| is_wide(block)) {
            let read;
            (state, read) = if fits_digrams(&first) {
                let blocks = blocks(at).iter().take(WIDE_BYTES / 4).take_while(fits_digrams);
                characters(|[_, before, byte]| digram(before, byte), leaps, state, blocks)
            } else {
                let chunk = input[at..].first_chunk::<{ WIDE_BYTES + 2 }>();
                let chunk = chunk.filter(|chunk| digrams::thirds_continue(*chunk));
                characters(
                    &trigram,
                    leaps,
                    state,
                    chunk.map_or(&[][..], |chunk| chunk.as_chunks().0).iter(),
                )
            };
            at += read;
            if read + 2 >= WIDE_BYTES {
                continue;
            }
        }
        for _ in 0..8 {
            let symbol = symbols.after(input, at);
            match (T::next(state, symbol), symbol) {
                (Some(next), Some((_, width))) if T::accept(symbols, state, symbol) == 0 => {
                    (state, at) = (next, at + width)
                }
                _ => return table::scan::<T, 0>(symbols, input, at, state, &mut []),
            }
        }
    }
}

/// Runs over `blocks` while `leaps` goes on, and gives the state and the bytes of the whole
/// characters that it has read.
#[inline(always)]
fn characters<'a>(
    class: impl Fn([u8; 3]) -> usize,
    leaps: impl Fn(usize, [usize; 4]) -> usize,
    mut state: usize,
    blocks: impl Iterator<Item = &'a [u8; 4]>,
) -> (usize, usize) {
    let (mut read, mut y, mut z) = (0, 0, 0);
    for &[a, b, c, d] in blocks {
        match leaps(state, [class([y, z, a]), class([z, a, b]), class([a, b, c]), class([b, c, d])])
        {
            0 => break,
            next => (state, read, y, z) = (next, read + 4, c, d),
        }
    }
    // The beginning of a character has changed nothing, and is read again with its end.
    (state, read - if y >= 0xE0 { 2 } else { usize::from(z >= 0xC0) })
}
