//! A search that has no rare byte to look for, and few matches. Its DFA runs on until a match,
//! several bytes to a step and with no branch that depends on the text.

use super::scan::{Scan, Symbols};
use super::table::{self, Table};

/// The blocks that are read as two-byte characters before ASCII is tried again.
const WIDE_BLOCKS: usize = 64;

/// Runs from `state` at `at`. After its contexts, `T` has a column for each `STRIDE` classes as
/// digits in `BASE`, which is empty if the automaton would accept or die on the way. `digram` is
/// the class at a byte after another, as in `digrams.rs`.
#[inline(always)]
pub fn scan<T: Table, const STRIDE: usize, const BASE: usize>(
    symbols: &impl Symbols,
    digram: impl Fn(u8, u8) -> usize,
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
    let blocks = |at: usize| input.get(at..).unwrap_or_default().as_chunks::<4>().0;
    let is_wide =
        |block: &[u8; 4]| symbols.is_utf8() && u32::from_le_bytes(*block) & 0x8080_8080 != 0;
    loop {
        for &[a, b, c, d] in blocks(at).iter().take_while(|block| !is_wide(block)) {
            let class = |byte| symbols.byte_class(byte);
            match [class(a), class(b), class(c), class(d)].as_chunks().0.iter().fold(state, leap) {
                0 => break,
                next => (state, at) = (next, at + 4),
            }
        }
        if blocks(at).first().is_some_and(is_wide) {
            let mut before = 0;
            for &[a, b, c, d] in blocks(at).iter().take(WIDE_BLOCKS) {
                match [digram(before, a), digram(a, b), digram(b, c), digram(c, d)]
                    .as_chunks()
                    .0
                    .iter()
                    .fold(state, leap)
                {
                    0 => break,
                    next => (state, at, before) = (next, at + 4, d),
                }
            }
            // A lead byte has changed nothing, and is read again with its character.
            at -= usize::from(before >= 0xC0);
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
