//! Transition tables in their final form: dense, or packed by row displacement.

use regc_thompson::{Budget, LimitError};

use super::cells::Cells;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Layout {
    /// `cells[column][state]`. The column is known early, so only one load waits for the state.
    Dense { rows: usize },
    /// `cells[state + column]`, where a state is the offset of its row. The low bits of a cell
    /// name its column, which tells a row's own cells from those of the rows that overlap it.
    Packed { column_bits: u32 },
}

/// A table in which 0 is both the empty cell and the dead state.
#[derive(Debug)]
pub(crate) struct Table {
    pub(crate) layout: Layout,
    pub(crate) cells: Cells,
    /// What stands for each state in the table.
    pub(crate) ids: Vec<u32>,
}

/// The cells that are not empty, row by row.
#[derive(Debug, Default)]
pub(crate) struct Rows {
    /// (column, value), where the value in a column of states is a row number.
    cells: Vec<(u32, u32)>,
    ends: Vec<u32>,
}

impl Rows {
    pub(crate) fn push_row(&mut self, cells: impl IntoIterator<Item = (usize, usize)>) {
        let start = self.cells.len();
        self.cells.extend(cells.into_iter().map(|(column, value)| (column as u32, value as u32)));
        self.cells[start..].sort_unstable();
        self.ends.push(self.cells.len() as u32);
    }

    fn iter(&self) -> impl Iterator<Item = &[(u32, u32)]> {
        [0].iter()
            .chain(&self.ends)
            .zip(&self.ends)
            .map(|(&start, &end)| &self.cells[start as usize..end as usize])
    }

    /// Lays the rows out. `holds_states` tells which of the `columns` hold states.
    pub(crate) fn into_table(
        self,
        columns: usize,
        holds_states: impl Fn(usize) -> bool,
        packed: bool,
        budget: &mut Budget,
    ) -> Result<Table, LimitError> {
        budget.spend(4 * self.cells.len())?;
        let ids =
            if packed { self.offsets(budget)? } else { (1..=self.ends.len() as u32).collect() };
        let value = |&(column, value): &(u32, u32)| {
            u64::from(if holds_states(column as usize) { ids[value as usize] } else { value })
        };
        let (max_value, max_id) = (
            self.cells.iter().map(value).max().unwrap_or(0),
            ids.iter().max().map_or(0, |&id| id as usize),
        );
        let column_bits = columns.next_power_of_two().ilog2();
        let (layout, count, max) = match packed {
            true => {
                (Layout::Packed { column_bits }, max_id + columns, (max_value + 1) << column_bits)
            }
            false => (Layout::Dense { rows: max_id + 1 }, (max_id + 1) * columns, max_value),
        };
        budget.hold(count * Cells::width_for(max))?;
        let mut cells = Cells::zeros(count, max);
        for (row, &id) in self.iter().zip(&ids) {
            for cell in row {
                match layout {
                    Layout::Dense { rows } => {
                        cells.set(cell.0 as usize * rows + id as usize, value(cell))
                    }
                    Layout::Packed { .. } => cells.set(
                        (id + cell.0) as usize,
                        value(cell) << column_bits | u64::from(cell.0),
                    ),
                }
            }
        }
        Ok(Table { layout, cells, ids })
    }

    /// A distinct offset above 0 for each row, such that no two cells meet: first fit, from a
    /// floor that rises wherever rows of that size have stopped fitting.
    fn offsets(&self, budget: &mut Budget) -> Result<Vec<u32>, LimitError> {
        let (mut is_offset, mut is_filled) = (vec![true], Vec::new());
        let mut floors = [1; 33];
        let mut offsets = Vec::with_capacity(self.ends.len());
        for row in self.iter() {
            let taken = |flags: &[bool], at: usize| flags.get(at) == Some(&true);
            let floor = &mut floors[row.len().next_power_of_two().ilog2() as usize];
            let (mut offset, mut steps) = (*floor, 0);
            while taken(&is_offset, offset)
                || row
                    .iter()
                    .inspect(|_| steps += 1)
                    .any(|cell| taken(&is_filled, offset + cell.0 as usize))
            {
                offset += 1;
            }
            budget.spend((steps + offset - *floor) / 2)?;
            *floor = offset.saturating_sub(64).max(*floor);
            for (flags, at) in [
                (&mut is_offset, offset),
                (&mut is_filled, offset + row.last().map_or(0, |cell| cell.0 as usize)),
            ] {
                flags.resize(flags.len().max(at + 1), false);
            }
            budget.fit(2 * is_filled.len())?;
            is_offset[offset] = true;
            row.iter().for_each(|cell| is_filled[offset + cell.0 as usize] = true);
            offsets.push(offset as u32);
        }
        Ok(offsets)
    }
}
