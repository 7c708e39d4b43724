//! The last resort of a search whose own DFA would be too large: the anchored DFA runs from every
//! start at once. Two runs in one state have one future, and the earlier start wins, so there are
//! never more runs than states and the search is linear.

use core::ops::Range;

/// The most states, with the dead one. Each takes four bytes and a bit of the stack.
pub const MOST_STATES: usize = 4_097;

/// An anchored DFA whose dead state is 0. A symbol is a class and a length.
pub trait Anchored {
    /// The start state at `at`.
    fn start(&self, input: &[u8], at: usize) -> usize;

    /// The symbol at `at`.
    fn read(&self, input: &[u8], at: usize) -> Option<(usize, usize)>;

    /// The state after `symbol`, and whether a match ends before it.
    fn step(&self, state: usize, symbol: Option<(usize, usize)>) -> (usize, bool);
}

/// The leftmost match from `at` on. `runs` has room for every state, and `taken` a bit for each.
///
/// A run keeps only 16 bits of its start. Where those do not tell it, further passes close in on it.
#[inline(always)]
pub fn find(
    dfa: &impl Anchored,
    runs: &mut [[u16; 2]],
    taken: &mut [u64],
    input: &[u8],
    at: usize,
) -> Option<Range<usize>> {
    let (mut low, mut shift) = (at, 0);
    loop {
        let mark_of =
            |start: usize| u16::try_from(start.saturating_sub(low) >> shift).unwrap_or(u16::MAX);
        let (mark, end) = pass(dfa, mark_of, runs, taken, input, at)?;
        low += usize::from(mark) << shift;
        let width = if mark == u16::MAX { end - low + 1 } else { 1 << shift };
        if width == 1 {
            return Some(low..end);
        }
        shift = width.ilog2().saturating_sub(14);
    }
}

/// The mark of the start of the leftmost match, and its end.
#[inline(always)]
fn pass(
    dfa: &impl Anchored,
    mark_of: impl Fn(usize) -> u16,
    runs: &mut [[u16; 2]],
    taken: &mut [u64],
    input: &[u8],
    mut at: usize,
) -> Option<(u16, usize)> {
    let (mut count, mut found) = (0, None);
    let take = |taken: &mut [u64], state: usize| {
        let is_free = state != 0 && taken[state / 64] >> (state % 64) & 1 == 0;
        taken[state / 64] |= u64::from(is_free) << (state % 64);
        is_free
    };
    loop {
        let start = if found.is_none() { dfa.start(input, at) } else { 0 };
        if take(taken, start) {
            runs[count] = [start as u16, mark_of(at)];
            count += 1;
        }
        runs[..count].iter().for_each(|run| taken[usize::from(run[0]) / 64] = 0);
        let (symbol, mut kept) = (dfa.read(input, at), 0);
        for number in 0..count {
            let [state, mark] = runs[number];
            let (next, accepts) = dfa.step(state.into(), symbol);
            if take(taken, next) {
                runs[kept] = [next as u16, mark];
                kept += 1;
            }
            if accepts {
                found = Some((mark, at));
                break;
            }
        }
        match symbol {
            Some((_, width)) if kept > 0 || found.is_none() => (count, at) = (kept, at + width),
            _ => return found,
        }
    }
}
