//! The failure memo, which keeps a series of scans linear in the length of the input.
//!
//! # Problem
//!
//! A scan cannot report a match until it knows that no better one follows, so it reads past the end
//! of the match. The next scan begins at that end, and reads the same *overrun* again. With
//! `.*[^A-Z]|[A-Z]` on a line of capitals, each scan reads to the end of the line and then matches
//! one letter, so the series takes quadratic time.
//!
//! # Idea
//!
//! A scan that has passed its last match has proved something: from the states that it was in after
//! that match, the rest of the text leads to no match. A later scan that is in one of those states at
//! the same position can stop at once (Reps, "Maximal-munch tokenization in linear time", 1998).
//!
//! Reps keeps a table of all such pairs of a state and a position. This memo allocates nothing and
//! keeps the failing states of one position. Whatever follows a failing state fails too, so the next
//! scan steps the whole set along beside its own state, and at the end of its match saves the set
//! again, with its own state added. `pike` does so for a search and `backing_up` for a lexer.
//!
//! Stepping a set is slow, so the memo is used only after an overrun of more than [`MAX_OVERRUN`]
//! bytes, and only up to the *horizon*, where that overrun ended.
//!
//! # Example
//!
//! On 1,000 `A`s, the first scan matches `0..1` and stops at 1,000. It saves the state inside `.*`,
//! and sets the horizon to 1,000. The second scan matches `1..2`, is then in that same state, finds
//! it in the memo, and stops. So does each later one.
//!
//! # Invariants
//!
//! - After the symbol at `at`, no state of `states` leads to a match on this input.
//! - So a memo belongs to one input, and its owner must forget it when the input changes.
//! - A long overrun ends on meeting the memo, or else adds a state to the memo at each position that
//!   it passes. So no byte is overrun more often than there are states.

/// The longest overrun, in bytes, that is forgotten. Each scan may waste this much.
pub const MAX_OVERRUN: usize = 256;

/// The states that are known to fail at one position.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)]
pub struct FailureMemo<Words> {
    /// A bit for each state that leads to no match.
    pub states: Words,
    /// The position of the symbol that those states come after.
    pub at: usize,
    /// The furthest that a long overrun has reached. Scans that begin here or later need no memo.
    pub horizon: usize,
}

/// A memo with no states.
pub const fn none<const WORDS: usize>() -> FailureMemo<[u64; WORDS]> {
    FailureMemo { states: [0; WORDS], at: 0, horizon: 0 }
}

/// Prepares `memo` for a scan from `start`, and empties it if that is at its horizon or beyond.
///
/// Returns where the caller must begin to read. That is before `start` if the memo was saved there,
/// since its states must be stepped up to the scan.
#[inline(always)]
pub fn begin(memo: &mut FailureMemo<impl AsMut<[u64]>>, start: usize) -> usize {
    if start >= memo.horizon {
        memo.states.as_mut().fill(0);
        memo.at = start;
    }
    memo.at.min(start)
}

/// Moves the horizon after a scan whose last match ends at `end`, and which stopped at `stop`, in an
/// input of `length` bytes.
#[inline(always)]
pub fn finish<Words>(memo: &mut FailureMemo<Words>, end: usize, stop: usize, length: usize) {
    if end == length {
        // States are saved on the symbol after a match, and there is none. The memo may still hold
        // those from after a shorter match of this scan, which did not fail after all.
        memo.horizon = 0;
    } else if stop - end > MAX_OVERRUN {
        memo.horizon = memo.horizon.max(stop);
    }
}
