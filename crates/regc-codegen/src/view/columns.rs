//! Chooses the columns of a view.
//!
//! An automaton has an edge for each class of symbols, but a textbook has a column for each symbol.
//! So over a small Σ, a class fills several columns: with Σ = {a, b, c}, the pattern `[ab]c` has
//! the classes {a, b} and {c}, and the columns `a`, `b` and `c`. Otherwise a class is one column.

use regc_backend::source::program::Program;
use regc_thompson::{ClassId, INVALID, Id, SymbolSet};

use super::{Column, Transition};

/// The size of the largest Σ that gets a column for each symbol.
const SMALL_SIGMA: usize = 256;

/// The columns of a view.
pub(super) struct Columns {
    pub(super) list: Vec<Column>,
    /// For each class, the indices in `list` of the columns that it fills.
    by_class: Vec<Vec<usize>>,
}

impl Columns {
    /// Returns the columns that read symbols. Without a finite Σ, only the `used` classes get one.
    pub(super) fn new(program: &Program, used: impl Iterator<Item = ClassId>) -> Self {
        let alphabet = program.alphabet();
        let classes = ClassId::first(alphabet.class_count());
        let valid_members = |class| alphabet.members(class).without(&SymbolSet::single(INVALID));
        let mut columns =
            Self { list: Vec::new(), by_class: vec![Vec::new(); alphabet.class_count()] };
        match &program.universe.sigma {
            Some(sigma) if sigma.len() <= SMALL_SIGMA => {
                for symbol in sigma.iter() {
                    columns.add_symbols(alphabet.class_of(symbol), SymbolSet::single(symbol));
                }
            }
            Some(sigma) => {
                for class in classes {
                    columns.add_symbols(class, valid_members(class).intersection(sigma));
                }
            }
            None => {
                let mut is_used = vec![false; alphabet.class_count()];
                for class in used {
                    is_used[class.index()] = true;
                }
                for class in classes.filter(|class| is_used[class.index()]) {
                    columns.add_symbols(class, valid_members(class));
                }
            }
        }
        columns
    }

    /// Adds a column for some `symbols` of `class`, unless there are none.
    fn add_symbols(&mut self, class: ClassId, symbols: SymbolSet) {
        if !symbols.is_empty() {
            self.by_class[class.index()].push(self.list.len());
            self.list.push(Column::Symbols(symbols));
        }
    }

    /// Returns the indices of the columns that `class` fills.
    pub(super) fn of_class(&self, class: ClassId) -> &[usize] {
        &self.by_class[class.index()]
    }

    /// Returns the edges of a row that stand for an automaton's edge on `class` to the state `to`.
    pub(super) fn transitions(
        &self,
        class: ClassId,
        to: usize,
    ) -> impl Iterator<Item = Transition> {
        self.of_class(class).iter().map(move |&column| Transition { column, to })
    }

    /// Returns the index of `column`, which is added if it is new.
    pub(super) fn find_or_add(&mut self, column: Column) -> usize {
        if let Some(index) = self.list.iter().rposition(|other| *other == column) {
            return index;
        }
        self.list.push(column);
        self.list.len() - 1
    }
}
