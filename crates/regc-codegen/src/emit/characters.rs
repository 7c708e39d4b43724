//! Printing what gives a character beyond ASCII its class.

use std::fmt::Write;

use regc_thompson::Alphabet;

use super::link::items::Item;
use super::scope::{ALWAYS, Scope};
use super::tables::wrapped;
use crate::plan::tables::class_by_suffix::SuffixTables;
use crate::plan::tables::class_map::ClassMap;
use crate::plan::tables::endings;
use crate::runtime;

/// Declares what turns the automaton of the module `chars`, on these classes, into one over bytes.
pub(super) fn decoding(scope: &mut Scope, alphabet: &Alphabet) {
    let samples = endings::samples(alphabet);
    let list = wrapped("[", samples.iter().map(|sample| format!("{sample:#X}")), "]");
    let text = format!(
        "/// With the first ending of an unfinished character, these have all the classes of its endings.\n\
         static ENDING_SAMPLES: [u32; {}] = {list};",
        samples.len()
    );
    scope.linker.add(scope.module, Item::table(text, "ENDING_SAMPLES"));
    scope.paste(runtime::DECODE);
}

/// Declares `tables`, and the functions `after_one` and `after_two` that read them.
pub(super) fn suffixes(scope: &mut Scope, tables: &SuffixTables) {
    let offsets =
        scope.array("SUFFIX_OFFSETS", "Where the classes after each byte begin.", &tables.offsets);
    let classes = scope.array("SUFFIX_CLASSES", "The class at a byte.", &tables.classes);
    let leads = scope.by_byte(
        "SUFFIX_LEADS",
        "Where the offsets after each byte begin.",
        &tables.leads,
        256,
    );
    let class = |before: &str| classes.at(&format!("{} + byte as usize", offsets.at(before)));
    scope.function(
        ALWAYS,
        "const fn after_one(before: u8, byte: u8) -> usize",
        class("before as usize"),
    );
    scope.function(
        ALWAYS,
        "const fn after_two([lead, before, byte]: [u8; 3]) -> usize",
        class(&format!("{} + before as usize", leads.at("lead as usize"))),
    );
}

/// Declares the tables of `map`, and gives the body of a function of `scalar` that reads them.
pub(super) fn class_map(scope: &mut Scope, prefix: &str, map: &ClassMap) -> String {
    match map {
        ClassMap::Ranges(runs) if runs.len() == 1 => runs[0].1.to_string(),
        ClassMap::Ranges(runs) => {
            let (mut body, mut start) = ("match scalar {\n".to_string(), 0);
            for (number, (end, class)) in runs.iter().enumerate() {
                let pattern = if number + 1 == runs.len() {
                    "_".into()
                } else {
                    if start == *end {
                        format!("{end:#X}")
                    } else {
                        format!("{start:#X}..={end:#X}")
                    }
                };
                start = end + 1;
                let _ = writeln!(body, "    {pattern} => {class},");
            }
            body + "}"
        }
        ClassMap::ByKind { classes, exceptions } => {
            let word = classes.iter().rfold(0u64, |all, &class| all << 8 | class as u64);
            let arms: String = exceptions
                .iter()
                .map(|(start, end, class)| format!("    {start:#X}..={end:#X} => {class},\n"))
                .collect();
            format!(
                "match scalar {{\n{arms}    _ => ({word:#x}u64 >> (8 * unicode::kind(scalar))) as u8 as usize,\n}}"
            )
        }
        ClassMap::Trie { near, leaves, per_cell, bits, bias, blocks, planes } => {
            let planes = scope.array(
                &format!("{prefix}_PLANES"),
                "For each 4,096 characters from U+10000 on, their group of blocks.",
                planes,
            );
            let blocks = scope.array(
                &format!("{prefix}_BLOCKS"),
                "The leaf of each block of 64 characters.",
                blocks,
            );
            let unbias = if *bias == 0 { String::new() } else { format!(" - {bias}") };
            // A `usize` may have only 16 bits. Those hold the number of any block, but no `scalar`.
            let mut body =
                "let high = (scalar / 64) as usize;\nlet low = (scalar % 64) as usize;\n"
                    .to_string();
            let mut block = format!("{} * 64 + high % 64", planes.at("high / 64 - 16"));
            if let Some(near) = near {
                let doc = format!("The class of each character below U+0800, plus {bias}.");
                let class =
                    scope.string(&format!("{prefix}_NEAR"), &doc, near).at("scalar as usize");
                body = format!("if scalar < 0x800 {{\n    return {class}{unbias};\n}}\n{body}");
                block = format!("if scalar < 0x1_0000 {{ high }} else {{ {block} }}");
            }
            let (doc, index, unpack): (String, String, _) = match per_cell {
                1 => ("The class of each character of a block".into(), "low".into(), String::new()),
                _ => (
                    format!(
                        "The classes of each {per_cell} characters of a block, in {bits} bits each"
                    ),
                    format!("low / {per_cell}"),
                    format!(" >> (low % {per_cell} * {bits}) & {}", (1 << bits) - 1),
                ),
            };
            let leaves =
                scope.string(&format!("{prefix}_LEAVES"), &format!("{doc}, plus {bias}."), leaves);
            let cell = leaves.at(&format!("{} * {} + {index}", blocks.at("block"), 64 / per_cell));
            let class = if unpack.is_empty() {
                cell + &unbias
            } else {
                format!("({cell}{unbias}){unpack}")
            };
            format!("{body}let block = {block};\n{class}")
        }
    }
}
