//! A search that has no rare byte to look for, and few matches. Its DFA runs on until a match,
//! several bytes to a step and with no branch that depends on the text.

use super::scan::{Scan, Symbols};
use super::table::{self, Table};

/// Runs from `state` at `at`. After its contexts, `T` has a column for each `STRIDE` classes, which
/// is empty if the automaton would accept or die on the way.
#[inline(always)]
pub fn scan<T: Table, const STRIDE: usize>(
    symbols: &impl Symbols,
    input: &[u8],
    mut at: usize,
    mut state: usize,
) -> Scan {
    let leap = |state, bytes: &[u8; STRIDE]| {
        let row = bytes.iter().fold(0, |row, &byte| row * T::CLASSES + symbols.byte_class(byte));
        T::cell(state, T::CLASSES + T::CONTEXTS + row)
    };
    loop {
        for block in input.get(at..).unwrap_or_default().as_chunks::<4>().0 {
            if symbols.is_utf8() && u32::from_le_bytes(*block) & 0x8080_8080 != 0 {
                break;
            }
            match block.as_chunks().0.iter().fold(state, leap) {
                0 => break,
                next => (state, at) = (next, at + 4),
            }
        }
        for _ in 0..16 {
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
