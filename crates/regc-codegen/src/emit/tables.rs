//! Printing tables: by ranges where they have few, small ones as numbers, large ones as byte strings.

use regc_thompson::Interner;

use super::code::byte;
use super::link::items::Item;
use super::scope::Scope;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::transitions::{Layout, Table};

/// The most cells that are printed as numbers. rustc reads a byte string far faster.
const MOST_NUMBERS: usize = 1_024;
/// The most ranges that are easier to read than numbers.
const MOST_RANGES: usize = 64;
/// The columns after which a list goes on in the next line.
const WIDTH: usize = 96;
/// Stands for a table's name, which a shared table gets late. No table's text holds it.
const NAME: &str = "\u{1}";

/// How generated code reads a table.
pub(super) struct Access {
    /// The array.
    pub(super) path: String,
    /// The bits of a cell, if they are stored as several bytes.
    bits: Option<usize>,
}

impl Access {
    /// The cell at `index`, in its own type.
    pub(super) fn cell(&self, index: &str) -> String {
        match self.bits {
            Some(bits) => format!("cells::u{bits}_at(&{}, {index})", self.path),
            None => format!("{}[{index}]", self.path),
        }
    }

    /// The cell at `index` as a `usize`.
    pub(super) fn at(&self, index: &str) -> String {
        self.cell(index) + " as usize"
    }

    /// One row of a table that has rows.
    pub(super) fn row(&self, index: &str) -> Self {
        Self { path: format!("{}[{index}]", self.path), bits: self.bits }
    }

    /// The cell at `early + late` as a `usize`, in a way that keeps the addition off the path of `late`.
    pub(super) fn at_sum(&self, early: &str, late: &str) -> String {
        match self.bits {
            Some(_) => self.at(&format!("{early} + {late}")),
            None => format!("{}[{early}..][{late}] as usize", self.path),
        }
    }
}

impl Scope<'_> {
    /// Declares a static, and gives its name.
    fn table(&mut self, name: &str, doc: &str, type_name: &str, value: &str) -> String {
        let (name, text) = (self.fresh(name), format!("static {NAME}: {type_name} = {value};"));
        let Some(pool) = &mut self.pool else {
            self.linker.add(
                self.module,
                Item::table(format!("/// {doc}\n{}", text.replacen(NAME, &name, 1)), &name),
            );
            return name;
        };
        let shared = format!("TABLE_{}", pool.tables.intern(text.clone()));
        if !self.linker.has(pool.module, &shared) {
            self.linker.add(
                pool.module,
                Item::table(format!("pub {}", text.replacen(NAME, &shared, 1)), &shared),
            );
        }
        self.item(format!("/// {doc}\nuse tables::{shared} as {name};"));
        name
    }

    /// Declares an array of numbers, however many.
    pub(super) fn numbers(&mut self, name: &str, doc: &str, cells: &Cells) -> Access {
        let type_name = format!("[u{}; {}]", 8 * cells.width, cells.len());
        Access {
            path: self.table(name, doc, &type_name, &wrapped("[", literals(cells), "]")),
            bits: None,
        }
    }

    /// Declares a flat table.
    pub(super) fn array(&mut self, name: &str, doc: &str, cells: &Cells) -> Access {
        if cells.len() <= MOST_NUMBERS {
            self.numbers(name, doc, cells)
        } else {
            self.string(name, doc, cells)
        }
    }

    /// Declares a flat table as a byte string, which begins a cache line.
    pub(super) fn string(&mut self, name: &str, doc: &str, cells: &Cells) -> Access {
        let type_name = format!("[u8; {}]", cells.bytes.len());
        self.aligned(name, doc, &type_name, &string(&cells.bytes), cells)
    }

    fn aligned(
        &mut self,
        name: &str,
        doc: &str,
        type_name: &str,
        value: &str,
        cells: &Cells,
    ) -> Access {
        let name = self.table(
            name,
            doc,
            &format!("cells::Aligned<{type_name}>"),
            &format!("cells::Aligned({value})"),
        );
        Access { path: name + ".0", bits: (cells.width > 1).then_some(8 * cells.width) }
    }

    /// Declares an array whose first `byte_count` indexes are bytes.
    pub(super) fn by_byte(
        &mut self,
        name: &str,
        doc: &str,
        cells: &Cells,
        byte_count: usize,
    ) -> Access {
        let cells_with_index: Vec<_> = literals(cells).enumerate().collect();
        let runs: Vec<_> =
            cells_with_index.chunk_by(|a, b| a.1 == b.1 && b.0 != byte_count).collect();
        let count = |value: &String| runs.iter().filter(|run| run[0].1 == *value).count();
        let default = runs.iter().rev().map(|run| &run[0].1).max_by_key(|value| count(value));
        let Some(default) = default
            .filter(|default| cells.len() <= 256 && runs.len() - count(default) <= MOST_RANGES)
        else {
            return self.numbers(name, doc, cells);
        };
        let index = |at: usize| if at < byte_count { byte(at as u8) } else { format!("{at:#X}") };
        let ranges = runs.iter().filter(|run| run[0].1 != *default);
        let ranges = ranges.map(|run| {
            format!("({}, {}, {})", index(run[0].0), index(run[run.len() - 1].0), run[0].1)
        });
        let value = wrapped(&format!("cells::by_ranges({default}, &["), ranges, "])");
        Access {
            path: self.table(
                name,
                doc,
                &format!("[u{}; {}]", 8 * cells.width, cells.len()),
                &value,
            ),
            bits: None,
        }
    }

    /// Declares a table with rows of `row` cells, as numbers if it is small and `prefers_numbers`.
    pub(super) fn rows(
        &mut self,
        name: &str,
        doc: &str,
        cells: &Cells,
        row: usize,
        prefers_numbers: bool,
    ) -> Access {
        let count = cells.len() / row;
        if prefers_numbers && cells.len() <= MOST_NUMBERS {
            let numbers: Vec<_> = literals(cells).collect();
            let rows = numbers.chunks(row).map(|row| wrapped("[", row.iter().cloned(), "]"));
            let type_name = format!("[[u{}; {row}]; {count}]", 8 * cells.width);
            return Access {
                path: self.table(name, doc, &type_name, &wrapped("[", rows, "]")),
                bits: None,
            };
        }
        let rows = strings(cells.bytes.chunks(row * cells.width).collect());
        self.aligned(name, doc, &format!("[[u8; {}]; {count}]", row * cells.width), &rows, cells)
    }

    /// Declares a transition table, and gives the body of a function of `state` and `column`
    /// that reads it.
    pub(super) fn transitions(&mut self, name: &str, table: &Table) -> String {
        match table.layout {
            Layout::Dense { rows } => self
                .rows(name, "The cells, by column and state.", &table.cells, rows, true)
                .row("column")
                .at("state"),
            Layout::Packed { column_bits } => {
                let doc = "Overlapping rows. A state is the offset of its row, and a cell's low bits name its column.";
                let mut cell = self.array(name, doc, &table.cells).cell("state + column");
                cell += if table.cells.width < 8 { " as u64" } else { "" };
                let mask = (1u64 << column_bits) - 1;
                format!(
                    "let cell = {cell};\nif cell & {mask} == column as u64 {{ (cell >> {column_bits}) as usize }} else {{ 0 }}"
                )
            }
        }
    }
}

fn literals(cells: &Cells) -> impl Iterator<Item = String> {
    cells.iter().map(|cell| {
        if cells.width == 8 && cell > 9 { format!("{cell:#x}") } else { cell.to_string() }
    })
}

/// `items` between `open` and `close`: on one line if they are short, and otherwise filling lines.
pub(super) fn wrapped(open: &str, items: impl Iterator<Item = String>, close: &str) -> String {
    let (mut text, mut column, mut lines) = (String::new(), WIDTH, 0);
    for item in items {
        if column + item.len() >= WIDTH {
            (column, lines) = (0, lines + 1);
            text += "\n   ";
        }
        column += item.len() + 2;
        text.push(' ');
        text += &if item.contains('\n') { item.replace('\n', "\n    ") } else { item };
        text.push(',');
    }
    if lines <= 1 && column < WIDTH / 2 {
        format!("{open}{}{close}", text.trim_start().trim_end_matches(','))
    } else {
        format!("{open}{text}\n{close}")
    }
}

/// The array of `rows`, in which a long one that comes again is printed once.
fn strings(rows: Vec<&[u8]>) -> String {
    let mut distinct = Interner::default();
    let numbers: Vec<_> = rows.iter().map(|&row| distinct.intern(row)).collect();
    let distinct = distinct.values();
    if 4 * distinct.len() > 3 * rows.len() || rows[0].len() < 32 {
        return wrapped("[", rows.into_iter().map(string), "]");
    }
    let body = format!(
        "let rows = {};\n{}",
        wrapped("[", distinct.iter().copied().map(string), "]"),
        wrapped("[", numbers.iter().map(|number| format!("rows[{number}]")), "]")
    );
    format!("{{\n    {}\n}}", body.replace('\n', "\n    "))
}

/// The array `bytes` as a byte string, 256 bytes to a line.
fn string(bytes: &[u8]) -> String {
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    let mut text = String::with_capacity(4 * bytes.len());
    text += "*b\"";
    for line in bytes.chunks(256) {
        text += if bytes.len() > 256 { "\\\n    " } else { "" };
        for (at, &byte) in line.iter().enumerate() {
            match byte {
                // Before a digit, `\0` looks like an octal escape.
                0 if !line.get(at + 1).is_some_and(u8::is_ascii_digit) => text += "\\0",
                b'\t' | b'\n' | b'\r' | b'"' | b'\\' => {
                    text.extend(byte.escape_ascii().map(char::from))
                }
                // A space at the start of a line would be skipped.
                b'!'..=b'~' => text.push(byte.into()),
                _ => text.extend([
                    '\\',
                    'x',
                    HEX[usize::from(byte >> 4)].into(),
                    HEX[usize::from(byte & 15)].into(),
                ]),
            }
        }
    }
    text + "\""
}
