//! A lexer's scan that stays linear where scans keep reading far past their tokens.
//!
//! # Problem
//!
//! To find the longest match, a scan reads until the DFA dies, and then *backs up* to the end of
//! its last match. The next scan reads the bytes in between, the *overrun*, again. On `/* /* /* …`,
//! each `/` begins a comment that is never closed. Each of those scans reads to the end of the
//! input and then reports a lone `/`, so lexing takes quadratic time.
//!
//! # Idea
//!
//! A state that a scan was in after its last match is a *failing* state at that position: the rest
//! of the input leads from it to no match. A later scan that is in the same state at the same
//! position can stop there (Reps, "Maximal-munch tokenization in linear time", 1998).
//!
//! The *failure memo* holds the failing states of just one position, as a set of bits. Whatever
//! follows a failing state fails too, so a scan gets those of later positions by stepping the whole
//! set beside its own state. On the symbol after each match, it saves the set with its own state
//! added. Each save replaces the one before, so the one that is left is from after the last match.
//!
//! Stepping a set is slow. A lexer therefore uses this scan only after a long overrun, and only up
//! to the position where that ended, the memo's *horizon*.
//!
//! # Example
//!
//! ```text
//! rules: a comment /*…*/, "/", "*" and " ".   C is the state inside a comment.
//! input: "/* /* /* …", 3,000 bytes
//!
//! scan from   match   stops at     the memo afterwards
//! 0           "/"     the end      {C} after byte 1, with the horizon at the end
//! 1           "*"     2, dead      {C} after byte 2
//! 2           " "     3, dead      {C} after byte 3
//! 3           "/"     5, failing   {C, the state after a `*` in a comment} after byte 4
//! ```
//!
//! The scan from 3 is in C after byte 5, and so is the set. It need not read on to the end.
//!
//! # Invariants
//!
//! - Between scans, no state of `memo.states` leads to a match if the DFA is in it after the symbol
//!   at `memo.at`. So a memo belongs to one input. During a scan this may be false, until the last
//!   match has been passed.
//! - The memo only ends a scan early. The label and the end are those of a plain scan.
//! - An overrun goes on only while its state is not in the set, and the set of a later scan has
//!   that state at that position, once it is saved. So no byte is overrun here more often than the
//!   DFA has states.

use crate::runtime::common::bits;
use crate::runtime::common::failure_memo;
use crate::runtime::common::scan;

/// A DFA whose dead state is 0.
pub trait Dfa {
    /// Returns the symbol at `at`, or `None` at the end of the input.
    fn symbol(&self, input: &[u8], at: usize) -> Option<scan::Symbol>;

    /// Returns the state after a symbol of `class`.
    fn after_class(&self, state: usize, class: usize) -> usize;

    /// Returns the label of the match that ends in `state` if `symbol` comes next, or 0 if none
    /// does.
    fn match_before(&self, state: usize, symbol: Option<scan::Symbol>) -> usize;
}

/// Runs `dfa` from `state` at `start`, and updates `memo`, which has a bit for each state.
///
/// Returns the longest match. The scan stops where it dies or meets a failing state, or else one
/// beyond the end of the input, which tells the caller that more input could change the match.
#[inline(always)]
pub fn scan<const WORDS: usize>(
    dfa: &impl Dfa,
    memo: &mut failure_memo::FailureMemo<[u64; WORDS]>,
    input: &[u8],
    start: usize,
    mut state: usize,
) -> scan::Scan {
    // This empties the memo if `start` is past its horizon, and gives the lower of `start` and
    // `memo.at`.
    let mut at = failure_memo::begin(memo, start);
    let mut failing =
        FailingStates { states: &mut [0; WORDS], next: &mut [0; WORDS], known_from: memo.at };

    // If the memo was saved before `start`, bring its states up to there.
    while at < start {
        let Some(symbol) = dfa.symbol(input, at) else { break };
        failing.step(dfa, &memo.states, at, symbol.class);
        at += symbol.width;
    }
    if at > start {
        // The caller has moved `start` into a character. The memo says nothing of that position, so
        // this scan neither uses its states nor replaces them.
        failing.states.fill(0);
        failing.known_from = usize::MAX;
        at = start;
    }

    let mut label = 0;
    let mut end = start;
    let stop = loop {
        let symbol = dfa.symbol(input, at);
        if let matched @ 1.. = dfa.match_before(state, symbol) {
            label = matched;
            end = at;
        }
        let Some(symbol) = symbol else { break at + 1 };
        failing.step(dfa, &memo.states, at, symbol.class);
        state = dfa.after_class(state, symbol.class);
        // This is the symbol after a match, or the first symbol. Either `state` fails, or a longer
        // match follows and saves again. Before `known_from`, a save would lose what the memo has.
        if at == end && at >= failing.known_from {
            memo.at = at;
            memo.states.copy_from_slice(failing.states);
            insert_unless_dead(&mut memo.states, state);
        }
        if state == 0 || bits::contains(failing.states, state) {
            break at;
        }
        at += symbol.width;
    };
    // A long overrun moves the horizon to its stop.
    failure_memo::finish(memo, end, stop, input.len());
    scan::Scan { label, end, stop }
}

/// The failing states at the position that a scan has come to.
struct FailingStates<'a> {
    /// A bit for each state that fails after the last symbol that was read.
    states: &'a mut [u64],
    /// Where the next set is built. It is empty between steps.
    next: &'a mut [u64],
    /// Where an earlier scan saved the memo. `states` is empty up to there. It is after the start
    /// of this scan if that scan's match had trailing context, and so went on beyond its token.
    known_from: usize,
}

impl FailingStates<'_> {
    /// Moves the set over the symbol at `at`, which has `class`. `saved` are the states of the
    /// memo.
    #[inline(always)]
    fn step(&mut self, dfa: &impl Dfa, saved: &[u64], at: usize, class: usize) {
        if at == self.known_from {
            self.next.copy_from_slice(saved);
        }
        bits::for_each(self.states, |state| {
            insert_unless_dead(self.next, dfa.after_class(state, class));
        });
        self.states.fill(0);
        core::mem::swap(&mut self.states, &mut self.next);
    }
}

/// Adds `state` to `set` unless it is the dead state, with no branch.
#[inline(always)]
fn insert_unless_dead(set: &mut [u64], state: usize) {
    set[state / 64] |= u64::from(state != 0) << (state % 64);
}
