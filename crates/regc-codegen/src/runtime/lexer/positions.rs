//! Lines and columns.

use crate::runtime::common::utf8;

/// An offset, and its line and column from 1. Columns count characters.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    offset: usize,
    line: usize,
    column: usize,
}

/// The start of an input.
pub const START: Position = Position { offset: 0, line: 1, column: 1 };

/// Moves `position` to `offset`, in time for the way there, and gives its line and column.
#[inline]
pub fn seek(position: &mut Position, input: &[u8], offset: usize) -> (usize, usize) {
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
    (position.line, position.column)
}

/// Makes `position` the start of what is left of `input` without the bytes before `offset`.
pub fn drop_before(position: &mut Position, input: &[u8], offset: usize) {
    seek(position, input, offset);
    position.offset = 0;
}

fn count_line_ends(text: &[u8]) -> usize {
    // A sum of bytes becomes vector code, and one of `usize` a much slower kind.
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    text.chunks(128).map(in_block).map(usize::from).sum()
}

fn count_characters(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| !utf8::is_continuation(byte)).count()
}

fn last_line(text: &[u8]) -> &[u8] {
    text.rsplit(|&byte| byte == b'\n').next().unwrap_or(text)
}
