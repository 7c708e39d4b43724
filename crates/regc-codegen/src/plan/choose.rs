//! The choice of kernels, with the reasons. The thresholds come from `just bench`.

use super::{Lengths, Scalar, Vector};
use crate::base::options::Kernel;
use crate::base::text::counted;
use crate::runtime::kernel::chains;

/// The most cells of a table for several bytes. It stays in the first-level cache, and rustc can
/// derive it quickly.
const LEAP_CELLS: usize = 20_000;
/// The same where nothing else shortens the chain of loads. It stays in the second-level cache.
const COUNTER_LEAP_CELLS: usize = 400_000;

/// What the choice of a kernel depends on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// Without the dead state.
    pub(super) states: usize,
    pub(super) classes: usize,
    pub(super) edges: usize,
}

impl Shape {
    /// Whether the automaton is emitted as a `match`, from which its tables are derived.
    pub(super) fn is_readable(self) -> bool {
        self.classes <= 100 && (self.states <= 64 || (self.states <= 127 && self.edges <= 400))
    }

    fn shifts(self) -> bool {
        self.states <= 10 && self.classes < 64
    }

    fn fits_stride(self, stride: u32, cells: usize) -> bool {
        self.classes.saturating_pow(stride).saturating_mul(self.states + 1) <= cells
    }

    fn fits_pairs(self) -> bool {
        Self { classes: self.classes + 1, ..self }.fits_stride(2, LEAP_CELLS)
    }

    /// Whether short inputs can take two bytes in a step.
    pub(super) fn takes_pairs(self) -> bool {
        self.shifts() || (self.is_readable() && self.fits_pairs())
    }

    pub(super) fn describe(self) -> String {
        format!("{} and {}", counted(self.states, "state"), counted(self.classes, "class"))
    }
}

/// The first of `candidates` that fits and is forced, or else the first that fits and is preferred.
fn first<T: Copy>(
    forced: Option<Kernel>,
    shape: Shape,
    candidates: &[(T, Kernel, bool, bool, &str)],
) -> Option<(T, Kernel, String)> {
    let fitting = || candidates.iter().filter(|(_, _, fits, ..)| *fits);
    let named = fitting()
        .find(|(_, kernel, ..)| forced == Some(*kernel))
        .map(|found| (found, "as `--kernel` asks"));
    let (&(choice, kernel, ..), why) =
        named.or_else(|| fitting().find(|found| found.3).map(|found| (found, found.4)))?;
    Some((choice, kernel, format!("{}; {why}", shape.describe())))
}

fn is_sparse(shape: Shape) -> bool {
    let cells = shape.states * shape.classes;
    cells > 64_000 && cells > 5 * shape.edges
}

const SPARSE: &str = "most cells of a full table would be empty";

/// The safe kernel of `accepts`. Its farthest state is `depth` symbols from the start.
pub(super) fn scalar(
    shape: Shape,
    lengths: Lengths,
    depth: impl FnOnce() -> usize,
    forced: Option<Kernel>,
) -> (Scalar, Kernel, String) {
    let cells =
        if lengths == Lengths::Endless || forced.is_some() { LEAP_CELLS } else { LEAP_CELLS / 4 };
    let fits_as_counter = lengths == Lengths::Endless
        && !shape.is_readable()
        && shape.fits_stride(2, COUNTER_LEAP_CELLS)
        && depth() > chains::LEAD_IN;
    let shifts = shape.shifts();
    let pairs = lengths != Lengths::Endless && shape.is_readable() && shape.fits_pairs();
    let candidates = [
        (Scalar::Shift, Kernel::Shift, shifts, true, "a row fits one word, so a step is a shift"),
        (
            Scalar::Weighted,
            Kernel::Stride,
            pairs,
            true,
            "inputs are short, and a table for two bytes at a time is small",
        ),
        (
            Scalar::Stride(4),
            Kernel::Stride,
            shape.fits_stride(4, cells),
            true,
            "a table for four bytes at a time is small",
        ),
        (
            Scalar::Stride(2),
            Kernel::Stride,
            shape.fits_stride(2, cells),
            true,
            "a table for two bytes at a time is small",
        ),
        (
            Scalar::Stride(2),
            Kernel::Stride,
            fits_as_counter,
            true,
            "it counts too far for its state to be guessed, so one chain takes two bytes at a time",
        ),
        (Scalar::Packed, Kernel::Packed, true, is_sparse(shape), SPARSE),
        (Scalar::Table, Kernel::Table, true, true, "too large to take several bytes in a step"),
    ];
    first(forced, shape, &candidates).expect("the last candidate always fits")
}

/// The kernel for short inputs, if one fits that does not branch at each step.
pub(super) fn short(shape: Shape, scalar: Scalar) -> Option<Scalar> {
    match scalar {
        Scalar::Shift | Scalar::Weighted => Some(scalar),
        Scalar::Stride(_) => shape.fits_pairs().then_some(Scalar::Weighted),
        Scalar::Table | Scalar::Packed => None,
    }
}

/// The x86-64 kernel that `accepts` tries first. Its input mostly has the first `common_classes` classes.
pub(super) fn vector(
    shape: Shape,
    common_classes: usize,
    lengths: Lengths,
    forced: Option<Kernel>,
) -> Option<(Vector, Kernel, String)> {
    let wanted = lengths == Lengths::Endless
        && !matches!(forced, Some(Kernel::Shift | Kernel::Stride | Kernel::Table | Kernel::Packed));
    let classifies =
        shape.shifts() && Shape { classes: common_classes, ..shape }.fits_stride(4, LEAP_CELLS);
    let shuffles = |lanes| shape.is_readable() && shape.states < lanes;
    let candidates = [
        (
            Vector::Classify(common_classes),
            Kernel::Classify,
            classifies,
            wanted,
            "four classes make one row number",
        ),
        (
            Vector::Shuffle(16),
            Kernel::Shuffle,
            shuffles(16),
            wanted,
            "the states fit a 16-byte shuffle",
        ),
        (
            Vector::Shuffle(64),
            Kernel::Shuffle,
            shuffles(64),
            wanted,
            "the states fit a 64-byte shuffle",
        ),
    ];
    first(forced, shape, &candidates)
}

/// What an automaton that looks for the end of a match is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Find,
    /// `Find`, and `lockstep` reads its table too.
    Lockstep,
    /// `Find` with a DFA that runs on until it has a match.
    Skim,
    Reverse,
    Captures,
    Lexer,
}

impl Role {
    pub(super) fn subject(self) -> &'static str {
        match self {
            Self::Find | Self::Lockstep | Self::Skim => "find",
            Self::Reverse => "reverse",
            Self::Captures => "captures",
            Self::Lexer => "lexer",
        }
    }
}

/// The bytes in a step of a search that skims.
pub(super) fn skim_stride(shape: Shape) -> u32 {
    [4, 2].into_iter().find(|&stride| shape.fits_stride(stride, LEAP_CELLS)).unwrap_or(1)
}

/// The cycles for a byte of a search that skims.
pub(super) fn skim_cost(shape: Shape) -> f64 {
    0.5 + 5.0 / f64::from(skim_stride(shape))
}

/// The kernel of an automaton that looks for the end of a match.
pub(super) fn scanner(shape: Shape, role: Role, forced: Option<Kernel>) -> (Kernel, String) {
    let (can_be_code, why_a_table) = match role {
        Role::Lockstep => (false, "a table lets all starts run at once when tries grow long"),
        Role::Skim => {
            (false, "matches are rare, so a table with no branch on the text is quickest")
        }
        Role::Reverse => (false, "it runs only over matches, so it is kept small"),
        _ => (shape.states <= 2_000, "too large for direct code"),
    };
    let small =
        shape.states <= 400 && shape.edges <= 30_000 && shape.states * shape.classes <= 100_000;
    let candidates = [
        ((), Kernel::Direct, can_be_code, small, "as code, no step waits for a load"),
        ((), Kernel::Stride, role == Role::Skim && skim_stride(shape) > 1, true, why_a_table),
        ((), Kernel::Packed, role != Role::Lockstep, is_sparse(shape), SPARSE),
        ((), Kernel::Table, true, true, why_a_table),
    ];
    let ((), kernel, reason) =
        first(forced, shape, &candidates).expect("the last candidate always fits");
    (kernel, reason)
}
