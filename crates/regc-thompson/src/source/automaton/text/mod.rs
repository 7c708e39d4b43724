//! Automata as people type them: lines of edges, or a transition table.
//!
//! # Problem
//!
//! Nothing in such a file says which of the two it is, and some lines are valid as both.
//!
//! # Idea
//!
//! `markup` takes off LaTeX, HTML entities and the quoting of CSV. `headers` sets aside lines such
//! as `start: q0`. The remaining lines are then parsed both ways, by `edges` and by `grid`, without
//! building anything. [`choose_table`] weighs the two results, mainly by whether the grid is
//! *closed*: whether each state in its cells has a row. Only the winner declares states.
//!
//! # Example
//!
//! ```text
//! start: p                 a  b
//! accept: q           -> p q  p
//! p a q                * q q  p
//! q a,b p
//! ```
//!
//! The left is edges: as a table with the heading `p a q`, it would have no row for the start. The
//! right is a table, because a row is marked as the start.
//!
//! # Invariants
//!
//! - A span inside this module points into the text without markup. [`read`] maps each back to the
//!   file before it leaves.
//! - What `regc show` prints as a table is read back as that automaton, with no guessing.

mod cells;
mod edges;
mod grid;
mod headers;
mod likeness;
mod markup;
mod other_columns;
mod quoting;
mod slips;
mod spellings;
mod table;
mod tabular;
mod titles;

use self::grid::Grid;
use self::headers::{Key, Parts};
pub(in crate::source) use self::likeness::{Likeness, likeness};
use self::markup::Plain;
use self::spellings::Edges;
use super::items::Reader;
use super::{Automaton, Draft};
use crate::Diagnostic;
use crate::source::reading::Reading;

/// The bytes of memory that the items of a text may need for each of its bytes.
const ITEM_BYTES_PER_BYTE: usize = 40;

/// Whether `text` has a transition table in LaTeX.
#[cfg(feature = "tikz")]
pub(super) fn has_tabular(text: &str) -> bool {
    !matches!(tabular::rewritten(text), Ok(None))
}

/// Whether `line` names a part of an automaton, as `start: q0` does.
pub(in crate::source) fn is_header(line: &str) -> bool {
    !Parts::of(line).headers.is_empty()
}

/// Reads a table if the text `is_table`, and otherwise what it looks like.
pub(in crate::source) fn read(
    reading: &mut Reading,
    is_table: bool,
) -> Result<Automaton, Diagnostic> {
    reading.budget.fit(ITEM_BYTES_PER_BYTE * reading.text.len())?;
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
    declare_alphabet(&mut reader, &parts)?;

    let edges = edges::parse(&parts);
    let could_be_edges = edges.as_ref().is_ok_and(|edges| edges.iter().all(Edges::has_symbols));
    let grid = table::as_shown(&parts.lines, &mut reader.legend).or_else(|| {
        let grid = Grid::find(&parts.lines)?;
        (is_table || choose_table(&grid, &parts, could_be_edges, &mut reader.draft)).then_some(grid)
    });
    let how_to_start = if let Some(grid) = grid {
        table::read(&mut reader, grid)?;
        "put `→` or `->` before its row"
    } else if is_table {
        let help = "write a line of symbols, and below it a row for each state, such as `->p q p`";
        return Err(Diagnostic::error("there is no transition table in this file").help(help));
    } else {
        refuse_unknown_key(&parts, could_be_edges)?;
        let edges = edges.map_err(|line| {
            let help = "write `from symbols to…`, as in `q0 a,b q1 q2`, or `δ(q0, a) = q1`; quote a symbol such as `','` or `'#'`";
            Diagnostic::error("this line is no edge").at(line.trim().span()).help(help)
        })?;
        edges::read(&mut reader, &parts, &edges)?;
        "add a line such as `start: q0`"
    };
    mark_states(&mut reader, &parts)?;
    reader.draft.finish(how_to_start)
}

fn declare_alphabet(reader: &mut Reader, parts: &Parts) -> Result<(), Diagnostic> {
    if parts.has(Key::Alphabet) {
        let items = parts.get(Key::Alphabet).iter();
        let symbols = items.flat_map(|item| item.members().unwrap_or(vec![*item]));
        let labels = symbols.map(|item| reader.label(item)).collect::<Result<Vec<_>, _>>()?;
        reader.draft.declare_alphabet(&labels);
    }
    Ok(())
}

/// Whether the lines of `parts` are meant as `grid`, and not as edges. If both readings are good,
/// edges win and `draft` gets a note.
fn choose_table(grid: &Grid, parts: &Parts, could_be_edges: bool, draft: &mut Draft) -> bool {
    let has_start_rows = parts
        .get(Key::Start)
        .iter()
        .all(|start| grid.has_row(start.raw) || start.members().is_some());
    // The table must also leave no line unread, but for a title above the headers.
    let is_closed = grid.closedness() == 1.0 && grid.top <= parts.leading && has_start_rows;
    if !parts.has(Key::Start) {
        return grid.has_start() || !could_be_edges || is_closed && !grid.heading_names_a_state();
    }
    if !could_be_edges {
        return grid.is_mostly_closed() || grid.corner.is_empty() && grid.has_only_rows();
    }
    if is_closed && grid.heading_names_a_state() {
        let doubt = Diagnostic::note("reading these lines as edges, though they could be a table");
        draft.warn(doubt.at(parts.lines[0].span()).help("pass `--from table` for a table"));
        return false;
    }
    is_closed
}

/// Refuses a line such as `strat: q0`. Above the headers of good edges it may be a title.
fn refuse_unknown_key(parts: &Parts, could_be_edges: bool) -> Result<(), Diagnostic> {
    let Some(error) = &parts.unknown_key else { return Ok(()) };
    let start = error.span.as_ref().map(|span| span.start);
    let is_below_headers = parts.lines[parts.leading..].iter().any(|line| Some(line.at) == start);
    if is_below_headers || !could_be_edges { Err(error.clone()) } else { Ok(()) }
}

/// Marks the states that `start:` and `accept:` name.
fn mark_states(reader: &mut Reader, parts: &Parts) -> Result<(), Diagnostic> {
    for &item in parts.get(Key::Start) {
        for state in reader.states(item)? {
            reader.draft.set_start(state);
        }
    }
    for &item in parts.get(Key::Accept) {
        for state in reader.states(item)? {
            reader.draft.set_accepting(state);
        }
    }
    if !parts.has(Key::Accept) {
        let how = "put `*` before its row of a table, or add a line such as `accept: q1`";
        reader.draft.expect_accepting(how);
    }
    Ok(())
}
