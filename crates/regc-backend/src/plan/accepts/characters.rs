//! How an automaton on characters reads those beyond ASCII.
//!
//! Every such automaton has a [`Decoder`], in safe code. With `--simd` it may also have a
//! [`Narrowing`], which takes over the long inputs on processors that can run it. Stretches of
//! ASCII need neither: they go to the automaton's [`Run`].

use regc_thompson::{ClassId, INVALID};

use super::automaton::Automaton;
use super::boxes;
use super::choose::SafeKernel;
use super::machine::{Machine, strided_maps};
use super::run::Run;
use super::step_tables::shift_rows;
use crate::dfa::MinId;
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::class_by_suffix::SuffixTables;
use crate::plan::tables::class_map::{ClassMap, Purpose};
use crate::runtime::arch::Target;
use crate::runtime::registry;

/// The most columns for which a shift DFA takes four bytes in a step. With the idle class, they
/// make 4⁴ rows.
const MAX_COLUMNS_FOR_STRIDE_4: usize = 3;
/// The most columns whose numbers, and that of the idle class after them, fit a byte.
const MAX_BUFFERED_COLUMNS: usize = 0xFF;

/// The tables that give a character its column, and the method that reads text with them.
#[derive(Debug)]
pub(crate) struct Decoder {
    /// The column of a decoded character. If `method` has suffix tables, those serve the characters
    /// of two and three bytes, and this map has only the others.
    pub(crate) map: ClassMap,
    pub(crate) method: DecodeMethod,
}

/// How a stretch of the input that is not ASCII is read.
#[derive(Debug)]
pub(crate) enum DecodeMethod {
    /// Each character is decoded, and takes one step.
    OneByOne,
    /// The runtime module `class_by_suffix` runs a shift DFA, whose `rows` take `stride` bytes. The
    /// `tables` give 0 for the idle class, and otherwise the column plus one.
    Shift { tables: SuffixTables, stride: u32, rows: Cells },
    /// The runtime module `class_buffer` writes the columns out, and `speculative` runs over them.
    /// The `tables` give the column, or the number of columns for the idle class.
    Buffered { tables: SuffixTables, likely_state: MinId },
}

impl DecodeMethod {
    fn choose(automaton: &Automaton) -> Self {
        let machine = &automaton.machine;
        // Suffix tables are large, and only long inputs repay them.
        if automaton.longest.is_some() || automaton.safe_kernel.choice == SafeKernel::Match {
            return Self::OneByOne;
        }
        let Some(likely_state) = machine.likely_state() else { return Self::OneByOne };
        let columns = machine.column_count();
        if automaton.safe_kernel.choice == SafeKernel::Shift {
            let stride = if columns <= MAX_COLUMNS_FOR_STRIDE_4 { 4 } else { 2 };
            let rows = shift_rows(&strided_maps(&machine.maps_with_idle(), stride));
            let class_of = |symbol| machine.symbol_column(symbol) + 1;
            Self::Shift { tables: SuffixTables::new(class_of, 0, class_of(INVALID)), stride, rows }
        } else if columns <= MAX_BUFFERED_COLUMNS {
            let class_of = |symbol| machine.symbol_column(symbol);
            let tables = SuffixTables::new(class_of, columns, class_of(INVALID));
            Self::Buffered { tables, likely_state }
        } else {
            Self::OneByOne
        }
    }
}

impl Decoder {
    /// Plans the quickest decoder for `automaton`.
    pub(super) fn new(automaton: &Automaton) -> Self {
        Self::with_method(&automaton.machine, DecodeMethod::choose(automaton))
    }

    /// Plans the smallest decoder for `machine`.
    pub(super) fn one_by_one(machine: &Machine) -> Self {
        Self::with_method(machine, DecodeMethod::OneByOne)
    }

    fn with_method(machine: &Machine, method: DecodeMethod) -> Self {
        let purpose = match method {
            DecodeMethod::OneByOne => Purpose::Size,
            DecodeMethod::Shift { .. } | DecodeMethod::Buffered { .. } => Purpose::FourBytes,
        };
        let map = ClassMap::new(&machine.alphabet, purpose, |class| machine.column(class));
        Self { map, method }
    }

    pub(super) fn outline(&self) -> Choice {
        const SUBJECT: &str = "beyond ASCII";
        let map_bytes = self.map.bytes();
        match &self.method {
            DecodeMethod::OneByOne => {
                Choice::new(SUBJECT, "decode", "one character to a step").sized(map_bytes)
            }
            DecodeMethod::Shift { tables, stride, rows } => {
                let reason = format!(
                    "stride {stride}; the class at a byte follows from the bytes before it"
                );
                Choice::new(SUBJECT, "class_by_suffix", reason)
                    .sized(map_bytes + tables.bytes() + rows.bytes.len())
            }
            DecodeMethod::Buffered { tables, .. } => {
                let reason = "the classes of a long input are written out first";
                Choice::new(SUBJECT, "class_buffer", reason).sized(map_bytes + tables.bytes())
            }
        }
    }
}

/// The plan of the runtime module `narrowing`, which makes one byte of each character so that a
/// vector kernel can read text in any script.
#[derive(Debug)]
pub(crate) struct Narrowing {
    /// The groups of boxes that `boxes.rs` builds.
    pub(crate) boxes: Cells,
    pub(crate) targets: Vec<Target>,
    /// The run over narrowed input, in which the byte `0x80 + n` is a character of column `n`.
    pub(crate) run: Run,
}

impl Narrowing {
    /// Whether the options allow a level that can narrow.
    pub(super) fn is_allowed(planning: &Planning) -> bool {
        planning.options.simd
            && !registry::targets("narrowing", planning.options.max_isa).is_empty()
    }

    /// Plans narrowing for an automaton on characters, if it is allowed and a vector kernel can
    /// read the result.
    pub(super) fn new(planning: &Planning, automaton: &Automaton) -> Option<Self> {
        if !Self::is_allowed(planning) {
            return None;
        }
        let machine = &automaton.machine;
        let count = machine.column_count();
        let mut columns = automaton.byte_columns();
        // An automaton with more columns than there are such bytes fits no vector kernel.
        for column in 0..count.min(0x80) {
            columns[0x80 + column] = column;
        }
        let mut run = automaton.vectorized(planning, automaton.safe_run(&columns), &columns, count);
        let Run::Vector { targets: kernel_targets, .. } = &mut run else { return None };
        // The kernel runs only where `narrowing` does, so the processor has its best level.
        kernel_targets.truncate(1);

        let dead_column = machine.symbol_column(INVALID);
        let live_column =
            |class: ClassId| Some(machine.column(class)).filter(|&column| column != dead_column);
        let targets = registry::targets("narrowing", planning.options.max_isa);
        Some(Self { boxes: boxes::groups(&machine.alphabet, live_column), targets, run })
    }

    pub(super) fn outline(&self) -> Choice {
        Choice::new("characters, simd", "narrowing", "vectors make one byte of each character")
            .sized(self.boxes.len())
            .with([self.run.outline("narrowed")])
    }
}
