//! Collecting into a vector in a way that costs rustc little.
//!
//! For each type of iterator, `collect` has rustc compile a dozen functions that pick the quickest
//! way to fill the vector. Every user of the macros waits for that, and most vectors here are short.

/// Gives every iterator the method [`collect_vec`](Self::collect_vec).
pub trait CollectVec: Iterator + Sized {
    /// Returns its items in a vector.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}
