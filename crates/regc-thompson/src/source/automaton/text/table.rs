//! An automaton as a transition table.
//!
//! A typed table is found by `grid`. The table that `regc show` prints has a strict form, which is
//! recognized here, so that any name and any symbol is read back as it was:
//!
//! ```text
//!     δ   |  a   <1>
//! →   q0  |  q1  ∅
//!   * q1  |  ∅   q1
//! <1> = [b-z]            the legend, for a class that is too long for the heading
//! ```

use super::cells::Marks;
use super::grid::{Grid, Row};
use super::other_columns::{check_closure, check_remark};
use super::titles::Column;
use crate::Diagnostic;
use crate::source::automaton::items::{Reader, name};
use crate::source::automaton::words::{Item, Word, words};

fn is_bar(word: Option<&Word>) -> bool {
    word.is_some_and(|word| word[0].raw == "|")
}

/// Returns the table in `lines`, if it is as `regc show` prints it. Its legend goes to `legend`.
pub(super) fn as_shown<'a>(
    lines: &[Item<'a>],
    legend: &mut impl Extend<(&'a str, Item<'a>)>,
) -> Option<Grid<'a>> {
    let (heading, lines) = lines.split_first()?;
    let mut heading = words(heading.raw, heading.at);
    let is_delta = ["δ", "delta"].contains(&&*heading.first()?[0].raw.to_lowercase());
    let is_ruled = lines
        .first()
        .is_some_and(|line| line.raw.contains("--") && super::cells::is_drawing(*line));
    let has_many_bars = heading.iter().skip(2).step_by(2).count() > 1
        && (3..heading.len()).step_by(2).all(|at| is_bar(heading.get(at)));
    // A rule below the heading, or bars between all its cells, is how people type a table.
    if !is_delta || !is_bar(heading.get(1)) || is_ruled || has_many_bars {
        return None;
    }
    let columns: Vec<_> = heading.split_off(2).into_iter().map(Column::Symbols).collect();
    let mut rows = Vec::new();
    for &line in lines {
        match &words(line.raw, line.at)[..] {
            [short, equals, class] if equals[0].raw == "=" => {
                legend.extend([(short[0].raw, class[0])])
            }
            words => rows.push(shown_row(line, words, columns.len())),
        }
    }
    Some(Grid { top: 0, corner: Vec::new(), columns, rows })
}

/// Returns the row in `line`, whose `words` must be marks, a name, a bar and `width` cells.
fn shown_row<'a>(line: Item<'a>, words: &[Word<'a>], width: usize) -> Result<Row<'a>, Diagnostic> {
    let end = words.iter().flatten().last().map_or(line.span().end, |item| item.span().end);
    let error = |message: String| Diagnostic::error(message).at(line.trim().at..end);
    let bar = (1..words.len())
        .find(|&at| is_bar(words.get(at)))
        .filter(|bar| words.len() - bar - 1 == width);
    let bar = bar.ok_or_else(|| {
        error(format!("this is no row with {width} cells")).help(
            "write `→ * name | cell…`; a table that was cut must be printed again with `--full`",
        )
    })?;
    let item = words[bar - 1][0];
    // The marks may touch the name, in either order.
    let mut bare = item.raw;
    for mark in ["→", "->", "*", "→", "->", "*"] {
        bare = bare.strip_prefix(mark).unwrap_or(bare);
    }
    let attached = &item.raw[..item.raw.len() - bare.len()];
    let marks: String =
        words[..bar - 1].iter().flatten().map(|mark| mark.raw).chain([attached]).collect();
    if bare.is_empty() || !marks.replace("->", "").chars().all(|c| matches!(c, '→' | '*')) {
        return Err(error("a row begins with its marks and one name".into())
            .help("mark the start with `→` or `->`, and acceptance with `*`"));
    }
    let marks = Marks { is_start: marks.contains(['→', '>']), is_accepting: marks.contains('*') };
    Ok(Row { name: item.part(bare), marks, cells: words[bar + 1..].into() })
}

/// Declares a state for each row of `grid`, in order, and adds the edges of its cells.
pub(super) fn read(reader: &mut Reader, grid: Grid) -> Result<(), Diagnostic> {
    let rows = grid.rows.into_iter().collect::<Result<Vec<_>, _>>()?;
    for row in &rows {
        reader.braces_are_names |= row.name.members().is_some();
        let state = reader.draft.declare(&name(row.name)?, row.name.span())?;
        if row.marks.is_start {
            reader.draft.set_start(state);
        }
        if row.marks.is_accepting {
            reader.draft.set_accepting(state);
        }
    }
    // A row may be called `∅`. If that name is in quotes, a bare `∅` still means no state.
    let has_bare_empty_row = rows.iter().any(|row| row.name.raw == "∅");
    for (from, row) in rows.iter().enumerate() {
        for (number, column) in grid.columns.iter().enumerate() {
            let Column::Symbols(symbols) = column else { continue };
            let targets = || {
                row.cells
                    .get(number)
                    .into_iter()
                    .flatten()
                    .filter(|item| has_bare_empty_row || item.raw != "∅")
            };
            for &symbol in symbols {
                reader.add_edges(from, symbol, targets())?;
            }
        }
    }
    // What regc prints has no corner, and never an `e` for ε.
    if !grid.corner.is_empty() {
        reader.warn_of_look_alike();
    }
    for (number, column) in grid.columns.iter().enumerate() {
        match column {
            Column::Remark(title) => check_remark(reader, *title, &rows, number)?,
            Column::Closure(title) => check_closure(reader, *title, &rows, number)?,
            Column::Symbols(_) | Column::Flag(_) => {}
        }
    }
    Ok(())
}
