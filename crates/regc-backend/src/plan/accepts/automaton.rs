//! An automaton with its safe kernel, and the building of the [`Run`] that follows from that.
//!
//! The tree is built from the leaves up: [`Automaton::safe_run`] makes the part in safe code,
//! [`Automaton::vectorized`] may put a vector kernel before it, and [`Automaton::run`] a test of
//! the length before both.

use regc_thompson::LimitError;

use super::choose::{self, SafeKernel};
use super::columns::Columns;
use super::machine::{Machine, Steps};
use super::run::{Run, VectorKernel};
use super::step_tables::{ByteColumns, PairStep, Pairs, Quads, Shuffles};
use crate::base::options::Kernel;
use crate::dfa::expand::ClassedDfa;
use crate::dfa::paths::{ShortestPaths, longest_path};
use crate::plan::Planning;
use crate::plan::shape::Chosen;
use crate::plan::tables::cells::Cells;
use crate::runtime::arch::Target;
use crate::runtime::registry;

/// The length in bytes from which an input is worth a call and a kernel's set-up.
const LONG_INPUT: usize = 128;

/// The length in bytes of the longest input whose steps are unrolled.
const MAX_UNROLLED: usize = 64;

/// An automaton, with the safe kernel that was chosen for it.
#[derive(Debug)]
pub(crate) struct Automaton {
    pub(crate) machine: Machine,
    /// The most symbols of an input that it must accept, if there is a bound.
    pub(super) longest: Option<usize>,
    pub(super) safe_kernel: Chosen<SafeKernel>,
}

impl Automaton {
    /// Plans an automaton that reads the input byte by byte.
    pub(super) fn on_bytes(planning: &mut Planning, dfa: ClassedDfa) -> Result<Self, LimitError> {
        let longest = longest_input(&dfa);
        Self::new(planning, dfa, false, longest)
    }

    /// Plans an automaton for which characters are decoded.
    pub(super) fn on_chars(planning: &mut Planning, dfa: ClassedDfa) -> Result<Self, LimitError> {
        let longest = longest_input(&dfa);
        Self::new(planning, dfa, true, longest)
    }

    /// Plans an automaton on bytes that is never given more than `longest` of them.
    pub(super) fn on_short_inputs(
        planning: &mut Planning,
        dfa: ClassedDfa,
        longest: usize,
    ) -> Result<Self, LimitError> {
        Self::new(planning, dfa, false, Some(longest))
    }

    fn new(
        planning: &mut Planning,
        classed: ClassedDfa,
        decodes: bool,
        longest: Option<usize>,
    ) -> Result<Self, LimitError> {
        let columns = Columns::new(&classed.dfa, &classed.alphabet, planning.budget)?;
        let shape = columns.shape(&classed.dfa);
        let safe_kernel =
            choose::safe_kernel(&classed.dfa, shape, longest.is_none(), planning.options.kernel);
        let steps = match safe_kernel.choice {
            SafeKernel::Match => Steps::Match,
            SafeKernel::Packed => Steps::Packed,
            _ if choose::is_readable(shape) => Steps::MatchAndTable,
            _ => Steps::Dense,
        };
        let machine = Machine::new(classed, columns, decodes, steps, planning.budget)?;
        Ok(Self { machine, longest, safe_kernel })
    }

    pub(super) fn byte_columns(&self) -> ByteColumns {
        std::array::from_fn(|byte| self.machine.byte_column(byte as u8))
    }

    /// Plans the run over the bytes of the input.
    pub(super) fn run(&self, planning: &Planning) -> Run {
        let columns = self.byte_columns();
        let ascii_columns = columns[..0x80].iter().max().map_or(1, |last| last + 1);
        let run = self.vectorized(planning, self.safe_run(&columns), &columns, ascii_columns);
        match self.longest {
            Some(longest) if self.safe_kernel.choice != SafeKernel::Match => {
                let is_unrolled = matches!(run, Run::Pairs(_))
                    && (1..=MAX_UNROLLED).contains(&longest)
                    && self.accepts_nothing_below(longest);
                Run::Bounded { longest, is_unrolled, inner: Box::new(run) }
            }
            _ => run,
        }
    }

    fn accepts_nothing_below(&self, length: usize) -> bool {
        let dfa = &self.machine.dfa;
        let paths = ShortestPaths::new(dfa);
        dfa.states().all(|state| {
            dfa.verdict(state).accepts().next().is_none() || paths.to(state).len() >= length
        })
    }

    /// Plans the run in safe code, over input whose bytes have `columns`.
    pub(super) fn safe_run(&self, columns: &ByteColumns) -> Run {
        let pairs = |step| Run::Pairs(Pairs::new(&self.machine, columns, step));
        match self.safe_kernel.choice {
            SafeKernel::Match => Run::Match,
            SafeKernel::Shift => pairs(PairStep::Shift),
            SafeKernel::PairTable => pairs(PairStep::Table),
            SafeKernel::Stride(stride) if choose::fits_pair_table(self.machine.shape) => {
                match self.longest {
                    Some(..LONG_INPUT) => pairs(PairStep::Table),
                    _ => Run::ByLength {
                        limit: LONG_INPUT,
                        short: Box::new(pairs(PairStep::Table)),
                        long: Box::new(self.table_run(columns, stride)),
                    },
                }
            }
            SafeKernel::Stride(stride) => self.table_run(columns, stride),
            SafeKernel::Table | SafeKernel::Packed => self.table_run(columns, 1),
        }
    }

    fn table_run(&self, columns: &ByteColumns, stride: u32) -> Run {
        // At four bytes to a step, one chain of loads keeps the processor busy.
        let speculates = self.longest.is_none() && stride < 4;
        Run::Table {
            classes: Cells::new(columns.iter().copied()),
            stride: stride as usize,
            strided: (stride > 1).then(|| self.machine.strided_table(stride)),
            likely_state: if speculates { self.machine.likely_state() } else { None },
        }
    }

    /// Puts a vector kernel before `safe`, if one is wanted and fits. Most of the input is expected
    /// in the first `common_columns` columns.
    pub(super) fn vectorized(
        &self,
        planning: &Planning,
        safe: Run,
        columns: &ByteColumns,
        common_columns: usize,
    ) -> Run {
        let machine = &self.machine;
        let options = planning.options;
        if !options.simd {
            return safe;
        }
        let map_sizes = || Target::all().map(|target| target.level.map_size);
        let max_map_size = map_sizes().max().unwrap_or(0);
        let Some(chosen) = choose::vector_kernel(
            machine.shape,
            common_columns,
            max_map_size,
            self.longest.is_none(),
            options.kernel,
        ) else {
            return safe;
        };
        let mut targets = registry::targets(chosen.kernel.name(), options.max_isa);
        let kernel = if chosen.kernel == Kernel::Classify {
            VectorKernel::Classify(Quads::new(machine, columns, common_columns))
        } else {
            // The narrowest shuffle that holds the states is the quickest.
            let large_enough = map_sizes().filter(|&size| size > machine.shape.states);
            let map_size = large_enough.min().unwrap_or(max_map_size);
            targets.retain(|target| target.level.map_size == map_size);
            VectorKernel::Shuffle(Shuffles::new(machine, columns, map_size))
        };
        // A kernel that `--kernel` names stays in the plan even if `--max-isa` leaves it no level.
        if targets.is_empty() && options.kernel != Some(chosen.kernel) {
            return safe;
        }
        Run::Vector { kernel, targets, reason: chosen.reason, fallback: Box::new(safe) }
    }
}

/// Returns the most symbols of an input that `classed` accepts, or `None` if it has a cycle.
fn longest_input(classed: &ClassedDfa) -> Option<usize> {
    longest_path(&classed.dfa, |_| true).map(|states| states.saturating_sub(1))
}
