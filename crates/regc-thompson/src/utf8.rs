//! Spells sets of characters as UTF-8 bytes.
//!
//! # Problem
//!
//! Most automata read whole characters. But a pattern that can match a raw byte must run on bytes,
//! so each of its sets of characters has to become an expression over bytes.
//!
//! # Idea
//!
//! `regex-syntax` splits a range of characters into *sequences* of byte ranges, such that the
//! encodings of the range are exactly the strings that those sequences match. The sequences of a
//! set are then joined into a trie, so that a leading range which several share is written once.
//!
//! # Example
//!
//! ```text
//! set         [a-zäöα]
//! sequences   [61-7A]   [C3][A4]   [C3][B6]   [CE][B1]
//! trie        [C3][A4 B6] ∪ [CE][B1] ∪ [61-7A]
//! ```
//!
//! # Invariants
//!
//! The sequences are in the order of their characters, so those with a common prefix are adjacent.
//! Raw bytes come last, each range as a sequence of length one.

use regex_syntax::utf8::Utf8Sequences;

use crate::CollectVec;
use crate::symbols::RAW_BYTES;
use crate::{Budget, Expr, LimitError, SetTable, SymbolSet};

/// The steps of work to put one sequence into a trie.
const STEPS_PER_SEQUENCE: usize = 50;
/// The nodes of the expression that a branch of the trie adds, with spare capacity.
const NODES_PER_BRANCH: usize = 4;

/// Returns the UTF-8 encodings of `set`, as sequences of inclusive `(low, high)` byte ranges.
pub fn byte_sequences(set: &SymbolSet) -> Vec<Vec<(u8, u8)>> {
    let mut sequences = Vec::new();
    for &(low, high) in set.ranges() {
        if low >= RAW_BYTES {
            sequences.push(vec![((low - RAW_BYTES) as u8, (high - RAW_BYTES) as u8)]);
        } else if let Some(low) = char::from_u32(low) {
            let high = char::from_u32(high).unwrap_or(char::MAX);
            sequences.extend(Utf8Sequences::new(low, high).map(|sequence| {
                sequence.as_slice().iter().map(|range| (range.start, range.end)).collect_vec()
            }));
        }
    }
    sequences
}

/// Rewrites `expr` from the character sets in `chars` to byte sets, which go into `bytes`.
pub fn encode_as_bytes(
    expr: &mut Expr,
    chars: &SetTable,
    bytes: &mut SetTable,
    budget: &mut Budget,
) -> Result<(), LimitError> {
    if let Expr::Set(set) = expr {
        let sequences = byte_sequences(chars.get(*set));
        budget.spend(STEPS_PER_SEQUENCE * sequences.len())?;
        *expr = trie(&sequences, 0, bytes, budget)?;
        return Ok(());
    }
    for operand in expr.operands_mut() {
        encode_as_bytes(operand, chars, bytes, budget)?;
    }
    Ok(())
}

/// Returns the union of `sequences`, which agree before byte `depth`, from that byte on.
fn trie(
    sequences: &[Vec<(u8, u8)>],
    depth: usize,
    bytes: &mut SetTable,
    budget: &mut Budget,
) -> Result<Expr, LimitError> {
    let mut branches = Vec::new();
    // The ranges that end a sequence here. They form one set.
    let mut last_bytes = Vec::new();
    for group in sequences.chunk_by(|a, b| a[depth] == b[depth] && a.len() == b.len()) {
        let (low, high) = group[0][depth];
        let range = (low.into(), high.into());
        if group[0].len() == depth + 1 {
            last_bytes.push(range);
        } else {
            budget.hold(NODES_PER_BRANCH * size_of::<Expr>())?;
            let head = Expr::Set(bytes.intern(SymbolSet::from_ranges([range]), budget)?);
            branches.push(Expr::Concat(vec![head, trie(group, depth + 1, bytes, budget)?]));
        }
    }
    if !last_bytes.is_empty() || branches.is_empty() {
        branches.push(Expr::Set(bytes.intern(SymbolSet::from_ranges(last_bytes), budget)?));
    }
    Ok(Expr::joined(branches, Expr::Union))
}
