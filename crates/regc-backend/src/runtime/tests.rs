//! The runtime modules' own edge cases. `tests/` runs all of them again as emitted code.

use super::accepts::speculative;
use super::common::{swar, utf8};
use super::search::prefilter::{long_run, rare_byte_loop, shift_or};

#[test]
fn decoding_agrees_with_the_standard_library_in_both_directions() {
    let edges = [
        0x00, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xED, 0xEF,
        0xF0, 0xF4, 0xF5,
    ];
    let parts = |decoded: utf8::Decoded| (decoded.scalar, decoded.width);
    for number in 0..edges.len().pow(4) {
        let bytes = [0, 1, 2, 3].map(|place| edges[number / edges.len().pow(place) % edges.len()]);
        let mut at = 0;
        for chunk in bytes.utf8_chunks() {
            let valid = chunk.valid().chars().map(|c| (u32::from(c), c.len_utf8()));
            for symbol in valid.chain(chunk.invalid().iter().map(|_| (utf8::INVALID, 1))) {
                assert_eq!(parts(utf8::decode(&bytes[at..])), symbol, "{bytes:x?} at {at}");
                assert_eq!(utf8::align(&bytes, at + 1), at + symbol.1, "{bytes:x?} at {at}");
                let padded = [&bytes[at..], b"   "].concat();
                let three = utf8::decode_three(padded.first_chunk().unwrap());
                assert_eq!(three, (symbol.1 == 3).then_some(symbol.0), "{bytes:x?} at {at}");
                at += symbol.1;
                assert_eq!(
                    parts(utf8::decode_last(&bytes[..at])),
                    symbol,
                    "{bytes:x?} before {at}"
                );
            }
        }
    }
}

#[test]
fn chains_recover_from_wrong_guesses() {
    // A counter never forgets, so nearly every guess is wrong.
    let step =
        |state: usize, byte: u8| if state == 0 { 0 } else { (state + byte as usize) % 97 + 1 };
    let input: Vec<u8> = (0..200_000u32).map(|n| (n.wrapping_mul(n) >> 7) as u8).collect();
    for length in [0, 4_095, 4_096, 33_000, 200_000] {
        let expected = input[..length].iter().fold(1, |state, &byte| step(state, byte));
        assert_eq!(
            speculative::run::<1>(|state, bytes| step(state, bytes[0]), 0, 5, 1, &input[..length]),
            expected
        );
    }
}

#[test]
fn the_wide_shift_or_counts_characters() {
    let masks =
        std::array::from_fn(
            |byte| if matches!(byte, 0x80..=0xBF | 0xD0 | 0xD1) { 0 } else { 0b111 },
        );
    assert_eq!(shift_or::find_wide(&masks, 3, "да, не нет".as_bytes(), 0), Some(11));
    assert_eq!(shift_or::find_wide(&masks, 3, "да, не ты".as_bytes(), 0), None);
}

#[test]
fn word_tests_are_exact_for_every_range_and_byte() {
    for (low, high) in (0..=255).flat_map(|low| (low..=255).map(move |high| (low, high))) {
        for bytes in (0..32).map(|word| std::array::from_fn(|lane| word + 32 * lane as u8)) {
            let expected = bytes.map(|byte| if (low..=high).contains(&byte) { 0x80 } else { 0 });
            assert_eq!(
                swar::within(&[(low, high)], &bytes).to_le_bytes(),
                expected,
                "{low}..={high}"
            );
        }
    }
}

#[test]
fn the_first_stop_of_a_word_is_exact() {
    let lists: [&[(u8, u8)]; 4] = [
        &[(0, 0x1F), (b'"', b'"'), (b'\\', b'\\'), (0x80, 0xFF)],
        &[(0, 0), (b'0', b'9'), (0x80, 0xFF)],
        &[(1, 1), swar::LETTERS, (0x80, 0xFF)],
        &[(b'_', b'_'), swar::LETTERS],
    ];
    for ranges in lists {
        let is_stop = |byte: &u8| {
            ranges.iter().any(|&range| match range {
                swar::LETTERS => byte.is_ascii_alphabetic(),
                (low, high) => (low..=high).contains(byte),
            })
        };
        for [a, b] in (0..=u16::MAX).map(u16::to_le_bytes) {
            let bytes = [b'#', a, a, b, b, b'#', a, b'#'];
            let first = swar::first_within(ranges, &bytes).trailing_zeros() as usize / 8;
            assert_eq!(
                first,
                bytes.iter().position(is_stop).unwrap_or(8),
                "{bytes:x?} in {ranges:x?}"
            );
        }
    }
}

#[test]
fn a_gate_loses_no_block_however_often_it_opens() {
    let block = 4;
    let reach = 2;
    for (period, hit) in [1, 3, 37, 500].into_iter().flat_map(|n| (0..2_100).map(move |at| (n, at)))
    {
        let mut input: Vec<u8> = (0..2_051).map(|at| u8::from(at % period == 0)).collect();
        input.get_mut(hit).into_iter().for_each(|byte| *byte = 2);
        let opens = |window: &[u8]| window[..block].iter().any(|&byte| byte > 0);
        let passes = |window: &[u8]| window[..block].contains(&2);
        let blocks = rare_byte_loop::Blocks { length: block, reach };
        let rest = rare_byte_loop::gated(opens, passes, blocks, &input);
        assert_eq!(input.len() - rest.len(), hit.min(2_048) / block * block, "{period}, {hit}");
    }
}

#[test]
fn a_long_run_counts_characters_and_begins_with_one() {
    let find = |input: &[u8]| long_run::find::<true>(false, &[(b',', b',')], 10, input, 0);
    assert_eq!(find("яяяяяяяяя,яяяяяяяяяя,,,,,,,,,".as_bytes()), Some(19));
    assert_eq!(find("яяяяяяяяя,яяяяяяяяя,,,,,,,,,".as_bytes()), None);
    assert_eq!(find(&[&[0x80; 99][..], &[b'a'; 30]].concat()), Some(99));
}

#[test]
fn bits_of_a_word_are_counted_and_found() {
    for mask in 0..=255u8 {
        let places: Vec<_> = (0..8).filter(|place| mask >> place & 1 == 1).collect();
        let tops = places.iter().map(|place| 0x80 << (8 * place)).sum();
        let found = (0..swar::count(tops)).map(|number| swar::nth(tops, number));
        assert_eq!(found.collect::<Vec<_>>(), places);
    }
}
