//! Runs on characters of one and two bytes, without decoding them and without a branch.
//!
//! The class at a byte is looked up by that byte and the one before it. A lead byte gets the class
//! that changes nothing, and a longer character gets one that kills.

/// Runs over `input`, or gives `None` if it ends inside a character. `class` gives the class at a
/// byte after another. `leap` is as for `pairs`.
#[inline(always)]
pub fn run<const WIDTH: usize, S>(
    class: impl Fn(u8, u8) -> usize,
    leap: impl Fn(S, usize) -> S,
    mut state: S,
    input: &[u8],
) -> Option<S> {
    let leap = |state, first: usize, second: usize| {
        leap(state, (WIDTH * first + second) % (WIDTH * WIDTH))
    };
    let mut before = 0;
    let (blocks, rest) = input.as_chunks::<16>();
    for block in blocks {
        for &[a, b] in block.as_chunks().0 {
            (state, before) = (leap(state, class(before, a), class(a, b)), b);
        }
    }
    for &byte in rest {
        (state, before) = (leap(state, class(before, byte), WIDTH - 1), byte);
    }
    (before < 0xC0).then_some(state)
}
