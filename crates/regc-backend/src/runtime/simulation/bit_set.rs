//! Whole-input matching by an NFA, with a bit for each active state.
//!
//! # Problem
//!
//! The DFA of `[ab]*a[ab]{300}` must remember the last 301 symbols, so it cannot be built. The NFA
//! is small, but about 150 of its states are active at once, and to step each is slow.
//!
//! # Idea
//!
//! Only whether the input matches is asked, so the active states need no order, and are a bit set.
//! Most states of a large NFA come from counted repetitions, and are *chain states*: their one edge
//! reads a symbol and leads to the state with the next number. A mask and a shift move 64 of those
//! at once, as in the Shift-And algorithm (Baeza-Yates and Gonnet, "A new approach to text
//! searching", 1992). The edges of the other states are followed one by one. The module `nfa`
//! describes edges and keys.
//!
//! # Example
//!
//! Let the states 4 to 7 be a chain that reads `abab`, and let 4, 5 and 6 be active.
//!
//! ```text
//! state              8 7 6 5 4
//! active             0 0 1 1 1
//! passing, for a     0 0 1 0 1
//! both, shifted      0 1 0 1 0    after an a, the states 5 and 7 are active
//! ```
//!
//! # Invariants
//!
//! - All sets have the same number of words, except that `passing` may have more.
//! - A link activates a state at the current position. If the step has already left that state's
//!   word, it makes another round. Rounds only add states, so they come to an end.

use crate::runtime::common::bits;
use crate::runtime::simulation::nfa;

/// The sets of states that a step moves by a shift.
#[derive(Clone, Copy)]
pub struct Masks<'a> {
    /// All the chain states.
    pub chain: &'a [u64],
    /// Those of them whose edge reads the next symbol.
    pub passing: &'a [u64],
}

/// What a step has found so far, besides states.
struct Findings {
    /// Whether an edge has ended a match.
    has_match: bool,
    /// Whether a link has activated a state in a word that this round has left.
    needs_another_round: bool,
}

/// Adds to `next` the states that follow those of `active` on the symbol of `key`, and returns
/// whether a match ends before that symbol. `active` gains the targets of its links.
#[inline(always)]
pub const fn step(
    automaton: &nfa::Nfa<'_>,
    masks: Masks<'_>,
    active: &mut [u64],
    key: usize,
    next: &mut [u64],
) -> bool {
    let mut findings = Findings { has_match: false, needs_another_round: false };
    let mut word = 0;
    // The bit that the shift has moved out of the word before.
    let mut carry = 0;
    while word < active.len() {
        // A link can add to this very word, so the word is read anew for each state.
        let mut done = masks.chain[word];
        while active[word] & !done != 0 {
            let bit = (active[word] & !done).trailing_zeros();
            done |= 1 << bit;
            follow_edges(automaton, 64 * word + bit as usize, active, key, next, &mut findings);
        }
        let moving = active[word] & masks.passing[word];
        next[word] |= moving << 1 | carry;
        carry = moving >> 63;
        word += 1;
        if findings.needs_another_round && word == active.len() {
            findings.needs_another_round = false;
            word = 0;
            carry = 0;
        }
    }
    findings.has_match
}

/// Takes each edge of `state` that passes at `key`.
#[inline(always)]
const fn follow_edges(
    automaton: &nfa::Nfa<'_>,
    state: usize,
    active: &mut [u64],
    key: usize,
    next: &mut [u64],
    findings: &mut Findings,
) {
    let first_of_word = state - state % 64;
    let mut index = state;
    loop {
        let edge = automaton.edges[index];
        index += 1;
        if nfa::passes(automaton, edge, key) {
            let target = nfa::target(edge);
            if target == nfa::MATCH {
                findings.has_match = true;
            } else if edge & nfa::LINK != 0 {
                let is_new = bits::insert(active, target);
                findings.needs_another_round |= is_new && target < first_of_word;
            } else {
                bits::insert(next, target);
            }
        }
        if edge & nfa::LAST != 0 {
            return;
        }
    }
}

/// Whether `set` has no state.
#[inline(always)]
pub const fn is_empty(mut set: &[u64]) -> bool {
    while let [0, rest @ ..] = set {
        set = rest;
    }
    set.is_empty()
}
