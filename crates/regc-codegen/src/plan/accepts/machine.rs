//! A whole-input automaton with its columns and the numbers of its states, which every kernel's
//! tables are made from.

use regc_thompson::{Alphabet, Budget, ClassId, INVALID, Id, LimitError, Symbol};

use super::columns::Columns;
use crate::dfa::{MinDfa, MinId};
use crate::plan::shape::Shape;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::transitions::{Layout, Rows, Table};

/// What a single step reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Steps {
    /// Only a `match`.
    Match,
    /// A `match` in constant expressions, and otherwise a dense table.
    MatchAndTable,
    Dense,
    Packed,
}

#[derive(Debug)]
pub(crate) struct Machine {
    pub(crate) dfa: MinDfa,
    /// The classes that `dfa` runs on.
    pub(crate) alphabet: Alphabet,
    /// Whether its symbols are characters. A byte beyond ASCII is then invalid by itself.
    pub(crate) decodes: bool,
    pub(crate) steps: Steps,
    /// The next state by column. If there is no `match`, one more column says which states accept.
    pub(crate) table: Option<Table>,
    pub(super) shape: Shape,
    columns: Columns,
}

impl Machine {
    /// `choose` says how an automaton of that shape takes its steps.
    pub(super) fn new(
        dfa: MinDfa,
        alphabet: Alphabet,
        decodes: bool,
        choose: impl FnOnce(&MinDfa, Shape) -> Steps,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let columns = Columns::new(&dfa, &alphabet, budget)?;
        let shape = columns.shape(&dfa);
        let steps = choose(&dfa, shape);
        let mut machine = Self { dfa, alphabet, decodes, steps, table: None, shape, columns };
        machine.table = match steps {
            Steps::Match => None,
            Steps::MatchAndTable => Some(machine.leap_table(1, shape.classes)),
            Steps::Dense | Steps::Packed => Some(machine.rows().into_table(
                shape.classes + 1,
                |column| column != shape.classes,
                steps == Steps::Packed,
                budget,
            )?),
        };
        Ok(machine)
    }

    fn rows(&self) -> Rows {
        let mut rows = Rows::default();
        for state in self.dfa.states() {
            let accepts = self.dfa.is_accepting(state).then_some((self.column_count(), 1));
            rows.push_row(self.cells(state).chain(accepts));
        }
        rows
    }

    pub(crate) fn has_match(&self) -> bool {
        matches!(self.steps, Steps::Match | Steps::MatchAndTable)
    }

    /// The number that stands for `state` in the generated code. A `match` numbers its states as
    /// `regc show` does, and has the dead one last.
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

    pub(crate) fn byte_column(&self, byte: u8) -> usize {
        self.symbol_column(if byte >= 0x80 && self.decodes { INVALID } else { byte.into() })
    }

    pub(crate) fn column_count(&self) -> usize {
        self.columns.count()
    }

    /// The cells of the row of `state` that are not empty, as (column, next state).
    pub(crate) fn cells(&self, state: MinId) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.columns.cells(&self.dfa, state)
    }

    /// For each of the first `columns`, the number of the next state by that of each state.
    pub(super) fn maps(&self, columns: usize) -> Vec<Map> {
        let mut maps = vec![vec![self.id(None); self.dfa.state_count() + 1]; columns];
        for state in self.dfa.states() {
            for (column, to) in self.cells(state).filter(|cell| cell.0 < columns) {
                maps[column][self.id(Some(state))] = self.id(Some(MinId::new(to)));
            }
        }
        maps
    }

    /// [`maps`](Self::maps) after one that changes nothing.
    pub(super) fn maps_from_idle(&self) -> Vec<Map> {
        [vec![(0..=self.dfa.state_count()).collect()], self.maps(self.column_count())].concat()
    }

    /// The dense table for `stride` symbols of the first `columns`.
    pub(super) fn leap_table(&self, stride: u32, columns: usize) -> Table {
        let cells = Cells::new(leaps(&self.maps(columns), stride).concat().into_iter());
        Table { layout: Layout::Dense { rows: self.dfa.state_count() + 1 }, cells, ids: Vec::new() }
    }

    /// The state that a long input most likely comes back to.
    pub(super) fn home(&self) -> Option<MinId> {
        let (dfa, mut entries) = (&self.dfa, vec![0u32; self.dfa.state_count()]);
        dfa.states()
            .flat_map(|state| dfa.edges(state))
            .for_each(|edge| entries[edge.to.index()] += 1);
        let live = dfa.states().rev().filter(|&state| !dfa.edges(state).is_empty());
        live.max_by_key(|state| entries[state.index()])
    }
}

/// What some symbols do to each state.
pub(super) type Map = Vec<usize>;

/// The map of each `stride` of `maps` in a row, whose numbers are its digits.
pub(super) fn leaps(maps: &[Map], stride: u32) -> Vec<Map> {
    let then = |first: &Map, second: &Map| first.iter().map(|&state| second[state]).collect();
    (1..stride).fold(maps.to_vec(), |heads, _| {
        heads.iter().flat_map(|head| maps.iter().map(move |map| then(head, map))).collect()
    })
}
