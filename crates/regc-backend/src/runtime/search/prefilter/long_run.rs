//! A prefilter for a long repetition, which looks only at the length of runs.
//!
//! # Problem
//!
//! Almost any byte can be part of a match of `[^,]{40,}`. What is rare is 40 of them in a row.
//!
//! # Idea
//!
//! A *stop* is a byte that would end the repetition. The input is read in words of eight bytes,
//! and the stops of a word are found at once. The symbols before its first stop are added to the
//! current run, and those after its last stop begin a new one. A run between two stops of one word
//! is too short to matter.
//!
//! # Example
//!
//! ```text
//! word                 ab,cdefg   hijklmno   pq,r,stu
//! longest run so far   2          13         15
//! carried on           5          13         3
//! ```
//!
//! # Invariants
//!
//! Between words, no stop lies from `run_start` up to `at`, and `run_length` is the number of
//! symbols there. The bytes after the last whole word are not tested, and are assumed to pass.

use crate::runtime::common::{swar, utf8};

/// Returns the first position from `at` on where a run of `length` symbols may begin. `length` is
/// at least 8. The bytes of the run are those `inside` the `ranges`, or else those outside them.
/// With `WIDE`, a continuation byte of UTF-8 does not count as a symbol.
#[inline(always)]
pub fn find<const WIDE: bool>(
    inside: bool,
    ranges: &[(u8, u8)],
    length: usize,
    input: &[u8],
    mut at: usize,
) -> Option<usize> {
    let mut run_start = at;
    let mut run_length = 0;
    let mut rest = input.get(at..)?;
    while let Some((word, tail)) = rest.split_first_chunk() {
        // These masks have the top bit of each byte that they hold.
        let stops = swar::within(ranges, word) ^ if inside { swar::TOPS } else { 0 };
        let symbols = if WIDE { swar::leads(word) } else { swar::TOPS };
        let before_stops = stops.wrapping_sub(1) & !stops;
        if run_length + 8 >= length && run_length + swar::count(symbols & before_stops) >= length {
            return Some(first_symbol::<WIDE>(input, run_start));
        }
        at += 8;
        rest = tail;
        // The bit of the last stop, or 0 if there is none.
        let last_stop = (stops | 1).ilog2();
        let after_last_stop = at - (63 - last_stop as usize) / 8;
        // All ones if the run goes on. A branch on that could not be predicted.
        let goes_on = usize::from(stops == 0).wrapping_neg();
        run_start = run_start & goes_on | after_last_stop & !goes_on;
        run_length = (run_length & goes_on) + swar::count(symbols & (!1 << last_stop));
    }
    (run_length + rest.len() >= length).then(|| first_symbol::<WIDE>(input, run_start))
}

/// Returns the first position from `start` on that is not inside a character. If each of many stray
/// continuation bytes were a hit, the run after them would be read again for each.
#[inline(always)]
fn first_symbol<const WIDE: bool>(input: &[u8], start: usize) -> usize {
    start + input[start..].iter().take_while(|&&byte| WIDE && utf8::is_continuation(byte)).count()
}
