//! What keeps a series of scans linear. A scan that reads far past its match has shown that the
//! states it was in lead to no other. Later scans carry that set along, and stop on meeting it.

/// The most bytes that a scan may read in vain and be forgotten.
pub const MAX_OVERRUN: usize = 256;

/// States that never accept again.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)]
pub struct FailureMemo<Words> {
    /// A bit for each. They are states after the symbol at `at`.
    pub states: Words,
    /// See `states`.
    pub at: usize,
    /// Up to here some scan has read in vain. From here on the set is not worth carrying.
    pub horizon: usize,
}

/// No states.
pub const fn none<const WORDS: usize>() -> FailureMemo<[u64; WORDS]> {
    FailureMemo { states: [0; WORDS], at: 0, horizon: 0 }
}

/// Forgets all if a scan from `start` is past the horizon, and gives where the scan must begin.
#[inline(always)]
pub fn begin(memo: &mut FailureMemo<impl AsMut<[u64]>>, start: usize) -> usize {
    if start >= memo.horizon {
        memo.states.as_mut().fill(0);
        memo.at = start;
    }
    memo.at.min(start)
}

/// Notes that a scan whose last match ends at `end` has stopped at `stop`.
#[inline(always)]
pub fn finish<Words>(memo: &mut FailureMemo<Words>, end: usize, stop: usize, length: usize) {
    if end == length {
        // No symbol follows this match, so the states of an earlier one were not replaced.
        memo.horizon = 0;
    } else if stop - end > MAX_OVERRUN {
        memo.horizon = memo.horizon.max(stop);
    }
}

/// Calls `visit` with each member of `states`.
#[inline(always)]
pub fn each(states: &[u64], mut visit: impl FnMut(usize)) {
    for (number, mut word) in states.iter().copied().enumerate() {
        while word != 0 {
            visit(64 * number + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}
