//! The choice of the kernels of `accepts`, with the reasons. The thresholds come from `just bench`.

use crate::base::options::Kernel;
use crate::plan::shape::{Candidate, LEAP_CELLS, SPARSE, Shape};
use crate::runtime::accepts::speculative;

/// The most cells of a table for two bytes where nothing else shortens the chain of loads. It
/// stays in the second-level cache.
const COUNTER_LEAP_CELLS: usize = 100_000;

/// A kernel in safe code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scalar {
    Match,
    Shift,
    PairTable,
    /// With the bytes in a step.
    Stride(u32),
    Table,
    Packed,
}

/// Whether the automaton is small enough to be printed as a `match`.
pub(super) fn is_readable(shape: Shape) -> bool {
    shape.classes <= 100 && (shape.states <= 64 || (shape.states <= 127 && shape.edges <= 400))
}

fn shifts(shape: Shape) -> bool {
    shape.states <= 10 && shape.classes < 64
}

pub(super) fn fits_pair_table(shape: Shape) -> bool {
    Shape { classes: shape.classes + 1, ..shape }.fits_stride(2, LEAP_CELLS)
}

/// Whether a readable automaton can take two bytes of a short input in a step.
pub(super) fn takes_pairs(shape: Shape) -> bool {
    shifts(shape) || (is_readable(shape) && fits_pair_table(shape))
}

/// The safe kernel. The farthest state is `depth` symbols from the start.
pub(super) fn scalar(
    shape: Shape,
    is_endless: bool,
    depth: impl FnOnce() -> usize,
    forced: Option<Kernel>,
) -> (Scalar, Kernel, String) {
    let cells = if is_endless || forced.is_some() { LEAP_CELLS } else { LEAP_CELLS / 4 };
    let is_counter = is_endless
        && !is_readable(shape)
        && shape.fits_stride(2, COUNTER_LEAP_CELLS)
        && depth() > speculative::LEAD_IN;
    let is_short = !is_endless && is_readable(shape) && fits_pair_table(shape);
    let stride =
        |stride, fits, why| Candidate::new(Scalar::Stride(stride), Kernel::Stride, fits, why);
    let candidates = [
        Candidate::new(Scalar::Match, Kernel::Match, true, "").only_if(false),
        Candidate::new(
            Scalar::Shift,
            Kernel::Shift,
            shifts(shape),
            "a row fits one word, so a step is a shift",
        ),
        Candidate::new(
            Scalar::PairTable,
            Kernel::Stride,
            is_short,
            "inputs are short, and a table for two bytes at a time is small",
        ),
        stride(4, shape.fits_stride(4, cells), "a table for four bytes at a time is small"),
        stride(2, shape.fits_stride(2, cells), "a table for two bytes at a time is small"),
        stride(
            2,
            is_counter,
            "it counts too far for its state to be guessed, so one chain takes two bytes at a time",
        ),
        Candidate::new(Scalar::Packed, Kernel::Packed, true, SPARSE).only_if(shape.is_sparse()),
        Candidate::new(
            Scalar::Table,
            Kernel::Table,
            true,
            "too large to take several bytes in a step",
        ),
    ];
    shape.choose(forced, &candidates).expect("the last candidate always fits")
}

/// The vector kernel, for input that mostly has the first `common_classes` classes. No level's
/// shuffle takes more than `most_points` states.
pub(super) fn vector(
    shape: Shape,
    common_classes: usize,
    most_points: usize,
    is_endless: bool,
    forced: Option<Kernel>,
) -> Option<(Kernel, String)> {
    let is_wanted = is_endless
        && matches!(forced, None | Some(Kernel::Direct | Kernel::Classify | Kernel::Shuffle));
    let classifies =
        shifts(shape) && Shape { classes: common_classes, ..shape }.fits_stride(4, LEAP_CELLS);
    let shuffles = is_readable(shape) && shape.states < most_points;
    let candidates = [
        Candidate::new((), Kernel::Classify, classifies, "four classes make one row number")
            .only_if(is_wanted),
        Candidate::new((), Kernel::Shuffle, shuffles, "the states fit one shuffle")
            .only_if(is_wanted),
    ];
    shape.choose(forced, &candidates).map(|((), kernel, reason)| (kernel, reason))
}
