//! Finding the `(?&name)` in a pattern that has not been parsed.
//!
//! Those in a class, in a comment or after a backslash are plain text. Since `#` begins a comment
//! only under `(?x)`, the scan follows that flag into and out of groups. It stops at whatever is
//! left unclosed, which the parser then reports.

use crate::Span;
use crate::syntax::class_length;

/// A `(?&name)`.
pub(super) struct Reference<'a> {
    pub(super) name: &'a str,
    pub(super) span: Span,
}

/// What pasting must know of the text of a pattern.
#[derive(Default)]
pub(super) struct References<'a> {
    pub(super) list: Vec<Reference<'a>>,
    /// The names of the pattern's own groups, which fancy syntax can call as `(?&name)` too.
    pub(super) group_names: Vec<&'a str>,
    /// Whether the pattern ends inside a comment, which would swallow a `)` after it.
    pub(super) ends_in_comment: bool,
}

impl<'a> References<'a> {
    pub(super) fn of(pattern: &'a str) -> Self {
        let mut scan = Scan::default();
        let mut at = 0;
        while let Some(offset) = pattern[at..].find(['\\', '[', '(', ')', '#']) {
            at += offset;
            let Some(length) = scan.step(&pattern[at..], at) else { break };
            at += length;
        }
        scan.found
    }
}

#[derive(Default)]
struct Scan<'a> {
    found: References<'a>,
    /// Whether `(?x)` is on.
    is_verbose: bool,
    /// What `is_verbose` was before each group that is open.
    outer: Vec<bool>,
}

impl<'a> Scan<'a> {
    /// Reads what `rest` begins with, and returns its length. `rest` is the pattern from `at` on.
    fn step(&mut self, rest: &'a str, at: usize) -> Option<usize> {
        match rest.as_bytes()[0] {
            b'\\' => rest[1..].chars().next().map(|c| 1 + c.len_utf8()),
            b'[' => class_length(rest),
            b'(' => self.opening(rest, at),
            b')' => {
                self.is_verbose = self.outer.pop()?;
                Some(1)
            }
            _ if self.is_verbose => {
                let line_end = rest.find('\n');
                self.found.ends_in_comment = line_end.is_none();
                line_end
            }
            _ => Some(1),
        }
    }

    /// Like [`step`](Self::step), where `rest` begins with `(`.
    fn opening(&mut self, rest: &'a str, at: usize) -> Option<usize> {
        if let Some(inside) = rest.strip_prefix("(?&") {
            let (name, after) = inside.split_once(')')?;
            let length = rest.len() - after.len();
            self.found.list.push(Reference { name, span: at..at + length });
            return Some(length);
        }
        if rest.starts_with("(?#") {
            return comment_length(rest);
        }
        self.outer.push(self.is_verbose);
        let Some(inside) = rest.strip_prefix("(?") else { return Some(1) };
        if let Some(named) = ["P<", "<", "'"].iter().find_map(|sign| inside.strip_prefix(sign)) {
            let end = named.find(|c: char| c.is_ascii_punctuation() && c != '_' && c != '-')?;
            self.found.group_names.push(&named[..end]);
            return Some(1);
        }
        let after = inside.trim_start_matches(['i', 'm', 's', 'R', 'U', 'u', 'x', '-']);
        if !after.starts_with([':', ')']) {
            return Some(1);
        }
        let flags = &inside[..inside.len() - after.len()];
        if let Some(x) = flags.rfind('x') {
            self.is_verbose = !flags[..x].contains('-');
        }
        // `(?x)` is no group, and its flags hold to the end of the group around it.
        if after.starts_with(')') {
            self.outer.pop();
        }
        Some(rest.len() - after.len() + 1)
    }
}

/// Returns the length of the `(?#…)` that `text` begins with, or `None` if it is never closed.
fn comment_length(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        match text.as_bytes().get(at)? {
            b')' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}
