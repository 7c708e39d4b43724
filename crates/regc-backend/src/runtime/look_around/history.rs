//! Runs the DFA that tells, from the text before a position, how a scan there must begin.
//!
//! A look-behind of several symbols reaches back beyond the start of a scan. So a second DFA reads
//! the text up to that start, and its state selects the scan's *entry*. That DFA goes on from the
//! last position that was asked for, so a series of scans reads each byte once more at most. If its
//! entries depend only on the last few symbols, it skips to those.
//!
//! ```text
//! (?<=USD )\d+ on "… 3 USD 12"    at the 3     the DFA reads 4 symbols, and the scan cannot match
//!                                 at the 1     it reads "USD ", and the scan can
//! ```

use crate::runtime::common::{scan, utf8};

/// How far the DFA has come in one input.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)] // A pattern with no look-behind can share its cursor with one that has.
pub struct Progress {
    /// The position.
    pub at: usize,
    /// The state there.
    pub state: usize,
}

/// The progress at the start of the input.
pub const START: Progress = Progress { at: 0, state: 0 };

/// The DFA of one pattern.
pub trait Dfa {
    /// Returns the symbol that begins at `at`, or `None` at the end of the input.
    fn symbol(&self, input: &[u8], at: usize) -> Option<scan::Symbol>;

    /// Returns the state after a symbol of `class`.
    fn after_class(&self, state: usize, class: usize) -> usize;

    /// Returns the most symbols before a position that its entry depends on, or `usize::MAX`.
    fn reach(&self) -> usize;

    /// Whether the symbols are characters. Otherwise they are bytes.
    fn is_utf8(&self) -> bool;
}

/// Moves `progress` to the position `to`, and returns a state that has the entry of that position.
#[inline(always)]
pub fn state_at(dfa: &impl Dfa, progress: &mut Progress, input: &[u8], to: usize) -> usize {
    let Progress { mut at, mut state } = if progress.at <= to { *progress } else { START };
    if to - at > dfa.reach() {
        // What the DFA has read before its reach makes no difference, so any state will do there.
        at = if dfa.is_utf8() {
            at + utf8::back(&input[at..], to - at, dfa.reach())
        } else {
            to - dfa.reach()
        };
    }
    while at < to {
        let Some(scan::Symbol { class, width }) = dfa.symbol(input, at) else { break };
        state = dfa.after_class(state, class);
        at += width;
    }
    *progress = Progress { at, state };
    state
}
