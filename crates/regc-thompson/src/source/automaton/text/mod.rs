//! Automata as people type them: lines of edges, or a transition table.

mod cells;
mod edges;
mod grid;
mod headers;
mod markup;
mod other_columns;
mod quoting;
mod spellings;
mod table;
mod tabular;
mod titles;

use self::grid::Grid;
use self::headers::{Key, Parts};
use self::markup::Plain;
use super::items::Reader;
use super::words::is_symbol;
use super::{Automaton, Draft};
use crate::Diagnostic;
use crate::source::reading::Reading;

/// How much a text looks like an automaton.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::source) enum Likeness {
    None,
    /// It has edges or rows, and no start state.
    Doubtful,
    Clear,
}

pub(in crate::source) fn likeness(text: &str) -> Likeness {
    match Plain::of(text) {
        Ok(plain) if !plain.is_tabular => likeness_of_plain(plain.text()),
        // It has a table of LaTeX, or several.
        _ => Likeness::Clear,
    }
}

/// Whether `text` has a transition table in LaTeX.
#[cfg(feature = "tikz")]
pub(super) fn has_tabular(text: &str) -> bool {
    !matches!(tabular::rewritten(text), Ok(None))
}

/// Whether `line` names a part of an automaton, as `start: q0` does.
pub(in crate::source) fn is_header(line: &str) -> bool {
    !Parts::of(line).headers.is_empty()
}

fn likeness_of_plain(text: &str) -> Likeness {
    let mut parts = Parts::of(text);
    let grid = table::as_shown(&parts.lines, &mut Vec::new()).or_else(|| Grid::find(&parts.lines));
    if grid.as_ref().is_some_and(|grid| is_clearly_table(grid, text)) {
        return Likeness::Clear;
    }
    parts.lines.truncate(40);
    let edges: Vec<_> = parts
        .lines
        .iter()
        .filter_map(|&line| spellings::edges(line, &|_| false))
        .flatten()
        .collect();
    let good: Vec<_> = edges
        .iter()
        .filter(|edge| edge.symbols.iter().all(|symbol| is_symbol(symbol.raw)))
        .collect();
    let linked = good
        .iter()
        .filter(|edge| good.iter().any(|other| other.from.raw == edge.targets[0].raw))
        .count();
    let is_grid = grid.is_some_and(|grid| {
        grid.closedness() > 0.7 && (grid.rows.len() > 1 || parts.has(Key::Start))
    });
    let has_two_parts = [Key::Alphabet, Key::States, Key::Start, Key::Accept]
        .into_iter()
        .filter(|&key| parts.has(key))
        .count()
        > 1;
    if has_two_parts
        && (is_grid || !good.is_empty() || parts.lines.is_empty() && parts.has(Key::Alphabet))
        || parts.has(Key::Start) && linked > 0
        || good.iter().any(|edge| text[..edge.from.at].ends_with("δ("))
    {
        Likeness::Clear
    } else if is_grid
        || good.len() > 1 && good.len() >= parts.lines.len() && 2 * linked > good.len()
    {
        Likeness::Doubtful
    } else {
        Likeness::None
    }
}

/// A table with a slip in it is still one, so that it gets an error and is not read as patterns.
fn is_clearly_table(grid: &Grid, text: &str) -> bool {
    let has_delta = grid.rows.len() > 1 && grid.corner.iter().any(|item| item.raw == "δ");
    let has_both_marks = grid.rows.len() > 1 && grid.has_start() && grid.has_accepting();
    let is_markdown = ["|---", "| ---", "|:-", "| :-"].iter().any(|rule| text.contains(rule));
    grid.has_start() && (grid.closedness() > 0.5 || has_delta)
        || (has_both_marks || is_markdown) && grid.share_with_rows() > 0.3
}

/// Reads a table if the text `is_table`, and otherwise what it looks like.
pub(in crate::source) fn read(
    reading: &mut Reading,
    is_table: bool,
) -> Result<Automaton, Diagnostic> {
    reading.budget.fit(40 * reading.text.len())?;
    let plain = Plain::of(reading.text)?;
    let mut plain_reading = Reading {
        text: plain.text(),
        options: reading.options,
        sets: reading.sets,
        budget: reading.budget,
        notes: Vec::new(),
    };
    let automaton = read_plain(&mut plain_reading, is_table || plain.is_tabular);
    reading.notes.extend(plain_reading.notes.into_iter().map(|note| plain.placed(note)));
    automaton.map_err(|error| plain.placed(error))
}

fn read_plain(reading: &mut Reading, is_table: bool) -> Result<Automaton, Diagnostic> {
    let parts = Parts::of(reading.text);
    let mut reader = Reader::new(Draft::new(reading));
    if parts.has(Key::Alphabet) {
        let symbols =
            parts.get(Key::Alphabet).iter().flat_map(|item| item.members().unwrap_or(vec![*item]));
        let labels = symbols.map(|item| reader.label(item)).collect::<Result<Vec<_>, _>>()?;
        reader.draft.declare_alphabet(&labels);
    }
    let edges = edges::parse(&parts);
    let has_symbols = |edges: &Vec<spellings::Edges>| {
        edges.iter().flat_map(|edge| &edge.symbols).all(|symbol| is_symbol(symbol.raw))
    };
    let could_be_edges = !is_table && edges.as_ref().is_ok_and(has_symbols);
    let grid = table::as_shown(&parts.lines, &mut reader.legend).or_else(|| {
        let grid = Grid::find(&parts.lines)?;
        let has_starts = parts
            .get(Key::Start)
            .iter()
            .all(|start| grid.has_row(start.raw) || start.members().is_some());
        let is_closed = grid.closedness() == 1.0 && grid.top <= parts.leading && has_starts;
        let is_it = match parts.has(Key::Start) {
            _ if is_table => true,
            false => {
                grid.has_start() || !could_be_edges || is_closed && !grid.heading_names_a_state()
            }
            true if could_be_edges && is_closed && grid.heading_names_a_state() => {
                let doubt =
                    Diagnostic::note("reading these lines as edges, though they could be a table");
                reader
                    .draft
                    .warn(doubt.at(parts.lines[0].span()).help("pass `--from table` for a table"));
                false
            }
            true if could_be_edges => is_closed,
            true => {
                grid.closedness() > 0.5
                    || grid.corner.is_empty() && grid.rows.iter().all(Result::is_ok)
            }
        };
        is_it.then_some(grid)
    });
    let how_to_start = match (grid, edges) {
        (Some(grid), _) => {
            table::read(&mut reader, grid).map(|()| "put `→` or `->` before its row")?
        }
        _ if is_table => {
            return Err(Diagnostic::error("there is no transition table in this file").help(
                "write a line of symbols, and below it a row for each state, such as `->p q p`",
            ));
        }
        _ if let Some(error) = parts.unknown_key.clone().filter(|error| {
            !could_be_edges
                || parts.lines[parts.leading..]
                    .iter()
                    .any(|line| Some(line.at) == error.span.as_ref().map(|span| span.start))
        }) =>
        {
            return Err(error);
        }
        (None, Ok(edges)) => {
            edges::read(&mut reader, &parts, &edges).map(|()| "add a line such as `start: q0`")?
        }
        (None, Err(line)) => {
            let help = "write `from symbols to…`, as in `q0 a,b q1 q2`, or `δ(q0, a) = q1`; quote a symbol such as `','` or `'#'`";
            return Err(Diagnostic::error("this line is no edge")
                .at(line.trim().span())
                .help(help));
        }
    };
    for (key, mark) in
        [(Key::Start, Draft::set_start as fn(&mut _, _)), (Key::Accept, Draft::set_accepting)]
    {
        for &item in parts.get(key) {
            reader.states(item)?.into_iter().for_each(|state| mark(&mut reader.draft, state));
        }
    }
    if !parts.has(Key::Accept) {
        reader.draft.expect_accepting(
            "put `*` before its row of a table, or add a line such as `accept: q1`",
        );
    }
    reader.draft.finish(how_to_start)
}
