//! Writes a view as a `.fa` file: four lines of heading, and then lines such as `q0 a,b q1 q2`.

use std::collections::BTreeMap;

use regc_thompson::{Budget, LimitError};

use super::append;
use crate::view::{Labels, Row, View, quote_name};

/// Returns `view` as a `.fa` file.
pub fn write(view: &View, labels: &Labels, budget: &mut Budget) -> Result<String, LimitError> {
    let symbols: Vec<_> = view.columns.iter().map(|column| labels.column(column)).collect();
    let names: Vec<_> = view.rows.iter().map(state_name).collect();
    let states_where = |is_listed: fn(&Row) -> bool| -> String {
        let states = view.rows.iter().zip(&names).filter(|(row, _)| is_listed(row));
        states.map(|(_, name)| format!(" {name}")).collect()
    };

    let mut text = "alphabet:".to_string();
    for (column, symbol) in view.columns.iter().zip(&symbols) {
        if column.symbols().is_some() {
            text += &format!(" {symbol}");
        }
    }
    text += &format!("\nstates:{}\n", states_where(|_| true));
    text += &format!("start:{}\n", states_where(|row| row.is_start));
    text += &format!("accept:{}\n", states_where(|row| row.is_accepting));
    for (row, from) in view.rows.iter().zip(&names) {
        for line in lines(row) {
            let on = join(&line.columns, &symbols, ",");
            let to = join(&line.targets, &names, " ");
            append(&mut text, &format!("{from} {on} {to}\n"), budget)?;
        }
    }
    Ok(text)
}

fn state_name(row: &Row) -> String {
    let is_set_or_quoted = row.label.starts_with(['{', '"']);
    if is_set_or_quoted { row.label.clone() } else { quote_name(&row.label) }
}

/// The columns of a row that lead to the same states, and so share a line.
struct Line {
    columns: Vec<usize>,
    targets: Vec<usize>,
}

/// Returns the lines of `row`, in the order of their first columns.
fn lines(row: &Row) -> Vec<Line> {
    let mut columns_by_targets: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
    for edges in row.cells() {
        let targets = edges.iter().map(|edge| edge.to).collect();
        columns_by_targets.entry(targets).or_default().push(edges[0].column);
    }
    let mut lines: Vec<_> = columns_by_targets
        .into_iter()
        .map(|(targets, columns)| Line { columns, targets })
        .collect();
    lines.sort_by_key(|line| line.columns[0]);
    lines
}

/// Joins the `words` at `indices`.
fn join(indices: &[usize], words: &[String], separator: &str) -> String {
    let chosen: Vec<_> = indices.iter().map(|&index| words[index].as_str()).collect();
    chosen.join(separator)
}
