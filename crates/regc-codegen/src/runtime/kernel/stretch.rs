//! A filter for a long repetition: it measures the stretches between the bytes that would end one,
//! a word at a time.

use super::swar;
use super::utf8::is_continuation;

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
        start + input[start..].iter().take_while(|&&byte| WIDE && is_continuation(byte)).count()
    };
    let (mut start, mut count) = (at, 0);
    let (blocks, rest) = input.get(at..)?.as_chunks::<8>();
    for block in blocks {
        let stops = swar::within(ranges, block) ^ if inside { swar::TOPS } else { 0 };
        let symbols = if WIDE { swar::leads(block) } else { swar::TOPS };
        let before_stops = stops.wrapping_sub(1) & !stops;
        if count + 8 >= length && count + swar::count(symbols & before_stops) >= length {
            return Some(first_symbol(start));
        }
        // The bytes after the last stop begin a new stretch.
        let last = (stops | 1).ilog2();
        at += 8;
        start = core::hint::select_unpredictable(stops == 0, start, at - (63 - last as usize) / 8);
        count = core::hint::select_unpredictable(stops == 0, count, 0);
        count += swar::count(symbols & (!1 << last));
    }
    (count + rest.len() >= length).then(|| first_symbol(start))
}
