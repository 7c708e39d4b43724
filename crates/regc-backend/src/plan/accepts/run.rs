//! How `accepts` runs over bytes: a tree whose inner nodes test the input's length or the
//! processor, and whose leaves are loops with their tables.
//!
//! `automaton.rs` builds the tree, and the emitter prints a piece of code for each node. For
//! `(a{20})*` with `--simd`, it is:
//!
//! ```text
//! Vector (shuffle)
//! └ fallback: ByLength (128)
//!   ├ short: Pairs
//!   └ long: Table (stride 4)
//! ```

use super::step_tables::{PairStep, Pairs, Quads, Shuffles};
use crate::dfa::MinId;
use crate::plan::outline::Choice;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::transitions::Table;
use crate::runtime::arch::Target;

/// The size in bytes of a table that has the column of each byte.
const BYTE_TABLE: usize = 256;

/// A way to find the state that some bytes lead to from a given state.
#[derive(Debug)]
pub(crate) enum Run {
    /// An input of more than `longest` bytes is rejected unread.
    Bounded {
        longest: usize,
        /// Whether no shorter input is accepted either, and `inner` is unrolled for that length.
        is_unrolled: bool,
        inner: Box<Run>,
    },
    /// An input of `limit` bytes or more goes to `long`, and any other to `short`.
    ByLength { limit: usize, short: Box<Run>, long: Box<Run> },
    /// `kernel` runs on the first of `targets` that the processor has. `fallback` serves other
    /// processors, short inputs, and the bytes that `kernel` leaves over.
    Vector { kernel: VectorKernel, targets: Vec<Target>, reason: String, fallback: Box<Run> },
    /// Each byte takes a step through the `match`.
    Match,
    /// The runtime module `pairs` takes two bytes in a step.
    Pairs(Pairs),
    /// The runtime module `speculative` takes `stride` bytes in a step.
    Table {
        /// The column of each byte.
        classes: Cells,
        stride: usize,
        /// The table for `stride` bytes. For a stride of 1, that of the machine is used.
        strided: Option<Table>,
        /// The state that guesses start from, if four parts of a long input are to run at once.
        likely_state: Option<MinId>,
    },
}

/// A kernel in vector code, with its tables.
#[derive(Debug)]
pub(crate) enum VectorKernel {
    Classify(Quads),
    Shuffle(Shuffles),
}

impl Run {
    /// Returns the leaf that reads short inputs.
    pub(crate) fn for_short_inputs(&self) -> &Self {
        match self {
            Self::Bounded { inner, .. }
            | Self::ByLength { short: inner, .. }
            | Self::Vector { fallback: inner, .. } => inner.for_short_inputs(),
            leaf => leaf,
        }
    }

    pub(super) fn outline(&self, subject: &'static str) -> Choice {
        match self {
            Self::Bounded { longest, is_unrolled, inner } => {
                let how = if *is_unrolled { "exactly" } else { "at most" };
                Choice::new(subject, "bounded", format!("{how} {longest} bytes can match"))
                    .with([inner.outline("within")])
            }
            Self::ByLength { limit, short, long } => Choice::new(
                subject,
                "by_length",
                format!("from {limit} bytes on, an input is long"),
            )
            .with([short.outline("short"), long.outline("long")]),
            Self::Vector { kernel, targets, reason, fallback } => {
                let levels: Vec<_> = targets.iter().map(|target| target.level.module).collect();
                let levels = if levels.is_empty() {
                    "no level that is allowed".into()
                } else {
                    levels.join(" or ")
                };
                Choice::new(subject, "vector", format!("with {levels}"))
                    .with([kernel.outline(reason), fallback.outline("otherwise")])
            }
            Self::Match => Choice::new(subject, "match", "a byte to a step"),
            Self::Pairs(pairs) => {
                let name = match pairs.step {
                    PairStep::Shift => "shift_dfa",
                    PairStep::Table => "pair_table",
                };
                Choice::new(
                    subject,
                    name,
                    "two bytes to a step, with no branch in a block of eight",
                )
                .sized(pairs.table_bytes())
            }
            Self::Table { stride, strided, likely_state, .. } => {
                let choice = if likely_state.is_some() {
                    let reason = format!("stride {stride}; four parts of a long input at once");
                    Choice::new(subject, "speculative", reason)
                } else {
                    let reason = format!("stride {stride}; each step waits for the one before");
                    Choice::new(subject, "one_chain", reason)
                };
                choice
                    .sized(BYTE_TABLE + strided.as_ref().map_or(0, |table| table.cells.bytes.len()))
            }
        }
    }
}

impl VectorKernel {
    fn outline(&self, reason: &str) -> Choice {
        const SUBJECT: &str = "accepts, simd";
        match self {
            Self::Classify(quads) => {
                Choice::new(SUBJECT, "classify", reason).sized(BYTE_TABLE + quads.rows.bytes.len())
            }
            Self::Shuffle(shuffles) => {
                Choice::new(SUBJECT, "shuffle", reason).sized(BYTE_TABLE * shuffles.map_size)
            }
        }
    }
}
