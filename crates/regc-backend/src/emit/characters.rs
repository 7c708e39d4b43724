//! The code that gives a character beyond ASCII its class, for every kind of automaton.
//!
//! `plan/tables/class_map.rs` and `plan/tables/class_by_suffix.rs` explain the tables that it
//! reads.

use regc_thompson::Alphabet;

use super::scope::Scope;
use super::syntax::literal::{hex, scalar};
use super::syntax::*;
use super::tables::Access;
use crate::plan::tables::class_by_suffix::SuffixTables;
use crate::plan::tables::class_map::{ClassMap, ClassRange, LeafFormat, Trie};
use crate::plan::tables::endings;
use crate::runtime;

/// Declares what turns the automaton of the module `chars`, which reads characters, into one that
/// reads bytes.
pub(super) fn declare_decoding(scope: &mut Scope, alphabet: &Alphabet) {
    let samples = endings::samples(alphabet);
    let type_name = array_type("u32", samples.len());
    let doc = "Characters in ascending order. Among the endings of an unfinished character, these \
               and the first ending have all the classes.";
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
        ClassMap::Ranges(ranges) => by_ranges(ranges).into(),
        ClassMap::ByKind { classes, exceptions } => {
            // Byte `n` of this word is the class of the characters of kind `n`.
            let word = classes.iter().rfold(0u64, |word, &class| word << 8 | class as u64);
            let shifted = binary(hex(word) + "u64", ">>", "8 * unicode::kind(scalar)");
            let exceptions = exceptions.iter().map(|&ClassRange { first, last, class }| {
                arm(format!("{}..={}", scalar(first), scalar(last)), Expr::from(class))
            });
            match_("scalar", exceptions.chain([arm("_", shifted.cast("u8").cast("usize"))])).into()
        }
        ClassMap::Trie(trie) => by_trie(scope, prefix, trie),
    }
}

/// Declares the tables of `trie`, and returns the code that looks `scalar` up in them.
fn by_trie(scope: &mut Scope, prefix: &str, trie: &Trie) -> Block {
    let name = |table: &str| format!("{prefix}_{table}");
    let doc = "For each 4,096 characters from U+10000 on, their group of blocks.";
    let groups = scope.array(&name("GROUPS"), doc, &trie.groups);
    let doc = "The leaf of each block of 64 characters.";
    let blocks = scope.array(&name("BLOCKS"), doc, &trie.blocks);

    let mut body = Block::default();
    let group_start = binary(groups.at("high / 64 - 16"), "*", 64u8);
    let mut block = binary(group_start, "+", "high % 64");
    if let Some(classes) = &trie.two_byte_classes {
        let doc = format!("The class of each character below U+0800, plus {}.", trie.format.bias);
        let cell = scope.byte_string(&name("TWO_BYTES"), &doc, classes).at("scalar as usize");
        body.push(if_("scalar < 0x800", return_(without_bias(cell, trie.format))));
        block = if_else("scalar < 0x1_0000", "high", block);
    }
    let leaves = scope.byte_string(&name("LEAVES"), &leaves_doc(trie.format), &trie.leaves);
    // A `usize` may have only 16 bits. Those hold the number of any block, but no `scalar`.
    block![
        body,
        let_("high", "(scalar / 64) as usize"),
        let_("low", "(scalar % 64) as usize"),
        let_("block", block),
        value(class_in_leaf(&leaves, blocks.at("block"), trie.format)),
    ]
}

fn leaves_doc(LeafFormat { per_cell, bits, bias }: LeafFormat) -> String {
    match per_cell {
        1 => format!("The class of each character of a block, plus {bias}."),
        _ => format!(
            "The classes of each {per_cell} characters of a block, in {bits} bits each, \
             plus {bias}."
        ),
    }
}

/// Returns the code for the class of the character `low` in the leaf with the number `leaf`.
fn class_in_leaf(leaves: &Access, leaf: Expr, format: LeafFormat) -> Expr {
    let LeafFormat { per_cell, bits, .. } = format;
    let leaf_start = binary(leaf, "*", 64 / per_cell);
    if per_cell == 1 {
        return without_bias(leaves.at(binary(leaf_start, "+", "low")), format);
    }
    let cell = leaves.at(binary(leaf_start, "+", binary("low", "/", per_cell)));
    let shift = binary(binary("low", "%", per_cell), "*", bits);
    binary(binary(without_bias(cell, format), ">>", shift), "&", (1u32 << bits) - 1)
}

fn without_bias(cell: Expr, format: LeafFormat) -> Expr {
    if format.bias == 0 { cell } else { binary(cell, "-", format.bias) }
}

/// Returns a `match` on `scalar`, with the last of `ranges` as its default arm.
fn by_ranges(ranges: &[ClassRange]) -> Expr {
    let Some((last_range, others)) = ranges.split_last() else { return 0u8.into() };
    let mut arms = Vec::new();
    for &ClassRange { first, last, class } in others {
        let pattern = if first == last {
            scalar(last)
        } else {
            format!("{}..={}", scalar(first), scalar(last))
        };
        arms.push(arm(pattern, Expr::from(class)));
    }
    match_or("scalar", arms, last_range.class)
}
