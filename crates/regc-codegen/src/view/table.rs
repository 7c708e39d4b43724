//! The transition table, which is also a `.fa` file.

use regc_thompson::{Budget, Limit, LimitError};
use unicode_width::UnicodeWidthStr;

use super::{Labels, View};
use crate::base::text::counted;

/// The longest heading. A longer one is spelled out below the table.
const LONGEST_HEADING: usize = 28;
/// The widest cell that the others of its column are padded to.
const WIDEST_PADDING: usize = 60;
/// The most states of a cell, in a table that is cut.
const MOST_IN_CELL: usize = 40;

/// `lines` with their cells padded into columns, two spaces apart.
pub fn align(lines: &[Vec<String>]) -> String {
    let mut widths = vec![0; lines.iter().map(Vec::len).max().unwrap_or(0)];
    for line in lines {
        widths
            .iter_mut()
            .zip(line)
            .for_each(|(width, cell)| *width = cell.width().min(WIDEST_PADDING).max(*width));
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

impl View {
    /// The table, with at most `max_columns` columns of cells.
    pub fn table(
        &self,
        labels: &Labels,
        max_columns: usize,
        budget: &Budget,
    ) -> Result<String, LimitError> {
        let columns = &self.columns[..self.columns.len().min(max_columns)];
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
            }
            heading.push(if label.chars().count() > LONGEST_HEADING {
                format!("<{number}>")
            } else {
                label
            });
        }
        let mut lines = vec![heading];
        for row in &self.rows {
            let marks = format!(
                "{} {} {}",
                if row.is_start { "→" } else { " " },
                if row.is_accepting { "*" } else { " " },
                row.label
            );
            let mut line = vec![marks, "|".into()];
            line.resize(2 + columns.len(), "∅".into());
            for edges in
                row.edges.chunk_by(|a, b| a.0 == b.0).take_while(|edges| edges[0].0 < columns.len())
            {
                let most = if max_columns == usize::MAX { usize::MAX } else { MOST_IN_CELL };
                let names: Vec<_> = edges
                    .iter()
                    .take(most)
                    .map(|edge| self.label(edge.1))
                    .chain((edges.len() > most).then_some("…"))
                    .collect();
                line[2 + edges[0].0] = if self.is_deterministic {
                    names.concat()
                } else {
                    format!("{{{}}}", names.join(","))
                };
            }
            line.extend((!row.note.is_empty()).then(|| format!("# {}", row.note)));
            lines.push(line);
        }
        let mut text = align(&lines) + &legend;
        for (count, noun) in [
            (self.state_count - self.rows.len(), "more row"),
            (self.columns.len() - columns.len(), "more column"),
        ] {
            if count > 0 {
                text += &format!("… and {}; pass --full to see everything\n", counted(count, noun));
            }
        }
        Ok(text)
    }
}
