//! From the hits of a filter to candidates. A filter that fires too often is left out for a while.

use core::ops::Range;

/// What a call of the filter costs, in bytes that the plain loop could have read instead.
const COST: usize = 6;
const FULL_CREDIT: usize = 32 * COST;
const BACK_OFF: usize = 2_048;

/// The position before which the filter is not asked again, and how much more it has skipped of
/// late than it costs.
#[derive(Clone, Debug)]
#[allow(dead_code)]
pub struct BackOff(usize, usize);

/// The state at the start of an input.
pub const FRESH: BackOff = BackOff(0, FULL_CREDIT);

/// The state where the first hit of the filter is known to be `at`.
#[inline(always)]
pub const fn after_hit(at: usize) -> BackOff {
    BackOff(at + 1, FULL_CREDIT)
}

/// The first position from `at` to `last` where a match `can_begin`, of those that `filter` leaves.
#[inline(always)]
pub fn candidate(
    BackOff(unfiltered_end, credit): &mut BackOff,
    filter: impl Fn(usize) -> Option<Range<usize>>,
    can_begin: impl Fn(usize) -> bool,
    mut at: usize,
    last: usize,
) -> Option<usize> {
    while at <= last {
        if at >= *unfiltered_end {
            let region = filter(at)?;
            *credit = (*credit + (region.end - at)).min(FULL_CREDIT).saturating_sub(COST);
            (at, *unfiltered_end) = (region.start, region.end);
            if *credit == 0 {
                (*credit, *unfiltered_end) = (FULL_CREDIT / 4, region.end + BACK_OFF);
            }
        }
        if can_begin(at) {
            return Some(at);
        }
        at += 1;
    }
    None
}

/// The first position from `floor` on from which all the bytes up to `end` pass `leads_in`.
#[inline(always)]
pub fn lead_in(leads_in: impl Fn(u8) -> bool, input: &[u8], floor: usize, mut end: usize) -> usize {
    while end > floor && leads_in(input[end - 1]) {
        end -= 1;
    }
    end
}
