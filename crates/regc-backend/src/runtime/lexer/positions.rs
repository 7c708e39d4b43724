//! Turns byte offsets into lines and columns.
//!
//! A lexer counts no lines while it runs. It keeps the position that was last asked for, and counts
//! from there to the next one. Asking for every token in turn so reads the input once.

use crate::runtime::common::utf8;

/// An offset with its line and column.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    offset: usize,
    /// The line, from 1. Only `\n` ends a line.
    pub line: usize,
    /// The column, from 1, in characters.
    pub column: usize,
}

/// The start of an input.
pub const START: Position = Position { offset: 0, line: 1, column: 1 };

/// Moves `position` to `offset`, or to the end of `input` if that comes first.
///
/// It reads the bytes in between. Going back to an earlier line, it also reads the start of that.
#[inline]
pub fn seek(position: &mut Position, input: &[u8], offset: usize) {
    let offset = offset.min(input.len());
    if offset < position.offset {
        let passed = &input[offset..position.offset];
        match count_line_ends(passed) {
            0 => position.column -= count_characters(passed),
            lines => {
                position.line -= lines;
                position.column = 1 + count_characters(last_line(&input[..offset]));
            }
        }
    } else {
        let passed = &input[position.offset..offset];
        let lines = count_line_ends(passed);
        // Input from a reader can have more lines than a `usize` counts.
        position.line = position.line.saturating_add(lines);
        position.column = match lines {
            0 => position.column.saturating_add(count_characters(passed)),
            _ => 1 + count_characters(last_line(passed)),
        };
    }
    position.offset = offset;
}

/// Moves `position` to `offset`, and makes that its offset 0. A buffer calls this before it drops
/// the bytes up to there.
pub fn drop_before(position: &mut Position, input: &[u8], offset: usize) {
    seek(position, input, offset);
    position.offset = 0;
}

fn count_line_ends(text: &[u8]) -> usize {
    // A sum of bytes becomes fast vector code, and one of `usize` a much slower kind. A block is
    // short enough for its sum to fit into a byte.
    const BLOCK: usize = 128;
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    text.chunks(BLOCK).map(in_block).map(usize::from).sum()
}

fn count_characters(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| !utf8::is_continuation(byte)).count()
}

/// Returns what follows the last `\n` of `text`, or all of it.
fn last_line(text: &[u8]) -> &[u8] {
    text.rsplit(|&byte| byte == b'\n').next().unwrap_or(text)
}
