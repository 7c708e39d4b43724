//! Declaring tables, and reading their cells.
//!
//! A table takes the form that is best for its reader and for rustc:
//!
//! | table | form |
//! |---|---|
//! | by byte, with few runs of equal cells | ranges, which a `const fn` spreads out |
//! | small | an array of numbers |
//! | large | a byte string, which rustc reads far faster. Wide cells are several bytes of it. |
//!
//! Each function here returns an [`Access`], which hides that choice from the code that reads.

use regc_thompson::CollectVec;
use regc_thompson::Interner;

use super::scope::{Scope, TableContent};
use super::syntax::literal::{byte, hex, scalar};
use super::syntax::*;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::transitions::{Layout, Table};

/// The most cells that are declared as numbers.
const MOST_NUMBERS: usize = 1_024;
/// The most ranges that are easier to read than numbers.
const MOST_RANGES: usize = 64;
/// The fewest bytes of a row that is worth naming where it comes again.
const LEAST_SHARED_ROW: usize = 32;

/// How generated code reads a table.
#[derive(Clone)]
pub(super) struct Access {
    /// The array that holds the table.
    pub(super) array: Expr,
    /// The bits of a cell, if the array has bytes and a cell is several of them.
    packed_bits: Option<usize>,
}

impl Access {
    /// The cell at `index`, in its own type.
    pub(super) fn cell(&self, index: impl Into<Expr>) -> Expr {
        match self.packed_bits {
            Some(bits) => call!(format!("cells::u{bits}_at"), borrow(&self.array), index.into()),
            None => self.array.clone().index(index),
        }
    }

    /// The cell at `index`, as a `usize`.
    pub(super) fn at(&self, index: impl Into<Expr>) -> Expr {
        self.cell(index).cast("usize")
    }

    /// The row at `index`, in a table that has rows.
    pub(super) fn row(&self, index: &str) -> Self {
        Self { array: self.array.clone().index(index), packed_bits: self.packed_bits }
    }

    /// The cell at `early + late`, as a `usize`. It slices at `early` first where it can, which
    /// keeps the addition out of a chain of dependent loads that `late` is part of.
    pub(super) fn at_sum(&self, early: &str, late: &str) -> Expr {
        match self.packed_bits {
            Some(_) => self.at(binary(early, "+", late)),
            None => self.array.clone().index(format!("{early}..")).index(late).cast("usize"),
        }
    }
}

/// A run of equal cells.
struct Run {
    first: usize,
    last: usize,
    value: u64,
}

impl Scope<'_> {
    /// Declares a static, and returns its name. In a file with several sources, the name is an
    /// import from their pool.
    fn table(&mut self, name: &str, doc: &str, type_name: String, value: Expr) -> Expr {
        let name = self.fresh(name);
        let Some(pool) = &mut self.pool else {
            self.declare_private(static_(&name, type_name, value).doc(doc));
            return atom(name);
        };
        let number = pool.tables.intern(TableContent { type_name, value });
        let shared = format!("TABLE_{number}");
        if !self.linker.has(pool.module, &shared) {
            let TableContent { type_name, value } = &pool.tables.values()[number];
            self.linker.add(pool.module, static_(&shared, type_name, value).public());
        }
        self.declare_private(use_("tables", [format!("{shared} as {name}")]).doc(doc));
        atom(name)
    }

    /// Declares an array of numbers, however many.
    pub(super) fn numbers(&mut self, name: &str, doc: &str, cells: &Cells) -> Access {
        let type_name = array_type(&cell_type(cells), cells.len());
        Access {
            array: self.table(name, doc, type_name, array(literals(cells))),
            packed_bits: None,
        }
    }

    /// Declares a flat table, in the form that suits its size.
    pub(super) fn array(&mut self, name: &str, doc: &str, cells: &Cells) -> Access {
        if cells.len() <= MOST_NUMBERS {
            self.numbers(name, doc, cells)
        } else {
            self.byte_string(name, doc, cells)
        }
    }

    /// Declares a flat table as a byte string, which begins a cache line.
    pub(super) fn byte_string(&mut self, name: &str, doc: &str, cells: &Cells) -> Access {
        let type_name = array_type("u8", cells.bytes.len());
        let value = Expr::Bytes(cells.bytes.clone());
        self.aligned(name, doc, TableContent { type_name, value }, cells.width)
    }

    /// Declares an array of bytes that begins a cache line, and has `cell_width` of them to a cell.
    fn aligned(&mut self, name: &str, doc: &str, bytes: TableContent, cell_width: usize) -> Access {
        let type_name = format!("cells::Aligned<{}>", bytes.type_name);
        let wrapper = self.table(name, doc, type_name, call!("cells::Aligned", bytes.value));
        Access {
            array: wrapper.field(".0"),
            packed_bits: (cell_width > 1).then_some(8 * cell_width),
        }
    }

    /// Declares an array that is indexed by a byte.
    pub(super) fn by_byte(&mut self, name: &str, doc: &str, cells: &Cells) -> Access {
        self.by_byte_or_class(name, doc, cells, 256)
    }

    /// Declares an array whose first `byte_count` indexes are bytes, and whose others are not.
    pub(super) fn by_byte_or_class(
        &mut self,
        name: &str,
        doc: &str,
        cells: &Cells,
        byte_count: usize,
    ) -> Access {
        let Some(value) = as_ranges(cells, byte_count) else {
            return self.numbers(name, doc, cells);
        };
        let type_name = array_type(&cell_type(cells), cells.len());
        Access { array: self.table(name, doc, type_name, value), packed_bits: None }
    }

    /// Declares a table with rows of `row_length` cells.
    pub(super) fn rows(
        &mut self,
        name: &str,
        doc: &str,
        cells: &Cells,
        row_length: usize,
    ) -> Access {
        let row_count = cells.len() / row_length;
        if cells.len() <= MOST_NUMBERS {
            let numbers = literals(cells).collect_vec();
            let rows = array(numbers.chunks(row_length).map(array));
            let type_name = array_type(&array_type(&cell_type(cells), row_length), row_count);
            return Access { array: self.table(name, doc, type_name, rows), packed_bits: None };
        }
        let row_bytes = row_length * cells.width;
        let type_name = array_type(&array_type("u8", row_bytes), row_count);
        let value = byte_string_rows(&cells.bytes, row_bytes);
        self.aligned(name, doc, TableContent { type_name, value }, cells.width)
    }

    /// Declares a transition table, and returns the body of a function of `state` and `column`
    /// that reads it.
    pub(super) fn transitions(&mut self, name: &str, table: &Table) -> Block {
        match table.layout {
            Layout::Dense { rows } => {
                let cells = self.rows(name, "The cells, by column and state.", &table.cells, rows);
                cells.row("column").at("state").into()
            }
            Layout::Packed { column_bits } => {
                let doc = "Overlapping rows. A state is the offset of its row, and the low bits of \
                           a cell name its column.";
                let mut cell = self.array(name, doc, &table.cells).cell("state + column");
                if table.cells.width < 8 {
                    cell = cell.cast("u64");
                }
                let cell_column = binary("cell", "&", (1u64 << column_bits) - 1);
                let is_in_this_row = binary(cell_column, "==", "column as u64");
                let target = binary("cell", ">>", column_bits).cast("usize");
                block![let_("cell", cell), value(if_else(is_in_this_row, target, "0"))]
            }
        }
    }
}

fn cell_type(cells: &Cells) -> String {
    format!("u{}", 8 * cells.width)
}

/// A cell of `cells` as a literal. Those of 64 bits are masks, and are written in hexadecimal.
fn literal(cells: &Cells, cell: u64) -> Expr {
    if cells.width == 8 && cell > 9 { hex(cell).into() } else { cell.into() }
}

fn literals(cells: &Cells) -> impl Iterator<Item = Expr> {
    cells.iter().map(|cell| literal(cells, cell))
}

/// The runs of equal cells. None reaches across the index `byte_count`.
fn runs(cells: &Cells, byte_count: usize) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for (index, value) in cells.iter().enumerate() {
        match runs.last_mut() {
            Some(run) if run.value == value && index != byte_count => run.last = index,
            _ => runs.push(Run { first: index, last: index, value }),
        }
    }
    runs
}

/// `cells` as a default value and the ranges that have another, if those are few.
fn as_ranges(cells: &Cells, byte_count: usize) -> Option<Expr> {
    if cells.len() > 256 {
        return None;
    }
    let runs = runs(cells, byte_count);
    let run_count = |value: u64| runs.iter().filter(|run| run.value == value).count();
    // Of the values with the most runs, the one that comes first.
    let default = runs.iter().rev().map(|run| run.value).max_by_key(|&value| run_count(value))?;
    if runs.len() - run_count(default) > MOST_RANGES {
        return None;
    }
    let index = |at: usize| if at < byte_count { byte(at as u8) } else { scalar(at as u32) };
    let range =
        |run: &Run| tuple(exprs![index(run.first), index(run.last), literal(cells, run.value)]);
    let ranges = runs.iter().filter(|run| run.value != default).map(range);
    Some(call!("cells::by_ranges", literal(cells, default), borrow(array(ranges))))
}

/// `bytes` as an array of byte strings of `row_bytes` each. If a quarter of the rows or more are
/// repeats, each distinct one is written once.
fn byte_string_rows(bytes: &[u8], row_bytes: usize) -> Expr {
    let byte_string = |row: &[u8]| Expr::Bytes(row.to_vec());
    let mut distinct = Interner::default();
    let numbers = bytes.chunks(row_bytes).map(|row| distinct.intern(row)).collect_vec();
    if 4 * distinct.values().len() > 3 * numbers.len() || row_bytes < LEAST_SHARED_ROW {
        return array(bytes.chunks(row_bytes).map(byte_string));
    }
    let rows = array(distinct.into_values().into_iter().map(byte_string));
    let uses = array(numbers.into_iter().map(|number| atom("rows").index(number)));
    block![let_("rows", rows), value(uses)].into()
}
