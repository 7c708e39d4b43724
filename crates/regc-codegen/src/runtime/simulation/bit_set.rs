//! Whole-input matching by a set of NFA states. Those that only lead to the next state, as in a
//! counted repetition, move all at once by a shift.

use crate::runtime::common::bits;
use crate::runtime::simulation::nfa;

/// Adds to `next` the states after `key`, and tells whether a match ends before it. `set` is used
/// up. `plain` has the states that shift, and `passing` those of them that `key` lets through.
#[inline(always)]
pub const fn step(
    automaton: &nfa::Nfa<'_>,
    [plain, passing]: [&[u64]; 2],
    set: &mut [u64],
    key: usize,
    next: &mut [u64],
) -> bool {
    let (mut word, mut carry, mut accepts, mut goes_back) = (0, 0, false, false);
    while word < set.len() {
        // A link to a later state is taken in its turn, and one to an earlier state in another round.
        let mut done = plain[word];
        while set[word] & !done != 0 {
            let bit = (set[word] & !done).trailing_zeros();
            let (mut index, mut edge) = (64 * word + bit as usize, 0);
            done |= 1 << bit;
            while edge & nfa::LAST == 0 {
                (edge, index) = (automaton.edges[index], index + 1);
                match nfa::target(edge) {
                    _ if !nfa::passes(automaton, edge, key) => {}
                    0 => accepts = true,
                    to if edge & nfa::LINK != 0 => {
                        goes_back |= bits::insert(set, to) && to < 64 * word
                    }
                    to => _ = bits::insert(next, to),
                }
            }
        }
        let moving = set[word] & passing[word];
        next[word] |= moving << 1 | carry;
        (word, carry) = (word + 1, moving >> 63);
        if goes_back && word == set.len() {
            (word, carry, goes_back) = (0, 0, false);
        }
    }
    accepts
}

/// Whether `set` has no state.
#[inline(always)]
pub const fn is_empty(mut set: &[u64]) -> bool {
    while let [0, rest @ ..] = set {
        set = rest;
    }
    set.is_empty()
}
