//! The columns of the tables of `accepts`.
//!
//! The classes of an alphabet come from the sets in the pattern, and the minimal DFA may not tell
//! them all apart: `(a|b)c` has a class for `a` and one for `b`. Classes on which every state has
//! the same successor share a column. That matters, because a table for `n` symbols at a time grows
//! with the `n`th power of the number of columns.

use regc_thompson::{Alphabet, Budget, ClassId, Id, Interner, LimitError};

use crate::dfa::expand::ClassedDfa;
use crate::dfa::{MinDfa, MinId};
use crate::plan::shape::Shape;

impl ClassedDfa {
    /// Returns the shape that the tables of this DFA would have.
    pub(super) fn shape(&self, budget: &mut Budget) -> Result<Shape, LimitError> {
        Ok(Columns::new(&self.dfa, &self.alphabet, budget)?.shape(&self.dfa))
    }
}

/// A cell of a state's row that does not lead to the dead state.
#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub(crate) column: usize,
    pub(crate) to: MinId,
}

/// The column of each class.
///
/// Column 0 is the one with the most ASCII characters, because a vector look-up can skip the parts
/// of a table that are 0. The others are in the order of their lowest symbols, so all the columns
/// of ASCII come first.
#[derive(Debug)]
pub(super) struct Columns {
    column_of_class: Vec<usize>,
    /// One class of each column.
    representatives: Vec<usize>,
}

impl Columns {
    pub(super) fn new(
        dfa: &MinDfa,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        budget.fit(16 * dfa.edge_count())?;
        let mut edges_of_class = vec![Vec::new(); alphabet.class_count()];
        for state in dfa.states() {
            for edge in dfa.edges(state) {
                edges_of_class[edge.class.index()].push(Link { from: state, to: edge.to });
            }
        }
        let mut distinct = Interner::default();
        let mut column_of_class: Vec<_> =
            edges_of_class.into_iter().map(|edges| distinct.intern(edges)).collect();
        let count = distinct.values().len();

        let mut ascii_counts = vec![0; count];
        for byte in 0..0x80 {
            ascii_counts[column_of_class[alphabet.class_of(byte).index()]] += 1;
        }
        let commonest = (0..count).rev().max_by_key(|&column| ascii_counts[column]).unwrap_or(0);
        let mut representatives = vec![0; count];
        for (class, column) in column_of_class.iter_mut().enumerate() {
            // The commonest column moves to the front, and those before it move up by one.
            if *column == commonest {
                *column = 0;
            } else if *column < commonest {
                *column += 1;
            }
            representatives[*column] = class;
        }
        Ok(Self { column_of_class, representatives })
    }

    pub(super) fn of(&self, class: ClassId) -> usize {
        self.column_of_class[class.index()]
    }

    pub(super) fn count(&self) -> usize {
        self.representatives.len()
    }

    /// Returns the transitions of `state`, one for each column on which it does not die.
    pub(super) fn transitions<'a>(
        &'a self,
        dfa: &'a MinDfa,
        state: MinId,
    ) -> impl Iterator<Item = Transition> + 'a {
        dfa.edges(state)
            .iter()
            .filter(|edge| self.representatives[self.of(edge.class)] == edge.class.index())
            .map(|edge| Transition { column: self.of(edge.class), to: edge.to })
    }

    pub(super) fn shape(&self, dfa: &MinDfa) -> Shape {
        let edges = dfa.states().flat_map(|state| self.transitions(dfa, state)).count();
        Shape { states: dfa.state_count(), classes: self.count(), edges }
    }
}

/// An edge without its class.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Link {
    from: MinId,
    to: MinId,
}
