//! The DFAs of a set, as the runtime module `sets` reads them.
//!
//! A table is stored by columns, and a column has a cell for each state. Equal columns are stored
//! once. That matters for the DFA of one member, since the classes are those of the whole set and
//! the member tells few of them apart.

use regc_thompson::{Alphabet, ClassId, ContextId, Id, Interner};

use crate::dfa::{MinDfa, MinId};
use crate::runtime::search::sets;

/// The row of the first state of the main DFA. Row 0 is the dead state.
const FIRST_ROW_OF_MAIN: usize = 1;
/// The row of the first state of a check, which follows the dead state and `sets::MATCHED`.
const FIRST_ROW_OF_CHECK: usize = sets::MATCHED + 1;

/// A cell for each row.
type Column = Vec<usize>;

/// The table of one DFA.
pub(super) struct DfaTable {
    /// Three parts: the column of the transitions on each class, the column of the outcomes before
    /// each context, and the start state after each context.
    pub(super) map: Vec<usize>,
    /// The cell of a column and a state is at `column * rows + state`.
    pub(super) cells: Vec<usize>,
    pub(super) rows: usize,
}

impl DfaTable {
    /// The table of the main DFA. Its outcomes are reports, and `report` returns that of a state
    /// before a context.
    pub(super) fn of_main(
        dfa: &MinDfa,
        alphabet: &Alphabet,
        mut report: impl FnMut(MinId, ContextId) -> usize,
    ) -> Self {
        let mut outcomes = Vec::new();
        for context in ContextId::first(alphabet.contexts().len()) {
            let mut column = vec![sets::DEAD];
            column.extend(dfa.states().map(|state| report(state, context)));
            outcomes.push(column);
        }
        Self::new(dfa, FIRST_ROW_OF_MAIN, transitions(dfa, alphabet, FIRST_ROW_OF_MAIN), outcomes)
    }

    /// The table of a check. A state that matches before a symbol goes to `sets::MATCHED` on that
    /// symbol. The outcomes are the transitions on the end of the input, to that state or to the
    /// dead one, so a check always ends in one of the two.
    pub(super) fn of_check(dfa: &MinDfa, alphabet: &Alphabet) -> Self {
        let mut columns = transitions(dfa, alphabet, FIRST_ROW_OF_CHECK);
        let mut at_end = vec![0; FIRST_ROW_OF_CHECK + dfa.state_count()];
        for state in dfa.states() {
            let verdict = dfa.verdict(state);
            if verdict.accepts().next().is_none() {
                continue;
            }
            let row = FIRST_ROW_OF_CHECK + state.index();
            for (class, column) in columns.iter_mut().enumerate() {
                if verdict.before(alphabet.context_of(ClassId::new(class))).is_some() {
                    column[row] = sets::MATCHED;
                }
            }
            if verdict.before(ContextId::EDGE).is_some() {
                at_end[row] = sets::MATCHED;
            }
        }
        Self::new(dfa, FIRST_ROW_OF_CHECK, columns, vec![at_end; alphabet.contexts().len()])
    }

    fn new(
        dfa: &MinDfa,
        first_row: usize,
        transitions: Vec<Column>,
        outcomes: Vec<Column>,
    ) -> Self {
        let mut distinct = Interner::default();
        let mut map = Vec::new();
        for column in transitions.into_iter().chain(outcomes) {
            map.push(distinct.intern(column));
        }
        for start in dfa.starts()[0].iter() {
            map.push(start.map_or(0, |start| first_row + start.index()));
        }
        Self { map, cells: distinct.into_values().concat(), rows: first_row + dfa.state_count() }
    }
}

/// Returns the column of each class, where the states are numbered from `first_row`.
fn transitions(dfa: &MinDfa, alphabet: &Alphabet, first_row: usize) -> Vec<Column> {
    let mut columns = vec![vec![0; first_row + dfa.state_count()]; alphabet.class_count()];
    for state in dfa.states() {
        for edge in dfa.edges(state) {
            columns[edge.class.index()][first_row + state.index()] = first_row + edge.to.index();
        }
    }
    columns
}
