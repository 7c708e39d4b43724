//! A lexer's scan where scans keep reading far past their tokens, as on many unclosed comments.

use crate::runtime::common::bits;
use crate::runtime::common::failure_memo;
use crate::runtime::common::scan;

/// A DFA whose dead state is 0. A symbol is a class and a length.
pub trait Dfa {
    /// The symbol at `at`.
    fn symbol(&self, input: &[u8], at: usize) -> Option<scan::Symbol>;

    /// The state after `class`.
    fn after_class(&self, state: usize, class: usize) -> usize;

    /// The match that ends before `symbol`, or 0.
    fn match_before(&self, state: usize, symbol: Option<scan::Symbol>) -> usize;
}

/// Runs from `state` at `start`, and gives the last match, its end, and where it stopped: beyond
/// the input if it was alive at its end. Both `sets` are empty, and as large as that of `known`.
#[inline(always)]
pub fn scan(
    dfa: &impl Dfa,
    known: &mut failure_memo::FailureMemo<impl AsMut<[u64]>>,
    [mut set, mut next]: [&mut [u64]; 2],
    input: &[u8],
    start: usize,
    mut state: usize,
) -> scan::Scan {
    let (mut at, first_known) = (failure_memo::begin(known, start), known.at);
    let (mut accept, mut end) = (0, start);
    let stop = loop {
        let (symbol, has_begun) = (dfa.symbol(input, at), at >= start);
        if let (true, found @ 1..) = (has_begun, dfa.match_before(state, symbol)) {
            (accept, end) = (found, at);
        }
        let Some(scan::Symbol { class, width }) = symbol else { break at + 1 };
        if at == first_known {
            next.copy_from_slice(known.states.as_mut());
        }
        bits::for_each(set, |member| {
            let to = dfa.after_class(member, class);
            next[to / 64] |= u64::from(to != 0) << (to % 64);
        });
        set.fill(0);
        core::mem::swap(&mut set, &mut next);
        if has_begun {
            state = dfa.after_class(state, class);
            // Unless a longer match follows and does this again, `state` fails too.
            if at == end && at >= first_known {
                known.at = at;
                known.states.as_mut().copy_from_slice(set);
                known.states.as_mut()[state / 64] |= u64::from(state != 0) << (state % 64);
            }
            if state == 0 || (set[state / 64] >> (state % 64)) & 1 == 1 {
                break at;
            }
        }
        at += width;
    };
    failure_memo::finish(known, end, stop, input.len());
    scan::Scan { label: accept, end, stop }
}
