//! Runs an automaton from a table, where direct code would be too large.

use super::scan::{Scan, Symbols};

/// The dead state.
const DEAD: usize = 0;

/// A table with a row for each state. Its columns are: for each class the next state; for each
/// context the match that ends before it; and, with registers, for each class a list of moves.
pub trait Table {
    /// The number of classes.
    const CLASSES: usize;
    /// The number of contexts, or 1 if no match depends on the next symbol.
    const CONTEXTS: usize;

    /// A cell of the table; 0 stands for nothing.
    fn cell(state: usize, column: usize) -> usize;

    /// With registers, a cell points here. A list of moves is its length, then pairs of a register
    /// to write and one to read. A match is its label, its number of tags, then their registers.
    fn code(_at: usize) -> usize {
        0
    }

    /// The state after `symbol`.
    #[inline(always)]
    fn next(state: usize, symbol: Option<(usize, usize)>) -> Option<usize> {
        symbol.map(|(class, _)| Self::cell(state, class)).filter(|&next| next != DEAD)
    }

    /// The match that ends before `symbol`.
    #[inline(always)]
    fn accept(symbols: &impl Symbols, state: usize, symbol: Option<(usize, usize)>) -> usize {
        Self::cell(
            state,
            Self::CLASSES + if Self::CONTEXTS > 1 { symbols.context_of(symbol) } else { 0 },
        )
    }
}

/// Runs from `state` at `at`. The last register holds the current position.
#[inline(always)]
pub fn scan<T: Table, const REGISTERS: usize>(
    symbols: &impl Symbols,
    input: &[u8],
    mut at: usize,
    mut state: usize,
    tags: &mut [usize],
) -> Scan {
    let mut registers = [usize::MAX; REGISTERS];
    let (mut label, mut end) = (0, at);
    loop {
        let symbol = symbols.after(input, at);
        let accept = T::accept(symbols, state, symbol);
        if let Some(here) = registers.last_mut() {
            *here = at;
        }
        if accept != 0 {
            (label, end) = (accept, at);
            if REGISTERS > 0 {
                label = T::code(accept);
                for (number, tag) in tags.iter_mut().take(T::code(accept + 1)).enumerate() {
                    *tag = registers[T::code(accept + 2 + number)];
                }
            }
        }
        let (Some(next), Some((class, width))) = (T::next(state, symbol), symbol) else {
            return Scan { label, end, stop: at, starved: symbol.is_none() && is_open::<T>(state) };
        };
        if REGISTERS > 0 {
            let moves = T::cell(state, T::CLASSES + T::CONTEXTS + class);
            for number in 0..T::code(moves) {
                registers[T::code(moves + 1 + 2 * number)] =
                    registers[T::code(moves + 2 + 2 * number)];
            }
        }
        state = next;
        at += width;
    }
}

/// Whether what happens in `state` depends on the next symbol.
fn is_open<T: Table>(state: usize) -> bool {
    (0..T::CLASSES).any(|class| T::cell(state, class) != DEAD)
        || (1..T::CONTEXTS)
            .any(|context| T::cell(state, T::CLASSES + context) != T::cell(state, T::CLASSES))
}

/// Runs from `state` at `at` to the left, no further than `floor`, and gives the last match.
#[inline(always)]
pub fn scan_back<T: Table>(
    symbols: &impl Symbols,
    input: &[u8],
    floor: usize,
    mut at: usize,
    mut state: usize,
) -> Option<usize> {
    let mut start = None;
    loop {
        let symbol = symbols.before(input, at);
        if T::accept(symbols, state, symbol) != 0 {
            start = Some(at);
        }
        match (T::next(state, symbol), symbol) {
            (Some(next), Some((_, width))) if at >= floor + width => {
                (state, at) = (next, at - width)
            }
            _ => return start,
        }
    }
}
