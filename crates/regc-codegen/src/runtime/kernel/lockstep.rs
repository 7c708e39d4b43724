//! The last resort of a search whose own DFA would be too large: the anchored DFA runs from every
//! start at once. Two runs in one state have one future, and the earlier start wins, so there are
//! never more runs than states and the search is linear.

use core::ops::Range;

use super::scan::Symbols;

/// The leftmost match from `at` on. `start` gives the start state after a context, or 0 for none.
/// `step` gives the state after a symbol, and whether a match ends before it.
///
/// Both slices have room for every state. `runs` gets the state and the start of each run,
/// earliest first. `taken`, at first `usize::MAX`, gets the position at which each state last had one.
#[inline(always)]
pub fn find(
    symbols: &impl Symbols,
    start: impl Fn(usize) -> usize,
    step: impl Fn(usize, Option<(usize, usize)>) -> (Option<usize>, bool),
    runs: &mut [(usize, usize)],
    taken: &mut [usize],
    input: &[u8],
    mut at: usize,
) -> Option<Range<usize>> {
    let mut count = 0;
    let mut found = None;
    let mut behind = symbols.context_of(symbols.before(input, at));
    loop {
        if found.is_none() && start(behind) != 0 && taken[start(behind)] != at {
            runs[count] = (start(behind), at);
            count += 1;
        }
        let symbol = symbols.after(input, at);
        let next_at = at + symbol.map_or(0, |(_, width)| width);
        let mut kept = 0;
        for number in 0..count {
            let (state, begin) = runs[number];
            let (next, accepts) = step(state, symbol);
            if let Some(next) = next.filter(|&next| taken[next] != next_at) {
                taken[next] = next_at;
                runs[kept] = (next, begin);
                kept += 1;
            }
            if accepts {
                found = Some(begin..at);
                break;
            }
        }
        if symbol.is_none() || (kept == 0 && found.is_some()) {
            return found;
        }
        (count, at, behind) = (kept, next_at, symbols.context_of(symbol));
    }
}
