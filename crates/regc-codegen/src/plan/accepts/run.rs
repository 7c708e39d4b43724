//! How `accepts` runs over bytes: a tree whose leaves are kernels.

use regc_thompson::{Alphabet, LimitError};

use super::choose::{self, Scalar};
use super::kernels::{ByteColumns, Pairs, Quads, Shuffles};
use super::machine::{Machine, Steps};
use crate::base::options::Kernel;
use crate::dfa::paths::ShortestPaths;
use crate::dfa::{MinDfa, MinId};
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::plan::shape::Shape;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::transitions::Table;
use crate::runtime::arch::Target;
use crate::runtime::registry;

/// The length from which an input is worth a call and a kernel's set-up.
const LONG_INPUT: usize = 128;

/// The longest input whose steps are unrolled.
const MOST_UNROLLED: usize = 64;

#[derive(Debug)]
pub(crate) enum Run {
    /// No input of more than `longest` bytes is accepted.
    Bounded {
        longest: usize,
        /// Whether no shorter one is either, and `inner` is unrolled for that length.
        is_unrolled: bool,
        inner: Box<Run>,
    },
    /// Inputs of `limit` bytes or more are long.
    ByLength {
        limit: usize,
        short: Box<Run>,
        long: Box<Run>,
    },
    /// `fallback` serves other processors, short inputs, and what `kernel` leaves over.
    Vector {
        kernel: VectorKernel,
        targets: Vec<Target>,
        reason: String,
        fallback: Box<Run>,
    },
    /// The `match`, for each byte.
    Match,
    Pairs(Pairs),
    /// A table for `stride` bytes; for one, the automaton's own. With a `home`, states are guessed.
    Table {
        classes: Cells,
        stride: usize,
        leaps: Option<Table>,
        home: Option<MinId>,
    },
}

#[derive(Debug)]
pub(crate) enum VectorKernel {
    Classify(Quads),
    Shuffle(Shuffles),
}

impl Run {
    /// The leaf that reads short inputs.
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
                let (name, bytes) = match kernel {
                    VectorKernel::Classify(quads) => ("classify", 256 + quads.rows.bytes.len()),
                    VectorKernel::Shuffle(shuffles) => ("shuffle", 256 * shuffles.points),
                };
                let levels: Vec<_> = targets.iter().map(|target| target.level.module).collect();
                let levels = if levels.is_empty() {
                    "no level that is allowed".into()
                } else {
                    levels.join(" or ")
                };
                Choice::new(subject, "vector", format!("with {levels}")).with([
                    Choice::new("accepts, simd", name, reason).sized(bytes),
                    fallback.outline("otherwise"),
                ])
            }
            Self::Match => Choice::new(subject, "match", "a byte to a step"),
            Self::Pairs(pairs) => {
                let name = if pairs.shifts { "shift_dfa" } else { "pair_table" };
                Choice::new(
                    subject,
                    name,
                    "two bytes to a step, with no branch in a block of eight",
                )
                .sized(pairs.table_bytes())
            }
            Self::Table { stride, leaps, home, .. } => {
                let (name, how) = match home {
                    Some(_) => ("speculative", "four parts of a long input at once"),
                    None => ("one_chain", "each step waits for the one before"),
                };
                let bytes = 256 + leaps.as_ref().map_or(0, |leaps| leaps.cells.bytes.len());
                Choice::new(subject, name, format!("stride {stride}; {how}")).sized(bytes)
            }
        }
    }
}

/// An automaton, with the safe kernel that was chosen for it.
#[derive(Debug)]
pub(crate) struct Tabulated {
    pub(crate) machine: Machine,
    /// The most symbols of an accepted input.
    pub(super) longest: Option<usize>,
    pub(super) scalar: Scalar,
    pub(super) kernel: Kernel,
    pub(super) reason: String,
}

impl Tabulated {
    pub(super) fn new(
        planning: &mut Planning,
        (dfa, alphabet): (MinDfa, Alphabet),
        decodes: bool,
        longest: Option<usize>,
    ) -> Result<Self, LimitError> {
        let mut chosen = None;
        let choose = |dfa: &MinDfa, shape: Shape| {
            let depth = || {
                dfa.states().next_back().map_or(0, |last| ShortestPaths::new(dfa).to(last).len())
            };
            match chosen
                .insert(choose::scalar(shape, longest.is_none(), depth, planning.options.kernel))
                .0
            {
                Scalar::Match => Steps::Match,
                Scalar::Packed => Steps::Packed,
                _ if choose::is_readable(shape) => Steps::MatchAndTable,
                _ => Steps::Dense,
            }
        };
        let machine = Machine::new(dfa, alphabet, decodes, choose, planning.budget)?;
        let (scalar, kernel, reason) = chosen.expect("a machine has had its steps chosen");
        Ok(Self { machine, longest, scalar, kernel, reason })
    }

    pub(super) fn byte_columns(&self) -> ByteColumns {
        std::array::from_fn(|byte| self.machine.byte_column(byte as u8))
    }

    /// How it runs over the input itself.
    pub(super) fn run(&self, planning: &Planning) -> Run {
        let columns = self.byte_columns();
        let ascii_columns = columns[..0x80].iter().max().map_or(1, |last| last + 1);
        let run = self.vectorized(planning, self.safe_run(&columns), &columns, ascii_columns);
        match self.longest.filter(|_| self.scalar != Scalar::Match) {
            Some(longest) => {
                let is_unrolled = matches!(run, Run::Pairs(_))
                    && (1..=MOST_UNROLLED).contains(&longest)
                    && self.accepts_nothing_below(longest);
                Run::Bounded { longest, is_unrolled, inner: Box::new(run) }
            }
            None => run,
        }
    }

    fn accepts_nothing_below(&self, length: usize) -> bool {
        let (dfa, paths) = (&self.machine.dfa, ShortestPaths::new(&self.machine.dfa));
        dfa.states().all(|state| {
            dfa.verdict(state).accepts().next().is_none() || paths.to(state).len() >= length
        })
    }

    pub(super) fn safe_run(&self, columns: &ByteColumns) -> Run {
        let machine = &self.machine;
        let pairs = |shifts| Run::Pairs(Pairs::new(machine, columns, shifts));
        let table = |stride: u32| Run::Table {
            classes: Cells::new(columns.iter().copied()),
            stride: stride as usize,
            leaps: (stride > 1).then(|| machine.leap_table(stride, machine.column_count())),
            // At four bytes to a step, one chain keeps the processor busy.
            home: (self.longest.is_none() && stride < 4).then(|| machine.home()).flatten(),
        };
        match self.scalar {
            Scalar::Match => Run::Match,
            Scalar::Shift => pairs(true),
            Scalar::PairTable => pairs(false),
            Scalar::Stride(stride) if choose::fits_pair_table(machine.shape) => {
                match self.longest {
                    Some(..LONG_INPUT) => pairs(false),
                    _ => Run::ByLength {
                        limit: LONG_INPUT,
                        short: Box::new(pairs(false)),
                        long: Box::new(table(stride)),
                    },
                }
            }
            Scalar::Stride(stride) => table(stride),
            Scalar::Table | Scalar::Packed => table(1),
        }
    }

    /// `safe` behind a vector kernel, if one is wanted and fits. The input mostly has the first
    /// `common_columns`.
    pub(super) fn vectorized(
        &self,
        planning: &Planning,
        safe: Run,
        columns: &ByteColumns,
        common_columns: usize,
    ) -> Run {
        let (machine, options) = (&self.machine, planning.options);
        let most_points = Target::all().map(|target| target.level.points).max().unwrap_or(0);
        let chosen = choose::vector(
            machine.shape,
            common_columns,
            most_points,
            self.longest.is_none(),
            options.kernel,
        );
        let Some((chosen, reason)) = chosen.filter(|_| options.simd) else { return safe };
        let mut targets = registry::targets(chosen.name(), options.max_isa);
        let kernel = if chosen == Kernel::Classify {
            VectorKernel::Classify(Quads::new(machine, columns, common_columns))
        } else {
            // The narrowest shuffle that holds the states is the quickest.
            let sizes = Target::all().map(|target| target.level.points);
            let points =
                sizes.filter(|&points| points > machine.shape.states).min().unwrap_or(most_points);
            targets.retain(|target| target.level.points == points);
            VectorKernel::Shuffle(Shuffles::new(machine, columns, points))
        };
        if targets.is_empty() && options.kernel != Some(chosen) {
            return safe;
        }
        Run::Vector { kernel, targets, reason, fallback: Box::new(safe) }
    }
}
