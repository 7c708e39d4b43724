//! Runs a DFA from a table, where direct code would be too large or would gain nothing.
//!
//! # Problem
//!
//! A scan must find the last match of a DFA from some position. It cannot know that a match is the
//! last until the DFA dies. And with an assertion such as `\b` or `$`, it cannot know whether a
//! match ends at a position until it has seen the symbol after it.
//!
//! # Idea
//!
//! Each step first reads the next symbol, then asks whether a match ends *before* that symbol, and
//! only then follows the edge. The end of the input is read as `None`, and may end a match too. A
//! match is remembered while the scan goes on, and a later one replaces it.
//!
//! The generated code implements `Table` for a unit type, so each function here is compiled for one
//! table, with its layout as constants.
//!
//! # Example
//!
//! The DFA of `ab(cd)?` on `abce`:
//!
//! ```text
//! at   symbol   match before it   then
//! 0    a        none              goes on
//! 1    b        none              goes on
//! 2    c        label 1           goes on, since `cd` may follow
//! 3    e        none              dies: the result is label 1, end 2, stop 3
//! ```
//!
//! # Invariants
//!
//! - State 0 is the dead state. It has no match, and all its edges lead to itself.
//! - The label 0 means no match.
//! - `state` is always the state after all the symbols up to `at`, and before the one there.

use crate::runtime::common::scan;

/// A DFA as a table. States and classes are plain numbers, and the dead state is 0.
pub trait Table {
    /// Returns the next symbol from `at` in the direction that the DFA reads, or `None` at the edge
    /// of the input.
    fn read(input: &[u8], at: usize) -> Option<scan::Symbol>;

    /// Returns the state after a symbol of `class`.
    fn next(state: usize, class: usize) -> usize;

    /// Returns the label of the match that ends before `symbol`, or 0 if there is none. A DFA with
    /// tags gives a place in its code instead: see the module `tagged`.
    #[allow(dead_code)] // A lexer may use only the edges of a table, and match by direct code.
    fn accept(state: usize, symbol: Option<scan::Symbol>) -> usize;
}

/// How far a DFA has come.
#[derive(Clone, Copy)]
#[allow(dead_code)] // Not every caller reads both fields.
pub struct Configuration {
    /// The state that it is in.
    pub state: usize,
    /// The position of the symbol that it would read next.
    pub at: usize,
}

/// Runs from `state` at `at` until the DFA dies or the input ends, and returns the last match.
///
/// If the input ends in a state that `wants_more`, the stop is one beyond that end. This tells a
/// lexer that more input could change its token.
#[inline(always)]
pub fn scan<T: Table>(
    wants_more: impl Fn(usize) -> bool,
    input: &[u8],
    mut at: usize,
    mut state: usize,
) -> scan::Scan {
    let mut label = 0;
    let mut end = at;
    loop {
        let symbol = T::read(input, at);
        let accept = T::accept(state, symbol);
        if accept != 0 {
            label = accept;
            end = at;
        }
        let Some(scan::Symbol { class, width }) = symbol else {
            return scan::Scan { label, end, stop: at + usize::from(wants_more(state)) };
        };
        state = T::next(state, class);
        if state == 0 {
            return scan::Scan { label, end, stop: at };
        }
        at += width;
    }
}

/// Runs from `state` at `at`, and stops at the first match. If there is none, the `end` of the
/// result is its `stop`.
#[inline(always)]
pub fn scan_earliest<T: Table>(input: &[u8], mut at: usize, mut state: usize) -> scan::Scan {
    loop {
        let symbol = T::read(input, at);
        let label = T::accept(state, symbol);
        let Some(scan::Symbol { class, width }) = symbol else {
            return scan::Scan { label, end: at, stop: at };
        };
        state = T::next(state, class);
        if label != 0 || state == 0 {
            return scan::Scan { label, end: at, stop: at };
        }
        at += width;
    }
}

/// Runs from `state` at `at` with no regard to matches. Returns where the DFA is when the next
/// symbol would kill it, or when the input ends.
#[inline(always)]
pub fn last_alive<T: Table>(input: &[u8], mut at: usize, mut state: usize) -> Configuration {
    while let Some(scan::Symbol { class, width }) = T::read(input, at) {
        let next = T::next(state, class);
        if next == 0 {
            break;
        }
        state = next;
        at += width;
    }
    Configuration { state, at }
}

/// Runs a search DFA from `at` up to its first match, and restarts it wherever it dies. Returns the
/// span from the last restart to the end of that match. The DFA must have no empty match.
///
/// `start_after` gives the start state after a symbol, and `before` is the symbol before `at`.
///
/// A search DFA dies whenever no match is under way, which is often and hard to predict. So each
/// step follows the edge both from the current state and from the start state, and selects one of
/// the two without a branch.
#[inline(always)]
pub fn scan_restarting<T: Table>(
    start_after: impl Fn(Option<scan::Symbol>) -> usize,
    input: &[u8],
    mut at: usize,
    before: Option<scan::Symbol>,
) -> Option<core::ops::Range<usize>> {
    // Beginning in the dead state makes the first step a restart.
    let mut state = 0;
    let mut last_restart = at;
    let mut start_state = start_after(before);
    loop {
        let symbol = T::read(input, at);
        if T::accept(state, symbol) != 0 {
            return Some(last_restart..at);
        }
        let scan::Symbol { class, width } = symbol?;
        let continued = T::next(state, class);
        let restarted = T::next(start_state, class);
        state = if continued == 0 { restarted } else { continued };
        last_restart = if continued == 0 { at } else { last_restart };
        start_state = start_after(symbol);
        at += width;
    }
}

/// Runs a reverse DFA from `state` at `at` to the left, and returns the position of its last match,
/// or of its first if it `is_earliest`.
///
/// It consumes nothing before `floor`, though an assertion may look at the symbol there.
#[inline(always)]
pub fn scan_back<T: Table>(
    is_earliest: bool,
    input: &[u8],
    floor: usize,
    mut at: usize,
    mut state: usize,
) -> Option<usize> {
    let mut start = None;
    while state != 0 && !(is_earliest && start.is_some()) {
        let symbol = T::read(input, at);
        if T::accept(state, symbol) != 0 {
            start = Some(at);
        }
        let Some(scan::Symbol { class, width }) = symbol else { break };
        if at < floor + width {
            break;
        }
        state = T::next(state, class);
        at -= width;
    }
    start
}
