//! The strided search: a DFA reads all of the text, four bytes to a step, until it has a match.
//!
//! # Problem
//!
//! Some patterns have no rare byte for a prefilter to look for, and still few matches. A search
//! that starts its DFA at each candidate would start it at most words of a text, and the processor
//! would mispredict where each try ends.
//!
//! # Idea
//!
//! One DFA runs over the whole text. It does not die before it has a match, so no branch depends on
//! the text. Its speed is then bound by the chain of loads from its table, and a table with a
//! column for each two or four classes shortens that chain. Such a step is a *stride*.
//!
//! A stride within which the DFA would match or die gives the state 0. The search then takes single
//! steps to find that *event* exactly, and the module `table` finishes the scan from there.
//!
//! A stride is always four bytes, even where the symbols are characters. The last byte of a
//! character has its class, which is looked up by the bytes before it, as in the module
//! `class_by_suffix`. Its other bytes have an idle class, which leaves the state as it is. What
//! those tables cannot handle, such as a character of four bytes, is left to the single steps.
//!
//! # Example
//!
//! A search for `[a-z]{3}[0-9]` in `to be or not2 be`:
//!
//! ```text
//! at   bytes    step
//! 0    "to b"   a stride
//! 4    "e or"   a stride
//! 8    " not"   a stride
//! 12   "2 be"   gives 0, because a match ends inside it
//! 12   "2"      a single step
//! 13            the event: a match ends here
//! ```
//!
//! # Invariants
//!
//! - No stride passes a match. So the strides may stop at any time, and the result is the same.
//! - Each function returns a position between two symbols, with the state that single steps would
//!   have reached there.

use crate::runtime::common::class_by_suffix;
use crate::runtime::common::scan;
use crate::runtime::scan::table;

/// The symbols that are read one by one, after the strides have stopped and before they are tried
/// again.
const SINGLE_STEPS: usize = 8;
/// The bytes that are read as characters, before the faster loop for ASCII is tried again.
const WIDE_BYTES: usize = 128;
/// The most bytes of an unfinished character at the end of a stride.
const MOST_UNFINISHED: usize = 2;
/// The top bit of each of four bytes. ASCII has none of them.
const TOP_BITS: u32 = 0x8080_8080;

/// A DFA that can take four bytes at once.
pub trait Strided: table::Table {
    /// Returns the class of a byte that is a symbol.
    fn byte_class(byte: u8) -> usize;

    /// Returns the state after `classes`, or 0 if the DFA would match before one of them, or die.
    fn stride(state: usize, classes: [usize; 4]) -> usize;
}

/// Runs from `state` at `at` up to the first event: a match ends, the next symbol kills the DFA, or
/// the input ends. `take_strides` advances by any number of strides.
#[inline(always)]
pub fn until_event<T: table::Table>(
    take_strides: impl Fn(table::Configuration) -> table::Configuration,
    input: &[u8],
    at: usize,
    state: usize,
) -> table::Configuration {
    let mut current = table::Configuration { state, at };
    loop {
        current = take_strides(current);
        for _ in 0..SINGLE_STEPS {
            let symbol = T::read(input, current.at);
            let Some(scan::Symbol { class, width }) = symbol else { return current };
            let next = T::next(current.state, class);
            if next == 0 || T::accept(current.state, symbol) != 0 {
                return current;
            }
            current.state = next;
            current.at += width;
        }
    }
}

/// Takes strides over bytes that are symbols. It also stops before a block of four that has one of
/// the `stop_bits`.
#[inline(always)]
pub fn over_bytes<T: Strided>(
    stop_bits: u32,
    input: &[u8],
    mut current: table::Configuration,
) -> table::Configuration {
    for block in input.get(current.at..).unwrap_or_default().chunks_exact(4) {
        let &[a, b, c, d] = block else { break };
        if u32::from_le_bytes([a, b, c, d]) & stop_bits != 0 {
            break;
        }
        let classes = [T::byte_class(a), T::byte_class(b), T::byte_class(c), T::byte_class(d)];
        let next = T::stride(current.state, classes);
        if next == 0 {
            break;
        }
        current.state = next;
        current.at += 4;
    }
    current
}

/// Takes strides over UTF-8. It alternates between ASCII and stretches of longer characters.
///
/// `after_one` gives the class at a byte from the byte before and itself, for characters of up to
/// two bytes. `after_two` gives the class at the last of three bytes, for those of up to three.
#[inline(always)]
pub fn over_characters<T: Strided>(
    after_one: impl Fn(u8, u8) -> usize,
    after_two: impl Fn([u8; 3]) -> usize,
    input: &[u8],
    mut current: table::Configuration,
) -> table::Configuration {
    // A byte whose top three bits are set begins a character of three bytes or more.
    let has_no_long_lead = |word: u32| word & word << 1 & word << 2 & TOP_BITS == 0;
    loop {
        current = over_bytes::<T>(TOP_BITS, input, current);
        let state = current.state;
        let rest = input.get(current.at..).unwrap_or_default();
        let in_rest = match rest.first_chunk().map(|&block| u32::from_le_bytes(block)) {
            // The strides have stopped in ASCII, so an event is near.
            Some(word) if word & TOP_BITS == 0 => return current,
            Some(word) if has_no_long_lead(word) => {
                let class = |[_, before, byte]: [u8; 3]| after_one(before, byte);
                by_suffix::<T>(class, has_no_long_lead, state, &rest[..rest.len().min(WIDE_BYTES)])
            }
            _ => match rest.first_chunk::<{ WIDE_BYTES + MOST_UNFINISHED }>() {
                // `after_two` does not check that a third byte is valid.
                Some(chunk) if class_by_suffix::thirds_continue(chunk) => {
                    by_suffix::<T>(&after_two, |_| true, state, chunk)
                }
                _ => return current,
            },
        };
        current.state = in_rest.state;
        current.at += in_rest.at;
        let has_stopped_early = in_rest.at + MOST_UNFINISHED < WIDE_BYTES;
        if has_stopped_early {
            return current;
        }
    }
}

/// Takes strides from the start of `stretch`, while each block of four bytes `fits`. `class` gives
/// the class at the last of three bytes. The position that it returns is within `stretch`.
#[inline(always)]
fn by_suffix<T: Strided>(
    class: impl Fn([u8; 3]) -> usize,
    fits: impl Fn(u32) -> bool,
    mut state: usize,
    stretch: &[u8],
) -> table::Configuration {
    let mut at = 0;
    // The two bytes before `at`.
    let mut second_last = 0;
    let mut last = 0;
    for block in stretch.chunks_exact(4) {
        let &[a, b, c, d] = block else { break };
        if !fits(u32::from_le_bytes([a, b, c, d])) {
            break;
        }
        let classes = [
            class([second_last, last, a]),
            class([last, a, b]),
            class([a, b, c]),
            class([b, c, d]),
        ];
        let next = T::stride(state, classes);
        if next == 0 {
            break;
        }
        state = next;
        at += 4;
        second_last = c;
        last = d;
    }
    // The bytes of an unfinished character were idle, so they can be left to be read again.
    let unfinished = if second_last >= 0xE0 { 2 } else { usize::from(last >= 0xC0) };
    table::Configuration { state, at: at - unfinished }
}
