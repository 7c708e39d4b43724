//! The plan of `accepts`: how characters become bytes, and the table that runs on them.

use regc_subset::Policy;
use regc_thompson::{
    Alphabet, Budget, ClassId, Id, Interner, Label, LimitError, LookSet, NfaBuilder, NfaId,
    SetTable, SymbolSet, Unit, byte_sequences,
};

use super::choose::{self, Shape};
use super::table::Rows;
use super::{ClassMap, Planner, Table, search};
use crate::analysis::longest_path;
use crate::minimize::{MinDfa, MinId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    Shift,
    /// With the bytes in a step.
    Stride(u32),
    Table,
    Packed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vector {
    Classify,
    /// With the number of lanes.
    Shuffle(usize),
}

/// A whole-input automaton, ready to print.
#[derive(Debug)]
pub(crate) struct Recognizer {
    pub(crate) dfa: MinDfa,
    /// The classes that `dfa` runs on.
    pub(crate) alphabet: Alphabet,
    /// The column of each class. Classes that no state tells apart share one.
    pub(crate) columns: Vec<usize>,
    pub(crate) column_count: usize,
    /// The columns of the characters beyond ASCII, or `None` if the automaton runs on bytes.
    pub(crate) wide: Option<ClassMap>,
    pub(crate) scalar: Scalar,
    pub(crate) vector: Option<Vector>,
    /// The table, with a last column for acceptance; `None` if the automaton is printed as a `match`.
    pub(crate) table: Option<Table>,
    /// The state that a long input most likely comes back to, unless all inputs are short.
    pub(crate) home: Option<MinId>,
}

impl Recognizer {
    /// The column of `byte`. Beyond ASCII this means nothing if the automaton is `wide`.
    pub(crate) fn byte_column(&self, byte: u8) -> usize {
        self.columns[self.alphabet.class_of(byte.into()).index()]
    }

    pub(super) fn table_bytes(&self) -> usize {
        let (states, classes) = (self.dfa.state_count() + 1, self.column_count);
        let scalar = match (&self.table, self.scalar) {
            (Some(table), _) => table.cells.bytes.len(),
            (None, Scalar::Shift) => 8 * (classes + (classes * classes).next_power_of_two()),
            (None, Scalar::Stride(stride)) => states * (classes + classes.pow(stride)),
            (None, _) => states * classes,
        };
        let vector = match (self.vector, self.scalar) {
            (Some(Vector::Classify), Scalar::Shift) => 8 * classes.pow(4).next_power_of_two(),
            (Some(Vector::Shuffle(lanes)), _) => 256 * lanes,
            _ => 0,
        };
        256 + scalar + vector + self.wide.as_ref().map_or(0, ClassMap::bytes)
    }
}

impl Planner<'_> {
    pub(super) fn recognizer(&mut self, min: MinDfa) -> Result<Recognizer, LimitError> {
        let alphabet = self.program.alphabet();
        let is_wide =
            |class| alphabet.members(class).ranges().last().is_some_and(|range| range.1 >= 0x80);
        let has_wide_edges = alphabet.unit() == Unit::Char
            && min.states().any(|state| min.edges(state).iter().any(|edge| is_wide(edge.class)));
        // Bytes need no decoding, but they must not cost a small automaton its quicker kernel.
        let most_byte_states = if min.state_count() <= 10 { 10 } else { 255 };
        let expansion = (has_wide_edges && min.state_count() < most_byte_states)
            .then(|| {
                self.budget.attempt(1_000, 2, |budget| expand_to_bytes(&min, alphabet, budget))
            })
            .flatten()
            .filter(|(dfa, _)| dfa.state_count() <= most_byte_states);
        let decodes = has_wide_edges && expansion.is_none();
        match (decodes, has_wide_edges) {
            (true, _) => self.chose(
                "encoding",
                "characters",
                "as bytes the automaton would be much larger; ASCII is not decoded",
            ),
            (_, true) => self.chose(
                "encoding",
                "bytes",
                "spelling its characters as UTF-8 keeps the automaton small",
            ),
            _ => self.chose("encoding", "bytes", "each symbol that can match is one byte"),
        }
        let (dfa, alphabet) = expansion.unwrap_or_else(|| (min, alphabet.clone()));

        let (columns, column_count) = merge_columns(&dfa, &alphabet, self.budget)?;
        let mut leaders = vec![usize::MAX; column_count];
        columns.iter().enumerate().for_each(|(class, &column)| leaders[column] = class);
        let (columns_of, leaders) = (&columns, &leaders);
        let cells = |state| {
            let edges =
                dfa.edges(state).iter().map(move |edge| (edge, columns_of[edge.class.index()]));
            edges
                .filter(move |(edge, column)| leaders[*column] == edge.class.index())
                .map(|(edge, column)| (column, edge.to.index()))
        };
        let shape = Shape {
            states: dfa.state_count(),
            classes: column_count,
            edges: dfa.states().flat_map(cells).count(),
        };
        let home = longest_path(&dfa, |_| true).is_none().then(|| most_entered(&dfa)).flatten();

        let (scalar, kernel, reason) = choose::scalar(shape, home.is_some(), self.options.kernel);
        self.chose("accepts", kernel.name(), reason);
        let vector = choose::vector(shape, home.is_some(), self.options.kernel)
            .filter(|_| self.options.simd)
            .map(|(vector, kernel, reason)| {
                self.chose("accepts, simd", kernel.name(), reason);
                vector
            });
        let mut table = None;
        if scalar == Scalar::Packed || !shape.is_readable() {
            let mut rows = Rows::default();
            dfa.states().for_each(|state| {
                rows.push_row(
                    cells(state).chain(dfa.is_accepting(state).then_some((column_count, 1))),
                )
            });
            table = Some(rows.into_table(
                column_count + 1,
                column_count,
                scalar == Scalar::Packed,
                self.budget,
            )?);
        }
        let wide = decodes.then(|| ClassMap::new(&alphabet, |class| columns[class.index()]));
        Ok(Recognizer { dfa, alphabet, columns, column_count, wide, scalar, vector, table, home })
    }
}

/// The minimal DFA over bytes that reads the UTF-8 of what `dfa` reads.
fn expand_to_bytes(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<(MinDfa, Alphabet), LimitError> {
    let (mut nfa, mut sets) = (NfaBuilder::default(), SetTable::default());
    for state in dfa.states() {
        let copy = nfa.add_state(budget)?;
        if dfa.is_accepting(state) {
            nfa.set_accepting(copy);
        }
    }
    for state in dfa.states() {
        for edge in dfa.edges(state) {
            for sequence in byte_sequences(alphabet.members(edge.class)) {
                budget.spend(400)?;
                let mut from = NfaId::new(state.index());
                for (position, &(low, high)) in sequence.iter().enumerate() {
                    let to = if position + 1 == sequence.len() {
                        NfaId::new(edge.to.index())
                    } else {
                        nfa.add_state(budget)?
                    };
                    nfa.add_edge(
                        from,
                        Label::Set(
                            sets.intern(
                                SymbolSet::from_ranges([(low.into(), high.into())]),
                                budget,
                            )?,
                        ),
                        to,
                    );
                    from = to;
                }
            }
        }
    }
    let nfa = nfa.finish(vec![vec![NfaId::new(0)]], budget)?;
    let bytes = Alphabet::new(sets.sets(), Unit::Byte, LookSet::empty(), budget)?;
    Ok((search::minimal(&nfa, &bytes, Policy::Language { whole_subsets: false }, budget)?, bytes))
}

/// The column of each class, and the number of columns. Column 0 has the most bytes, and the
/// others are in order of their lowest symbols.
fn merge_columns(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<(Vec<usize>, usize), LimitError> {
    budget.fit(16 * dfa.edge_count())?;
    let mut contents = vec![Vec::new(); alphabet.class_count()];
    for state in dfa.states() {
        dfa.edges(state)
            .iter()
            .for_each(|edge| contents[edge.class.index()].push((state, edge.to)));
    }
    let mut distinct = Interner::default();
    let columns: Vec<_> = contents.into_iter().map(|content| distinct.intern(content)).collect();
    let mut bytes = vec![0; distinct.values().len()];
    (0..256)
        .map(|byte| alphabet.class_of(byte))
        .for_each(|class: ClassId| bytes[columns[class.index()]] += 1);
    let commonest = (0..bytes.len()).rev().max_by_key(|&column| bytes[column]).unwrap_or(0);
    let renumbered = columns.into_iter().map(|column| {
        if column == commonest { 0 } else { column + usize::from(column < commonest) }
    });
    Ok((renumbered.collect(), bytes.len()))
}

fn most_entered(dfa: &MinDfa) -> Option<MinId> {
    let mut entries = vec![0u32; dfa.state_count()];
    dfa.states().flat_map(|state| dfa.edges(state)).for_each(|edge| entries[edge.to.index()] += 1);
    dfa.states()
        .rev()
        .filter(|&state| !dfa.edges(state).is_empty())
        .max_by_key(|state| entries[state.index()])
}
