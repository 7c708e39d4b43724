//! The choice of the kernels of `accepts`, with the reasons that `regc stats` prints.
//!
//! # Problem
//!
//! A step through a plain table is a load whose address depends on the step before, so it costs the
//! latency of the cache for every byte. Each quicker kernel shortens that chain of loads, but fits
//! only automata up to some size.
//!
//! # Idea
//!
//! The kernels are listed quickest first, each with the test of whether it fits. The first that
//! fits is taken, unless `--kernel` names another that does. The thresholds come from `just bench`.
//!
//! | kernel | fits | how it shortens the chain |
//! |---|---|---|
//! | `shift` | up to 10 states | A step is a shift, and takes two bytes. |
//! | `stride` | few columns | A load takes two or four bytes. |
//! | `packed`, `table` | any | Four parts of a long input run at once (`speculative`). |
//!
//! With `--simd`, a vector kernel may be chosen as well, for long inputs:
//!
//! | kernel | fits | how it shortens the chain |
//! |---|---|---|
//! | `classify` | `shift` with few columns | Vectors find the columns; a shift takes four bytes. |
//! | `shuffle` | up to 63 states | A step is a shuffle, and four parts run at once. |
//!
//! # Example
//!
//! `(ab)*` has two states, and gets `shift`. `(a{20})*` has too many for that, but only two
//! columns, so its table for four bytes has 2⁴ × 21 cells, and it gets `stride`.
//!
//! # Invariants
//!
//! - There is always a safe kernel, since `table` fits any automaton.
//! - The choice depends only on the automaton and the options, and never changes an answer.
//! - An automaton that gets `shift`, a pair table or a vector kernel [`is_readable`]. So it has a
//!   `match`, its states fit a byte, and the dead one is the last, as their tables assume.

use crate::base::options::Kernel;
use crate::dfa::MinDfa;
use crate::dfa::paths::ShortestPaths;
use crate::plan::shape::{Alternative, Chosen, MAX_STRIDE_CELLS, SPARSE, Shape};
use crate::runtime::accepts::speculative;

/// The most live states of a shift DFA: a word holds ten fields of six bits.
pub(super) const MAX_SHIFT_STATES: usize = 10;
/// The most columns of a shift DFA. With "no byte" as one more, their pairs make 4,096 rows.
const MAX_SHIFT_COLUMNS: usize = 63;

/// The most cells of a table for two bytes where nothing else shortens the chain of loads. It
/// stays in the second-level cache.
const MAX_COUNTER_CELLS: usize = 100_000;

/// A kernel in safe code, in the detail that the plan needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SafeKernel {
    Match,
    Shift,
    /// The form of `stride` for short inputs: a table for two bytes, read by the module `pairs`.
    PairTable,
    /// A table for this many bytes at a time.
    Stride(u32),
    Table,
    Packed,
}

/// Whether the automaton is small enough to be printed as a `match` that a person can read.
pub(super) fn is_readable(shape: Shape) -> bool {
    const MAX_COLUMNS: usize = 100;
    const MAX_STATES: usize = 64;
    // An automaton with few edges may have more states, as long as a `u128` has a bit for each.
    const MAX_SPARSE_STATES: usize = 127;
    const MAX_SPARSE_EDGES: usize = 400;
    let is_sparse = shape.states <= MAX_SPARSE_STATES && shape.edges <= MAX_SPARSE_EDGES;
    shape.classes <= MAX_COLUMNS && (shape.states <= MAX_STATES || is_sparse)
}

fn fits_shift_dfa(shape: Shape) -> bool {
    shape.states <= MAX_SHIFT_STATES && shape.classes <= MAX_SHIFT_COLUMNS
}

/// Whether the table of the module `pairs`, which has a column for "no byte", is small.
pub(super) fn fits_pair_table(shape: Shape) -> bool {
    Shape { classes: shape.classes + 1, ..shape }.fits_stride(2, MAX_STRIDE_CELLS)
}

/// Whether the automaton is readable, and the module `pairs` can run it.
pub(super) fn takes_pairs(shape: Shape) -> bool {
    fits_shift_dfa(shape) || (is_readable(shape) && fits_pair_table(shape))
}

/// Returns the number of symbols that it takes to reach the state farthest from the start.
fn depth(dfa: &MinDfa) -> usize {
    // States are numbered breadth first.
    dfa.states().next_back().map_or(0, |last| ShortestPaths::new(dfa).to(last).len())
}

/// Chooses the safe kernel for `dfa`. It `is_unbounded` if it accepts inputs of any length.
pub(super) fn safe_kernel(
    dfa: &MinDfa,
    shape: Shape,
    is_unbounded: bool,
    forced: Option<Kernel>,
) -> Chosen<SafeKernel> {
    // Short inputs do not repay loading a large table into the cache.
    let max_cells =
        if is_unbounded || forced.is_some() { MAX_STRIDE_CELLS } else { MAX_STRIDE_CELLS / 4 };
    let is_counter = is_unbounded
        && !is_readable(shape)
        && shape.fits_stride(2, MAX_COUNTER_CELLS)
        && depth(dfa) > speculative::LEAD_IN;
    let is_short = !is_unbounded && is_readable(shape) && fits_pair_table(shape);
    let stride =
        |stride, fits, why| Alternative::new(SafeKernel::Stride(stride), Kernel::Stride, fits, why);
    let alternatives = [
        Alternative::new(SafeKernel::Match, Kernel::Match, true, "").only_if(false),
        Alternative::new(
            SafeKernel::Shift,
            Kernel::Shift,
            fits_shift_dfa(shape),
            "a row fits one word, so a step is a shift",
        ),
        Alternative::new(
            SafeKernel::PairTable,
            Kernel::Stride,
            is_short,
            "inputs are short, and a table for two bytes at a time is small",
        ),
        stride(4, shape.fits_stride(4, max_cells), "a table for four bytes at a time is small"),
        stride(2, shape.fits_stride(2, max_cells), "a table for two bytes at a time is small"),
        stride(
            2,
            is_counter,
            "it counts too far for its state to be guessed, so one chain takes two bytes at a time",
        ),
        Alternative::new(SafeKernel::Packed, Kernel::Packed, true, SPARSE)
            .only_if(shape.is_sparse()),
        Alternative::new(
            SafeKernel::Table,
            Kernel::Table,
            true,
            "too large to take several bytes in a step",
        ),
    ];
    shape.choose(forced, &alternatives).expect("the last alternative always fits")
}

/// Chooses the vector kernel, if one fits and is wanted.
///
/// Most of the input is expected in the first `common_columns` columns. `max_map_size` is the most
/// states, the dead one included, that a shuffle of any level can hold.
pub(super) fn vector_kernel(
    shape: Shape,
    common_columns: usize,
    max_map_size: usize,
    is_unbounded: bool,
    forced: Option<Kernel>,
) -> Option<Chosen<()>> {
    // `direct` is a kernel of searches alone, so it leaves this choice free.
    let is_wanted = is_unbounded
        && matches!(forced, None | Some(Kernel::Direct | Kernel::Classify | Kernel::Shuffle));
    let fits_classify = fits_shift_dfa(shape)
        && Shape { classes: common_columns, ..shape }.fits_stride(4, MAX_STRIDE_CELLS);
    let fits_shuffle = is_readable(shape) && shape.states < max_map_size;
    let alternatives = [
        Alternative::new((), Kernel::Classify, fits_classify, "four classes make one row number")
            .only_if(is_wanted),
        Alternative::new((), Kernel::Shuffle, fits_shuffle, "the states fit one shuffle")
            .only_if(is_wanted),
    ];
    shape.choose(forced, &alternatives)
}
