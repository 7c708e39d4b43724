//! Indented text, and the literals that go into it.

use std::ops::RangeInclusive;

/// Source text under construction.
#[derive(Debug, Default)]
pub(super) struct Code {
    pub(super) text: String,
    depth: usize,
}

impl Code {
    /// Adds each line of `text`, indented.
    pub(super) fn line(&mut self, text: impl AsRef<str>) {
        for line in text.as_ref().split('\n') {
            if !line.is_empty() {
                self.text.extend(std::iter::repeat_n("    ", self.depth));
            }
            self.text += line;
            self.text.push('\n');
        }
    }

    /// Adds `text` after an empty line, unless it is the first of its block.
    pub(super) fn item(&mut self, text: impl AsRef<str>) {
        if !self.text.is_empty() && !self.text.ends_with("{\n") {
            self.text.push('\n');
        }
        self.line(text);
    }

    /// Adds `head {` and indents what follows.
    pub(super) fn open(&mut self, head: impl AsRef<str>) {
        self.line(format!("{} {{", head.as_ref()));
        self.depth += 1;
    }

    /// [`open`](Self::open) after an empty line.
    pub(super) fn open_item(&mut self, head: impl AsRef<str>) {
        self.item(format!("{} {{", head.as_ref()));
        self.depth += 1;
    }

    /// Adds `text` outside the block, and goes on inside it.
    pub(super) fn reopen(&mut self, text: &str) {
        self.close_with(text);
        self.depth += 1;
    }

    pub(super) fn close(&mut self) {
        self.close_with("}");
    }

    pub(super) fn close_with(&mut self, end: &str) {
        self.depth -= 1;
        self.line(end);
    }

    /// Adds a function whose body is `body`.
    pub(super) fn function(&mut self, head: impl AsRef<str>, body: impl AsRef<str>) {
        self.open_item(head);
        self.line(body);
        self.close();
    }
}

pub(super) fn byte(byte: u8) -> String {
    match byte {
        b'\n' | b'\r' | b'\t' | b'\\' | b'\'' => format!("b'{}'", byte.escape_ascii()),
        b' '..=b'~' => format!("b'{}'", char::from(byte)),
        _ => format!("0x{byte:02X}"),
    }
}

/// The pattern that matches the bytes of `ranges`.
pub(super) fn byte_pattern(ranges: &[RangeInclusive<u8>]) -> String {
    let alternative = |range: &RangeInclusive<u8>| match (byte(*range.start()), byte(*range.end()))
    {
        (only, _) if range.len() == 1 => only,
        (low, high) if range.len() == 2 => format!("{low} | {high}"),
        (low, high) => format!("{low}..={high}"),
    };
    ranges.iter().map(alternative).collect::<Vec<_>>().join(" | ")
}

fn byte_pair(range: &RangeInclusive<u8>) -> String {
    format!("({}, {})", byte(*range.start()), byte(*range.end()))
}

/// The pattern that matches `numbers`, which are in order.
pub(super) fn number_pattern(numbers: &[usize]) -> String {
    let alternative = |run: &[usize]| match run {
        [first, _, .., last] => format!("{first}..={last}"),
        _ => run.iter().map(usize::to_string).collect::<Vec<_>>().join(" | "),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(alternative).collect::<Vec<_>>().join(" | ")
}

/// `ranges` as the kernels that test a word at a time take them.
pub(super) fn word_ranges(ranges: &[RangeInclusive<u8>]) -> String {
    let (capitals, small) = (b'A'..=b'Z', b'a'..=b'z');
    let has_letters = ranges.contains(&capitals) && ranges.contains(&small);
    list(ranges.iter().filter(|&range| !has_letters || *range != capitals).map(|range| {
        if has_letters && *range == small { "swar::LETTERS".into() } else { byte_pair(range) }
    }))
}

/// An array literal on one line.
pub(super) fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}

/// `bytes` as a literal. It has no space, so nothing in it can look like a comment.
pub(super) fn byte_string(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii().to_string().replace(' ', "\\x20"))
}
