//! The tables of the runtime modules `pairs`, `classify` and `shuffle`, whose headers explain how
//! they are read.
//!
//! All are made from [`StateMap`]s, which say what a symbol or a string of them does to each state.

use std::iter::repeat;

use super::machine::{Machine, StateMap, strided_maps};
use crate::plan::tables::cells::Cells;
use crate::runtime::accepts::shift_dfa;

/// The column of each byte of the input.
pub(super) type ByteColumns = [usize; 256];

/// How a step over two bytes is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PairStep {
    /// `cells[sum]` is a row of a shift DFA.
    Shift,
    /// `cells[sum + state]` is the next state.
    Table,
}

/// The tables of `pairs`, in which the sum of the weights of two bytes selects a step.
///
/// A byte is the digit `column + 1`, since the digit 0 stands for "no byte". Its weight is that
/// digit times the value of its place in a number of two digits.
#[derive(Debug)]
pub(crate) struct Pairs {
    /// The weight of each byte as the first of two.
    pub(crate) first_weights: Cells,
    /// The weight of each byte as the second of two.
    pub(crate) second_weights: Cells,
    pub(crate) step: PairStep,
    /// A power of two above every sum. The generated code takes a sum modulo this, which changes
    /// nothing but proves to rustc that the index is in bounds.
    pub(crate) sum_limit: usize,
    pub(crate) cells: Cells,
}

impl Pairs {
    pub(super) fn new(machine: &Machine, columns: &ByteColumns, step: PairStep) -> Self {
        let maps = strided_maps(&machine.maps_with_idle(), 2);
        let cells_per_pair = match step {
            PairStep::Shift => 1,
            PairStep::Table => machine.dfa.state_count() + 1,
        };
        let weights =
            |place_value| Cells::new(columns.iter().map(|column| (column + 1) * place_value));
        let base = machine.column_count() + 1;
        let sum_limit = (maps.len() * cells_per_pair).next_power_of_two();
        let cells = match step {
            PairStep::Shift => shift_rows(&maps),
            // A state is a byte, so with this padding no sum and state are out of bounds.
            PairStep::Table => {
                Cells::new(maps.concat().into_iter().chain(repeat(0)).take(sum_limit + 256))
            }
        };
        Self {
            first_weights: weights(base * cells_per_pair),
            second_weights: weights(cells_per_pair),
            step,
            sum_limit,
            cells,
        }
    }

    pub(super) fn table_bytes(&self) -> usize {
        self.first_weights.bytes.len() + self.second_weights.bytes.len() + self.cells.bytes.len()
    }
}

/// Returns `maps` as the rows of a shift DFA, padded to a power of two of them.
pub(super) fn shift_rows(maps: &[StateMap]) -> Cells {
    Cells::words(maps.iter().map(shift_row).chain(repeat(0)).take(maps.len().next_power_of_two()))
}

/// Packs `map`, whose last state is the dead one, into a word as `shift_dfa` describes.
fn shift_row(map: &StateMap) -> u64 {
    let dead = map.len() - 1;
    let position = |state: usize| shift_dfa::position(state as u8, dead as u8) as u64;
    let mut row = 1 << shift_dfa::DEAD;
    for (state, &next) in map[..dead].iter().enumerate() {
        row |= position(next) << position(state);
    }
    row
}

/// The tables of `classify`: a shift DFA with a row for each four columns.
#[derive(Debug)]
pub(crate) struct Quads {
    /// The column of each byte that the rows serve, and 0 for the others.
    pub(crate) classes: Cells,
    /// The number of columns that the rows serve. Four columns are the digits of a row's number.
    pub(crate) base: usize,
    /// Whether some byte has another column, so that the rows are used only for blocks of ASCII.
    pub(crate) is_ascii_only: bool,
    pub(crate) rows: Cells,
}

impl Quads {
    /// Builds the tables for the first `base` columns, which must include those of ASCII.
    pub(super) fn new(machine: &Machine, columns: &ByteColumns, base: usize) -> Self {
        let is_ascii_only = columns.iter().any(|&column| column >= base);
        let classes =
            (0..256).map(|byte| if is_ascii_only && byte >= 0x80 { 0 } else { columns[byte] });
        Self {
            classes: Cells::new(classes),
            base,
            is_ascii_only,
            rows: shift_rows(&strided_maps(&machine.maps(base), 4)),
        }
    }
}

/// The tables of `shuffle`.
#[derive(Debug)]
pub(crate) struct Shuffles {
    /// The column of each byte.
    pub(crate) classes: Cells,
    /// The cells of each map: one for each state, and padding up to the size of a vector.
    pub(crate) map_size: usize,
    /// The map of each column.
    pub(crate) maps: Cells,
}

impl Shuffles {
    pub(super) fn new(machine: &Machine, columns: &ByteColumns, map_size: usize) -> Self {
        let mut maps = machine.maps(machine.column_count());
        for map in &mut maps {
            map.resize(map_size, 0);
        }
        Self {
            classes: Cells::new(columns.iter().copied()),
            map_size,
            maps: Cells::new(maps.concat().into_iter()),
        }
    }
}
