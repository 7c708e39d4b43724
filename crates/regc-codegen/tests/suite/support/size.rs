//! Tests that come in two sizes. Most of their time goes to rustc, in proportion to their cases.
//!
//! `cargo test` runs a sample of the cases, and `just long` runs all of them. `.ci/run` skips the
//! quick tests, so a quick test must have no case that its long one lacks.

use std::ops::Range;

use super::setting;

/// A quick test has one case for so many of the long one.
const QUICK_SHARE: u64 = 10;

/// How many of its cases a test runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Quick,
    Long,
}

/// Makes the tests `NAME::quick` and `NAME::long` of the function `NAME(Size)`.
macro_rules! in_two_sizes {
    ($name:ident) => {
        mod $name {
            use crate::support::size::Size;

            #[test]
            fn quick() {
                super::$name(Size::Quick);
            }

            #[test]
            #[ignore = "`just long` runs it"]
            fn long() {
                super::$name(Size::Long);
            }
        }
    };
}

impl Size {
    /// Only then are there enough cases to ask that they reach every plan.
    pub fn is_long(self) -> bool {
        self == Self::Long
    }

    /// The number of random cases, where a long test has `long`. `REGC_PATTERNS` overrides it.
    pub fn count(self, long: u64) -> u64 {
        setting("REGC_PATTERNS", if self.is_long() { long } else { long.div_ceil(QUICK_SHARE) })
    }

    /// The seeds of so many cases, from `REGC_SEED` on.
    pub fn seeds(self, long: u64) -> Range<u64> {
        let first = setting("REGC_SEED", 0);
        first..first + self.count(long)
    }

    /// The cases of those seeds, in batches of `long` that are each one program.
    pub fn batches<T>(self, long: u64, case_of: impl Fn(u64) -> T) -> impl Iterator<Item = Vec<T>> {
        let seeds = self.seeds(long);
        let batch = move |first: u64| (first..seeds.end.min(first + long)).map(&case_of).collect();
        self.seeds(long).step_by(long as usize).map(batch)
    }

    /// All of `cases`, or for a quick test one in `stride`.
    pub fn sample<T>(self, stride: usize, cases: impl IntoIterator<Item = T>) -> Vec<T> {
        cases.into_iter().step_by(if self.is_long() { 1 } else { stride }).collect()
    }
}
