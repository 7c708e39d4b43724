//! Spelling characters as bytes, for the patterns that need raw bytes as their symbols.

use regex_syntax::utf8::Utf8Sequences;

use crate::symbols::RAW_BYTES;
use crate::{Budget, Expr, LimitError, SetTable, SymbolSet};

/// The UTF-8 encodings of `set`, each as a sequence of inclusive byte ranges, in order.
pub fn byte_sequences(set: &SymbolSet) -> Vec<Vec<(u8, u8)>> {
    let mut sequences = Vec::new();
    for &(low, high) in set.ranges() {
        if low >= RAW_BYTES {
            sequences.push(vec![((low - RAW_BYTES) as u8, (high - RAW_BYTES) as u8)]);
        } else if let Some(low) = char::from_u32(low) {
            let high = char::from_u32(high).unwrap_or(char::MAX);
            sequences.extend(Utf8Sequences::new(low, high).map(|sequence| {
                sequence.as_slice().iter().map(|range| (range.start, range.end)).collect()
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
        budget.spend(50 * sequences.len())?;
        *expr = trie(&sequences, 0, bytes, budget)?;
        return Ok(());
    }
    expr.operands_mut()
        .iter_mut()
        .try_for_each(|operand| encode_as_bytes(operand, chars, bytes, budget))
}

/// The union of `sequences` from byte `depth` on, with shared prefixes written once.
fn trie(
    sequences: &[Vec<(u8, u8)>],
    depth: usize,
    bytes: &mut SetTable,
    budget: &mut Budget,
) -> Result<Expr, LimitError> {
    let (mut branches, mut last_bytes) = (Vec::new(), Vec::new());
    for group in sequences.chunk_by(|a, b| a[depth] == b[depth] && a.len() == b.len()) {
        let range = (group[0][depth].0.into(), group[0][depth].1.into());
        if group[0].len() == depth + 1 {
            last_bytes.push(range);
        } else {
            budget.hold(4 * size_of::<Expr>())?;
            let head = Expr::Set(bytes.intern(SymbolSet::from_ranges([range]), budget)?);
            branches.push(Expr::Concat(vec![head, trie(group, depth + 1, bytes, budget)?]));
        }
    }
    if !last_bytes.is_empty() || branches.is_empty() {
        branches.push(Expr::Set(bytes.intern(SymbolSet::from_ranges(last_bytes), budget)?));
    }
    Ok(Expr::joined(branches, Expr::Union))
}
