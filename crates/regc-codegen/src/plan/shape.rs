//! The sizes that the choice of a kernel depends on, and the rule for choosing.

use crate::base::options::Kernel;
use crate::base::text::counted;

/// The most cells of a table for several bytes. It stays in the first-level cache.
pub(super) const LEAP_CELLS: usize = 20_000;

pub(super) const SPARSE: &str = "most cells of a full table would be empty";

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// Without the dead state.
    pub(super) states: usize,
    pub(super) classes: usize,
    pub(super) edges: usize,
}

impl Shape {
    /// Whether a table for `stride` symbols at a time has at most `cells` cells.
    pub(super) fn fits_stride(self, stride: u32, cells: usize) -> bool {
        self.classes.saturating_pow(stride).saturating_mul(self.states + 1) <= cells
    }

    pub(super) fn is_sparse(self) -> bool {
        let cells = self.states * self.classes;
        cells > 64_000 && cells > 5 * self.edges
    }

    pub(super) fn describe(self) -> String {
        format!("{} and {}", counted(self.states, "state"), counted(self.classes, "class"))
    }

    /// The first of `candidates` that fits and is `forced`, or else the first that fits and is
    /// preferred, with the reason.
    pub(super) fn choose<T: Copy>(
        self,
        forced: Option<Kernel>,
        candidates: &[Candidate<T>],
    ) -> Option<(T, Kernel, String)> {
        let fitting = || candidates.iter().filter(|candidate| candidate.fits);
        let named = fitting().find(|candidate| forced == Some(candidate.kernel));
        let (chosen, why) = named
            .map(|chosen| (chosen, "as `--kernel` asks"))
            .or_else(|| fitting().find_map(|chosen| Some((chosen, chosen.why?))))?;
        Some((chosen.choice, chosen.kernel, format!("{}; {why}", self.describe())))
    }
}

/// A way to run an automaton.
pub(super) struct Candidate<T> {
    choice: T,
    kernel: Kernel,
    fits: bool,
    /// Why it is preferred to those after it, if it is.
    why: Option<&'static str>,
}

impl<T> Candidate<T> {
    pub(super) fn new(choice: T, kernel: Kernel, fits: bool, why: &'static str) -> Self {
        Self { choice, kernel, fits, why: Some(why) }
    }

    /// Unless it `is_preferred`, only `--kernel` picks it.
    pub(super) fn only_if(self, is_preferred: bool) -> Self {
        Self { why: self.why.filter(|_| is_preferred), ..self }
    }
}
