//! The plan of `accepts`: how characters become bytes, and the table that runs on them.

use regc_thompson::{Alphabet, Budget, ClassId, INVALID, Id, Interner, LimitError, Unit};

use super::choose::{self, Shape};
use super::leaps::leaps;
use super::table::Rows;
use super::{Cells, ClassMap, Digrams, Planner, Purpose, Table, boxes, expand};
use crate::Isa;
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
    /// With the number of classes that its table has.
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
    /// Where there are `digrams`, it has only those of four bytes.
    pub(crate) wide: Option<ClassMap>,
    /// For long inputs of characters. A kernel other than the shift DFA then runs as `spooled`.
    pub(crate) digrams: Option<Digrams>,
    shape: Shape,
    pub(crate) lengths: Lengths,
    pub(crate) scalar: Scalar,
    /// How it reads its input.
    pub(crate) reader: Reader,
    pub(crate) narrowing: Option<Box<Narrowing>>,
    /// The table, with a column for acceptance and then those for a stride; `None` if the
    /// automaton is printed as a `match`.
    pub(crate) table: Option<Table>,
    /// The state that a long input most likely comes back to, unless all inputs are short.
    pub(crate) home: Option<MinId>,
}

/// What the bytes mean that a kernel is given, and the vector kernel for them.
#[derive(Debug)]
pub(crate) struct Reader {
    /// The column of each byte. If the automaton is `wide`, a byte beyond ASCII is invalid by itself.
    columns: Vec<usize>,
    pub(crate) vector: Option<Vector>,
}

impl Reader {
    pub(crate) fn column(&self, byte: u8) -> usize {
        self.columns[usize::from(byte)]
    }
}

/// A second way to read, after `runtime/kernel/narrow.rs` has made one byte of each character.
#[derive(Debug)]
pub(crate) struct Narrowing {
    pub(crate) boxes: Cells,
    pub(crate) reader: Reader,
    /// For an automaton on bytes: the one on characters, and what each of its states is as bytes.
    pub(crate) chars: Option<(Recognizer, Vec<MinId>)>,
}

impl Recognizer {
    /// The number that stands for `state` in the generated code.
    pub(crate) fn id(&self, state: MinId) -> usize {
        self.table.as_ref().map_or(state.index(), |table| table.ids[state.index()] as usize)
    }

    /// The column of an invalid byte in an automaton that is `wide`.
    pub(crate) fn dead_column(&self) -> usize {
        self.columns[self.alphabet.class_of(INVALID).index()]
    }

    /// Whether `digrams` step over four bytes, not two. With so few classes that table is small.
    pub(crate) fn takes_four_digrams(&self) -> bool {
        self.digrams.is_some() && self.scalar == Scalar::Shift && self.column_count < 4
    }

    pub(super) fn table_bytes(&self) -> usize {
        let narrowed = self.narrowing.as_ref().map_or(0, |narrowing| {
            let chars = narrowing.chars.as_ref().map_or(self, |chars| &chars.0);
            narrowing.boxes.len() + chars.kernel_bytes(&narrowing.reader)
        });
        let digrams = self.digrams.as_ref().map_or(0, Digrams::bytes)
            + if self.takes_four_digrams() {
                8 * (self.column_count + 1).next_power_of_two().pow(4)
            } else {
                0
            };
        let wide = self.wide.as_ref().map_or(0, ClassMap::bytes);
        self.kernel_bytes(&self.reader) + narrowed + digrams + wide
    }

    fn kernel_bytes(&self, reader: &Reader) -> usize {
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
        let vector = match reader.vector {
            Some(Vector::Classify(classes)) => 8 * classes.pow(4).next_power_of_two(),
            Some(Vector::Shuffle(lanes)) => 256 * lanes,
            None => 0,
        };
        256 + scalar + vector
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
                self.budget.attempt(1_000, 2, |budget| expand::to_bytes(&min, alphabet, budget))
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
        let Some((dfa, bytes)) = expansion else {
            let mut recognizer = self.tabulate(min, alphabet.clone(), decodes)?;
            recognizer.narrowing = self.narrowing(&recognizer).map(Box::new);
            return Ok(recognizer);
        };
        let mut recognizer = self.tabulate(dfa, bytes, false)?;
        if self.options.simd {
            // Of the automaton on characters only the narrowed form runs, so its choices are dropped.
            let choices = self.choices.len();
            let chars = self.tabulate(min, alphabet.clone(), true)?;
            self.choices.truncate(choices);
            let states = expand::counterparts(
                (&chars.dfa, alphabet),
                (&recognizer.dfa, &recognizer.alphabet),
            );
            recognizer.narrowing = states.and_then(|states| {
                let narrowing = self.narrowing(&chars)?;
                Some(Box::new(Narrowing { chars: Some((chars, states)), ..narrowing }))
            });
        }
        Ok(recognizer)
    }

    /// Narrowing for an automaton on characters, if a vector kernel can read the result.
    fn narrowing(&mut self, chars: &Recognizer) -> Option<Narrowing> {
        if chars.wide.is_none() || !self.options.simd || self.options.max_isa != Isa::Avx512 {
            return None;
        }
        let (count, dead) = (chars.column_count, chars.dead_column());
        let (vector, kernel, reason) =
            choose::vector(chars.shape, count, chars.lengths, self.options.kernel)?;
        self.chose(
            "characters, simd",
            kernel.name(),
            format!("each is narrowed to a byte; {reason}"),
        );
        let stand_ins = (0..0x80).map(|column| if column < count { column } else { dead });
        let columns = chars.reader.columns[..0x80].iter().copied().chain(stand_ins).collect();
        let live =
            |class: ClassId| Some(chars.columns[class.index()]).filter(|&column| column != dead);
        Some(Narrowing {
            boxes: boxes::groups(&chars.alphabet, live),
            reader: Reader { columns, vector: Some(vector) },
            chars: None,
        })
    }

    /// Picks the kernels of `dfa`, whose symbols are characters if it `decodes`.
    fn tabulate(
        &mut self,
        dfa: MinDfa,
        alphabet: Alphabet,
        decodes: bool,
    ) -> Result<Recognizer, LimitError> {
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
        let idle = if scalar == Scalar::Shift {
            (column_count + 1).next_power_of_two() - 1
        } else {
            column_count
        };
        let digrams = (decodes && home.is_some() && idle <= 0xFF)
            .then(|| Digrams::new(column_of, idle, column_of(INVALID), 3));
        let purpose = if digrams.is_some() { Purpose::FourBytes } else { Purpose::Size };
        let wide =
            decodes.then(|| ClassMap::new(&alphabet, purpose, |class| columns[class.index()]));
        let symbol = |byte| if byte >= 0x80 && decodes { INVALID } else { byte };
        let reader = Reader { columns: (0..=0xFF).map(symbol).map(column_of).collect(), vector };
        Ok(Recognizer {
            dfa,
            alphabet,
            columns,
            column_count,
            wide,
            digrams,
            shape,
            lengths,
            scalar,
            reader,
            narrowing: None,
            table,
            home,
        })
    }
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
