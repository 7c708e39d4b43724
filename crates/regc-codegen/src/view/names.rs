//! Names the states of a DFA: by their subsets where those are short, and otherwise by letters.

use regc_backend::source::Content;
use regc_backend::source::program::Program;
use regc_subset::{DfaId, EpsilonClosure, Subsets};
use regc_thompson::{Id, Nfa};

use super::labels::quote_name;
use super::{Request, Row};

/// The most characters of a subset that serves as the label of its state.
const SHORT_SUBSET: usize = 26;
/// The most states that a note lists.
const MOST_LISTED: usize = 40;

/// Writes a set of states as tables print it: `{q0,q1}`, or `∅`.
pub(super) fn set_label(names: &[String]) -> String {
    let quoted: Vec<_> = names.iter().map(|name| quote_name(name)).collect();
    if names.is_empty() { "∅".into() } else { format!("{{{}}}", quoted.join(",")) }
}

/// Returns the first `most` of `items`, and then `…` if there are more.
pub(crate) fn abridged(items: impl Iterator<Item = String>, most: usize) -> Vec<String> {
    let mut items: Vec<_> = items.take(most.saturating_add(1)).collect();
    if let Some(extra) = items.get_mut(most) {
        *extra = "…".into();
    }
    items
}

/// Returns the name of the DFA state `number`: A, B, … Z, AA, AB, …
pub fn letters(mut number: usize) -> String {
    let mut name = String::new();
    loop {
        name.insert(0, char::from(b'A' + (number % 26) as u8));
        if number < 26 {
            return name;
        }
        number = number / 26 - 1;
    }
}

/// How the states of a DFA are labelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LabelStyle {
    /// `A`, with the subset in the note.
    Letters,
    /// `{q0,q1}`.
    Subset,
    /// `q0`, for a DFA in which every subset has one member.
    OnlyMember,
}

/// Names DFA states after their subsets.
pub(super) struct Namer<'a> {
    program: &'a Program,
    subsets: &'a Subsets,
    closure: EpsilonClosure<'a>,
    /// The number of members after which a subset is cut.
    most_listed: usize,
    pub(super) style: LabelStyle,
}

impl<'a> Namer<'a> {
    /// Returns a namer in the style that suits the first `shown` states.
    pub(super) fn new(
        program: &'a Program,
        nfa: &'a Nfa,
        subsets: &'a Subsets,
        request: Request,
        shown: usize,
    ) -> Self {
        let mut namer = Self {
            program,
            subsets,
            closure: EpsilonClosure::new(nfa),
            most_listed: if request.max_rows == usize::MAX { usize::MAX } else { MOST_LISTED },
            style: LabelStyle::Letters,
        };
        // Two states of a DFA with assertions or priorities can have the same subset.
        let are_subsets_distinct = request.policy.is_none()
            && !program.nfa.has_assertions()
            && !matches!(program.content, Content::Lexer(_));
        let is_short = |state| set_label(&namer.subset(state)).chars().count() <= SHORT_SUBSET;
        if are_subsets_distinct && DfaId::first(shown).all(is_short) {
            namer.style = LabelStyle::Subset;
        }
        namer
    }

    /// Returns the names of the NFA states in the subset of `state`.
    pub(super) fn subset(&mut self, state: DfaId) -> Vec<String> {
        let members = self.closure.of(self.subsets.seeds(state), None);
        abridged(members.iter().map(|&member| self.program.state_name(member)), self.most_listed)
    }

    /// Returns the row of `state`, with only its names filled in.
    pub(super) fn row(&mut self, state: DfaId) -> Row {
        let subset = self.subset(state);
        let name = letters(state.index());
        let label = match self.style {
            LabelStyle::Letters => name.clone(),
            LabelStyle::Subset => set_label(&subset),
            LabelStyle::OnlyMember => quote_name(&subset[0]),
        };
        let note =
            if self.style == LabelStyle::Letters { set_label(&subset) } else { String::new() };
        Row { name, label, note, subset: Some(subset), ..Row::default() }
    }

    /// Returns the row of the minimal state that merges `members`. It is named after the first of
    /// them, and its note lists the others.
    pub(super) fn merged_row(&mut self, members: &[DfaId]) -> Row {
        let first = self.row(members[0]);
        let others = members[1..].iter().map(|&member| {
            let row = self.row(member);
            if row.note.is_empty() { row.label } else { row.note }
        });
        let others = abridged(others, MOST_LISTED);
        let mut note = first.note;
        if !others.is_empty() {
            note += &format!(" merged with {}", others.join(" "));
        }
        let name = match self.style {
            LabelStyle::OnlyMember => first.subset.unwrap_or_default().swap_remove(0),
            _ => first.label.clone(),
        };
        Row { name, label: first.label, note: note.trim().into(), ..Row::default() }
    }
}
