//! What a search for a pattern with look-around remembers from one try to the next.
//!
//! Such a search tries a match at each candidate, by a DFA or by backtracking. On most texts a try
//! reads little. But each may read to the end of the input, so the tries count their *work*, and the
//! input has an *allowance* in proportion to its length. Once that is used up, the module `sweep`
//! answers all further tries. It is slower for each byte, but never takes more than linear time.

use crate::runtime::common::fixed_list;
use crate::runtime::look_around::history;

/// The bytes by which an input counts as longer than it is, so that a short one has work enough.
const SLACK: u64 = 64;

/// The memory of a series of searches in one input. `WORDS` of the sweeps' memory are inline.
#[derive(Clone, Debug)]
#[allow(dead_code)] // Each pattern uses only the fields that it needs.
pub struct Memory<const WORDS: usize> {
    /// The bytes that the DFAs have read, plus the steps of backtracking.
    pub work: u64,
    /// Where the present search began.
    search_start: usize,
    /// Where `\G` holds: at `search_start`, or nowhere, which is `usize::MAX`.
    pub continued_at: usize,
    /// How far the DFA for the look-behinds has come.
    pub look_behind: history::Progress,
    /// The checkpoints of the sweeps, once there has been one.
    pub checkpoints: Option<fixed_list::FixedList<u64, WORDS>>,
}

/// Returns the memory for a first search from `at` on.
#[inline(always)]
pub const fn fresh<const WORDS: usize>(at: usize) -> Memory<WORDS> {
    Memory {
        work: 0,
        search_start: at,
        continued_at: at,
        look_behind: history::START,
        checkpoints: None,
    }
}

/// Whether `\G` holds at `at`.
#[inline(always)]
pub fn is_at_search_start<const WORDS: usize>(memory: &Memory<WORDS>, at: usize) -> bool {
    at == memory.continued_at
}

/// Notes that a search begins at `at`, after one whose match ended at `end`. As in fancy-regex, `\G`
/// does not hold after a search that has read nothing.
#[inline(always)]
pub fn begin_search<const WORDS: usize>(memory: &mut Memory<WORDS>, at: usize, end: usize) {
    memory.continued_at = if end == memory.search_start { usize::MAX } else { at };
    memory.search_start = at;
}

/// Returns the work that the tries in `input` may do, if a sweep costs `work_per_byte`.
#[inline(always)]
pub fn allowance(work_per_byte: u64, input: &[u8]) -> u64 {
    work_per_byte * (input.len() as u64 + SLACK)
}

/// Returns the `words` of memory for the sweeps, which are all 0 the first time.
#[inline(always)]
pub fn checkpoints<const WORDS: usize>(memory: &mut Memory<WORDS>, words: usize) -> &mut [u64] {
    memory.checkpoints.get_or_insert_with(|| fixed_list::filled(0, words))
}
