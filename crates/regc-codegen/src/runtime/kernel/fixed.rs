//! Takes two bytes in a step with the fewest instructions, for inputs of one short length.

/// What each byte adds to the position of a cell, as the first and as the second of two.
pub const fn weights(classes: &[u8; 256], width: usize, states: usize) -> [[u32; 256]; 2] {
    let mut weights = [[0; 256]; 2];
    let mut byte = 0;
    while byte < 256 {
        weights[1][byte] = classes[byte] as u32 * states as u32;
        weights[0][byte] = weights[1][byte] * width as u32;
        byte += 1;
    }
    weights
}

/// Runs over all of `input`. `pairs` is as for the kernel of that name.
#[inline(always)]
pub fn run<const WIDTH: usize, const STATES: usize>(
    weights: &[[u32; 256]; 2],
    pairs: &[[u8; STATES]],
    state: usize,
    input: &[u8],
) -> usize {
    let leap = |state: usize, weight: u32| pairs.as_flattened()[state + weight as usize] as usize;
    let weight = |place: usize, at: usize| weights[place][input[at] as usize];
    let state = (0..input.len() / 2)
        .fold(state, |state, pair| leap(state, weight(0, 2 * pair) + weight(1, 2 * pair + 1)));
    if input.len() % 2 == 1 {
        leap(state, weight(0, input.len() - 1) + ((WIDTH - 1) * STATES) as u32)
    } else {
        state
    }
}
