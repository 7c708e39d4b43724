//! Runs two bytes to a step, with few branches that depend on the length. Each byte has a weight as
//! the first of two and as the second, and a step is found by their sum. The weight of no byte is 0.

/// Runs over `input` until the state `is_dead`, and tells whether what it read was ASCII.
#[inline(always)]
pub fn run<S: Copy>(
    weight: impl Fn(usize, u8) -> u32,
    leap: impl Fn(S, u32) -> S,
    is_dead: impl Fn(S) -> bool,
    mut state: S,
    input: &[u8],
) -> (S, bool) {
    // The first block takes what whole blocks leave over, and masks the bytes beyond that.
    const MASKS: [u32; 16] = [!0, !0, !0, !0, !0, !0, !0, !0, 0, 0, 0, 0, 0, 0, 0, 0];
    let Some(last) = input.len().checked_sub(1) else { return (state, true) };
    let (masks, mut rest) = (&MASKS[7 - last % 8..], &input[last % 8 + 1..]);
    let padded: [u8; 8];
    let first = match input.first_chunk() {
        Some(first) => first,
        None => {
            padded = core::array::from_fn(|at| input[at.min(last)]);
            &padded
        }
    };
    for at in [0, 2, 4, 6] {
        let sum = (weight(0, first[at]) & masks[at]) + (weight(1, first[at + 1]) & masks[at + 1]);
        state = leap(state, sum);
    }
    let mut seen = 0;
    while let Some((block, tail)) = rest.split_first_chunk().filter(|_| !is_dead(state)) {
        for at in [0, 2, 4, 6] {
            state = leap(state, weight(0, block[at]) + weight(1, block[at + 1]));
        }
        (seen, rest) = (seen | u64::from_ne_bytes(*block), tail);
    }
    (state, (seen | u64::from_ne_bytes(*first)) & 0x8080_8080_8080_8080 == 0)
}
