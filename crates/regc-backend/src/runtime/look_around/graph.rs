//! The tables of an NFA with look-around, which the modules `backtrack` and `sweep` run.
//!
//! A node *holds* at a position if some path from it reaches a node of the kind `ACCEPT`. The nodes
//! of a look-behind read towards the start of the input, and all others towards its end. An *oracle*
//! is a node that asks whether another one holds. No cycle of nodes is without one that reads.
//!
//! ```text
//! bits of a node   0..3    its kind
//!                  3       BEHIND
//!                  4..32   the next node
//!                 32..64   its operand
//!
//! kind             passes                                      operand
//! READ             over a symbol of a set                      the test of class 0
//! SPLIT            to the next node, or else to another        that other node
//! TAG              always, and records the position            the tag
//! LOOK             where an assertion holds                    the test of the contexts 0 and 0
//! IF, UNLESS       where another node holds, or does not       that node
//! ```
//!
//! Tag 0 is where `\K` was passed, tag 1 is the end of the match, and group `n` has the tags `2n`
//! and `2n + 1`.

use crate::runtime::common::scan;

/// The kind of a node at which a path ends.
pub const ACCEPT: u64 = 0;
/// The kind of a node that reads a symbol.
pub const READ: u64 = 1;
/// The kind of a choice.
pub const SPLIT: u64 = 2;
/// The kind of a node that records the position.
pub const TAG: u64 = 3;
/// The kind of an assertion about the symbols on both sides.
pub const LOOK: u64 = 4;
/// The kind of an oracle whose node must hold.
pub const IF: u64 = 5;
/// The kind of an oracle whose node must not hold.
pub const UNLESS: u64 = 6;
/// The kind of a node that never holds.
pub const FAIL: u64 = 7;
/// The flag of a node that reads towards the start of the input.
pub const BEHIND: u64 = 8;
/// The lowest bit of the next node.
pub const NEXT_SHIFT: u32 = 4;
/// The lowest bit of the operand.
pub const OPERAND_SHIFT: u32 = 32;

/// The tag that gets the end of a match.
pub const END_TAG: usize = 1;

/// The tables of one pattern.
#[derive(Clone, Copy)]
pub struct Graph<'a> {
    /// The nodes.
    pub nodes: &'a [u64],
    /// A bit for each test: for a set one for each class, and for an assertion one for each pair of
    /// contexts.
    pub tests: &'a [u8],
    /// The number of contexts.
    pub context_count: usize,
    /// Whether the symbols are characters. Otherwise they are bytes.
    pub is_utf8: bool,
}

/// How a pattern cuts the input into symbols.
pub trait Text {
    /// Returns the symbol that begins at `at`, or `None` at the end of the input.
    fn symbol_after(&self, input: &[u8], at: usize) -> Option<scan::Symbol>;

    /// Returns the symbol that ends at `at`, or `None` at the start of the input.
    fn symbol_before(&self, input: &[u8], at: usize) -> Option<scan::Symbol>;

    /// Returns the context of `symbol`, where `None` is the edge of the input.
    fn context(&self, symbol: Option<scan::Symbol>) -> usize;
}

/// Returns the kind of `node`.
#[inline(always)]
pub const fn kind(node: u64) -> u64 {
    node % BEHIND
}

/// Returns the node with which the path from `node` goes on.
#[inline(always)]
pub const fn next(node: u64) -> usize {
    (node as u32 >> NEXT_SHIFT) as usize
}

/// Returns the operand of `node`, if that is a node or a tag.
#[inline(always)]
pub const fn operand(node: u64) -> usize {
    (node >> OPERAND_SHIFT) as usize
}

/// Whether the test at `offset` from the operand of `node` passes.
#[inline(always)]
pub const fn passes(graph: &Graph<'_>, node: u64, offset: usize) -> bool {
    let test = (node >> OPERAND_SHIFT) + offset as u64;
    (graph.tests[(test / 8) as usize] >> (test % 8)) & 1 == 1
}

/// Returns the offset of the test that an assertion makes at `at`.
#[inline(always)]
pub fn contexts_at(
    graph: &Graph<'_>,
    text: &(impl Text + ?Sized),
    input: &[u8],
    at: usize,
) -> usize {
    let before = text.context(text.symbol_before(input, at));
    before * graph.context_count + text.context(text.symbol_after(input, at))
}
