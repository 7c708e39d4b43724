//! The columns of a whole-input automaton. Classes that no state tells apart share one.

use regc_thompson::{Alphabet, Budget, ClassId, Id, Interner, LimitError};

use crate::dfa::{MinDfa, MinId};
use crate::plan::shape::Shape;

/// Column 0 has the most of ASCII, and the others are in order of their lowest symbols.
#[derive(Debug)]
pub(super) struct Columns {
    of_classes: Vec<usize>,
    /// One class of each column.
    leaders: Vec<usize>,
}

impl Columns {
    pub(super) fn new(
        dfa: &MinDfa,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        budget.fit(16 * dfa.edge_count())?;
        let mut contents = vec![Vec::new(); alphabet.class_count()];
        for state in dfa.states() {
            dfa.edges(state)
                .iter()
                .for_each(|edge| contents[edge.class.index()].push((state, edge.to)));
        }
        let mut distinct = Interner::default();
        let columns: Vec<_> =
            contents.into_iter().map(|content| distinct.intern(content)).collect();
        let mut bytes = vec![0; distinct.values().len()];
        (0..0x80)
            .map(|byte| alphabet.class_of(byte))
            .for_each(|class: ClassId| bytes[columns[class.index()]] += 1);
        let commonest = (0..bytes.len()).rev().max_by_key(|&column| bytes[column]).unwrap_or(0);
        let renumbered = columns.into_iter().map(|column| {
            if column == commonest { 0 } else { column + usize::from(column < commonest) }
        });
        let (of_classes, mut leaders) = (renumbered.collect::<Vec<_>>(), vec![0; bytes.len()]);
        of_classes.iter().enumerate().for_each(|(class, &column)| leaders[column] = class);
        Ok(Self { of_classes, leaders })
    }

    pub(super) fn of(&self, class: ClassId) -> usize {
        self.of_classes[class.index()]
    }

    pub(super) fn count(&self) -> usize {
        self.leaders.len()
    }

    /// The cells of the row of `state` that are not empty, as (column, next state).
    pub(super) fn cells<'a>(
        &'a self,
        dfa: &'a MinDfa,
        state: MinId,
    ) -> impl Iterator<Item = (usize, usize)> + Clone + 'a {
        let leading = dfa
            .edges(state)
            .iter()
            .filter(|edge| self.leaders[self.of(edge.class)] == edge.class.index());
        leading.map(|edge| (self.of(edge.class), edge.to.index()))
    }

    pub(super) fn shape(&self, dfa: &MinDfa) -> Shape {
        let edges = dfa.states().flat_map(|state| self.cells(dfa, state)).count();
        Shape { states: dfa.state_count(), classes: self.count(), edges }
    }
}
