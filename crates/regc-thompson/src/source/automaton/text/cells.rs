//! Cutting the lines of a table into cells, and the marks off the names of its rows.

use super::quoting::FIELD_QUOTE;
use crate::source::automaton::words::{Item, words};

/// The longer of two that begin alike comes first.
const START_MARKS: [&str; 15] = [
    "-->",
    "->",
    "→",
    "=>",
    "⇒",
    "⟶",
    "↦",
    "▶",
    "➔",
    ">",
    r"\rightarrow",
    r"\to",
    "(start)",
    "(initial)",
    "(s)",
];
const ACCEPT_MARKS: [&str; 13] = [
    r"\*",
    "^{*}",
    "^*",
    "*",
    "∗",
    "★",
    "⋆",
    "<-",
    "←",
    "(final)",
    "(accept)",
    "(accepting)",
    "(f)",
];
const BOTH_MARKS: [&str; 2] = ["<->", "↔"];

/// What may stand between cells, in the order in which they are tried. A space is any white space.
pub(super) const DELIMITERS: [char; 6] = ['\t', '|', '│', ';', ',', ' '];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Marks {
    pub(super) is_start: bool,
    pub(super) is_accepting: bool,
}

impl Marks {
    /// Takes the marks that `text` names, if it is like `start, final` and has no other word.
    pub(super) fn take_words(&mut self, text: &str) {
        let is_start = |word: &str| ["start", "initial"].contains(&word);
        let is_accepting = |word: &str| ["final", "accept", "accepting"].contains(&word);
        let is_filler = |word: &str| ["", "and", "state"].contains(&word);
        let words = || text.split([' ', ',', '/', '&', '+']);
        if words().all(|word| is_start(word) || is_accepting(word) || is_filler(word)) {
            self.is_start |= words().any(is_start);
            self.is_accepting |= words().any(is_accepting);
        }
    }

    /// Takes the marks off both ends of `cell`.
    pub(super) fn take<'a>(&mut self, mut cell: Item<'a>) -> Item<'a> {
        let kinds = [
            (&BOTH_MARKS[..], true, true),
            (&START_MARKS, true, false),
            (&ACCEPT_MARKS, false, true),
        ];
        loop {
            cell = unwrapped(cell);
            let raw = cell.raw;
            let without = |mark: &&str| {
                let is_mark = |text: &&str| text.eq_ignore_ascii_case(mark);
                let end = raw.len().checked_sub(mark.len())?;
                let head = raw.get(..mark.len()).filter(is_mark).map(|_| &raw[mark.len()..]);
                head.or_else(|| {
                    raw.get(end..).filter(|end| is_mark(end) && *end != ">").map(|_| &raw[..end])
                })
            };
            let found =
                kinds.iter().find_map(|kind| Some((kind.0.iter().find_map(without)?, kind)));
            let Some((rest, &(_, is_start, is_accepting))) = found else { return cell };
            (self.is_start, self.is_accepting) =
                (self.is_start || is_start, self.is_accepting || is_accepting);
            cell = cell.part(rest);
        }
    }
}

/// `cell` without the markup of Markdown and TeX, and the `'` that keeps it text in a spreadsheet.
pub(super) fn unwrapped(cell: Item<'_>) -> Item<'_> {
    let mut raw = cell.raw.trim();
    raw = raw
        .strip_prefix('\'')
        .filter(|rest| rest.starts_with(['-', '=', '*']) && !rest.ends_with('\''))
        .unwrap_or(raw);
    for mark in ["**", "*", "`", "$"] {
        raw =
            raw.strip_prefix(mark).and_then(|rest| rest.strip_suffix(mark)).map_or(raw, str::trim);
    }
    cell.part(raw)
}

/// Whether `line` only draws, or opens or closes a block of Markdown.
pub(super) fn is_drawing(line: Item) -> bool {
    let is_stroke =
        |c: char| c.is_whitespace() || "-|+:=_,;\"".contains(c) || ('─'..='╿').contains(&c);
    line.raw.chars().all(is_stroke) || line.raw.starts_with("```") || line.raw.starts_with("sep=")
}

pub(super) fn cells(line: Item<'_>, delimiter: char) -> Vec<Item<'_>> {
    if delimiter == ' ' {
        let whole = |word: &Vec<Item>| {
            line.part(&line.raw[word[0].at - line.at..word[word.len() - 1].span().end - line.at])
        };
        return words(line.raw, line.at)
            .iter()
            .map(whole)
            .filter(|cell| !["|", "│", "||"].contains(&cell.raw))
            .collect();
    }
    let mut raw = line.raw;
    if matches!(delimiter, '|' | '│')
        && let Some(inside) = raw.trim().strip_suffix(delimiter)
    {
        raw = inside.strip_prefix(delimiter).unwrap_or(inside);
    }
    let mut cells = Vec::new();
    loop {
        let length = cell_length(raw, delimiter);
        cells.push(line.part(unquoted(raw[..length].trim())));
        match raw[length..].strip_prefix(delimiter) {
            Some(rest) => raw = rest,
            None => return cells,
        }
    }
}

/// A cell ends at `delimiter`, but not inside quotes, at a comma of a set, or at Markdown's `\|`.
fn cell_length(text: &str, delimiter: char) -> usize {
    let indent = text.len() - text.trim_start_matches(' ').len();
    let mut at = indent;
    while let Some(c) = text[at..].chars().next().filter(|&c| c != delimiter) {
        at += c.len_utf8();
        let rest = &text[at..];
        let through = |closer: char| rest.find(closer).map_or(0, |end| end + closer.len_utf8());
        let is_whole_cell = at == indent + 1 && rest.starts_with(delimiter);
        at += match c {
            '"' | FIELD_QUOTE => through(c),
            '{' if delimiter == ',' && !is_whole_cell => {
                rest.find('}').map_or(rest.len(), |end| end + 1)
            }
            '\'' if rest.starts_with([delimiter, '"']) => quoted_sign_length(rest, delimiter),
            '\\' if delimiter == '|' && rest.starts_with('|') => 1,
            _ => 0,
        };
    }
    at
}

/// The length of the sign and the quote that `rest` begins with, if those end a cell such as `','`.
fn quoted_sign_length(rest: &str, delimiter: char) -> usize {
    let mut chars = rest.chars();
    chars.next();
    let after = chars.as_str().strip_prefix('\'').filter(|after| {
        let next = after.trim_start_matches(' ');
        next.is_empty() || next.starts_with(delimiter)
    });
    after.map_or(0, |after| rest.len() - after.len())
}

fn unquoted(cell: &str) -> &str {
    let inside = |quote: char| cell.strip_prefix(quote)?.strip_suffix(quote);
    inside(FIELD_QUOTE).or_else(|| inside('"')).unwrap_or(cell)
}
