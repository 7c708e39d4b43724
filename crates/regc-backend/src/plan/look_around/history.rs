//! Lays the DFA for the text before a match out for the runtime module `history`.

use regc_thompson::{Alphabet, History};

use crate::base::text::counted;
use crate::plan::outline::Choice;
use crate::plan::tables::cells::Cells;

/// The tables of a [`History`].
#[derive(Debug)]
pub(crate) struct HistoryTables {
    /// A row for each state: the next state for each class, and then its entry. A state is the index
    /// at which its row begins, which saves a multiplication in each step.
    pub(crate) cells: Cells,
    /// The column of the entries.
    pub(crate) entry_column: usize,
    pub(crate) entry_count: usize,
    pub(crate) reach: Option<usize>,
}

impl HistoryTables {
    pub(in crate::plan) fn new(history: &History, alphabet: &Alphabet) -> Self {
        let classes = alphabet.class_count();
        let mut cells = Vec::new();
        for (targets, &entry) in history.transitions.chunks(classes).zip(&history.entries) {
            cells.extend(targets.iter().map(|target| target * (classes + 1)));
            cells.push(entry);
        }
        Self {
            cells: Cells::new(cells.into_iter()),
            entry_column: classes,
            entry_count: history.entry_count,
            // The output compares this with a `usize`, which may have only 16 bits.
            reach: history.reach.filter(|&reach| reach < u16::MAX.into()),
        }
    }

    pub(in crate::plan) fn outline(&self) -> Choice {
        let states = counted(self.cells.len() / (self.entry_column + 1), "state");
        let text = match self.reach {
            Some(reach) => format!("up to {}", counted(reach, "symbol")),
            None => "all the text".into(),
        };
        Choice::new(
            "look-behind",
            "history",
            format!("a DFA of {states} reads {text} before a scan"),
        )
        .sized(self.cells.bytes.len())
    }
}
