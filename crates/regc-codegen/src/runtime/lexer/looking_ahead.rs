//! A lexer's scan where trailing context can be long. Scans that read far past their tokens are
//! carried along, and a later one that meets one of them in the same state shares its fate.

use crate::runtime::common::scan;
use crate::runtime::common::{failure_memo, utf8};

/// A DFA whose dead state is 0. A symbol is a class and a length. The last register is the
/// position, and a move never leaves one value in two registers that matter.
pub trait Dfa {
    /// The symbol at `at`.
    fn symbol(&self, input: &[u8], at: usize) -> Option<scan::Symbol>;

    /// The state after `class`. On the way it calls `copy` with a register to write and one to read.
    fn follow(&self, state: usize, class: usize, copy: impl FnMut(usize, usize)) -> usize;

    /// The label of the match that ends before `symbol`, and the register with the end of its token.
    fn match_before(&self, state: usize, symbol: Option<scan::Symbol>) -> Option<(usize, usize)>;
}

/// An earlier scan whose token has ended.
#[derive(Clone, Copy, Debug)]
pub struct Past {
    state: usize,
    /// The register that holds the end of that token.
    register: usize,
    /// The label and end of its last match, and where it stops.
    label: usize,
    end: usize,
    stop: usize,
}

/// Room for one.
pub const NO_PAST: Past = Past { state: 0, register: 0, label: 0, end: 0, stop: 0 };

/// The earlier scans that are alive at `at`, each in a state of its own.
#[derive(Clone, Copy, Debug)]
pub struct Pasts<Room> {
    room: Room,
    count: usize,
    at: usize,
    /// Where the last of them stops.
    pub horizon: usize,
}

/// No scans. `room` is for one more than there are states from which a scan can read on for ever.
pub const fn none<Room>(room: Room) -> Pasts<Room> {
    Pasts { room, count: 0, at: 0, horizon: 0 }
}

/// Moves `pasts` over the symbols that begin before `end`.
fn advance(dfa: &impl Dfa, pasts: &mut Pasts<impl AsMut<[Past]>>, input: &[u8], end: usize) {
    let room = pasts.room.as_mut();
    while pasts.at < end {
        let Some(scan::Symbol { class, width }) = dfa.symbol(input, pasts.at) else { break };
        for number in 0..core::mem::take(&mut pasts.count) {
            let mut past = room[number];
            let register = &mut past.register;
            past.state = dfa.follow(past.state, class, |to, from| {
                *register = if from == *register { to } else { *register }
            });
            if past.state != 0 && room[..pasts.count].iter().all(|kept| kept.state != past.state) {
                (room[pasts.count], pasts.count) = (past, pasts.count + 1);
            }
        }
        pasts.at += width;
    }
}

/// Runs from `first` at `start`, and gives the label and end of the token, and where it stopped:
/// beyond the input if it was alive at its end.
#[inline(always)]
pub fn scan(
    dfa: &impl Dfa,
    pasts: &mut Pasts<impl AsMut<[Past]> + Clone>,
    registers: &mut [usize],
    input: &[u8],
    start: usize,
    first: usize,
) -> scan::Scan {
    if start < pasts.horizon {
        advance(dfa, pasts, input, start);
    }
    if start >= pasts.horizon || pasts.at != start {
        (pasts.count, pasts.at) = (0, start);
    }
    let (mut beside, position) = (pasts.clone(), registers.len() - 1);
    let mut own = Past { state: first, register: position, label: 0, end: start, stop: 0 };
    let (mut state, mut at, mut token_end) = (first, start, start);
    let stop = loop {
        let symbol = dfa.symbol(input, at);
        registers[position] = at;
        if let Some((label, register)) = dfa.match_before(state, symbol) {
            (own.label, own.end, token_end) = (label, at, registers[register]);
        }
        let Some(scan::Symbol { class, width }) = symbol else { break at + 1 };
        state = dfa.follow(state, class, |to, from| registers[to] = registers[from]);
        if state == 0 {
            break at;
        }
        at += width;
        advance(dfa, &mut beside, input, at);
        if let Some(met) =
            beside.room.as_mut()[..beside.count].iter().find(|past| past.state == state)
        {
            if met.end >= at {
                (own.label, own.end, token_end) = (met.label, met.end, registers[met.register]);
            }
            own.stop = met.stop;
            break at;
        }
    };
    let next = if own.label == 0 { start + utf8::decode(&input[start..]).width } else { token_end };
    advance(dfa, pasts, input, next);
    if stop - token_end > failure_memo::MAX_OVERRUN {
        let mut alone = Pasts { room: [own], count: 1, at: start, horizon: 0 };
        advance(dfa, &mut alone, input, token_end);
        alone.room[0].register = position;
        advance(dfa, &mut alone, input, next);
        if alone.count == 1 {
            remember(pasts, Past { stop: own.stop.max(stop), ..alone.room[0] });
        }
    }
    scan::Scan { label: own.label, end: token_end, stop }
}

/// Adds `past`. In a full room, one is about to stop and can go.
fn remember(pasts: &mut Pasts<impl AsMut<[Past]>>, past: Past) {
    let room = pasts.room.as_mut();
    if pasts.count < room.len() {
        (room[pasts.count], pasts.count) = (past, pasts.count + 1);
    } else if let Some(soonest) = room.iter_mut().min_by_key(|past| past.stop) {
        *soonest = past;
    }
    pasts.horizon = pasts.horizon.max(past.stop);
}
