//! The sizes that the choice of a kernel depends on, and the rule for choosing.
//!
//! A planner lists the ways to run an automaton, quickest first, and [`Shape::choose`] takes one.
//! A kernel that does not fit the automaton is not taken, even if `--kernel` names it.

use crate::base::options::Kernel;
use crate::base::text::counted;

/// The most cells of a table that takes several symbols in a step. Such a table stays in the
/// first-level cache.
pub(super) const MAX_STRIDE_CELLS: usize = 20_000;

/// A table of up to this many cells is left dense, which is quicker to read.
const MAX_SMALL_CELLS: usize = 64_000;
/// A larger table is packed if it has more than this many cells for each edge.
const MAX_CELLS_PER_EDGE: usize = 5;

/// The reason for choosing the kernel `packed`.
pub(super) const SPARSE: &str = "most cells of a full table would be empty";

/// The size of an automaton's transition table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// The number of rows, without that of the dead state.
    pub(super) states: usize,
    /// The number of columns.
    pub(super) classes: usize,
    /// The number of cells that do not lead to the dead state.
    pub(super) edges: usize,
}

impl Shape {
    /// Whether a table for `stride` symbols at a time has at most `cells` cells.
    pub(super) fn fits_stride(self, stride: u32, cells: usize) -> bool {
        self.classes.saturating_pow(stride).saturating_mul(self.states + 1) <= cells
    }

    /// Whether the table is large and mostly empty, so that it is worth packing.
    pub(super) fn is_sparse(self) -> bool {
        let cells = self.states * self.classes;
        cells > MAX_SMALL_CELLS && cells > MAX_CELLS_PER_EDGE * self.edges
    }

    /// Returns a phrase such as "3 states and 2 classes".
    pub(super) fn describe(self) -> String {
        format!("{} and {}", counted(self.states, "state"), counted(self.classes, "class"))
    }

    /// Returns the first of `alternatives` that fits and whose kernel is `forced`, or else the first
    /// that fits and is preferred.
    pub(super) fn choose<T: Copy>(
        self,
        forced: Option<Kernel>,
        alternatives: &[Alternative<T>],
    ) -> Option<Chosen<T>> {
        let chosen = |alternative: &Alternative<T>, why: &str| Chosen {
            choice: alternative.choice,
            kernel: alternative.kernel,
            reason: format!("{}; {why}", self.describe()),
        };
        let fitting = || alternatives.iter().filter(|alternative| alternative.fits);
        if let Some(named) = fitting().find(|alternative| forced == Some(alternative.kernel)) {
            return Some(chosen(named, "as `--kernel` asks"));
        }
        fitting().find_map(|alternative| Some(chosen(alternative, alternative.why?)))
    }
}

/// The way to run an automaton that was taken.
#[derive(Debug)]
pub(super) struct Chosen<T> {
    pub(super) choice: T,
    pub(super) kernel: Kernel,
    /// The sentence that `regc stats` prints.
    pub(super) reason: String,
}

/// A way to run an automaton.
pub(super) struct Alternative<T> {
    /// What the planner needs to know beyond the kernel, such as a stride.
    choice: T,
    kernel: Kernel,
    /// Whether the kernel can run this automaton.
    fits: bool,
    /// Why it is better than those after it, or `None` if it is taken only on request.
    why: Option<&'static str>,
}

impl<T> Alternative<T> {
    pub(super) fn new(choice: T, kernel: Kernel, fits: bool, why: &'static str) -> Self {
        Self { choice, kernel, fits, why: Some(why) }
    }

    /// Leaves this way to `--kernel` alone, unless it `is_preferred`.
    pub(super) fn only_if(self, is_preferred: bool) -> Self {
        Self { why: self.why.filter(|_| is_preferred), ..self }
    }
}
