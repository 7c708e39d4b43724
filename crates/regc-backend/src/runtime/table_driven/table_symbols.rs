//! Cuts the input into symbols, by tables that are byte strings.

use crate::runtime::common::{scan, utf8};

/// A table with two bytes to a cell, the low one first.
pub type Cells = &'static [u8];

/// The cells of a run in `Symbols::wide_runs`.
const RUN_CELLS: usize = 3;

/// The classes of one pattern.
pub struct Symbols {
    /// The class of each byte that is a symbol by itself.
    pub byte_classes: Cells,
    /// The runs of characters beyond ASCII that have one class, in order. Each is the low and the
    /// high half of its first character, and then the class. It is empty if every byte is a symbol.
    pub wide_runs: Cells,
    /// The context of each class, and then that of the end of the input.
    pub contexts: Cells,
    /// The number of classes, which is also the class of the end of the input.
    pub class_count: usize,
}

/// Returns the cell at `index`.
#[inline(always)]
pub fn cell(cells: Cells, index: usize) -> usize {
    cells[index << 1] as usize | (cells[index << 1 | 1] as usize) << 8
}

/// Whether the symbols are characters. Otherwise they are bytes.
#[inline(always)]
pub fn is_utf8(symbols: &Symbols) -> bool {
    !matches!(symbols.wide_runs, [])
}

/// Returns the symbol that begins at `at`. At the end of the input, its width is 0.
#[inline(always)]
pub fn after(symbols: &Symbols, input: &[u8], at: usize) -> scan::Symbol {
    if at >= input.len() {
        scan::Symbol { class: symbols.class_count, width: 0 }
    } else if input[at] < 0x80 || !is_utf8(symbols) {
        scan::Symbol { class: cell(symbols.byte_classes, input[at] as usize), width: 1 }
    } else {
        wide_after(symbols, input, at)
    }
}

fn wide_after(symbols: &Symbols, input: &[u8], at: usize) -> scan::Symbol {
    let utf8::Decoded { scalar, width } = utf8::decode(&input[at..]);
    scan::Symbol { class: wide_class(symbols, scalar), width }
}

/// Returns the context of the symbol that ends at `at`.
pub fn context_before(symbols: &Symbols, input: &[u8], at: usize) -> usize {
    let class = if at == 0 {
        symbols.class_count
    } else if input[at - 1] < 0x80 || !is_utf8(symbols) {
        cell(symbols.byte_classes, input[at - 1] as usize)
    } else {
        wide_class(symbols, utf8::decode_last(&input[..at]).scalar)
    };
    cell(symbols.contexts, class)
}

/// Returns the class of a symbol beyond ASCII, by a binary search for its run.
fn wide_class(symbols: &Symbols, scalar: u32) -> usize {
    let runs = symbols.wide_runs;
    // The run `low` begins at or before the symbol, and the run `high` after it.
    let mut low = 0;
    let mut high = runs.len() / (2 * RUN_CELLS);
    while high - low > 1 {
        let middle = (low + high) / 2;
        let at = RUN_CELLS * middle;
        let first = cell(runs, at) as u32 | (cell(runs, at + 1) as u32) << 16;
        if first <= scalar {
            low = middle;
        } else {
            high = middle;
        }
    }
    cell(runs, RUN_CELLS * low + 2)
}
