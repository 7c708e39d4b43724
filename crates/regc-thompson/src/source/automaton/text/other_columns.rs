//! The columns of a table that give no edges. Each is checked, so that no move is lost in one.

use std::collections::BTreeSet;

use super::grid::Row;
use crate::source::automaton::items::Reader;
use crate::source::automaton::words::Item;
use crate::text::mention;
use crate::{Diagnostic, Expr};

const RETITLE: &str =
    "put one symbol above it, or `ε` for moves that read nothing; if it is a remark, remove it";

/// Checks the column with this `number`, whose title is no symbol. It is an error if at least half
/// of its filled cells are states, and a warning if fewer are.
pub(super) fn check_remark(
    reader: &mut Reader,
    title: Item,
    rows: &[Row],
    number: usize,
) -> Result<(), Diagnostic> {
    let mut filled = 0;
    let mut with_states = Vec::new();
    for row in rows {
        let states = states_in(reader, row, number);
        if states.as_ref().is_ok_and(BTreeSet::is_empty) {
            continue;
        }
        filled += 1;
        if states.is_ok() {
            with_states.push(row.cells[number][0]);
        }
    }
    let Some(first) = with_states.first() else { return Ok(()) };
    if title.raw.is_empty() {
        let error = Diagnostic::error("this column holds states, but it has no title");
        return Err(error.at(first.span()).help(RETITLE));
    }
    let name = mention(title.raw);
    if 2 * with_states.len() >= filled {
        let message = format!("this column holds states, but {name} is not one symbol");
        return Err(Diagnostic::error(message).at(title.span()).help(RETITLE));
    }
    let message = format!("reading the column {name} as remarks, though this is a state");
    reader.draft.warn(Diagnostic::warning(message).at(first.span()).help(RETITLE));
    Ok(())
}

/// Refuses a column of ε-closures that says anything which the ε-moves do not.
pub(super) fn check_closure(
    reader: &mut Reader,
    title: Item,
    rows: &[Row],
    number: usize,
) -> Result<(), Diagnostic> {
    // The rows of a table are its states, in order.
    let mut successors = vec![Vec::new(); rows.len()];
    for edge in &reader.draft.automaton.edges {
        if matches!(edge.label, Expr::Epsilon) {
            successors[edge.from].push(edge.to);
        }
    }
    let move_count: usize = successors.iter().map(Vec::len).sum();
    for (state, row) in rows.iter().enumerate() {
        reader.draft.reading.budget.spend(1 + move_count)?;
        let mut written = states_in(reader, row, number)?;
        written.insert(state);
        if written != reachable_from(state, &successors) {
            let message = format!(
                "the column {} is not what the ε-moves give for {}",
                mention(title.raw),
                mention(row.name.raw)
            );
            return Err(Diagnostic::error(message).at(title.span()).help(
                "closures are not read as moves; put those in a column `ε`, and correct or remove this one",
            ));
        }
    }
    Ok(())
}

/// Returns the states in the cell of `row` in the column with this `number`.
fn states_in(reader: &Reader, row: &Row, number: usize) -> Result<BTreeSet<usize>, Diagnostic> {
    let mut states = BTreeSet::new();
    for &item in row.cells.get(number).into_iter().flatten() {
        states.extend(reader.states(item)?);
    }
    Ok(states)
}

/// Returns the ε-closure of `state`, where `successors` has the targets of each state's ε-moves. It
/// works on the rows of the table, because there is no NFA yet.
fn reachable_from(state: usize, successors: &[Vec<usize>]) -> BTreeSet<usize> {
    let mut reached = BTreeSet::from([state]);
    let mut pending = vec![state];
    while let Some(next) = pending.pop() {
        pending.extend(successors[next].iter().filter(|&&to| reached.insert(to)));
    }
    reached
}
