//! The run cache: it remembers one run of a state's loop on itself, so that later scans skip it.
//!
//! # Problem
//!
//! A scan reads past its match until the DFA dies, and the next scan reads that *overrun* again.
//! The module `failure_memo` keeps such a series linear, but only by simulating the NFA, which is
//! many times slower than the DFA.
//!
//! # Idea
//!
//! Most long overruns are one self-loop on one run of bytes, as when `.*` reads to the end of a
//! line and then fails. Which bytes a loop takes does not depend on where the scan began. So once a
//! span is known to hold only bytes of a loop, a scan that is in that loop anywhere in the span can
//! go to its end without reading.
//!
//! After each scan, the search asks `is_harmless` whether it may forget the overrun:
//!
//! 1. An overrun in text that no earlier one has reached is harmless, since it was read only once.
//! 2. The first that reads such text again is harmless too. The run at its end is measured, by
//!    reading backwards, and is cached.
//! 3. A later one is harmless only if the scan has really read few bytes of it. Otherwise the cache
//!    has not helped, and the search turns to the failure memo.
//!
//! # Example
//!
//! `.*[^A-Z]|[A-Z]` on 1,000 `A`s:
//!
//! ```text
//! scan   match   overrun    then
//! 1      0..1    1..1000    New text: the frontier moves to 1000.
//! 2      1..2    2..1000    Read again: the loop of `.*` is found to take all of 2..1000.
//! 3      2..3    3..1000    Skipped in one step, as in all later scans.
//! ```
//!
//! # Invariants
//!
//! - The cached loop takes every byte of the cached span. So a cache belongs to one input.
//! - Between two overruns in new text, at most one run is measured. So measuring is linear too.
//! - The cache changes no answer, only how much a scan reads.

use crate::runtime::common::failure_memo;

/// The bytes that a state's loop on itself takes.
pub struct Loop {
    /// Whether those are the bytes in `ranges`, or all the others.
    pub inside: bool,
    /// The first and the last byte of each range. A first above the last stands for the letters of
    /// ASCII, as in the module `swar`.
    pub ranges: &'static [(u8, u8)],
}

/// A span of the input, all of whose bytes one loop takes.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)] // A cursor may hold a cache that its pattern does not use.
struct Run {
    /// The index of that loop among those of the search.
    loop_number: usize,
    start: usize,
    end: usize,
}

/// What the overruns of a series of scans have shown of the text ahead.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)] // A cursor may hold a cache that its pattern does not use.
pub struct RunCache {
    /// The furthest that an overrun has reached, leaving out the negligible ones.
    pub frontier: usize,
    /// Whether a run has been measured since the last overrun in new text.
    has_measured: bool,
    run: Run,
    /// The bytes that scans have skipped by the cache since an overrun was last judged.
    skipped: usize,
}

/// The cache before the first scan.
pub const EMPTY: RunCache = RunCache {
    frontier: 0,
    has_measured: false,
    run: Run { loop_number: 0, start: 0, end: 0 },
    skipped: 0,
};

/// Returns the end of the cached run, if that is a run of this loop and `at` is inside it. The
/// caller must then go on from that end.
#[inline(always)]
pub fn skip_to(cache: &mut RunCache, loop_number: usize, at: usize) -> Option<usize> {
    let run = cache.run;
    if at >= run.end || at < run.start || run.loop_number != loop_number {
        return None;
    }
    cache.skipped += run.end - at;
    Some(run.end)
}

/// Returns true if the series stays linear without the failure memo, after a scan whose overrun is
/// from `end` to `stop`. `loops` are all those that consult the cache, in the order of their
/// numbers.
#[inline(always)]
pub fn is_harmless(
    cache: &mut RunCache,
    loops: &[Loop],
    input: &[u8],
    end: usize,
    stop: usize,
) -> bool {
    let bytes_read = (stop - end).saturating_sub(core::mem::take(&mut cache.skipped));
    // So few bytes are not worth the call that updates the cache.
    let is_negligible = bytes_read <= failure_memo::MAX_OVERRUN / 16;
    is_negligible
        || record_overrun(cache, loops, input, end..stop)
        || bytes_read <= failure_memo::MAX_OVERRUN
}

/// Updates the cache. Returns true if `overrun` is in new text, or is the first to read old text.
#[cold]
fn record_overrun(
    cache: &mut RunCache,
    loops: &[Loop],
    input: &[u8],
    overrun: core::ops::Range<usize>,
) -> bool {
    let is_new_text = overrun.start >= cache.frontier;
    cache.frontier = cache.frontier.max(overrun.end);
    if is_new_text {
        cache.has_measured = false;
        return true;
    }
    if cache.has_measured {
        return false;
    }
    cache.has_measured = true;
    cache.run = longest_final_run(loops, input, overrun);
    true
}

/// Returns the longest run of one of `loops` that lies in `overrun` and ends with it.
#[inline(always)]
fn longest_final_run(loops: &[Loop], input: &[u8], overrun: core::ops::Range<usize>) -> Run {
    let end = overrun.end;
    let mut longest = Run { loop_number: 0, start: end, end };
    for (loop_number, self_loop) in loops.iter().enumerate() {
        let backwards = input[overrun.clone()].iter().rev();
        let start = end - backwards.take_while(|&&byte| takes(self_loop, byte)).count();
        if start < longest.start {
            longest = Run { loop_number, start, end };
        }
    }
    longest
}

/// Returns true if `self_loop` takes `byte`.
#[inline(always)]
fn takes(self_loop: &Loop, byte: u8) -> bool {
    let is_in_ranges = self_loop.ranges.iter().any(|&(low, high)| {
        if low > high { byte.is_ascii_alphabetic() } else { (low..=high).contains(&byte) }
    });
    is_in_ranges == self_loop.inside
}
