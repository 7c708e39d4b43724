//! Cutting the lines of a table into cells, and the marks off the names of its rows.

use super::quoting::FIELD_QUOTE;
use crate::source::automaton::words::{Item, words};

/// The marks of the start state. Of two that begin alike, the longer comes first.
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

/// The signs that may stand between cells, in the order in which they are tried. A space means any
/// white space.
pub(super) const DELIMITERS: [char; 6] = ['\t', '|', '│', ';', ',', ' '];

/// Whether a row is marked as a start, and as accepting.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Marks {
    pub(super) is_start: bool,
    pub(super) is_accepting: bool,
}

impl Marks {
    pub(super) const START: Self = Self { is_start: true, is_accepting: false };
    pub(super) const ACCEPTING: Self = Self { is_start: false, is_accepting: true };
    const BOTH: Self = Self { is_start: true, is_accepting: true };

    pub(super) fn add(&mut self, other: Self) {
        self.is_start |= other.is_start;
        self.is_accepting |= other.is_accepting;
    }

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

    /// Takes the marks off both ends of `cell`, and returns what is left of it.
    pub(super) fn take<'a>(&mut self, mut cell: Item<'a>) -> Item<'a> {
        loop {
            cell = unwrapped(cell);
            let without =
                |marks: &[&str]| marks.iter().find_map(|mark| without_mark(cell.raw, mark));
            let rest = if let Some(rest) = without(&BOTH_MARKS) {
                self.add(Self::BOTH);
                rest
            } else if let Some(rest) = without(&START_MARKS) {
                self.add(Self::START);
                rest
            } else if let Some(rest) = without(&ACCEPT_MARKS) {
                self.add(Self::ACCEPTING);
                rest
            } else {
                return cell;
            };
            cell = cell.part(rest);
        }
    }
}

/// Returns `text` without `mark`, in any case, at its start or else at its end. A `>` at the end is
/// no mark, because it closes a name such as `<p>`.
fn without_mark<'a>(text: &'a str, mark: &str) -> Option<&'a str> {
    if let Some((head, rest)) = text.split_at_checked(mark.len())
        && head.eq_ignore_ascii_case(mark)
    {
        return Some(rest);
    }
    let (rest, tail) = text.split_at_checked(text.len().checked_sub(mark.len())?)?;
    (tail.eq_ignore_ascii_case(mark) && mark != ">").then_some(rest)
}

/// Returns `cell` without the markup of Markdown and TeX around it, and without the `'` that keeps
/// a spreadsheet from taking it for a formula.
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

/// Whether `line` has no content: it is a rule such as `|---|`, a fence of Markdown, or the `sep=`
/// of a spreadsheet.
pub(super) fn is_drawing(line: Item) -> bool {
    let is_stroke =
        |c: char| c.is_whitespace() || "-|+:=_,;\"".contains(c) || ('─'..='╿').contains(&c);
    line.raw.chars().all(is_stroke) || line.raw.starts_with("```") || line.raw.starts_with("sep=")
}

/// Returns the cells of `line`, trimmed and without their quotes.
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

/// Returns the length of the first cell of `text`. It ends at `delimiter`, but not inside quotes,
/// at a comma of a set, or at Markdown's `\|`.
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

/// Returns the length of the sign and the quote that `rest` begins with, if those end a cell such
/// as `','`, and otherwise 0.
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
