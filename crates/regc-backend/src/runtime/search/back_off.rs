//! From the hits of a prefilter to candidates, leaving out a prefilter that hits too often.
//!
//! # Problem
//!
//! A prefilter is chosen for bytes that are usually rare. In a text where they are common, each
//! call returns after a few bytes, and costs more than testing those bytes one by one.
//!
//! # Idea
//!
//! The prefilter has a *credit*. A call earns the bytes that it has covered, and pays a fixed
//! price. When the credit runs out, the search backs off: for a while it tests only whether a match
//! can begin with each byte. Then the prefilter gets another chance, with a smaller credit.
//!
//! # Example
//!
//! ```text
//! a hit every 100 bytes    the credit stays full
//! a hit every 2 bytes      it falls by 4 with each call, and is gone after 48
//! ```
//!
//! # Invariants
//!
//! A position is skipped only if the prefilter or `can_begin` rules it out, so the credit affects
//! the speed and never the answer.

use core::ops::Range;

/// What a call of the prefilter costs, in bytes that the plain loop could have read instead.
const CALL_COST: usize = 6;
/// The most credit that can be saved up.
const FULL_CREDIT: usize = 32 * CALL_COST;
/// The credit after backing off.
const RETRY_CREDIT: usize = FULL_CREDIT / 4;
/// The bytes for which a prefilter with no credit is left out.
const PAUSE: usize = 2_048;

/// How well a prefilter has done of late.
#[derive(Clone, Debug)]
#[allow(dead_code)] // A search with no prefilter can share its cursor with one that has.
pub struct BackOff {
    /// The position before which the prefilter is not asked again.
    resume_at: usize,
    /// By how many bytes the prefilter has gained more than it has cost.
    credit: usize,
}

/// The state at the start of an input.
pub const FRESH: BackOff = BackOff { resume_at: 0, credit: FULL_CREDIT };

/// Returns the state for when the first hit of the prefilter is known to be `at`.
#[inline(always)]
pub const fn after_hit(at: usize) -> BackOff {
    BackOff { resume_at: at + 1, credit: FULL_CREDIT }
}

/// Returns the first position from `at` to `last` that `prefilter` leaves and where a match
/// `can_begin`. `prefilter` gives the next range of positions that it cannot rule out.
#[inline(always)]
pub fn candidate(
    BackOff { resume_at, credit }: &mut BackOff,
    prefilter: impl Fn(usize) -> Option<Range<usize>>,
    can_begin: impl Fn(usize) -> bool,
    mut at: usize,
    last: usize,
) -> Option<usize> {
    while at <= last {
        if at >= *resume_at {
            let region = prefilter(at)?;
            *credit = (*credit + (region.end - at)).min(FULL_CREDIT).saturating_sub(CALL_COST);
            at = region.start;
            *resume_at = region.end;
            if *credit == 0 {
                *credit = RETRY_CREDIT;
                *resume_at = region.end + PAUSE;
            }
        }
        if can_begin(at) {
            return Some(at);
        }
        at += 1;
    }
    None
}

/// Walks back from `end` over the bytes that `leads_in` allows, but not beyond `floor`, and returns
/// where it stops.
#[inline(always)]
pub fn lead_in(leads_in: impl Fn(u8) -> bool, input: &[u8], floor: usize, mut end: usize) -> usize {
    while end > floor && leads_in(input[end - 1]) {
        end -= 1;
    }
    end
}
