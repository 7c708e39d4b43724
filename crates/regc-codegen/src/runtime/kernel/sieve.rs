//! A filter for patterns without a rare byte: shift-or over the first symbols of a match. It
//! branches once in eight bytes, where the automaton would branch on every word of a text.

use super::utf8::is_continuation;

/// The first position from `at` on where `length` symbols pass. Bit `n` of a byte's mask is set if
/// symbol `n` of a match cannot begin with it. With `WIDE`, continuation bytes are no symbols.
#[inline(always)]
pub fn find<const WIDE: bool>(
    masks: &[u64; 256],
    length: usize,
    input: &[u8],
    at: usize,
) -> Option<usize> {
    let is_symbol = |byte: u8| !(WIDE && is_continuation(byte));
    let step = |state: u64, &byte: &u8| state << u32::from(is_symbol(byte)) | masks[byte as usize];
    let passed = |state: u64| !state >> (length - 1) & 0xFF;
    let (blocks, rest) = input.get(at..)?.as_chunks::<8>();
    let (mut state, mut end) = (u64::MAX, at);
    for block in blocks {
        state = if WIDE && !block.is_ascii() {
            block.iter().fold(state, step)
        } else {
            state << 8 | block.iter().fold(0, |bits, &byte| bits << 1 | masks[byte as usize])
        };
        end += 8;
        if passed(state) != 0 {
            break;
        }
    }
    if passed(state) == 0 {
        (state, end) = (rest.iter().fold(state, step), input.len());
    }
    let mut symbols = length + passed(state).checked_ilog2()? as usize;
    if !WIDE {
        return Some(end - symbols);
    }
    while symbols > 0 {
        end -= 1;
        symbols -= usize::from(is_symbol(input[end]));
    }
    Some(end)
}
