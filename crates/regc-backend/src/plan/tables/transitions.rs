//! Transition tables in their final form: dense, or packed by row displacement.
//!
//! # Problem
//!
//! A dense table has a cell for each state and column. The DFA of a word list has many thousands of
//! states with one or two edges each, so nearly all of those cells would be empty.
//!
//! # Idea
//!
//! Lay all rows into one array, each at an offset where its filled cells fall on places that no
//! other row has filled (Tarjan and Yao, "Storing a sparse table", 1979). The offset of a row is
//! the number of its state, so a step reads `cells[state + column]`. That cell may belong to
//! another row. To tell, each cell holds its column beside its value: if that is not the column
//! that was asked for, the step leads to the dead state.
//!
//! # Example
//!
//! The rows `A`, `B` and `C` have cells in the columns {0, 2}, {0} and {1}. They get the offsets 1,
//! 2 and 3:
//!
//! ```text
//! index    0   1   2   3   4
//! row      -   A   B   A   C
//! column   -   0   0   2   1
//! ```
//!
//! A step from `B` in column 1 reads index 2 + 1, finds column 2 there, and so dies.
//!
//! # Invariants
//!
//! - No two rows have the same offset. That is why the column is enough to identify a cell's row.
//! - In both layouts, 0 is the value of an empty cell and the number of the dead state. No row has
//!   that number, so the dead state leads only to itself.
//! - The table has an index for every state and column, even where the last rows are empty.

use regc_thompson::CollectVec;
use regc_thompson::{Budget, LimitError};

use super::cells::Cells;

/// How far before the last row of its size the search for a row's offset begins, in cells. The gaps
/// before that are given up, so that packing does not take quadratic time.
const SEARCH_WINDOW: usize = 64;

/// How the cell for a state and a column is found.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Layout {
    /// `cells[column][state]`, for `rows` states including the dead one. The column is known early,
    /// so only one load waits for the state.
    Dense { rows: usize },
    /// `cells[state + column]`. The low `column_bits` of a cell are its column, and the bits above
    /// them its value.
    Packed { column_bits: u32 },
}

/// A transition table, ready to be printed.
#[derive(Debug)]
pub(crate) struct Table {
    pub(crate) layout: Layout,
    pub(crate) cells: Cells,
    /// The number by which the table knows the state of each row of [`Rows`]. It is empty for a
    /// table that was not made from those.
    pub(crate) ids: Vec<u32>,
}

/// A cell that is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    column: u32,
    /// In a column of states, this is the index of a row.
    value: u32,
}

/// A table under construction: the cells that are not empty, row by row.
#[derive(Debug, Default)]
pub(crate) struct Rows {
    /// The entries of all rows. Those of one row are sorted by column.
    entries: Vec<Entry>,
    /// Where each row ends in `entries`.
    ends: Vec<u32>,
}

impl Rows {
    /// Appends a row, given as pairs of a column and a value in any order.
    pub(crate) fn push_row(&mut self, cells: impl IntoIterator<Item = (usize, usize)>) {
        let start = self.entries.len();
        for (column, value) in cells {
            self.entries.push(Entry { column: column as u32, value: value as u32 });
        }
        self.entries[start..].sort_unstable();
        self.ends.push(self.entries.len() as u32);
    }

    fn iter(&self) -> impl Iterator<Item = &[Entry]> {
        let starts = [0].iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.entries[start as usize..end as usize])
    }

    /// Lays the rows out as a table with `columns` columns.
    ///
    /// In a column that `holds_states`, each value is the index of a row, and is replaced by the
    /// number that this row's state gets. Other values are stored as they are.
    pub(crate) fn into_table(
        self,
        columns: usize,
        holds_states: impl Fn(usize) -> bool,
        is_packed: bool,
        budget: &mut Budget,
    ) -> Result<Table, LimitError> {
        budget.spend(4 * self.entries.len())?;
        let ids = if is_packed {
            self.offsets(budget)?
        } else {
            (1..=self.ends.len() as u32).collect_vec()
        };
        let value_of = |entry: &Entry| {
            let is_state = holds_states(entry.column as usize);
            u64::from(if is_state { ids[entry.value as usize] } else { entry.value })
        };
        let max_value = self.entries.iter().map(value_of).max().unwrap_or(0);
        let max_id = ids.iter().max().map_or(0, |&id| id as usize);

        let layout = if is_packed {
            Layout::Packed { column_bits: columns.next_power_of_two().ilog2() }
        } else {
            Layout::Dense { rows: max_id + 1 }
        };
        let mut cells = match layout {
            Layout::Dense { rows } => empty_cells(rows * columns, max_value, budget)?,
            Layout::Packed { column_bits } => {
                empty_cells(max_id + columns, (max_value + 1) << column_bits, budget)?
            }
        };
        for (row, &id) in self.iter().zip(&ids) {
            for entry in row {
                match layout {
                    Layout::Dense { rows } => {
                        cells.set(entry.column as usize * rows + id as usize, value_of(entry));
                    }
                    Layout::Packed { column_bits } => {
                        let cell = value_of(entry) << column_bits | u64::from(entry.column);
                        cells.set((id + entry.column) as usize, cell);
                    }
                }
            }
        }
        Ok(Table { layout, cells, ids })
    }

    /// Returns the offset of each row in a packed table.
    fn offsets(&self, budget: &mut Budget) -> Result<Vec<u32>, LimitError> {
        let mut packer = Packer::new();
        self.iter().map(|row| packer.place(row, budget)).collect()
    }
}

/// Allocates `count` empty cells that can hold values up to `max`, if the budget allows.
fn empty_cells(count: usize, max: u64, budget: &mut Budget) -> Result<Cells, LimitError> {
    budget.hold(count * Cells::width_for(max))?;
    Ok(Cells::zeros(count, max))
}

/// Finds the offsets of rows by first fit.
struct Packer {
    /// Whether each index is the offset of a row, or of the dead state.
    is_offset: Vec<bool>,
    /// Whether each index holds an entry.
    is_filled: Vec<bool>,
    /// The offset at which the search begins, by the logarithm of a row's number of entries. Small
    /// rows still fit gaps that large ones have given up.
    search_starts: [usize; 33],
}

impl Packer {
    fn new() -> Self {
        Self { is_offset: vec![true], is_filled: Vec::new(), search_starts: [1; 33] }
    }

    /// Gives `row` the first offset at which it fits, and returns that.
    fn place(&mut self, row: &[Entry], budget: &mut Budget) -> Result<u32, LimitError> {
        let size = row.len().next_power_of_two().ilog2() as usize;
        let start = self.search_starts[size];
        let mut offset = start;
        let mut entries_tested = 0;
        while !self.fits(row, offset, &mut entries_tested) {
            offset += 1;
        }
        budget.spend((entries_tested + offset - start) / 2)?;
        self.search_starts[size] = offset.saturating_sub(SEARCH_WINDOW).max(start);

        let last_column = row.last().map_or(0, |entry| entry.column as usize);
        grow_to_hold(&mut self.is_offset, offset);
        grow_to_hold(&mut self.is_filled, offset + last_column);
        budget.fit(2 * self.is_filled.len())?;
        self.is_offset[offset] = true;
        for entry in row {
            self.is_filled[offset + entry.column as usize] = true;
        }
        Ok(offset as u32)
    }

    /// Whether `offset` is unused, and so is every index that `row` would fill from there.
    fn fits(&self, row: &[Entry], offset: usize, entries_tested: &mut usize) -> bool {
        if self.is_offset.get(offset) == Some(&true) {
            return false;
        }
        for entry in row {
            *entries_tested += 1;
            if self.is_filled.get(offset + entry.column as usize) == Some(&true) {
                return false;
            }
        }
        true
    }
}

fn grow_to_hold(flags: &mut Vec<bool>, index: usize) {
    flags.resize(flags.len().max(index + 1), false);
}
