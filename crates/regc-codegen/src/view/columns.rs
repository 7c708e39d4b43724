//! Which columns a view has.

use regc_thompson::{ClassId, INVALID, Id, SymbolSet};

use super::Column;
use crate::source::program::Program;

/// The largest Σ that gets a column for each symbol.
const SMALL_SIGMA: usize = 256;

/// The columns of symbols, and those that each class fills.
pub(super) struct Columns {
    pub(super) all: Vec<Column>,
    pub(super) of_class: Vec<Vec<usize>>,
}

impl Columns {
    /// Without a finite Σ, only the `used` classes have columns.
    pub(super) fn new(program: &Program, used: impl Iterator<Item = ClassId>) -> Self {
        let alphabet = program.alphabet();
        let mut is_used = vec![false; alphabet.class_count()];
        used.for_each(|class| is_used[class.index()] = true);
        let classes = ClassId::first(alphabet.class_count())
            .map(|class| (class, alphabet.members(class).without(&SymbolSet::single(INVALID))));
        let sets: Vec<_> = match &program.universe.sigma {
            Some(sigma) if sigma.len() <= SMALL_SIGMA => sigma
                .iter()
                .map(|symbol| (alphabet.class_of(symbol), SymbolSet::single(symbol)))
                .collect(),
            Some(sigma) => {
                classes.map(|(class, members)| (class, members.intersection(sigma))).collect()
            }
            None => classes.filter(|(class, _)| is_used[class.index()]).collect(),
        };
        let mut columns =
            Self { all: Vec::new(), of_class: vec![Vec::new(); alphabet.class_count()] };
        for (class, set) in sets.into_iter().filter(|(_, set)| !set.is_empty()) {
            columns.of_class[class.index()].push(columns.all.len());
            columns.all.push(Column::Symbols(set));
        }
        columns
    }

    /// The number of `column`, which is added if it is new.
    pub(super) fn position(&mut self, column: Column) -> usize {
        let known = self.all.iter().rposition(|known| *known == column);
        known.unwrap_or_else(|| {
            self.all.push(column);
            self.all.len() - 1
        })
    }
}
