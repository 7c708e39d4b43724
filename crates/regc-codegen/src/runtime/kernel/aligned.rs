//! Large tables are byte strings, which rustc reads far faster than lists of numbers.

/// Keeps the cells of such a table from straddling cache lines.
#[repr(align(64))]
pub struct Aligned<T>(pub T);
