//! Runs an automaton from a table, where direct code would be too large.
//!
//! A scan gives the label of the last match or 0, the end of that match, and where it stopped.

use crate::runtime::common::scan;

/// An automaton whose dead state is 0. A symbol is a class and a length.
pub trait Table {
    /// The next symbol from `at`, in the direction that the automaton reads.
    fn read(input: &[u8], at: usize) -> Option<scan::Symbol>;

    /// The state after `class`.
    fn next(state: usize, class: usize) -> usize;

    /// The match that ends before `symbol`, or 0.
    #[allow(dead_code)] // A lexer may only follow a table, and match by code.
    fn accept(state: usize, symbol: Option<scan::Symbol>) -> usize;
}

/// Runs from `state` at `at`. If the input ends in a state that `wants_more`, it stops one beyond.
#[inline(always)]
pub fn scan<T: Table>(
    wants_more: impl Fn(usize) -> bool,
    input: &[u8],
    mut at: usize,
    mut state: usize,
) -> scan::Scan {
    let (mut label, mut end) = (0, at);
    loop {
        let symbol = T::read(input, at);
        if let accept @ 1.. = T::accept(state, symbol) {
            (label, end) = (accept, at);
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

/// [`scan`] up to the first match.
#[inline(always)]
pub fn scan_earliest<T: Table>(input: &[u8], mut at: usize, mut state: usize) -> scan::Scan {
    loop {
        let symbol = T::read(input, at);
        match (
            T::accept(state, symbol),
            symbol.map(|scan::Symbol { class, width }| (T::next(state, class), width)),
        ) {
            (0, Some((next @ 1.., width))) => (state, at) = (next, at + width),
            (label, _) => return scan::Scan { label, end: at, stop: at },
        }
    }
}

/// The last state that is alive from `state` at `at`, and its position.
#[inline(always)]
pub fn last_alive<T: Table>(input: &[u8], mut at: usize, mut state: usize) -> (usize, usize) {
    while let Some((next @ 1.., width)) =
        T::read(input, at).map(|scan::Symbol { class, width }| (T::next(state, class), width))
    {
        (state, at) = (next, at + width);
    }
    (state, at)
}

/// [`scan`] for a search that begins anew wherever it dies, in the state that it would `start_after`
/// the symbol before. It gives where it last began and the end of the first match. No branch
/// depends on the text.
#[inline(always)]
pub fn scan_restarting<T: Table>(
    start_after: impl Fn(Option<scan::Symbol>) -> usize,
    input: &[u8],
    mut at: usize,
    before: Option<scan::Symbol>,
) -> Option<(usize, usize)> {
    let (mut state, mut began, mut fresh) = (0, at, start_after(before));
    loop {
        let symbol = T::read(input, at);
        if T::accept(state, symbol) != 0 {
            return Some((began, at));
        }
        let scan::Symbol { class, width } = symbol?;
        let (next, anew) = (T::next(state, class), T::next(fresh, class));
        (state, began) = if next == 0 { (anew, at) } else { (next, began) };
        (fresh, at) = (start_after(symbol), at + width);
    }
}

/// An automaton with registers. Its matches and its lists of moves are places in `code`.
pub trait Tagged: Table {
    /// The moves that are made before `class` is consumed, or 0.
    fn moves(state: usize, class: usize) -> usize;

    /// A list of moves is its length, then pairs of a register to write and one to read. A match is
    /// its label, the number of tags that it may set, then pairs of a tag and its register. The last
    /// register is the position.
    fn code(at: usize) -> usize;
}

/// [`scan`], which also writes the `tags` of the match, and reads no symbol from `limit` on. Tags
/// that the match does not set must be unset before.
#[inline(always)]
pub fn scan_tagged<T: Tagged, const REGISTERS: usize>(
    wants_more: impl Fn(usize) -> bool,
    input: &[u8],
    mut at: usize,
    mut state: usize,
    limit: usize,
    tags: &mut [usize],
) -> scan::Scan {
    let mut registers = [usize::MAX; REGISTERS];
    // The tags of the last match are `owed` until a move could overwrite them.
    let (mut last, mut end, mut is_owed, mut written) = (0, at, false, 0);
    let stop = loop {
        let symbol = T::read(input, at);
        if let accept @ 1.. = T::accept(state, symbol) {
            (last, end, is_owed) = (accept, at, true);
        }
        let Some(scan::Symbol { class, width }) = symbol else {
            break at + usize::from(wants_more(state));
        };
        if at >= limit {
            break at;
        }
        let (next @ 1.., moves) = (T::next(state, class), T::moves(state, class)) else { break at };
        if moves != 0 {
            if core::mem::take(&mut is_owed) {
                write_tags::<T>(&mut registers, (&mut written, last), end, tags);
            }
            registers[REGISTERS - 1] = at;
            for number in 0..T::code(moves) {
                registers[T::code(moves + 1 + 2 * number)] =
                    registers[T::code(moves + 2 + 2 * number)];
            }
        }
        (state, at) = (next, at + width);
    };
    if is_owed {
        write_tags::<T>(&mut registers, (&mut written, last), end, tags);
    }
    scan::Scan { label: T::code(last), end, stop }
}

/// The state after `class`, and a call of `copy` for each move on the way.
#[inline(always)]
pub fn follow<T: Tagged>(state: usize, class: usize, mut copy: impl FnMut(usize, usize)) -> usize {
    let list = T::moves(state, class);
    for number in 0..T::code(list) {
        copy(T::code(list + 1 + 2 * number), T::code(list + 2 + 2 * number));
    }
    T::next(state, class)
}

/// The label of the match before `symbol`, and the register of its first tag or else `otherwise`.
#[inline(always)]
pub fn label_and_register<T: Tagged>(
    state: usize,
    symbol: Option<scan::Symbol>,
    otherwise: usize,
) -> Option<(usize, usize)> {
    let place @ 1.. = T::accept(state, symbol) else { return None };
    Some((T::code(place), if T::code(place + 1) == 0 { otherwise } else { T::code(place + 3) }))
}

/// Replaces the tags of the match that is `written`, if any, by those of `accept`.
#[inline(always)]
fn write_tags<T: Tagged>(
    registers: &mut [usize],
    (written, accept): (&mut usize, usize),
    end: usize,
    tags: &mut [usize],
) {
    registers[registers.len() - 1] = end;
    if *written != 0 && T::code(accept + 1) < tags.len() {
        (0..T::code(*written + 1))
            .for_each(|pair| tags[T::code(*written + 2 + 2 * pair)] = usize::MAX);
    }
    for pair in 0..T::code(accept + 1).min(tags.len()) {
        tags[T::code(accept + 2 + 2 * pair)] = registers[T::code(accept + 3 + 2 * pair)];
    }
    *written = accept;
}

/// Runs from `state` at `at` to the left, no further than `floor`, and gives the last match, or the
/// first if it `is_earliest`.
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
        let Some(scan::Symbol { class, width }) =
            symbol.filter(|symbol| at >= floor + symbol.width)
        else {
            break;
        };
        (state, at) = (T::next(state, class), at - width);
    }
    start
}
