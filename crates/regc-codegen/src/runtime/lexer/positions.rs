//! Lines and columns.

use crate::runtime::common::utf8;

/// An offset, and its line and column from 1. Columns count characters.
#[derive(Clone, Copy, Debug)]
pub struct Position(usize, (usize, usize));

/// The start of an input.
pub const START: Position = Position(0, (1, 1));

/// Moves `position` to `offset`, in time for the way there, and gives its line and column.
#[inline]
pub fn seek(position: &mut Position, input: &[u8], offset: usize) -> (usize, usize) {
    let Position(mut from, (mut line, mut column)) = *position;
    let offset = offset.min(input.len());
    if offset < from {
        let back = &input[offset..from];
        match back.iter().filter(|&&byte| byte == b'\n').count() {
            0 => {
                (from, column) = (
                    offset,
                    column - back.iter().filter(|&&byte| !utf8::is_continuation(byte)).count(),
                )
            }
            lines => {
                from = input[..offset]
                    .iter()
                    .rposition(|&byte| byte == b'\n')
                    .map_or(0, |end| end + 1);
                (line, column) = (line - lines, 1);
            }
        }
    }
    for &byte in &input[from..offset] {
        (line, column) = if byte == b'\n' {
            (line + 1, 1)
        } else {
            (line, column + usize::from(!utf8::is_continuation(byte)))
        };
    }
    *position = Position(offset, (line, column));
    (line, column)
}
