//! The shift DFA, for up to ten states. A row of the table is one `u64` with six bits for each
//! state, and a state is the position of its bits. A step is then a shift, and no load waits for
//! the step before it.

/// The dead state. A signed shift by 63 fills the word with the top bit, which every row sets.
pub const DEAD: i64 = 63;

/// The position of `state`, where `dead` is the highest state.
pub const fn position(state: u8, dead: u8) -> i64 {
    if state == dead { DEAD } else { 6 * state as i64 }
}

/// The state at `position`.
#[inline(always)]
pub fn state<const DEAD_STATE: u8>(position: i64) -> u8 {
    let states = &const {
        let (mut states, mut state) = ([DEAD_STATE; 64], 0);
        while state < DEAD_STATE {
            states[6 * state as usize] = state;
            state += 1;
        }
        states
    };
    states[position as usize % 64]
}

/// Packs each row of `next`, whose last column is the dead state.
pub const fn rows<const STATES: usize, const ROWS: usize>(
    next: &[[u8; STATES]; ROWS],
) -> [i64; ROWS] {
    let mut rows = [i64::MIN; ROWS];
    let mut cell = 0;
    while cell < ROWS * (STATES - 1) {
        let (row, state) = (cell % ROWS, cell / ROWS);
        rows[row] |= position(next[row][state], STATES as u8 - 1) << (6 * state);
        cell += 1;
    }
    rows
}

/// One step.
#[inline(always)]
pub fn apply(row: i64, position: i64) -> i64 {
    row.wrapping_shr(position as u32)
}

/// Whether `position` is that of the dead state.
#[inline(always)]
pub fn is_dead(position: i64) -> bool {
    position & 63 == DEAD
}
