//! What the states of a DFA are called.

use regc_subset::{DfaId, EpsilonClosure, Subsets};
use regc_thompson::{Id, Nfa, NfaId};

use super::labels::quote_name;
use super::{Request, Row};
use crate::source::program::Program;

/// The longest subset that serves as the label of its state.
pub(super) const SHORT_SUBSET: usize = 26;
/// The most members that a note lists.
const MOST_LISTED: usize = 40;

/// A set of states, as tables print it.
pub(super) fn set_label(names: &[String]) -> String {
    let quoted: Vec<_> = names.iter().map(|name| quote_name(name)).collect();
    if names.is_empty() { "∅".into() } else { format!("{{{}}}", quoted.join(",")) }
}

fn cut(mut items: Vec<String>, most: usize) -> Vec<String> {
    if items.len() > most {
        items.truncate(most);
        items.push("…".into());
    }
    items
}

/// The name of a DFA state: A, B, … Z, AA, AB, …
pub fn letters(number: usize) -> String {
    let digits = std::iter::successors(Some(number), |number| (number / 26).checked_sub(1));
    digits
        .map(|number| char::from(b'A' + (number % 26) as u8))
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
        .collect()
}

/// Names DFA states by their subsets.
pub(super) struct Namer<'a> {
    program: &'a Program,
    subsets: &'a Subsets,
    closure: EpsilonClosure<'a>,
    most_listed: usize,
    /// Whether a state's label is its subset, not its letters.
    pub(super) by_subset: bool,
    /// Whether each subset has one member, whose name is then the label.
    pub(super) unwraps: bool,
}

impl<'a> Namer<'a> {
    pub(super) fn new(
        program: &'a Program,
        nfa: &'a Nfa,
        subsets: &'a Subsets,
        request: Request,
    ) -> Self {
        let most_listed = if request.max_rows == usize::MAX { usize::MAX } else { MOST_LISTED };
        Self {
            program,
            subsets,
            closure: EpsilonClosure::new(nfa),
            most_listed,
            by_subset: false,
            unwraps: false,
        }
    }

    pub(super) fn subset(&mut self, state: DfaId) -> Vec<String> {
        let members = self
            .closure
            .of(self.subsets.seeds(state), None)
            .iter()
            .take(self.most_listed.saturating_add(1));
        cut(
            members.map(|&member: &NfaId| self.program.state_name(member)).collect(),
            self.most_listed,
        )
    }

    pub(super) fn row(&mut self, state: DfaId) -> Row {
        let (subset, name) = (self.subset(state), letters(state.index()));
        let (label, note) = match self.by_subset {
            true if self.unwraps => (quote_name(&subset[0]), String::new()),
            true => (set_label(&subset), String::new()),
            false => (name.clone(), set_label(&subset)),
        };
        Row { name, label, note, subset: Some(subset), ..Row::default() }
    }

    /// A state of the minimal DFA is called after the first of the states that it merges.
    pub(super) fn merged_row(&mut self, members: &[DfaId]) -> Row {
        let first = self.row(members[0]);
        let others: Vec<_> = members[1..]
            .iter()
            .take(MOST_LISTED + 1)
            .map(|&member| self.row(member))
            .map(|row| if row.note.is_empty() { row.label } else { row.note })
            .collect();
        let merged = if others.is_empty() {
            String::new()
        } else {
            format!("merged with {}", cut(others, MOST_LISTED).join(" "))
        };
        let name = if self.unwraps {
            first.subset.unwrap_or_default().swap_remove(0)
        } else {
            first.label.clone()
        };
        Row {
            name,
            label: first.label,
            note: format!("{} {merged}", first.note).trim().into(),
            ..Row::default()
        }
    }
}
