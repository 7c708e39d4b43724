//! Prints a view as a transition table. Unless it is cut, regc can read the table back.
//!
//! `→` marks a start state, `*` an accepting one, and `#` begins a note:
//!
//! ```text
//!     δ   |  a   b
//! →   q0  |  q1  ∅
//!   * q1  |  ∅   q1
//!     ∅   |  ∅   ∅
//! ```

use regc_backend::base::text::counted;
use regc_thompson::{Budget, Limit, LimitError};
use unicode_width::UnicodeWidthStr;

use super::{Labels, Row, View};

/// The most characters of a heading. A longer one is replaced by `<n>`, and given below the table.
const LONGEST_HEADING: usize = 28;
/// The widest cell that the others of its column are padded to.
const WIDEST_PADDING: usize = 60;
/// The most states that a cell lists, in a table that is cut.
const MOST_IN_CELL: usize = 40;

/// Joins the cells of each of `lines`, padded so that they form columns two spaces apart.
pub fn align(lines: &[Vec<String>]) -> String {
    let mut widths = vec![0; lines.iter().map(Vec::len).max().unwrap_or(0)];
    for line in lines {
        for (width, cell) in widths.iter_mut().zip(line) {
            *width = cell.width().min(WIDEST_PADDING).max(*width);
        }
    }
    let mut text = String::new();
    for line in lines {
        for (cell, width) in line.iter().zip(&widths) {
            text += cell;
            text.extend(std::iter::repeat_n(' ', 2 + width.saturating_sub(cell.width())));
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}

/// Returns the line that says how many of `total` things were left out, or nothing if all of them
/// are `shown`.
pub(crate) fn cut_note(total: usize, shown: usize, noun: &str) -> String {
    if total <= shown {
        return String::new();
    }
    format!("… and {}; pass --full to see everything\n", counted(total - shown, noun))
}

impl View {
    /// Returns the table, cut after `max_columns` columns. `usize::MAX` also leaves every cell
    /// whole.
    pub fn table(
        &self,
        labels: &Labels,
        max_columns: usize,
        budget: &Budget,
    ) -> Result<String, LimitError> {
        let columns = &self.columns[..self.columns.len().min(max_columns)];
        // A line also has a cell for its label, for the bar and for its note.
        let cells = self.rows.len() * (3 + columns.len());
        let widest = self.rows.iter().map(|row| row.label.len()).max().unwrap_or(0);
        budget.check(Limit::Output, (cells * (2 + widest)) as u64)?;
        budget.fit(cells * (60 + widest))?;

        let mut legend = String::new();
        let mut heading = vec!["    δ".to_string(), "|".into()];
        for (number, column) in columns.iter().enumerate() {
            let label = labels.column(column);
            if label.chars().count() > LONGEST_HEADING {
                legend += &format!("<{number}> = {label}\n");
                heading.push(format!("<{number}>"));
            } else {
                heading.push(label);
            }
        }
        let most_in_cell = if max_columns == usize::MAX { usize::MAX } else { MOST_IN_CELL };
        let mut lines = vec![heading];
        lines.extend(self.rows.iter().map(|row| self.line(row, columns.len(), most_in_cell)));

        let mut text = align(&lines) + &legend;
        text += &cut_note(self.state_count, self.rows.len(), "more row");
        text += &cut_note(self.columns.len(), columns.len(), "more column");
        Ok(text)
    }

    /// Returns the cells of the line for `row`, with its first `column_count` columns.
    fn line(&self, row: &Row, column_count: usize, most_in_cell: usize) -> Vec<String> {
        let mut targets = vec!["∅".to_string(); column_count];
        for edges in row.cells() {
            let Some(cell) = targets.get_mut(edges[0].column) else { break };
            let mut names: Vec<_> =
                edges.iter().take(most_in_cell).map(|edge| self.label(edge.to)).collect();
            if edges.len() > most_in_cell {
                names.push("…");
            }
            *cell = if self.is_deterministic {
                names.concat()
            } else {
                format!("{{{}}}", names.join(","))
            };
        }

        let start_mark = if row.is_start { "→" } else { " " };
        let accept_mark = if row.is_accepting { "*" } else { " " };
        let mut line = vec![format!("{start_mark} {accept_mark} {}", row.label), "|".into()];
        line.extend(targets);
        if !row.note.is_empty() {
            line.push(format!("# {}", row.note));
        }
        line
    }
}
