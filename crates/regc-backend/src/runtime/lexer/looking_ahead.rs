//! A lexer's scan that stays linear where trailing context can be of any length.
//!
//! # Problem
//!
//! *Trailing context* is a pattern that must follow a token, but is no part of it. A scan matches
//! both, and the next scan reads the context again. With the rule "`a` followed by `a*$`" on a long
//! line of `a`s, each scan reads to the end of the line to report one letter, which takes quadratic
//! time.
//!
//! A look-ahead, as in `a(?=a*$)`, does the same, and is trailing context to this module.
//!
//! It is not enough to remember the states that lead to no match (Reps, "Maximal-munch tokenization
//! in linear time", 1998), because these scans do match.
//!
//! # Idea
//!
//! Two scans that are in the same state at the same position do the same from there on. So a scan
//! that has read far past its token is remembered with its outcome, and is stepped along beside
//! later scans. A later scan that *meets* it, by being in the same state, stops there:
//!
//! - If the last match of the earlier scan is behind them, no more matches follow. The later scan
//!   keeps the match that it has.
//! - Otherwise the later scan would come to that same match, and takes its label.
//!
//! In the second case the two tokens still end at different places. The DFA keeps the positions at
//! which a token may end in *registers*, and copies them on its edges. From the meeting on, both
//! scans would make the same copies. So a remembered scan tracks *which* register holds the end of
//! its token, and the later scan finds the end of its own token in its register of that number.
//!
//! # Example
//!
//! ```text
//! rule: "a" followed by a*$      input: 1,000 times "a"
//! S is the state inside a*, in which the register r holds the position after the first "a".
//!
//! scan from   what it does                                         token
//! 0           reads to the end, matches, and is remembered         0..1
//! 1           is soon in S as the first scan is, and has r = 2     1..2
//! 2           is soon in S as the first scan is, and has r = 3     2..3
//! ```
//!
//! # Invariants
//!
//! - The scans in the memo are all at the position `memo.at` of one input, and their tokens end
//!   there or before. Each step drops those that die, or that come to the state of another.
//! - The label and the end of a token are those that a plain scan gives.
//! - A scan goes on only while its state differs from those of all remembered scans, and is
//!   remembered itself if it goes far. So the long scans over a byte are in different states there.

use crate::runtime::common::{failure_memo, scan};

/// A DFA with registers, whose dead state is 0.
///
/// The last register always holds the current position. A copy never leaves one value in two
/// registers that are both read later, so a value can be followed from one register to the next.
pub trait Dfa {
    /// Returns the symbol at `at`, or `None` at the end of the input.
    fn symbol(&self, input: &[u8], at: usize) -> Option<scan::Symbol>;

    /// Returns the state after a symbol of `class`. For each copy on that edge, it calls `copy`
    /// with the register to write and then the one to read.
    fn follow(&self, state: usize, class: usize, copy: impl FnMut(usize, usize)) -> usize;

    /// Returns the match that ends in `state` if `symbol` comes next.
    fn match_before(&self, state: usize, symbol: Option<scan::Symbol>) -> Option<Accept>;
}

/// A match, as a state of the DFA gives it.
pub struct Accept {
    /// The label of its rule.
    pub label: usize,
    /// The register that holds the end of its token.
    pub register: usize,
}

/// A scan that has read far past its token, replayed up to some position. Its numbers are narrow
/// because every derived lexer has room for several.
#[derive(Clone, Copy, Debug)]
pub struct EarlierScan {
    /// Its state at that position.
    state: u32,
    /// The register that holds the end of its token at that position.
    register: u32,
    /// The label of its last match, or 0.
    label: u32,
    /// The end of that match, with its trailing context.
    match_end: usize,
}

/// The value of a slot that is not in use.
pub const EMPTY_SLOT: EarlierScan = EarlierScan { state: 0, register: 0, label: 0, match_end: 0 };

/// The earlier scans that are alive at one position. `Slots` is an array or a `Vec` of them.
#[derive(Clone, Copy, Debug)]
pub struct ScanMemo<Slots> {
    slots: Slots,
    /// The number of slots in use, which are the first.
    count: usize,
    /// The position that the scans have been stepped to.
    at: usize,
    /// No remembered scan reaches beyond this, so scans that begin here or later need no memo.
    pub horizon: usize,
}

/// The slots of a derived lexer. All of those have one type, and so one size.
pub const SHARED_SLOTS: usize = 16;

/// Returns a memo with no scans.
///
/// It needs more slots than there can be scans that stay in different states for ever. One for each
/// state from which the DFA can read on without bound past the end of a token, and one more, will
/// do.
pub const fn none<Slots>(slots: Slots) -> ScanMemo<Slots> {
    ScanMemo { slots, count: 0, at: 0, horizon: 0 }
}

/// What one scan has found.
struct Outcome {
    /// The label of its last match, or 0.
    label: usize,
    /// The end of that match, with its trailing context.
    match_end: usize,
    /// The end of that match without its trailing context.
    token_end: usize,
    /// Where it died or met an earlier scan, or else one beyond the end of the input.
    stop: usize,
}

/// Runs `dfa` from `start_state` at `start`, and leaves `memo` where the next token begins.
///
/// Returns the label of the longest match and the end of its token. The scan stops where it dies or
/// meets an earlier scan, or else one beyond the end of the input.
#[inline(always)]
pub fn scan(
    dfa: &impl Dfa,
    memo: &mut ScanMemo<impl AsMut<[EarlierScan]> + Clone>,
    registers: &mut [usize],
    input: &[u8],
    start: usize,
    start_state: usize,
) -> scan::Scan {
    begin(dfa, memo, input, start);
    // The scan steps a copy, since the next one needs the memo at the end of the token and no
    // further.
    let Outcome { label, match_end, token_end, stop } =
        run_beside(dfa, &mut memo.clone(), registers, input, start, start_state);
    // Where no rule matches, the lexer reports one symbol or more as an error, and goes on after
    // it.
    let next_start = token_end.max(start + 1);
    advance(dfa, memo, input, next_start);

    // All that was read past the token will be read again, so here the overrun counts from there.
    if stop - token_end > failure_memo::MAX_OVERRUN {
        // Replay this scan up to `next_start`, to learn its state and its register there. After a
        // match the first `advance` gets there, and after an error the second.
        let position = registers.len() as u32 - 1;
        let state = start_state as u32;
        let this = EarlierScan { state, register: position, label: label as u32, match_end };
        let mut replay = ScanMemo { slots: [this], count: 1, at: start, horizon: 0 };
        advance(dfa, &mut replay, input, token_end);
        // The value to follow is the position at this moment.
        replay.slots[0].register = position;
        advance(dfa, &mut replay, input, next_start);
        if replay.count == 1 {
            remember(dfa, memo, input, replay.slots[0]);
            // If this scan has met another, the horizon is already where both would stop.
            memo.horizon = memo.horizon.max(stop);
        }
    }
    scan::Scan { label, end: token_end, stop }
}

/// Brings `memo` to `start`. It is emptied if none of its scans goes beyond there, or if they
/// cannot be stepped to exactly there.
#[inline(always)]
fn begin(
    dfa: &impl Dfa,
    memo: &mut ScanMemo<impl AsMut<[EarlierScan]>>,
    input: &[u8],
    start: usize,
) {
    if start < memo.horizon {
        advance(dfa, memo, input, start);
    }
    if start >= memo.horizon || memo.at != start {
        memo.count = 0;
        memo.at = start;
    }
}

/// Runs `dfa` from `state` at `start` with the `earlier` scans beside it, until it dies, meets one
/// of them, or comes to the end of the input.
#[inline(always)]
fn run_beside(
    dfa: &impl Dfa,
    earlier: &mut ScanMemo<impl AsMut<[EarlierScan]>>,
    registers: &mut [usize],
    input: &[u8],
    start: usize,
    mut state: usize,
) -> Outcome {
    let position = registers.len() - 1;
    let mut outcome = Outcome { label: 0, match_end: start, token_end: start, stop: 0 };
    let mut at = start;
    let stop = loop {
        let symbol = dfa.symbol(input, at);
        registers[position] = at;
        if let Some(accept) = dfa.match_before(state, symbol) {
            outcome.label = accept.label;
            outcome.match_end = at;
            outcome.token_end = registers[accept.register];
        }
        let Some(symbol) = symbol else { break at + 1 };
        state = dfa.follow(state, symbol.class, |to, from| registers[to] = registers[from]);
        if state == 0 {
            break at;
        }
        at += symbol.width;

        advance(dfa, earlier, input, at);
        let alive = &earlier.slots.as_mut()[..earlier.count];
        if let Some(met) = alive.iter().find(|other| other.state as usize == state) {
            if met.match_end >= at {
                outcome.label = met.label as usize;
                outcome.match_end = met.match_end;
                outcome.token_end = registers[met.register as usize];
            }
            break at;
        }
    };
    Outcome { stop, ..outcome }
}

/// Steps the scans of `memo` over the symbols that begin before `end`.
fn advance(
    dfa: &impl Dfa,
    memo: &mut ScanMemo<impl AsMut<[EarlierScan]>>,
    input: &[u8],
    end: usize,
) {
    let slots = memo.slots.as_mut();
    while memo.at < end {
        let Some(symbol) = dfa.symbol(input, memo.at) else { break };
        // The scans that survive move to the front.
        for index in 0..core::mem::take(&mut memo.count) {
            let mut earlier = slots[index];
            let state = dfa.follow(earlier.state as usize, symbol.class, |to, from| {
                if from == earlier.register as usize {
                    earlier.register = to as u32;
                }
            });
            earlier.state = state as u32;
            if earlier.state != 0
                && slots[..memo.count].iter().all(|kept| kept.state != earlier.state)
            {
                slots[memo.count] = earlier;
                memo.count += 1;
            }
        }
        memo.at += symbol.width;
    }
}

/// Adds `earlier` to `memo`. If all slots are in use, it takes that of a scan that will soon be
/// gone.
fn remember(
    dfa: &impl Dfa,
    memo: &mut ScanMemo<impl AsMut<[EarlierScan]> + Clone>,
    input: &[u8],
    earlier: EarlierScan,
) {
    let mut index = memo.count;
    if index < memo.slots.as_mut().len() {
        memo.count += 1;
    } else {
        index = first_to_go(dfa, memo.slots.clone().as_mut(), input, memo.at);
    }
    if let Some(slot) = memo.slots.as_mut().get_mut(index) {
        *slot = earlier;
    }
}

/// Steps `scans` from `at` on, and returns the index of the first that dies or meets another. So
/// many cannot stay apart, so that is a bounded way ahead, and forgetting the scan costs only that
/// much.
#[cold]
fn first_to_go(dfa: &impl Dfa, scans: &mut [EarlierScan], input: &[u8], mut at: usize) -> usize {
    while let Some(symbol) = dfa.symbol(input, at).filter(|_| !scans.is_empty()) {
        for index in 0..scans.len() {
            let state = dfa.follow(scans[index].state as usize, symbol.class, |_, _| {}) as u32;
            if state == 0 || scans[..index].iter().any(|other| other.state == state) {
                return index;
            }
            scans[index].state = state;
        }
        at += symbol.width;
    }
    0
}
