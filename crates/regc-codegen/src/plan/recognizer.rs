//! A whole-input automaton as it is planned, with all that its kernels need.

use regc_thompson::{Alphabet, ClassId, INVALID, Id};

use super::choose::Shape;
use super::columns::Columns;
use super::{Cells, ClassMap, Digrams, Table, Template, Weighted};
use crate::dfa::paths::{ShortestPaths, longest_path};
use crate::dfa::{MinDfa, MinId};
use crate::runtime::kernel::{fours, weighted};

/// The most live classes of a shift DFA whose table for four bytes has at most 16 KiB.
const MOST_CLASSES_OF_FOURS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    Shift,
    /// A table for two bytes, for short inputs.
    Weighted,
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
    pub(super) fn of(dfa: &MinDfa) -> Self {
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
    pub(super) columns: Columns,
    /// The columns of the characters beyond ASCII, or `None` if the automaton runs on bytes.
    /// Where there are `digrams`, it has only those of four bytes.
    pub(crate) wide: Option<ClassMap>,
    /// For long inputs of characters. A kernel other than the shift DFA then runs as `spooled`.
    pub(crate) digrams: Option<Digrams>,
    pub(super) shape: Shape,
    pub(crate) lengths: Lengths,
    pub(crate) scalar: Scalar,
    /// The kernel for short inputs, unless `scalar` reads those as it reads any.
    pub(crate) short: Option<Scalar>,
    /// The tables of `short`, if there is a `table`.
    pub(crate) weighted: Option<Weighted>,
    /// What `short` skips first.
    pub(crate) template: Option<Template>,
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
    pub(super) columns: Vec<usize>,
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

    /// The columns of `reader` that some state lives on, if a shift DFA takes four bytes in a step.
    pub(crate) fn fours(&self, reader: &Reader) -> Option<Vec<usize>> {
        if self.scalar != Scalar::Shift {
            return None;
        }
        let cells = || self.dfa.states().flat_map(|state| self.columns.cells(&self.dfa, state));
        let is_live = |&column: &usize| {
            reader.columns.contains(&column) && cells().any(|cell| cell.0 == column)
        };
        let live: Vec<_> = (0..self.column_count()).filter(is_live).collect();
        (live.len() <= MOST_CLASSES_OF_FOURS).then_some(live)
    }

    pub(crate) fn column(&self, class: ClassId) -> usize {
        self.columns.of(class)
    }

    pub(crate) fn column_count(&self) -> usize {
        self.columns.count()
    }

    /// The column of an invalid byte in an automaton that is `wide`.
    pub(crate) fn dead_column(&self) -> usize {
        self.column(self.alphabet.class_of(INVALID))
    }

    /// Whether `digrams` step over four bytes, not two. With so few classes that table is small.
    pub(crate) fn takes_four_digrams(&self) -> bool {
        self.digrams.is_some() && self.scalar == Scalar::Shift && self.column_count() < 4
    }

    pub(super) fn table_bytes(&self) -> usize {
        let narrowed = self.narrowing.as_ref().map_or(0, |narrowing| {
            let chars = narrowing.chars.as_ref().map_or(self, |chars| &chars.0);
            narrowing.boxes.len() + chars.kernel_bytes(&narrowing.reader)
        });
        let digrams = self.digrams.as_ref().map_or(0, Digrams::bytes)
            + if self.takes_four_digrams() {
                8 * (self.column_count() + 1).next_power_of_two().pow(4)
            } else {
                0
            };
        let wide = self.wide.as_ref().map_or(0, ClassMap::bytes);
        self.kernel_bytes(&self.reader) + narrowed + digrams + wide
    }

    fn kernel_bytes(&self, reader: &Reader) -> usize {
        let (states, classes) = (self.dfa.state_count() + 1, self.column_count());
        let width = (classes + 1).next_power_of_two();
        let scalar = match (&self.table, self.scalar) {
            (Some(table), _) => table.cells.bytes.len(),
            (None, Scalar::Shift) => {
                let fours = self.fours(reader).map(|live| 8 * (256 + fours::rows(live.len())));
                let has_pairs = fours.is_none() || self.wide.is_some();
                fours.unwrap_or(0) + if has_pairs { 8 * width * width } else { 0 }
            }
            (None, Scalar::Weighted) => 0,
            (None, Scalar::Stride(stride)) => states * (classes + classes.pow(stride)),
            (None, _) => states * classes,
        };
        let vector = match reader.vector {
            Some(Vector::Classify(classes)) => 8 * classes.pow(4).next_power_of_two(),
            Some(Vector::Shuffle(lanes)) => 256 * lanes,
            None => 0,
        };
        let weighted = match self.short {
            _ if self.table.is_some() => self.weighted.as_ref().map_or(0, Weighted::bytes),
            Some(Scalar::Weighted) => 8 * 256 + weighted::cells(classes, states),
            _ => 0,
        };
        256 + scalar + vector + weighted
    }
}
