//! Runs a shift DFA two bytes at a time.

use super::{blocks, shift};

/// Runs over `input`, and tells whether what it read was ASCII. `rows` has the row for two classes
/// at `WIDTH * first + second`, and the last class changes nothing. `LONG` inputs are given up
/// when the state is dead.
#[inline(always)]
pub fn run<const WIDTH: usize, const ROWS: usize, const LONG: bool>(
    classes: &[u8; 256],
    rows: &[i64; ROWS],
    state: i64,
    input: &[u8],
) -> (i64, bool) {
    blocks::run(
        #[inline(always)]
        move |mut state, bytes, count| {
            let masks = &const { masks(WIDTH as u32) };
            // A `fold` would be left as a call where the block has several uses.
            for (&[a, b], &mask) in bytes.as_chunks().0.iter().zip(&masks[count]) {
                let row = (WIDTH * classes[a as usize] as usize + classes[b as usize] as usize)
                    | mask as usize;
                state = shift::apply(rows[row % ROWS], state);
            }
            state
        },
        |state| LONG && shift::is_dead(state),
        state,
        input,
    )
}

/// For each count, what makes the four rows of a block leave out all but that many bytes.
const fn masks(width: u32) -> [[u32; 4]; 9] {
    let mut masks = [[0; 4]; 9];
    let mut cell = 0;
    while cell < 9 * 8 {
        let (count, at) = (cell / 8, cell % 8);
        if at >= count {
            masks[count][at / 2] |= (width - 1) * if at % 2 == 0 { width } else { 1 };
        }
        cell += 1;
    }
    masks
}
