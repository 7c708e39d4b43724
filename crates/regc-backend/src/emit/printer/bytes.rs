//! Printing a table as a byte string, which rustc reads far faster than a list of numbers.

use super::layout::{Layout, Written};

const BYTES_PER_LINE: usize = 256;

/// Prints the array `bytes` as `*b"…"`. A long one goes on after a `\` at the end of each line.
pub(super) fn print(out: &mut Layout, bytes: &[u8]) -> Written {
    let has_several_lines = bytes.len() > BYTES_PER_LINE;
    out.text("*b\"")?;
    out.indented(|out| {
        let mut escaped = String::new();
        for line in bytes.chunks(BYTES_PER_LINE) {
            if has_several_lines {
                out.text("\\")?;
                out.hard_break()?;
            }
            escaped.clear();
            escape(line, &mut escaped);
            out.text(&escaped)?;
        }
        Ok(())
    })?;
    out.text("\"")
}

/// The length of `bytes` as a byte string, to within a few parts in a hundred.
pub(super) fn printed_length(bytes: &[u8]) -> usize {
    let length = |&byte: &u8| match byte {
        0 | b'\t' | b'\n' | b'\r' | b'"' | b'\\' => 2,
        b'!'..=b'~' => 1,
        _ => 4,
    };
    bytes.iter().map(length).sum()
}

fn escape(bytes: &[u8], text: &mut String) {
    const HEX_DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    for (at, &byte) in bytes.iter().enumerate() {
        match byte {
            // Before a digit, `\0` looks like an octal escape, and clippy warns.
            0 if !bytes.get(at + 1).is_some_and(u8::is_ascii_digit) => *text += "\\0",
            b'\t' | b'\n' | b'\r' | b'"' | b'\\' => {
                text.extend(byte.escape_ascii().map(char::from));
            }
            // A space is escaped too, because Rust would skip one at the start of a line.
            b'!'..=b'~' => text.push(byte.into()),
            _ => {
                *text += "\\x";
                text.push(HEX_DIGITS[usize::from(byte >> 4)].into());
                text.push(HEX_DIGITS[usize::from(byte & 15)].into());
            }
        }
    }
}
