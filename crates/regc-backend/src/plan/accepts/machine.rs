//! The DFA of `accepts` with its columns and the numbers of its states, from which every kernel's
//! tables are made.
//!
//! The generated code numbers states in one of two ways, and [`Machine::id`] hides which:
//!
//! | single steps | live states | dead state |
//! |---|---|---|
//! | have a `match` | from 0, as `regc show` prints them | the last |
//! | have only a table | from 1, or the offsets of packed rows | 0 |

use regc_thompson::{Alphabet, Budget, ClassId, INVALID, Id, LimitError, Symbol};

use super::columns::{Columns, Transition};
use crate::dfa::expand::ClassedDfa;
use crate::dfa::{MinDfa, MinId};
use crate::plan::shape::Shape;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::transitions::{Layout, Rows, Table};

/// How the generated code takes a step over one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Steps {
    /// By a `match` alone.
    Match,
    /// By a `match` in constant expressions, and otherwise by a dense table.
    MatchAndTable,
    /// By a dense table alone.
    Dense,
    /// By a packed table alone.
    Packed,
}

#[derive(Debug)]
pub(crate) struct Machine {
    pub(crate) dfa: MinDfa,
    /// The classes that `dfa` runs on.
    pub(crate) alphabet: Alphabet,
    /// Whether characters are decoded for it. A lone byte beyond ASCII then counts as invalid.
    pub(crate) decodes: bool,
    pub(crate) steps: Steps,
    /// The next state by column. If there is no `match`, one more column says which states accept.
    pub(crate) table: Option<Table>,
    pub(super) shape: Shape,
    columns: Columns,
}

impl Machine {
    /// Builds the table that `steps` needs. `columns` must be those of `automaton`.
    pub(super) fn new(
        automaton: ClassedDfa,
        columns: Columns,
        decodes: bool,
        steps: Steps,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let ClassedDfa { dfa, alphabet } = automaton;
        let shape = columns.shape(&dfa);
        let mut machine = Self { dfa, alphabet, decodes, steps, table: None, shape, columns };
        machine.table = match steps {
            Steps::Match => None,
            Steps::MatchAndTable => Some(machine.strided_table(1)),
            Steps::Dense | Steps::Packed => Some(machine.table_with_acceptance(budget)?),
        };
        Ok(machine)
    }

    /// Builds the table of single steps with a last column that is 1 for an accepting state.
    fn table_with_acceptance(&self, budget: &mut Budget) -> Result<Table, LimitError> {
        let accept_column = self.column_count();
        let mut rows = Rows::default();
        for state in self.dfa.states() {
            let cells = self.transitions(state).map(|cell| (cell.column, cell.to.index()));
            rows.push_row(cells.chain(self.dfa.is_accepting(state).then_some((accept_column, 1))));
        }
        let holds_states = |column| column != accept_column;
        rows.into_table(accept_column + 1, holds_states, self.steps == Steps::Packed, budget)
    }

    pub(crate) fn has_match(&self) -> bool {
        matches!(self.steps, Steps::Match | Steps::MatchAndTable)
    }

    /// Returns the number of `state` in the generated code. `None` is the dead state.
    pub(crate) fn id(&self, state: Option<MinId>) -> usize {
        match &self.table {
            Some(table) if !self.has_match() => {
                state.map_or(0, |state| table.ids[state.index()] as usize)
            }
            _ => state.map_or(self.dfa.state_count(), Id::index),
        }
    }

    pub(crate) fn column(&self, class: ClassId) -> usize {
        self.columns.of(class)
    }

    pub(crate) fn symbol_column(&self, symbol: Symbol) -> usize {
        self.column(self.alphabet.class_of(symbol))
    }

    /// Returns the column of `byte` as a symbol by itself.
    pub(crate) fn byte_column(&self, byte: u8) -> usize {
        self.symbol_column(if byte >= 0x80 && self.decodes { INVALID } else { byte.into() })
    }

    pub(crate) fn column_count(&self) -> usize {
        self.columns.count()
    }

    /// Returns the transitions of `state`, one for each column on which it does not die.
    pub(crate) fn transitions(&self, state: MinId) -> impl Iterator<Item = Transition> {
        self.columns.transitions(&self.dfa, state)
    }

    /// Returns the maps of the first `count` columns. The steps must not be packed, since a map
    /// needs states with consecutive numbers.
    pub(super) fn maps(&self, count: usize) -> Vec<StateMap> {
        let mut maps = vec![vec![self.id(None); self.dfa.state_count() + 1]; count];
        for state in self.dfa.states() {
            for Transition { column, to } in self.transitions(state) {
                if column < count {
                    maps[column][self.id(Some(state))] = self.id(Some(to));
                }
            }
        }
        maps
    }

    /// Returns the *idle* map, which changes no state, and then the map of each column.
    pub(super) fn maps_with_idle(&self) -> Vec<StateMap> {
        let mut maps = self.maps(self.column_count());
        maps.insert(0, (0..=self.dfa.state_count()).collect());
        maps
    }

    /// Builds the dense table that takes `stride` symbols in a step.
    pub(super) fn strided_table(&self, stride: u32) -> Table {
        let maps = strided_maps(&self.maps(self.column_count()), stride);
        let cells = Cells::new(maps.concat().into_iter());
        Table { layout: Layout::Dense { rows: self.dfa.state_count() + 1 }, cells, ids: Vec::new() }
    }

    /// Guesses the state that a long input most often comes back to: of those that can read on, the
    /// one that the most edges lead to. The runtime module `speculative` starts its guesses there.
    pub(super) fn likely_state(&self) -> Option<MinId> {
        let mut edges_into = vec![0u32; self.dfa.state_count()];
        for edge in self.dfa.states().flat_map(|state| self.dfa.edges(state)) {
            edges_into[edge.to.index()] += 1;
        }
        // `max_by_key` takes the last in a tie, so this order prefers a state near the start.
        let can_read_on =
            self.dfa.states().rev().filter(|&state| !self.dfa.edges(state).is_empty());
        can_read_on.max_by_key(|state| edges_into[state.index()])
    }
}

/// What a symbol or a string does: the state that it leads to from each state, the dead one
/// included. Both are numbered by [`Machine::id`].
pub(super) type StateMap = Vec<usize>;

/// Returns the map of every string of `stride` symbols, given those of single symbols.
///
/// The symbols are the digits of a string's index, the first one highest. With three maps and a
/// stride of 2, index `3 * a + b` has the map of `a` followed by `b`.
pub(super) fn strided_maps(maps: &[StateMap], stride: u32) -> Vec<StateMap> {
    let mut strings = maps.to_vec();
    for _ in 1..stride {
        let mut longer = Vec::with_capacity(strings.len() * maps.len());
        for string in &strings {
            for symbol in maps {
                longer.push(string.iter().map(|&state| symbol[state]).collect());
            }
        }
        strings = longer;
    }
    strings
}
