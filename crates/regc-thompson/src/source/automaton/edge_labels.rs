//! The text beside an arrow of a picture, such as `0, 1`, `a | b` or `0, …, 9`.
//!
//! A label is a choice of symbols. What looks like anything else, such as a string or the move of
//! a pushdown automaton, is refused.

use super::items::Reader;
use super::words::{Item, is_epsilon, is_symbol, listed};
use crate::text::mention;
use crate::{Diagnostic, Span};

/// What may stand between symbols in place of commas.
const CHOICES: [&str; 7] = ["|", "∣", "∪", "∨", "+", ";", " or "];
const ELLIPSES: [&str; 4] = ["...", "..", "…", "⋯"];
/// The signs between the symbol that is read and an output, or an operation on a stack.
const OUTPUT_SIGNS: [&str; 4] = ["→", "->", "/", "↦"];

/// Returns the symbols and classes of `label`, in the notation of a `.fa` file.
pub(super) fn symbols(label: &str, span: &Span) -> Result<Vec<String>, Diagnostic> {
    let mut symbols = Vec::new();
    for line in label.lines().map(str::trim) {
        symbols.extend(symbols_of_line(line).map_err(|error| error.at(span.clone()))?);
    }
    Ok(symbols)
}

/// Adds an edge for each of `symbols`, which are written at `span`.
pub(super) fn add_edges(
    reader: &mut Reader,
    from: usize,
    symbols: &[String],
    to: usize,
    span: &Span,
) -> Result<(), Diagnostic> {
    for symbol in symbols {
        let earlier_notes = reader.draft.reading.notes.len();
        let item = Item { raw: symbol, at: span.start };
        let label = reader.edge_label(item).map_err(|error| error.at(span.clone()))?;
        if ELLIPSES.contains(&item.raw) || item.raw == "∅" {
            let warning = Diagnostic::warning(format!("this `{symbol}` is a symbol of its own"));
            reader.draft.warn(warning.help("list only the symbols that the edge reads"));
        }
        // The item is no slice of the file, so the places of its notes mean nothing.
        for note in &mut reader.draft.reading.notes[earlier_notes..] {
            note.span = Some(span.clone());
        }
        reader.draft.add_edge(from, label, to)?;
    }
    Ok(())
}

/// Returns the symbols of one line of a label, which may have braces around all of them.
fn symbols_of_line(line: &str) -> Result<Vec<String>, Diagnostic> {
    let members = line.strip_prefix('{').and_then(|line| line.strip_suffix('}'));
    let line = members.filter(|members| members.contains(char::is_alphanumeric)).unwrap_or(line);
    if line.chars().count() == 1 {
        return Ok(vec![line.into()]);
    }
    if let Some(class) = range(line) {
        return Ok(vec![class]);
    }
    if let Some(symbols) = choice(line) {
        return Ok(symbols);
    }
    let words = listed(line, 0);
    let items = words.concat();
    let has_output = |item: &Item| {
        let is_whole_symbol = words.len() == 1 && is_symbol(item.raw);
        !is_whole_symbol && OUTPUT_SIGNS.iter().any(|sign| item.raw.contains(sign))
    };
    if items.iter().any(has_output) {
        return Err(Diagnostic::error(format!("{} is no list of symbols", mention(line)))
            .help("separate symbols by commas; regc reads no machine with a stack or an output"));
    }
    let mixes_separators = words.len() > 1 && items.len() > words.len();
    if mixes_separators || has_bare_comma(line, &items) {
        return Err(Diagnostic::error(format!("{} is no list of symbols", mention(line)))
            .help("put one comma between symbols, and write a comma itself as `','`"));
    }
    if let Some(tuple) = items.iter().find(|item| is_tuple(item.raw)) {
        return Err(Diagnostic::error(format!("{} is not one symbol", mention(tuple.raw)))
            .help("for a choice of symbols, drop the brackets"));
    }
    Ok(with_ranges(&items))
}

/// Whether `text` is like `[0,1]`, which as a class would hold a comma.
fn is_tuple(text: &str) -> bool {
    let inside = text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
    inside.is_some_and(|inside| {
        inside.contains(',')
            && inside.split(',').all(|part| part.trim().parse().is_ok_and(char::is_alphanumeric))
    })
}

/// Returns the symbols of a line like `a | b`.
fn choice(line: &str) -> Option<Vec<String>> {
    let is_plain = |text: &str| is_epsilon(text) || text.parse().is_ok_and(char::is_alphanumeric);
    let separator = CHOICES.iter().find(|separator| line.contains(**separator))?;
    let symbols = line.split(separator).map(str::trim);
    symbols.map(|symbol| is_plain(symbol).then(|| symbol.into())).collect()
}

/// Whether `line` has two commas with no symbol between them.
fn has_bare_comma(line: &str, items: &[Item]) -> bool {
    let starts = [0].into_iter().chain(items.iter().map(|item| item.span().end));
    let ends = items.iter().map(|item| item.at).chain([line.len()]);
    starts.zip(ends).any(|(start, end)| line[start..end].matches(',').count() > 1)
}

/// Returns `items`, with a class in place of `0-9` and of the dots in `0, …, 9`.
fn with_ranges(items: &[Item]) -> Vec<String> {
    let between_neighbours = |at: usize| {
        let before = items.get(at.checked_sub(1)?)?;
        let after = items.get(at + 1)?;
        // `0, 2, …, 8` takes larger steps.
        let skips = at > 1 && is_gap(items[at - 2].raw, before.raw);
        class(before.raw, after.raw).filter(|_| ELLIPSES.contains(&items[at].raw) && !skips)
    };
    let symbol = |(at, item): (usize, &Item)| {
        between_neighbours(at).or_else(|| range(item.raw)).unwrap_or_else(|| item.raw.into())
    };
    items.iter().enumerate().map(symbol).collect()
}

/// Whether `low` and `high` are of one kind, with other symbols between them.
fn is_gap(low: &str, high: &str) -> bool {
    class(low, high).is_some() && low.as_bytes()[0] + 1 < high.as_bytes()[0]
}

/// Returns the class for a text like `0-9` or `a..z`.
fn range(text: &str) -> Option<String> {
    let (low, high) =
        ELLIPSES.iter().chain(&["--", "-", "–"]).find_map(|sign| text.split_once(sign))?;
    class(low.trim(), high.trim())
}

/// Returns the class from `low` to `high`, if those are digits or letters of one case, in order.
fn class(low: &str, high: &str) -> Option<String> {
    let low: char = low.parse().ok()?;
    let high: char = high.parse().ok()?;
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    let is_range = low < high && kinds.iter().any(|is_kind| is_kind(&low) && is_kind(&high));
    is_range.then(|| format!("[{low}-{high}]"))
}
