//! Runs a tagged DFA from a table. It finds a match, and positions inside it, in one pass.
//!
//! # Problem
//!
//! A *tag* marks a position in a match, such as the start of a group. While a DFA reads, several
//! paths through the pattern are still possible, and they may have passed a tag at different
//! positions. Which of them is right is known only when a match ends.
//!
//! # Idea
//!
//! The DFA keeps all those positions in *registers*. An edge has a list of *moves*, each of which
//! copies the current position or a register into a register. A match says which register holds
//! each of its tags (Laurikari, "NFAs with tagged transitions, their conversion to deterministic
//! automata and application to regular expressions", 2000).
//!
//! A cell of the table holds only one number, so moves and matches are in a second array, the
//! *code*, and a cell holds a *place* in that:
//!
//! ```text
//! a list of moves   count, then for each move:  register to write, register to read
//! a match           label, count, then for each tag:  tag, register to read
//! ```
//!
//! A loop such as `\w+` has a new match at each symbol. Copying the tags out each time would be
//! slow, so that is put off until a move could overwrite them, or the scan ends.
//!
//! # Example
//!
//! `(a+)(b+)` on `aabbb` has matches that end at 3, 4 and 5. The edge on the first `b` moves the
//! position 2 into the registers for the end of group 1 and the start of group 2. The edges on the
//! other `b`s have no moves, so the tags are written only once, for the match that ends at 5.
//!
//! # Invariants
//!
//! - Place 0 of the code holds 0. It reads as a list of no moves, and as the label of no match.
//! - The last register stands for the current position, and is set just before it is read.
//! - While the tags of the last match are unwritten, no move has been made since that match.
//! - `usize::MAX` in a register or a tag means that it is unset.

use crate::runtime::common::scan;
use crate::runtime::scan::table;

/// A DFA with registers. Its `accept` gives the place of a match in the code, and not a label.
pub trait Tagged: table::Table {
    /// Returns the place of the moves that are made before a symbol of `class` is consumed, or 0 if
    /// there are none.
    fn moves(state: usize, class: usize) -> usize;

    /// Returns the number at place `at` of the code.
    fn code(at: usize) -> usize;
}

/// The last match of a scan so far.
struct LastMatch {
    /// Its place in the code, or 0 if there has been no match.
    place: usize,
    end: usize,
    /// Whether its tags are still only in the registers.
    is_unwritten: bool,
    /// The place of the match whose tags the caller's array holds, or 0 if it holds none.
    written_place: usize,
}

/// Runs from `state` at `at` until the DFA dies or the input ends, and consumes no symbol from
/// `limit` on. Returns the last match, and writes its `tags`.
///
/// `tags` must be all unset at first, since a match may list only those that it can set.
/// `REGISTERS` includes the one for the position. `wants_more` is as for the module `table`.
#[inline(always)]
pub fn scan<T: Tagged, const REGISTERS: usize>(
    wants_more: impl Fn(usize) -> bool,
    input: &[u8],
    mut at: usize,
    mut state: usize,
    limit: usize,
    tags: &mut [usize],
) -> scan::Scan {
    let mut registers = [usize::MAX; REGISTERS];
    let mut last = LastMatch { place: 0, end: at, is_unwritten: false, written_place: 0 };
    let stop = loop {
        let symbol = T::read(input, at);
        let accept = T::accept(state, symbol);
        if accept != 0 {
            last.place = accept;
            last.end = at;
            last.is_unwritten = true;
        }
        let Some(scan::Symbol { class, width }) = symbol else {
            break at + usize::from(wants_more(state));
        };
        if at >= limit {
            break at;
        }
        let next = T::next(state, class);
        let moves = T::moves(state, class);
        if next == 0 {
            break at;
        }
        if moves != 0 {
            if last.is_unwritten {
                write_tags::<T>(&mut last, &mut registers, tags);
            }
            registers[REGISTERS - 1] = at;
            for number in 0..T::code(moves) {
                let pair = moves + 1 + 2 * number;
                registers[T::code(pair)] = registers[T::code(pair + 1)];
            }
        }
        state = next;
        at += width;
    };
    if last.is_unwritten {
        write_tags::<T>(&mut last, &mut registers, tags);
    }
    scan::Scan { label: T::code(last.place), end: last.end, stop }
}

/// Copies the tags of the `last` match from `registers` into `tags`.
#[inline(always)]
fn write_tags<T: Tagged>(last: &mut LastMatch, registers: &mut [usize], tags: &mut [usize]) {
    registers[registers.len() - 1] = last.end;
    // A match that lists only some tags would leave others of an earlier match behind.
    if last.written_place != 0 && tag_count::<T>(last.place) < tags.len() {
        for number in 0..tag_count::<T>(last.written_place) {
            tags[tag_of::<T>(last.written_place, number)] = usize::MAX;
        }
    }
    for number in 0..tag_count::<T>(last.place).min(tags.len()) {
        tags[tag_of::<T>(last.place, number)] = registers[register_of::<T>(last.place, number)];
    }
    last.written_place = last.place;
    last.is_unwritten = false;
}

/// Returns how many tags the match at `place` lists.
#[inline(always)]
fn tag_count<T: Tagged>(place: usize) -> usize {
    T::code(place + 1)
}

/// Returns the tag of the entry with this `number` in the match at `place`.
#[inline(always)]
fn tag_of<T: Tagged>(place: usize, number: usize) -> usize {
    T::code(place + 2 + 2 * number)
}

/// Returns the register that holds that tag.
#[inline(always)]
fn register_of<T: Tagged>(place: usize, number: usize) -> usize {
    T::code(place + 3 + 2 * number)
}

/// Takes one step, for a caller that keeps the registers itself. Calls `copy(to, from)` for each
/// move, and returns the state after `class`.
#[inline(always)]
pub fn follow<T: Tagged>(state: usize, class: usize, mut copy: impl FnMut(usize, usize)) -> usize {
    let moves = T::moves(state, class);
    for number in 0..T::code(moves) {
        let pair = moves + 1 + 2 * number;
        copy(T::code(pair), T::code(pair + 1));
    }
    T::next(state, class)
}

/// A match of a lexer. Its only tag, if it has one, is where its trailing context begins.
pub struct TokenMatch {
    /// The label of the match.
    pub label: usize,
    /// The register that holds the end of the token.
    pub register: usize,
}

/// Returns the match of a lexer that ends before `symbol`, if any. One with no tag gets
/// `position_register`, since its token ends at the current position.
#[inline(always)]
pub fn match_before<T: Tagged>(
    state: usize,
    symbol: Option<scan::Symbol>,
    position_register: usize,
) -> Option<TokenMatch> {
    let place = T::accept(state, symbol);
    if place == 0 {
        return None;
    }
    let label = T::code(place);
    let register =
        if tag_count::<T>(place) == 0 { position_register } else { register_of::<T>(place, 0) };
    Some(TokenMatch { label, register })
}
