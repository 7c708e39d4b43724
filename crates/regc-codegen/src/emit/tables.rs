//! Printing tables: small ones as numbers, large ones as byte strings.

use std::fmt::Write;

use super::Emitter;
use crate::plan::{Cells, ClassMap, Digrams, Layout, Table};
use crate::runtime::Module;

/// The most cells that are printed as numbers.
const MOST_NUMBERS: usize = 2_048;
/// Stands for a table's name, which a shared table gets late. No table's text holds it.
const NAME: char = '\u{1}';

pub(super) fn named(table: &str, name: &str) -> String {
    table.replace(NAME, name)
}

/// How generated code reads a table.
pub(super) struct Access {
    name: String,
    /// What turns a cell into a number, if it is stored as bytes.
    decoder: Option<String>,
}

impl Access {
    /// The cell at `index`, such as `[a][b]`, in its own type.
    fn raw(&self, index: &str) -> String {
        match &self.decoder {
            Some(decoder) => format!("{decoder}({}{index})", self.name),
            None => format!("{}{index}", self.name),
        }
    }

    /// The cell at `index` as a `usize`.
    pub(super) fn at(&self, index: &str) -> String {
        format!("{} as usize", self.raw(&format!("[{index}]")))
    }
}

impl Emitter<'_> {
    /// Declares a table with rows of `row` cells, or a flat one.
    fn declare(
        &mut self,
        name: &str,
        doc: &str,
        cells: &Cells,
        row: Option<usize>,
        as_string: bool,
    ) -> Access {
        let (integer, count) = (format!("u{}", 8 * cells.width), cells.len());
        let shape = |cell: &str| {
            row.map_or(format!("[{cell}; {count}]"), |row| {
                format!("[[{cell}; {row}]; {}]", count / row)
            })
        };
        let mut decoder = None;
        let text = if as_string {
            self.uses(Module::Aligned);
            let mut view = format!("{NAME}_BYTES.0");
            let mut cell = "u8".to_string();
            if cells.width > 1 {
                (view, cell) = (view + ".as_chunks().0", format!("[u8; {}]", cells.width));
                decoder = Some(format!("{integer}::from_le_bytes"));
            }
            view += if row.is_some() { ".as_chunks().0" } else { "" };
            let bytes = format!(
                "static {NAME}_BYTES: aligned::Aligned<[u8; {}]> = aligned::Aligned(*b\"\\",
                cells.bytes.len()
            );
            format!(
                "const {NAME}: &{} = {view}.first_chunk().unwrap();\n{bytes}\n{}\");",
                shape(&cell),
                string_lines(&cells.bytes)
            )
        } else {
            let numbers: Vec<_> = cells.iter().map(|cell| cell.to_string()).collect();
            let lines = |numbers: &[String]| {
                numbers
                    .chunks(if cells.width < 8 { 32 } else { 8 })
                    .map(|line| line.join(", "))
                    .collect::<Vec<_>>()
            };
            let body = match row {
                Some(row) => numbers
                    .chunks(row)
                    .map(|row| format!("[{}]", lines(row).join(",\n     ")))
                    .collect(),
                None => lines(&numbers),
            };
            format!("static {NAME}: {} = [\n    {},\n];", shape(&integer), body.join(",\n    "))
        };
        self.declare_text(name, doc, text);
        Access { name: name.into(), decoder }
    }

    fn declare_text(&mut self, name: &str, doc: &str, text: String) {
        self.code.item(format!("/// {doc}"));
        match &mut self.pool {
            Some(pool) => {
                self.code.line(format!("use super::SHARED_{} as {name};", pool.intern(text)))
            }
            None => self.code.line(named(&text, name)),
        }
    }

    /// Declares a flat table.
    pub(super) fn array(&mut self, name: &str, doc: &str, cells: &Cells) -> Access {
        self.declare(name, doc, cells, None, cells.len() > MOST_NUMBERS)
    }

    /// Declares a flat table as a byte string, which begins a cache line.
    pub(super) fn aligned_array(&mut self, name: &str, doc: &str, cells: &Cells) -> Access {
        self.declare(name, doc, cells, None, true)
    }

    /// Declares a table of 64-bit masks.
    pub(super) fn masks(&mut self, name: &str, doc: &str, masks: &[u64]) {
        let line = |masks: &[u64]| {
            masks.iter().map(|mask| format!("{mask:#x},")).collect::<Vec<_>>().join(" ")
        };
        let lines: Vec<_> = masks.chunks(8).map(line).collect();
        self.declare_text(
            name,
            doc,
            format!("static {NAME}: [u64; {}] = [\n    {}\n];", masks.len(), lines.join("\n    ")),
        );
    }

    /// Declares a transition table, and gives the body of a function of `state` and `column`
    /// that reads it.
    pub(super) fn transitions(&mut self, name: &str, table: &Table) -> String {
        match table.layout {
            Layout::Dense { rows } => {
                let as_string = table.cells.len() > MOST_NUMBERS;
                self.declare(
                    name,
                    "The cells, by column and state.",
                    &table.cells,
                    Some(rows),
                    as_string,
                )
                .at("column][state")
            }
            Layout::Packed { column_bits } => {
                let doc = "Overlapping rows. A state is the offset of its row, and a cell's low bits name its column.";
                let cell = self.array(name, doc, &table.cells).raw("[state + column]");
                let mask = (1u64 << column_bits) - 1;
                format!(
                    "let cell = {cell} as u64;\nif cell & {mask} == column as u64 {{ (cell >> {column_bits}) as usize }} else {{ 0 }}"
                )
            }
        }
    }

    /// Declares the tables of `digrams`, and the functions `digram` and `trigram` that read them.
    pub(super) fn digrams(&mut self, digrams: &Digrams) {
        let offsets = self.array(
            "DIGRAM_OFFSETS",
            "Where the classes after each byte begin.",
            &digrams.offsets,
        );
        let classes = self.array("DIGRAM_CLASSES", "The class at a byte.", &digrams.classes);
        let class = |before: &str| classes.at(&format!("{} + byte as usize", offsets.at(before)));
        self.code.function(
            "#[inline(always)]\nconst fn digram(before: u8, byte: u8) -> usize",
            class("before as usize"),
        );
        let row = self
            .array("DIGRAM_LEADS", "Where the offsets after each byte begin.", &digrams.leads)
            .at("lead as usize");
        self.code.function(
            "#[inline(always)]\nconst fn trigram([lead, before, byte]: [u8; 3]) -> usize",
            class(&format!("{row} + before as usize")),
        );
    }

    /// Declares the tables of `map`, and gives the body of a function of `scalar` that reads them.
    pub(super) fn class_map(&mut self, prefix: &str, map: &ClassMap) -> String {
        match map {
            ClassMap::Ranges(runs) => {
                let mut body = "match scalar {\n".to_string();
                for (number, (end, class)) in runs.iter().enumerate() {
                    let pattern =
                        if number + 1 == runs.len() { "_".into() } else { format!("..={end:#X}") };
                    let _ = writeln!(body, "    {pattern} => {class},");
                }
                body + "}"
            }
            ClassMap::Trie { near, leaves, per_cell, bits, bias, blocks, planes } => {
                let planes = self.array(
                    &format!("{prefix}_PLANES"),
                    "For each 4,096 characters from U+10000 on, their group of blocks.",
                    planes,
                );
                let blocks = self.array(
                    &format!("{prefix}_BLOCKS"),
                    "The leaf of each block of 64 characters.",
                    blocks,
                );
                let mut block =
                    format!("{} * 64 + scalar / 64 % 64", planes.at("scalar / 4096 - 16"));
                let mut body = "let scalar = scalar as usize;\n".to_string();
                if let Some(near) = near {
                    let doc = format!("The class of each character below U+0800, plus {bias}.");
                    let class =
                        self.aligned_array(&format!("{prefix}_NEAR"), &doc, near).at("scalar");
                    body += &format!("if scalar < 0x800 {{\n    return {class} - {bias};\n}}\n");
                    block = format!("if scalar < 0x1_0000 {{ scalar / 64 }} else {{ {block} }}");
                }
                let (doc, index, unpack) = match per_cell {
                    1 => (
                        "The class of each character of a block".into(),
                        "scalar % 64".into(),
                        String::new(),
                    ),
                    _ => (
                        format!(
                            "The classes of each {per_cell} characters of a block, in {bits} bits each"
                        ),
                        format!("scalar % 64 / {per_cell}"),
                        format!(" >> (scalar % {per_cell} * {bits}) & {}", (1 << bits) - 1),
                    ),
                };
                let leaves = self.declare(
                    &format!("{prefix}_LEAVES"),
                    &format!("{doc}, plus {bias}."),
                    leaves,
                    Some(64 / per_cell),
                    true,
                );
                let cell = leaves.at(&format!("{}][{index}", blocks.at("block")));
                format!("{body}let block = {block};\n{cell} - {bias}{unpack}")
            }
        }
    }
}

/// The inside of a byte string, 64 bytes to a line.
fn string_lines(bytes: &[u8]) -> String {
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    let mut text = String::with_capacity(4 * bytes.len());
    for line in bytes.chunks(64) {
        text += "    ";
        for &byte in line {
            match byte {
                0 => text += "\\0",
                // A space at the start of a line would be skipped.
                b'!'..=b'~' if byte != b'"' && byte != b'\\' => text.push(byte.into()),
                _ => text.extend([
                    '\\',
                    'x',
                    HEX[usize::from(byte >> 4)].into(),
                    HEX[usize::from(byte & 15)].into(),
                ]),
            }
        }
        text += "\\\n";
    }
    text
}
