//! Takes two bytes in a step, and few branches that depend on the length of the input.

/// Runs over `input`. `leap` takes `WIDTH * first + second` for two classes, of which the last,
/// `WIDTH - 1`, changes nothing.
#[inline(always)]
pub fn run<const WIDTH: usize, S: Copy>(
    classes: &[u8; 256],
    leap: impl Fn(S, usize) -> S,
    is_dead: impl Fn(S) -> bool,
    mut state: S,
    input: &[u8],
) -> S {
    let class = |byte: u8| classes[byte as usize] as usize;
    let leap = |state, first: usize, second: usize| {
        leap(state, (WIDTH * first + second) % (WIDTH * WIDTH))
    };
    let Some(last) = input.last_chunk::<8>() else {
        return input.iter().fold(state, |state, &byte| leap(state, class(byte), WIDTH - 1));
    };
    let (blocks, rest) = input[..input.len() - 1].as_chunks::<8>();
    for block in blocks {
        state = (0..4).fold(state, |state, pair| {
            leap(state, class(block[2 * pair]), class(block[2 * pair + 1]))
        });
        if is_dead(state) {
            return state;
        }
    }
    // The last block overlaps the one before. The bytes that were read already change nothing.
    let masks = &const { *[[WIDTH - 1; 8], [0; 8]].as_flattened().first_chunk::<16>().unwrap() }
        [rest.len() + 1..];
    let class = |at: usize| class(last[at]) | masks[at];
    (0..4).fold(state, |state, pair| leap(state, class(2 * pair), class(2 * pair + 1)))
}
