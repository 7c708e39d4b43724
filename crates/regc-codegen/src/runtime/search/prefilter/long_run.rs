//! A filter for a long repetition: it measures the stretches between the bytes that would end one,
//! a word at a time.

use crate::runtime::common::{swar, utf8};

/// The first position from `at` on where `length` symbols, eight at least, may follow whose bytes
/// are all in `ranges` (`inside`) or all outside. With `WIDE`, continuation bytes are no symbols.
#[inline(always)]
pub fn find<const WIDE: bool>(
    inside: bool,
    ranges: &[(u8, u8)],
    length: usize,
    input: &[u8],
    mut at: usize,
) -> Option<usize> {
    // A hit on each of many stray continuations would have them all read again.
    let first_symbol = |start: usize| {
        start
            + input[start..].iter().take_while(|&&byte| WIDE && utf8::is_continuation(byte)).count()
    };
    let (mut start, mut count) = (at, 0);
    let mut rest = input.get(at..)?;
    while let Some((block, tail)) = rest.split_first_chunk() {
        let stops = swar::within(ranges, block) ^ if inside { swar::TOPS } else { 0 };
        let symbols = if WIDE { swar::leads(block) } else { swar::TOPS };
        let before_stops = stops.wrapping_sub(1) & !stops;
        if count + 8 >= length && count + swar::count(symbols & before_stops) >= length {
            return Some(first_symbol(start));
        }
        // The bytes after the last stop begin a new stretch.
        let last = (stops | 1).ilog2();
        // Masks choose between the two cases, because a branch could not be predicted.
        let goes_on = usize::from(stops == 0).wrapping_neg();
        (at, rest) = (at + 8, tail);
        start = start & goes_on | (at - (63 - last as usize) / 8) & !goes_on;
        count = (count & goes_on) + swar::count(symbols & (!1 << last));
    }
    (count + rest.len() >= length).then(|| first_symbol(start))
}
