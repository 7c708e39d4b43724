//! The loop of a prefilter over blocks of text, with or without a gate.
//!
//! # Problem
//!
//! A *gate* is a cheap test for a rare byte, which spares most blocks the full test. But in a text
//! where that byte is common, it only adds its own cost, and a mispredicted branch.
//!
//! # Idea
//!
//! When the gate opens, the full test takes over for a number of blocks. That number is multiplied
//! by four if the gate had skipped little, and is otherwise divided by four.
//!
//! # Example
//!
//! ```text
//! blocks that the gate skips   100   2   0    1    50
//! blocks then tested in full   1     4   16   64   16
//! ```
//!
//! # Invariants
//!
//! A block is skipped only if it fails one of the tests, and every block that passes the full test
//! opens the gate. So both loops return the same.

/// The blocks that a gate must skip to have been worth its test.
const WORTHWHILE: usize = 8;
/// The most blocks for which a gate is left out.
const MAX_UNGATED: usize = 256;

/// How an input is cut into blocks. A test sees a *window* of `length + reach` bytes.
#[derive(Clone, Copy)]
pub struct Blocks {
    /// The positions of a block.
    pub length: usize,
    /// The bytes after a block that its test reads too.
    pub reach: usize,
}

/// Returns `input` from its first block that `passes`, or from after its last whole window. Only a
/// block that `opens` the gate can pass.
#[inline(always)]
pub fn gated(
    opens: impl Fn(&[u8]) -> bool + Copy,
    passes: impl Fn(&[u8]) -> bool + Copy,
    blocks: Blocks,
    mut input: &[u8],
) -> &[u8] {
    let mut ungated_count = 1;
    loop {
        let rest = until(opens, blocks, input);
        let skipped = input.len() - rest.len();
        ungated_count = if skipped < WORTHWHILE * blocks.length {
            MAX_UNGATED.min(4 * ungated_count)
        } else {
            ungated_count.div_ceil(4)
        };
        let ungated = &rest[..rest.len().min(blocks.reach + ungated_count * blocks.length)];
        let left = until(passes, blocks, ungated).len();
        input = &rest[ungated.len() - left..];
        // If a whole window is left, the full test has stopped at it.
        if left >= blocks.reach + blocks.length || ungated.len() == rest.len() {
            return input;
        }
    }
}

/// Returns `input` from its first block that passes `test`, or from after its last whole window.
#[inline(always)]
pub fn until(test: impl Fn(&[u8]) -> bool, blocks: Blocks, mut input: &[u8]) -> &[u8] {
    while let Some(window) = input.get(..blocks.reach + blocks.length) {
        if test(window) {
            break;
        }
        input = &input[blocks.length..];
    }
    input
}
