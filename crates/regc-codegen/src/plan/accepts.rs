//! The plan of `accepts`: how characters become bytes, and the table that runs on them.

use regc_subset::Policy;
use regc_thompson::{
    Alphabet, Budget, ClassId, INVALID, Id, Interner, Label, LimitError, LookSet, NfaBuilder,
    NfaId, SetTable, SymbolSet, Unit, byte_sequences,
};

use super::choose::{self, Shape};
use super::leaps::leaps;
use super::table::Rows;
use super::{ClassMap, Digrams, Planner, Table, search};
use crate::analysis::{ShortestPaths, longest_path};
use crate::minimize::{MinDfa, MinId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    Shift,
    /// A table for two bytes, with the loops for short inputs.
    Pairs,
    /// With the bytes in a step.
    Stride(u32),
    Table,
    Packed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vector {
    /// With the number of classes that ASCII has.
    Classify(usize),
    /// With the number of lanes.
    Shuffle(usize),
}

/// How many symbols the accepted inputs have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lengths {
    /// This many, which is few.
    Exactly(usize),
    UpTo(usize),
    Endless,
}

impl Lengths {
    fn of(dfa: &MinDfa) -> Self {
        let Some(longest) = longest_path(dfa, |_| true).map(|states| states.saturating_sub(1))
        else {
            return Self::Endless;
        };
        let nearest = dfa.states().find(|&state| dfa.is_accepting(state)).filter(|_| longest <= 64);
        let is_exact =
            nearest.is_some_and(|state| ShortestPaths::new(dfa).to(state).len() == longest);
        if is_exact { Self::Exactly(longest) } else { Self::UpTo(longest) }
    }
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
    pub(crate) digrams: Option<Digrams>,
    pub(crate) lengths: Lengths,
    pub(crate) scalar: Scalar,
    pub(crate) vector: Option<Vector>,
    /// The table, with a column for acceptance and then those for a stride; `None` if the
    /// automaton is printed as a `match`.
    pub(crate) table: Option<Table>,
    /// The state that a long input most likely comes back to, unless all inputs are short.
    pub(crate) home: Option<MinId>,
}

impl Recognizer {
    /// The column of `byte`. If the automaton is `wide`, a byte beyond ASCII is invalid by itself.
    pub(crate) fn byte_column(&self, byte: u8) -> usize {
        let symbol = if byte >= 0x80 && self.wide.is_some() { INVALID } else { byte.into() };
        self.columns[self.alphabet.class_of(symbol).index()]
    }

    pub(super) fn table_bytes(&self) -> usize {
        let (states, classes) = (self.dfa.state_count() + 1, self.column_count);
        let width = (classes + 1).next_power_of_two();
        let scalar = match (&self.table, self.scalar) {
            (Some(table), _) => table.cells.bytes.len(),
            (None, Scalar::Shift) => 8 * width * width,
            (None, Scalar::Pairs) if matches!(self.lengths, Lengths::Exactly(_)) => {
                states * width * width + 8 * 256
            }
            (None, Scalar::Pairs) => states * width * width,
            (None, Scalar::Stride(stride)) => states * (classes + classes.pow(stride)),
            (None, _) => states * classes,
        };
        let vector = match self.vector {
            Some(Vector::Classify(classes)) => 8 * classes.pow(4).next_power_of_two(),
            Some(Vector::Shuffle(lanes)) => 256 * lanes,
            None => 0,
        };
        let digrams = self.digrams.as_ref().map_or(0, Digrams::bytes);
        256 + scalar + vector + digrams + self.wide.as_ref().map_or(0, ClassMap::bytes)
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
        let lengths = Lengths::of(&dfa);
        let home = (lengths == Lengths::Endless).then(|| most_entered(&dfa)).flatten();
        let column_of = |symbol| columns[alphabet.class_of(symbol).index()];
        let ascii_columns = (0..0x80).map(column_of).max().unwrap_or(0) + 1;

        let (scalar, kernel, reason) = choose::scalar(shape, lengths, self.options.kernel);
        self.chose("accepts", kernel.name(), reason);
        let vector = choose::vector(shape, ascii_columns, lengths, self.options.kernel)
            .filter(|_| self.options.simd)
            .map(|(vector, kernel, reason)| {
                self.chose("accepts, simd", kernel.name(), reason);
                vector
            });
        let mut table = None;
        if scalar == Scalar::Packed || !shape.is_readable() {
            let mut rows = Rows::default();
            let stride = if let Scalar::Stride(stride) = scalar { stride } else { 0 };
            for state in dfa.states() {
                let leaping = if stride > 0 {
                    leaps(state.index(), stride, column_count, |state| cells(MinId::new(state)))
                } else {
                    Vec::new()
                };
                let leaping = leaping.into_iter().map(|(row, to)| (column_count + 1 + row, to));
                rows.push_row(
                    cells(state)
                        .chain(dfa.is_accepting(state).then_some((column_count, 1)))
                        .chain(leaping),
                );
            }
            let columns = column_count + 1 + if stride > 0 { column_count.pow(stride) } else { 0 };
            table = Some(rows.into_table(
                columns,
                |column| column != column_count,
                scalar == Scalar::Packed,
                self.budget,
            )?);
        }
        let wide = decodes.then(|| ClassMap::new(&alphabet, true, |class| columns[class.index()]));
        let digrams = (decodes && scalar == Scalar::Shift && home.is_some()).then(|| {
            Digrams::new(column_of, (column_count + 1).next_power_of_two() - 1, column_of(INVALID))
        });
        Ok(Recognizer {
            dfa,
            alphabet,
            columns,
            column_count,
            wide,
            digrams,
            lengths,
            scalar,
            vector,
            table,
            home,
        })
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

/// The column of each class, and the number of columns. Column 0 has the most of ASCII, and the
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
    (0..0x80)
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
