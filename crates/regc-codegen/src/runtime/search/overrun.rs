//! What keeps a series of scans quick where each reads the same run of bytes in vain, as `.*` does on
//! a line that it fails on. The run is measured once, and later scans leap over it.

use crate::runtime::common::failure_memo;

/// The bytes of a loop: those in the ranges (`true`), or those outside. A range may be `swar::LETTERS`.
pub type Loop = (bool, &'static [(u8, u8)]);

/// What is known of the text ahead.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)]
pub struct Known {
    /// The furthest that a scan has read in vain.
    pub frontier: usize,
    /// Whether a run has been measured since a scan last began beyond it.
    has_measured: bool,
    /// The number of a loop, and a span whose bytes it all takes.
    run: (usize, usize, usize),
    /// The bytes that scans have leapt over and not yet been credited with.
    saved: usize,
}

/// Nothing.
pub const NOTHING: Known = Known { frontier: 0, has_measured: false, run: (0, 0, 0), saved: 0 };

/// Where the loop `number` is known to get to from `at`, if anywhere.
#[inline(always)]
pub fn leap(known: &mut Known, number: usize, at: usize) -> Option<usize> {
    let (own, start, end) = known.run;
    if at >= end || at < start || own != number {
        return None;
    }
    known.saved += end - at;
    Some(end)
}

/// Whether the series stays linear if a scan that read from `end` to `stop` in vain is forgotten.
#[inline(always)]
pub fn is_bearable(
    known: &mut Known,
    loops: &[Loop],
    input: &[u8],
    end: usize,
    stop: usize,
) -> bool {
    let read = (stop - end).saturating_sub(core::mem::take(&mut known.saved));
    read <= failure_memo::MAX_OVERRUN / 16
        || weigh(known, loops, input, end..stop)
        || read <= failure_memo::MAX_OVERRUN
}

/// Whether `vain` is new text, or the first that is read again, in which case its run is measured.
#[cold]
fn weigh(known: &mut Known, loops: &[Loop], input: &[u8], vain: core::ops::Range<usize>) -> bool {
    let is_new = vain.start >= known.frontier;
    known.frontier = known.frontier.max(vain.end);
    if core::mem::replace(&mut known.has_measured, !is_new) || is_new {
        return is_new;
    }
    known.run = (0, vain.end, vain.end);
    for (number, &(inside, ranges)) in loops.iter().enumerate() {
        let takes = |&&byte: &&u8| {
            let has = |&(low, high): &(u8, u8)| {
                if low > high { byte.is_ascii_alphabetic() } else { (low..=high).contains(&byte) }
            };
            ranges.iter().any(has) == inside
        };
        let start = vain.end - input[vain.clone()].iter().rev().take_while(takes).count();
        if start < known.run.1 {
            known.run = (number, start, vain.end);
        }
    }
    true
}
