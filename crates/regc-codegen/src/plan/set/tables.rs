//! The DFAs of a set, as the kernel `sets` reads them.

use regc_thompson::{Alphabet, ContextId, Id, Interner};

use crate::dfa::{MinDfa, MinId};
use crate::runtime::search::sets;

/// One DFA. Its cells are by column, and then by state.
pub(super) struct Columns {
    /// The column of each class, that of the report before each context, and the start after each.
    pub(super) map: Vec<usize>,
    pub(super) cells: Vec<usize>,
    pub(super) rows: usize,
}

impl Columns {
    /// The DFA that reads the whole input. `report` numbers what a state finds before a context.
    pub(super) fn of_pass(
        dfa: &MinDfa,
        alphabet: &Alphabet,
        mut report: impl FnMut(MinId, ContextId) -> usize,
    ) -> Self {
        let reports = |context| {
            [sets::DEAD]
                .into_iter()
                .chain(dfa.states().map(|state| report(state, context)))
                .collect()
        };
        let reports = ContextId::first(alphabet.contexts().len()).map(reports).collect();
        Self::new(dfa, 1, next_states(dfa, alphabet, 1), reports)
    }

    /// The DFA of one member. It has a state for "matched", to which the end of the input may lead.
    pub(super) fn of_check(dfa: &MinDfa, alphabet: &Alphabet) -> Self {
        const FIRST: usize = sets::MATCHED + 1;
        let mut columns = next_states(dfa, alphabet, FIRST);
        let mut end = vec![0; FIRST + dfa.state_count()];
        for state in dfa.states().filter(|&state| dfa.verdict(state).accepts().next().is_some()) {
            let contexts = (0..columns.len()).map(|class| alphabet.context_of(Id::new(class)));
            let all = columns.iter_mut().zip(contexts).chain([(&mut end, ContextId::EDGE)]);
            all.filter(|(_, context)| dfa.verdict(state).before(*context).is_some())
                .for_each(|(column, _)| column[FIRST + state.index()] = sets::MATCHED);
        }
        Self::new(dfa, FIRST, columns, vec![end; alphabet.contexts().len()])
    }

    fn new(dfa: &MinDfa, first: usize, next: Vec<Vec<usize>>, others: Vec<Vec<usize>>) -> Self {
        let mut distinct = Interner::default();
        let columns = next.into_iter().chain(others).map(|column| distinct.intern(column));
        let starts =
            dfa.starts()[0].iter().map(|start| start.map_or(0, |start| first + start.index()));
        let map = columns.chain(starts).collect();
        Self { map, cells: distinct.into_values().concat(), rows: first + dfa.state_count() }
    }
}

/// A column for each class, where the states are numbered from `first`.
fn next_states(dfa: &MinDfa, alphabet: &Alphabet, first: usize) -> Vec<Vec<usize>> {
    let mut columns = vec![vec![0; first + dfa.state_count()]; alphabet.class_count()];
    for state in dfa.states() {
        for edge in dfa.edges(state) {
            columns[edge.class.index()][first + state.index()] = first + edge.to.index();
        }
    }
    columns
}
