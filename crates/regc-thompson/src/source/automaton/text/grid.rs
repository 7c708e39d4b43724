//! Finding the heading and the rows of a transition table.
//!
//! # Problem
//!
//! A typed table may have a title above it, any of several delimiters, marks in a column of their
//! own, and a cell above the names or none. Nothing says which line is the heading.
//!
//! # Idea
//!
//! Each of the first lines is tried as the heading, with each delimiter. A line passes if its
//! titles are mostly symbols and line up with the cells of the next line. Where that leaves a
//! choice, the better grid is the more *closed* one, in which more of the states in the cells have
//! a row.
//!
//! # Example
//!
//! ```text
//! Exercise 2           passes for a heading with the symbol `2`, but not all rows fit below it
//!        a  b          the heading, with two columns and no corner
//! -> p   q  p          a row with its mark
//!  * q   q  r          `r` has no row, so the closedness is 3/4
//! ```
//!
//! # Invariants
//!
//! - A line that is no row stays in `rows` as an error. It is reported only if the caller decides
//!   that the text is a table.
//! - A row has at most as many cells as there are columns.

use super::cells::{DELIMITERS, Marks, cells, is_drawing, unwrapped};
use super::titles::{Column, column};
use crate::Diagnostic;
use crate::source::automaton::items::NO_STATE;
use crate::source::automaton::words::{Item, words};

/// The most lines above a heading.
const MOST_ABOVE: usize = 20;
/// The most cells above the marks and the names, where only white space stands between cells.
const WIDEST_CORNER: usize = 2;
/// The answers in a column such as `Accepting?`.
const YES: [&str; 10] = ["yes", "y", "x", "1", "true", "✓", "✔", "✅", "*", "→"];
const NO: [&str; 9] = ["no", "n", "", "0", "false", "-", "✗", "✘", "❌"];
/// The titles of a column that says in words what kind of state a row is.
const KIND_TITLES: [&str; 4] = ["type", "kind", "role", "status"];

/// Which titles a line must have to pass for a heading.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Titles {
    MostlySymbols,
    Any,
}

pub(super) struct Row<'a> {
    pub(super) name: Item<'a>,
    pub(super) marks: Marks,
    /// The targets in each column.
    pub(super) cells: Vec<Vec<Item<'a>>>,
}

pub(super) struct Grid<'a> {
    /// The number of lines above its heading.
    pub(super) top: usize,
    /// The cells of the heading that stand above the marks and the names.
    pub(super) corner: Vec<Item<'a>>,
    pub(super) columns: Vec<Column<'a>>,
    pub(super) rows: Vec<Result<Row<'a>, Diagnostic>>,
}

impl<'a> Grid<'a> {
    /// Returns the table in `lines`, if there is a heading with a row below it.
    pub(super) fn find(lines: &[Item<'a>]) -> Option<Self> {
        let lines: Vec<_> = lines.iter().copied().filter(|&line| !is_drawing(line)).collect();
        let usual = Self::search(&lines, Titles::MostlySymbols);
        if usual.as_ref().is_some_and(Self::has_start) {
            return usual;
        }
        // Rows with a start that lead to each other are a table, and its titles are then to blame.
        let is_evident = |grid: &Self| grid.has_start() && grid.is_mostly_closed();
        Self::search(&lines, Titles::Any).filter(is_evident).or(usual)
    }

    /// Returns the grid below the first line that passes for a heading, or else below the second.
    fn search(lines: &[Item<'a>], titles: Titles) -> Option<Self> {
        let tops = 0..lines.len().saturating_sub(1).min(MOST_ABOVE);
        let mut grids = tops.filter_map(|top| Self::at(top, lines, titles));
        let first = grids.next()?;
        if first.has_only_rows() && first.has_start() {
            return Some(first);
        }
        // A title such as `Exercise 2` can pass for a heading, but the lines below it are then no
        // rows.
        match grids.next() {
            Some(second) if second.closedness() > first.closedness() && second.has_start() => {
                Some(second)
            }
            _ => Some(first),
        }
    }

    /// Returns the grid whose heading is `lines[top]`, with the first delimiter that gives one.
    fn at(top: usize, lines: &[Item<'a>], titles: Titles) -> Option<Self> {
        let is_used = |&delimiter: &char| {
            delimiter == ' ' || lines[top..top + 2].iter().all(|line| line.raw.contains(delimiter))
        };
        let mut delimiters = DELIMITERS.into_iter().filter(is_used);
        let grid = delimiters
            .find_map(|delimiter| Self::below(lines[top], &lines[top + 1..], delimiter, titles))?;
        Some(Self { top, ..grid })
    }

    /// Returns `lines` as the rows below `heading`, if that passes for one.
    fn below(
        heading: Item<'a>,
        lines: &[Item<'a>],
        delimiter: char,
        wanted: Titles,
    ) -> Option<Self> {
        let mut corner = cells(heading, delimiter);
        let width = corner_width(&corner, &cells(lines[0], delimiter), delimiter)?;
        let mut titles = corner.split_off(width);
        if wanted == Titles::MostlySymbols {
            while titles.pop_if(|title| title.raw.is_empty()).is_some() {}
        }
        let columns: Vec<_> = titles.into_iter().map(column).collect();
        let is_heading = match wanted {
            Titles::MostlySymbols => are_mostly_symbols(&columns, delimiter),
            Titles::Any => !columns.is_empty(),
        };
        if !is_heading || corner.iter().copied().any(is_marked_name) {
            return None;
        }
        // Prose may follow a table whose cells are marked off.
        let is_row = |line: &&Item| {
            delimiter == ' ' || line.raw.contains(delimiter) || !line.raw.trim().contains(' ')
        };
        let rows = lines
            .iter()
            .filter(is_row)
            .filter_map(|&line| row(line, &columns, delimiter).transpose())
            .collect();
        Some(Self { top: 0, corner, columns, rows })
    }

    /// Whether each line below the heading is a row.
    pub(super) fn has_only_rows(&self) -> bool {
        self.rows.iter().all(Result::is_ok)
    }

    /// Whether each line is a row, and more than half of the targets have one.
    pub(super) fn is_mostly_closed(&self) -> bool {
        self.closedness() > 0.5
    }

    fn good_rows(&self) -> impl Iterator<Item = &Row<'a>> {
        self.rows.iter().flatten()
    }

    pub(super) fn has_row(&self, name: &str) -> bool {
        self.good_rows().any(|row| row.name.raw == name)
    }

    pub(super) fn has_start(&self) -> bool {
        self.good_rows().any(|row| row.marks.is_start)
    }

    pub(super) fn has_accepting(&self) -> bool {
        self.good_rows().any(|row| row.marks.is_accepting)
    }

    /// Returns the share of the targets that have a row, or 0 if a line is no row.
    pub(super) fn closedness(&self) -> f64 {
        if self.has_only_rows() { self.share_with_rows() } else { 0.0 }
    }

    /// Returns the share of the targets that have a row, among the lines that are rows. Only the
    /// columns of symbols count, unless there are none.
    pub(super) fn share_with_rows(&self) -> f64 {
        let names: hashbrown::HashSet<_> =
            self.good_rows().map(|row| row.name.raw).chain(NO_STATE).collect();
        let is_name = |item: &Item| names.contains(item.raw);
        let has_row = |item: &&Item| {
            is_name(item) || item.members().is_some_and(|members| members.iter().all(is_name))
        };
        let has_symbols = self.columns.iter().any(Column::is_of_symbols);
        let mut targets = 0;
        let mut with_rows = 0;
        for (cell, column) in self.good_rows().flat_map(|row| row.cells.iter().zip(&self.columns)) {
            if column.is_of_symbols() || !has_symbols {
                targets += cell.len();
                with_rows += cell.iter().filter(has_row).count();
            }
        }
        with_rows as f64 / targets.max(1) as f64
    }

    /// Whether the heading has the name of a row, as an edge in its place would.
    pub(super) fn heading_names_a_state(&self) -> bool {
        let symbols = self.columns.iter().flat_map(|column| {
            if let Column::Symbols(symbols) = column { &symbols[..] } else { &[] }
        });
        symbols.chain(&self.corner).any(|item| self.has_row(item.raw))
    }
}

/// Returns how many cells of `heading` stand above the marks and the name of `first_row`.
fn corner_width(heading: &[Item], first_row: &[Item], delimiter: char) -> Option<usize> {
    let name = first_row.iter().position(|&cell| !Marks::default().take(cell).raw.is_empty())?;
    let target_count = first_row.len() - name - 1;
    if delimiter == ' ' {
        // White space cannot show an empty cell, so the columns are counted from the right.
        heading.len().checked_sub(target_count).filter(|&width| width <= WIDEST_CORNER)
    } else if heading.len() == target_count && !heading[0].raw.is_empty() {
        Some(0)
    } else {
        Some(heading.len().min(name + 1))
    }
}

/// Whether `columns` have symbols, no empty title, and few remarks. Where only white space stands
/// between cells, any prose would pass, so there may be no remark at all.
fn are_mostly_symbols(columns: &[Column], delimiter: char) -> bool {
    let symbols = columns.iter().filter(|column| column.is_of_symbols()).count();
    let remarks = columns.iter().filter(|column| matches!(column, Column::Remark(_))).count();
    let has_gap = columns
        .iter()
        .any(|column| matches!(column, Column::Remark(title) if title.raw.is_empty()));
    let most_remarks = if delimiter == ' ' { 0 } else { symbols };
    symbols > 0 && remarks <= most_remarks && !has_gap
}

/// Whether `cell` is like `->p`, which begins a row and no heading.
fn is_marked_name(cell: Item) -> bool {
    let mut marks = Marks::default();
    !marks.take(cell).raw.is_empty() && marks != Marks::default()
}

/// Returns the row in `line`, or `None` if that is a remark of several words.
fn row<'a>(
    line: Item<'a>,
    columns: &[Column],
    delimiter: char,
) -> Result<Option<Row<'a>>, Diagnostic> {
    let mut marks = Marks::default();
    let mut rest = cells(line, delimiter).into_iter();
    let name = rest.by_ref().map(|cell| marks.take(cell)).find(|name| !name.raw.is_empty());
    let rest: Vec<_> = rest.map(unwrapped).collect();
    let filled = rest.iter().rposition(|cell| !cell.raw.is_empty()).map_or(0, |last| last + 1);
    let fits = if delimiter == ' ' { filled == columns.len() } else { filled <= columns.len() };
    let Some(name) = name.filter(|_| fits) else {
        let message = format!("this is no row with a name and {} cells", columns.len());
        return Err(Diagnostic::error(message)
            .at(line.trim().span())
            .help("write `-` or `∅` for no state, and `{p,q}` for several"));
    };
    if filled == 0 && name.raw.contains(' ') && name.members().is_none() {
        return Ok(None);
    }
    let mut cells = Vec::new();
    for (column, cell) in columns.iter().zip(rest) {
        marks.add(marks_in(cell, column)?);
        cells.push(if matches!(column, Column::Flag(_)) { Vec::new() } else { targets_in(cell) });
    }
    Ok(Some(Row { name, marks, cells }))
}

/// Returns the marks that `cell` gives to its row, in a column such as `Accepting?` or `Type`.
fn marks_in(cell: Item, column: &Column) -> Result<Marks, Diagnostic> {
    let answer = cell.raw.to_lowercase();
    let mut marks = Marks::default();
    match column {
        Column::Flag(flag) if YES.contains(&&*answer) => marks = *flag,
        Column::Flag(_) if !NO.contains(&&*answer) => {
            return Err(Diagnostic::error("expected yes or no")
                .at(cell.span())
                .help("write `yes`, or leave the cell empty"));
        }
        Column::Remark(title) if KIND_TITLES.contains(&&*title.raw.to_lowercase()) => {
            marks.take_words(&answer);
        }
        _ => {}
    }
    Ok(marks)
}

/// Returns the names in `cell`. Some authors repeat a state's marks there, which are dropped.
fn targets_in(cell: Item<'_>) -> Vec<Item<'_>> {
    let items = words(cell.raw, cell.at).into_iter().flatten();
    items.map(|item| Marks::default().take(item)).filter(|item| !item.raw.is_empty()).collect()
}
