//! How `accepts` reads characters beyond ASCII, where they are not spelled as bytes.

use regc_thompson::{ClassId, INVALID};

use super::boxes;
use super::choose::Scalar;
use super::kernels::shift_rows;
use super::machine::leaps;
use super::run::{Run, Tabulated};
use crate::dfa::MinId;
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::class_by_suffix::SuffixTables;
use crate::plan::tables::class_map::{ClassMap, Purpose};
use crate::runtime::arch::Target;
use crate::runtime::registry;

/// What gives a character its column, and runs over a stretch that is not ASCII.
#[derive(Debug)]
pub(crate) struct Decoder {
    /// Where `kernel` has tables for the others, only the characters of four bytes.
    pub(crate) map: ClassMap,
    pub(crate) kernel: WideKernel,
}

#[derive(Debug)]
pub(crate) enum WideKernel {
    /// Each character is decoded.
    OneByOne,
    /// The `rows` of a shift DFA take `stride` classes, which are the columns plus one.
    Shift { tables: SuffixTables, stride: u32, rows: Cells },
    /// The columns are written out first.
    Buffered { tables: SuffixTables, home: MinId },
}

impl Decoder {
    /// The decoder for `automaton`. It has tables for long inputs only if it `meets_long_inputs`.
    pub(super) fn new(automaton: &Tabulated, meets_long_inputs: bool) -> Self {
        let (machine, count) = (&automaton.machine, automaton.machine.column_count());
        let tables = |first: usize, idle| {
            let class = |symbol| first + machine.symbol_column(symbol);
            SuffixTables::new(class, idle, class(INVALID))
        };
        let is_endless = meets_long_inputs && automaton.longest.is_none();
        let kernel = match (automaton.scalar, is_endless.then(|| machine.home()).flatten()) {
            (Scalar::Match, _) | (_, None) => WideKernel::OneByOne,
            (Scalar::Shift, _) => {
                // With so few classes, the rows for four are few.
                let stride = if count < 4 { 4 } else { 2 };
                let rows = shift_rows(&leaps(&machine.maps_from_idle(), stride));
                WideKernel::Shift { tables: tables(1, 0), stride, rows }
            }
            (_, Some(home)) if count <= 0xFF => {
                WideKernel::Buffered { tables: tables(0, count), home }
            }
            _ => WideKernel::OneByOne,
        };
        let purpose =
            if matches!(kernel, WideKernel::OneByOne) { Purpose::Size } else { Purpose::FourBytes };
        Self {
            map: ClassMap::new(&machine.alphabet, purpose, |class| machine.column(class)),
            kernel,
        }
    }

    pub(super) fn outline(&self) -> Choice {
        let (name, reason, bytes) = match &self.kernel {
            WideKernel::OneByOne => ("decode", "one character to a step".into(), 0),
            WideKernel::Shift { tables, stride, rows } => {
                let reason = format!(
                    "stride {stride}; the class at a byte follows from the bytes before it"
                );
                ("class_by_suffix", reason, tables.bytes() + rows.bytes.len())
            }
            WideKernel::Buffered { tables, .. } => (
                "class_buffer",
                "the classes of a long input are written out first".into(),
                tables.bytes(),
            ),
        };
        Choice::new("beyond ASCII", name, reason).sized(bytes + self.map.bytes())
    }
}

/// A way through long inputs, after the kernel `narrowing` has made one byte of each character.
#[derive(Debug)]
pub(crate) struct Narrowing {
    pub(crate) boxes: Cells,
    pub(crate) targets: Vec<Target>,
    /// For input in which the byte `0x80 + n` is a character of column `n`.
    pub(crate) run: Run,
}

impl Narrowing {
    pub(super) fn is_allowed(planning: &Planning) -> bool {
        planning.options.simd
            && !registry::targets("narrowing", planning.options.max_isa).is_empty()
    }

    /// Narrowing for an automaton on characters, if a vector kernel can read the result.
    pub(super) fn new(planning: &Planning, automaton: &Tabulated) -> Option<Self> {
        let machine = &automaton.machine;
        let (count, dead) = (machine.column_count(), machine.symbol_column(INVALID));
        let mut columns = automaton.byte_columns();
        (0..count.min(0x80)).for_each(|column| columns[0x80 + column] = column);
        let mut run = automaton.vectorized(planning, automaton.safe_run(&columns), &columns, count);
        let targets = registry::targets("narrowing", planning.options.max_isa);
        let Run::Vector { targets: inner, .. } = &mut run else { return None };
        // It runs only where `narrowing` does, so the best level for it is known.
        inner.truncate(1);
        let live = |class: ClassId| Some(machine.column(class)).filter(|&column| column != dead);
        Some(Self { boxes: boxes::groups(&machine.alphabet, live), targets, run })
    }

    pub(super) fn outline(&self) -> Choice {
        Choice::new("characters, simd", "narrowing", "vectors make one byte of each character")
            .sized(self.boxes.len())
            .with([self.run.outline("narrowed")])
    }
}
