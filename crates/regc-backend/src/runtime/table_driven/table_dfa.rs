//! Runs a DFA whose table is a byte string.
//!
//! A state is the index of the first cell of its row, and the dead state is 0. A row has these
//! cells, of which only a DFA with tags has the last:
//!
//! ```text
//! for each class     the next state
//! for each context   the place in `code` of the match that ends before such a symbol, or 0
//! for each class     the place in `code` of the moves that the edge makes
//! ```
//!
//! The entries of `code` are those that the module `tagged` reads:
//!
//! ```text
//! a list of moves   count, then for each move:  register to write, register to read
//! a match           label, count, then for each tag:  tag, register to read
//! ```

use core::ops::Range;

use crate::runtime::common::scan;
use crate::runtime::table_driven::{table_limits, table_symbols};

/// The tables of one DFA.
#[allow(dead_code)] // Only a search for groups reads the last two fields.
pub struct Dfa {
    /// The start state for each context of the symbol before.
    pub starts: table_symbols::Cells,
    /// The rows of the states.
    pub rows: table_symbols::Cells,
    /// The lists of moves, and the matches.
    pub code: table_symbols::Cells,
    /// The register that holds the position. It is the last.
    pub position_register: usize,
}

/// Runs `dfa` from `at` until it dies or the input ends, or if it `is_earliest` until a match.
pub fn run(
    dfa: &Dfa,
    symbols: &table_symbols::Symbols,
    input: &[u8],
    mut at: usize,
    is_earliest: bool,
) -> scan::Scan {
    let mut last = scan::Scan { label: 0, end: at, stop: at };
    let mut state = start(dfa, symbols, input, at);
    while state != 0 {
        let symbol = table_symbols::after(symbols, input, at);
        last.stop = at;
        if place_of_match(dfa, symbols, state, symbol.class) != 0 {
            last.label = 1;
            last.end = at;
            if is_earliest {
                break;
            }
        }
        if symbol.width == 0 {
            break;
        }
        state = table_symbols::cell(dfa.rows, state + symbol.class);
        at += symbol.width;
    }
    last
}

/// Follows the match at `span` again, and writes its `tags`. `dfa` must have tags, and that match.
///
/// Making the moves in a second pass keeps them out of the scans that fail.
pub fn find_tags(
    dfa: &Dfa,
    symbols: &table_symbols::Symbols,
    input: &[u8],
    span: Range<usize>,
    tags: &mut [usize],
) {
    let registers = &mut [usize::MAX; table_limits::REGISTERS];
    let first_moves = symbols.class_count + dfa.starts.len() / 2;
    let mut state = start(dfa, symbols, input, span.start);
    let mut at = span.start;
    while at < span.end {
        let symbol = table_symbols::after(symbols, input, at);
        let mut place = table_symbols::cell(dfa.rows, state + first_moves + symbol.class);
        let last_place = place + 2 * table_symbols::cell(dfa.code, place);
        registers[dfa.position_register] = at;
        while place < last_place {
            let value = registers[table_symbols::cell(dfa.code, place + 2)];
            registers[table_symbols::cell(dfa.code, place + 1)] = value;
            place += 2;
        }
        state = table_symbols::cell(dfa.rows, state + symbol.class);
        at += symbol.width;
    }

    registers[dfa.position_register] = at;
    let class = table_symbols::after(symbols, input, at).class;
    let count_place = place_of_match(dfa, symbols, state, class) + 1;
    for number in 0..table_symbols::cell(dfa.code, count_place) {
        let place = count_place + 1 + 2 * number;
        let value = registers[table_symbols::cell(dfa.code, place + 1)];
        tags[table_symbols::cell(dfa.code, place)] = value;
    }
}

#[inline(always)]
fn start(dfa: &Dfa, symbols: &table_symbols::Symbols, input: &[u8], at: usize) -> usize {
    table_symbols::cell(dfa.starts, table_symbols::context_before(symbols, input, at))
}

/// Returns the place of the match that ends in `state` before a symbol of `class`, or 0.
#[inline(always)]
fn place_of_match(
    dfa: &Dfa,
    symbols: &table_symbols::Symbols,
    state: usize,
    class: usize,
) -> usize {
    let context = table_symbols::cell(symbols.contexts, class);
    table_symbols::cell(dfa.rows, state + symbols.class_count + context)
}
