//! Finding the heading and the rows of a transition table.

use super::cells::{DELIMITERS, Marks, cells, is_drawing, unwrapped};
use super::titles::{Column, column};
use crate::Diagnostic;
use crate::source::automaton::items::NO_STATE;
use crate::source::automaton::words::{Item, words};

/// The most lines above a heading.
const MOST_ABOVE: usize = 20;
const YES: [&str; 10] = ["yes", "y", "x", "1", "true", "✓", "✔", "✅", "*", "→"];
const NO: [&str; 9] = ["no", "n", "", "0", "false", "-", "✗", "✘", "❌"];
/// The titles of a column that says in words what kind of state a row is.
const KIND_TITLES: [&str; 4] = ["type", "kind", "role", "status"];

/// What a line must be to pass for a heading.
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
    /// What stands above the names.
    pub(super) corner: Vec<Item<'a>>,
    pub(super) columns: Vec<Column<'a>>,
    pub(super) rows: Vec<Result<Row<'a>, Diagnostic>>,
}

impl<'a> Grid<'a> {
    /// The table in `lines`, if there is a heading with a row below it.
    pub(super) fn find(lines: &[Item<'a>]) -> Option<Self> {
        let lines: Vec<_> = lines.iter().copied().filter(|&line| !is_drawing(line)).collect();
        let usual = Self::search(&lines, Titles::MostlySymbols);
        if usual.as_ref().is_some_and(Self::has_start) {
            return usual;
        }
        // Rows with a start that lead to each other are a table, and its titles are then to blame.
        let is_evident = |grid: &Self| grid.has_start() && grid.closedness() > 0.5;
        Self::search(&lines, Titles::Any).filter(is_evident).or(usual)
    }

    fn search(lines: &[Item<'a>], titles: Titles) -> Option<Self> {
        let mut grids = (0..lines.len().saturating_sub(1).min(MOST_ABOVE)).filter_map(|top| {
            let has = |delimiter: &char| {
                *delimiter == ' '
                    || lines[top..top + 2].iter().all(|line| line.raw.contains(*delimiter))
            };
            let grid = DELIMITERS.into_iter().filter(has).find_map(|delimiter| {
                Self::below(lines[top], &lines[top + 1..], delimiter, titles)
            });
            Some(Self { top, ..grid? })
        });
        // A title such as `Exercise 2` can pass for a heading, but the lines below it are then no rows.
        let first = grids.next()?;
        let is_whole = |grid: &Self| grid.rows.iter().all(Result::is_ok);
        let second = (!is_whole(&first) || !first.has_start()).then(|| grids.next()).flatten();
        Some(
            second
                .filter(|second| second.closedness() > first.closedness() && second.has_start())
                .unwrap_or(first),
        )
    }

    fn below(
        heading: Item<'a>,
        lines: &[Item<'a>],
        delimiter: char,
        wanted: Titles,
    ) -> Option<Self> {
        let (mut corner, first) = (cells(heading, delimiter), cells(lines[0], delimiter));
        let name = first.iter().position(|&cell| !Marks::default().take(cell).raw.is_empty())?;
        let above_names = match delimiter {
            ' ' => corner.len().checked_sub(first.len() - name - 1).filter(|&count| count < 3)?,
            _ if corner.len() + name + 1 == first.len() && !corner[0].raw.is_empty() => 0,
            _ => corner.len().min(name + 1),
        };
        let mut titles = corner.split_off(above_names);
        if wanted == Titles::MostlySymbols {
            while titles.pop_if(|title| title.raw.is_empty()).is_some() {}
        }
        let columns: Vec<_> = titles.into_iter().map(column).collect();
        let symbols = columns.iter().filter(|column| matches!(column, Column::Symbols(_))).count();
        let remarks = columns.iter().filter(|column| matches!(column, Column::Remark(_))).count();
        let is_marked = corner.iter().any(|&cell| {
            let mut marks = Marks::default();
            !marks.take(cell).raw.is_empty() && marks != Marks::default()
        });
        let has_gap = columns
            .iter()
            .any(|column| matches!(column, Column::Remark(title) if title.raw.is_empty()));
        let most_remarks = if delimiter == ' ' { 0 } else { symbols };
        let is_heading = match wanted {
            Titles::MostlySymbols => symbols > 0 && remarks <= most_remarks && !has_gap,
            Titles::Any => !columns.is_empty(),
        };
        if is_marked || !is_heading {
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

    /// The share of the targets that have a row, or 0 if a line is no row.
    pub(super) fn closedness(&self) -> f64 {
        if self.rows.iter().all(Result::is_ok) { self.share_with_rows() } else { 0.0 }
    }

    /// The share of the targets that have a row, among the lines that are rows.
    pub(super) fn share_with_rows(&self) -> f64 {
        let names: hashbrown::HashSet<_> =
            self.good_rows().map(|row| row.name.raw).chain(NO_STATE).collect();
        let is_known = |item: &Item| {
            names.contains(item.raw)
                || item
                    .members()
                    .is_some_and(|members| members.iter().all(|member| names.contains(member.raw)))
        };
        let cells = || self.good_rows().flat_map(|row| row.cells.iter().zip(&self.columns));
        let is_of_symbols = |column: &Column| matches!(column, Column::Symbols(_));
        let has_symbols = self.columns.iter().any(is_of_symbols);
        let targets =
            || cells().filter(|cell| !has_symbols || is_of_symbols(cell.1)).flat_map(|cell| cell.0);
        targets().filter(|item| is_known(item)).count() as f64 / targets().count().max(1) as f64
    }

    /// Whether the heading has the name of a row, as an edge in its place would.
    pub(super) fn heading_names_a_state(&self) -> bool {
        let symbols = self.columns.iter().flat_map(|column| {
            if let Column::Symbols(symbols) = column { &symbols[..] } else { &[] }
        });
        symbols.chain(&self.corner).any(|item| self.has_row(item.raw))
    }
}

/// The row in `line`, unless that is a remark.
fn row<'a>(
    line: Item<'a>,
    columns: &[Column],
    delimiter: char,
) -> Result<Option<Row<'a>>, Diagnostic> {
    let (mut marks, mut rest) = (Marks::default(), cells(line, delimiter).into_iter());
    let name = rest.by_ref().map(|cell| marks.take(cell)).find(|name| !name.raw.is_empty());
    let rest: Vec<_> = rest.map(unwrapped).collect();
    let filled = rest.iter().rposition(|cell| !cell.raw.is_empty()).map_or(0, |last| last + 1);
    let fits = if delimiter == ' ' { filled == columns.len() } else { filled <= columns.len() };
    let Some(name) = name.filter(|_| fits) else {
        let error =
            Diagnostic::error(format!("this is no row with a name and {} cells", columns.len()));
        return Err(error
            .at(line.trim().span())
            .help("write `-` or `∅` for no state, and `{p,q}` for several"));
    };
    if filled == 0 && name.raw.contains(' ') && name.members().is_none() {
        return Ok(None);
    }
    let mut targets = Vec::new();
    for (column, cell) in columns.iter().zip(rest) {
        let answer = cell.raw.to_lowercase();
        match column {
            Column::Flag(flag) if YES.contains(&&*answer) => {
                (marks.is_start, marks.is_accepting) =
                    (marks.is_start || flag.is_start, marks.is_accepting || flag.is_accepting);
            }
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
        let is_flag = matches!(column, Column::Flag(_));
        let items = words(if is_flag { "" } else { cell.raw }, cell.at).concat();
        targets.push(
            items
                .into_iter()
                .map(|item| Marks::default().take(item))
                .filter(|item| !item.raw.is_empty())
                .collect(),
        );
    }
    Ok(Some(Row { name, marks, cells: targets }))
}
