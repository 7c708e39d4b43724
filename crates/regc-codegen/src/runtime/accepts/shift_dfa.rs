//! The shift DFA, for up to ten states. A row of the table is one word with six bits for each
//! state, and a state is the position of its bits. A step is a shift, so no load waits for another.

/// The dead state. A signed shift by 63 fills the word with the top bit, which every row sets.
pub const DEAD: i64 = 63;

/// The position of `state`, where `dead` is the highest state.
#[inline(always)]
pub const fn position(state: u8, dead: u8) -> i64 {
    if state == dead { DEAD } else { 6 * state as i64 }
}

/// The state at `position`.
#[inline(always)]
pub fn state(position: i64, dead: u8) -> u8 {
    dead.min((position & 63) as u8 / 6)
}

/// One step.
#[inline(always)]
pub fn apply(row: u64, position: i64) -> i64 {
    (row as i64).wrapping_shr(position as u32)
}

/// Whether `position` is that of the dead state.
#[inline(always)]
pub fn is_dead(position: i64) -> bool {
    position & 63 == DEAD
}
