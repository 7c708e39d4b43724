//! The code that gives a character beyond ASCII its class.

use regc_thompson::Alphabet;

use super::scope::Scope;
use super::syntax::literal::{hex, scalar};
use super::syntax::*;
use crate::plan::tables::class_by_suffix::SuffixTables;
use crate::plan::tables::class_map::ClassMap;
use crate::plan::tables::endings;
use crate::runtime;

/// Declares what turns the automaton of the module `chars`, which reads characters, into one that
/// reads bytes.
pub(super) fn declare_decoding(scope: &mut Scope, alphabet: &Alphabet) {
    let samples = endings::samples(alphabet);
    let type_name = array_type("u32", samples.len());
    let doc = "With the first ending of an unfinished character, these have all the classes of its \
               endings.";
    scope.declare(
        static_("ENDING_SAMPLES", type_name, array(samples.into_iter().map(scalar))).doc(doc),
    );
    scope.paste_api(runtime::DECODE);
}

/// Declares `tables`, and the functions `after_one` and `after_two` that read them.
pub(super) fn declare_suffix_tables(scope: &mut Scope, tables: &SuffixTables) {
    let doc = "Where the classes after each byte begin.";
    let offsets = scope.array("SUFFIX_OFFSETS", doc, &tables.offsets);
    let classes = scope.array("SUFFIX_CLASSES", "The class at a byte.", &tables.classes);
    let doc = "Where the offsets after each byte begin.";
    let leads = scope.by_byte("SUFFIX_LEADS", doc, &tables.leads);
    let class_after = |before: Expr| classes.at(binary(offsets.at(before), "+", "byte as usize"));
    scope.declare(inlined(
        "const fn after_one(before: u8, byte: u8) -> usize",
        class_after(atom("before as usize")),
    ));
    scope.declare(inlined(
        "const fn after_two([lead, before, byte]: [u8; 3]) -> usize",
        class_after(binary(leads.at("lead as usize"), "+", "before as usize")),
    ));
}

/// Declares the tables of `map`, whose names begin with `prefix`. Returns the body of a function
/// that gives the class of the character `scalar`.
pub(super) fn class_map(scope: &mut Scope, prefix: &str, map: &ClassMap) -> Block {
    match map {
        ClassMap::Ranges(runs) => by_ranges(runs).into(),
        ClassMap::ByKind { classes, exceptions } => {
            // Byte `n` of this word is the class of the characters of kind `n`.
            let word = classes.iter().rfold(0u64, |word, &class| word << 8 | class as u64);
            let shifted = binary(hex(word) + "u64", ">>", "8 * unicode::kind(scalar)");
            let exceptions = exceptions.iter().map(|&(first, last, class)| {
                arm(format!("{}..={}", scalar(first), scalar(last)), Expr::from(class))
            });
            match_("scalar", exceptions.chain([arm("_", shifted.cast("u8").cast("usize"))])).into()
        }
        ClassMap::Trie { near, leaves, per_cell, bits, bias, blocks, planes } => {
            let name = |table: &str| format!("{prefix}_{table}");
            let unbiased = |cell: Expr| if *bias == 0 { cell } else { binary(cell, "-", *bias) };
            let doc = "For each 4,096 characters from U+10000 on, their group of blocks.";
            let planes = scope.array(&name("PLANES"), doc, planes);
            let doc = "The leaf of each block of 64 characters.";
            let blocks = scope.array(&name("BLOCKS"), doc, blocks);

            let mut body = Block::default();
            let group_start = binary(planes.at("high / 64 - 16"), "*", 64u8);
            let mut block = binary(group_start, "+", "high % 64");
            if let Some(near) = near {
                let doc = format!("The class of each character below U+0800, plus {bias}.");
                let class = scope.byte_string(&name("NEAR"), &doc, near).at("scalar as usize");
                body.push(if_("scalar < 0x800", return_(unbiased(class))));
                block = if_else("scalar < 0x1_0000", "high", block);
            }
            let doc = match per_cell {
                1 => format!("The class of each character of a block, plus {bias}."),
                _ => format!(
                    "The classes of each {per_cell} characters of a block, in {bits} bits each, \
                     plus {bias}."
                ),
            };
            let leaves = scope.byte_string(&name("LEAVES"), &doc, leaves);
            let leaf_start = binary(blocks.at("block"), "*", 64 / per_cell);
            let class = if *per_cell == 1 {
                unbiased(leaves.at(binary(leaf_start, "+", "low")))
            } else {
                let cell = leaves.at(binary(leaf_start, "+", binary("low", "/", *per_cell)));
                let shift = binary(binary("low", "%", *per_cell), "*", *bits);
                binary(binary(unbiased(cell), ">>", shift), "&", (1u32 << bits) - 1)
            };
            // A `usize` may have only 16 bits. Those hold the number of any block, but no `scalar`.
            block![
                body,
                let_("high", "(scalar / 64) as usize"),
                let_("low", "(scalar % 64) as usize"),
                let_("block", block),
                value(class),
            ]
        }
    }
}

/// A `match` on `scalar`. Each of `runs` has the last character of a run, and its class.
fn by_ranges(runs: &[(u32, usize)]) -> Expr {
    let Some((&(_, last_class), others)) = runs.split_last() else { return 0u8.into() };
    let mut arms = Vec::new();
    let mut first = 0;
    for &(last, class) in others {
        let pattern = if first == last {
            scalar(last)
        } else {
            format!("{}..={}", scalar(first), scalar(last))
        };
        arms.push(arm(pattern, Expr::from(class)));
        first = last + 1;
    }
    match_or("scalar", arms, last_class)
}
