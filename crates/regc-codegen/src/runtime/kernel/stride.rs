//! A table that takes several bytes in one step, for small automata with few classes. Only one
//! load for each `STRIDE` bytes waits for the one before it.

/// Runs over `input`. The last state is the dead one.
#[inline(always)]
pub fn run<const STRIDE: usize, const STATES: usize, const CLASSES: usize, const LEAPS: usize>(
    classes: &[u8; 256],
    singles: &[[u8; STATES]; CLASSES],
    leaps: &[[u8; STATES]; LEAPS],
    mut state: usize,
    input: &[u8],
) -> u8 {
    let class = |byte: u8| classes[byte as usize] as usize;
    let leap = |state: usize, bytes: &[u8; STRIDE]| {
        let row = bytes.iter().fold(0, |row, &byte| row * CLASSES + class(byte));
        leaps[row][state] as usize
    };
    let (blocks, rest) = input.as_chunks::<16>();
    for block in blocks {
        state = block.as_chunks().0.iter().fold(state, leap);
        if state == STATES - 1 {
            return state as u8;
        }
    }
    let (groups, last) = rest.as_chunks();
    state = groups.iter().fold(state, leap);
    last.iter().fold(state, |state, &byte| singles[class(byte)][state] as usize) as u8
}
