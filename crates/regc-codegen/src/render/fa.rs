//! `.fa` files.

use std::collections::BTreeMap;

use regc_thompson::{Budget, LimitError};

use super::append;
use crate::view::{Column, Labels, Row, View, quote_name};

/// `view` as a `.fa` file.
pub fn write(view: &View, labels: &Labels, budget: &mut Budget) -> Result<String, LimitError> {
    let columns: Vec<_> = view.columns.iter().map(|column| labels.column(column)).collect();
    let names: Vec<_> = view
        .rows
        .iter()
        .map(|row| {
            if row.label.starts_with(['{', '"']) {
                row.label.clone()
            } else {
                quote_name(&row.label)
            }
        })
        .collect();
    let listed = |keep: fn(&Row) -> bool| {
        view.rows
            .iter()
            .zip(&names)
            .filter(|(row, _)| keep(row))
            .map(|(_, name)| format!(" {name}"))
            .collect::<String>()
    };
    let alphabet: String = view
        .columns
        .iter()
        .zip(&columns)
        .filter(|(column, _)| matches!(column, Column::Symbols(_)))
        .map(|(_, label)| format!(" {label}"))
        .collect();
    let mut text = format!(
        "alphabet:{alphabet}\nstates:{}\nstart:{}\naccept:{}\n",
        listed(|_| true),
        listed(|row| row.is_start),
        listed(|row| row.is_accepting)
    );
    for (row, from) in view.rows.iter().zip(&names) {
        // The symbols that lead to the same states share a line.
        let mut lines: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
        for edges in row.edges.chunk_by(|a, b| a.0 == b.0) {
            lines.entry(edges.iter().map(|edge| edge.1).collect()).or_default().push(edges[0].0);
        }
        let mut lines: Vec<_> = lines.into_iter().collect();
        lines.sort_by_key(|line| line.1[0]);
        for (targets, symbols) in lines {
            let join = |numbers: &[usize], words: &[String], separator| {
                numbers
                    .iter()
                    .map(|&number| words[number].as_str())
                    .collect::<Vec<_>>()
                    .join(separator)
            };
            append(
                &mut text,
                &format!(
                    "{from} {} {}\n",
                    join(&symbols, &columns, ","),
                    join(&targets, &names, " ")
                ),
                budget,
            )?;
        }
    }
    Ok(text)
}
