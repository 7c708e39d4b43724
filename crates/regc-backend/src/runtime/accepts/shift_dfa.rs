//! The shift DFA, in which a step is one shift. It holds up to ten live states.
//!
//! # Problem
//!
//! In `state = table[byte][state]`, each load must wait for the one before it, which takes four or
//! five cycles.
//!
//! # Idea
//!
//! Pack the successors of all states on one symbol into a word, a *row*, with six bits for each
//! state. Represent a state by the *position* of its field, which is six times its number, and
//! store positions in the fields. Then `row >> position` has the next position in its low six bits.
//! The load of the row depends only on the input, so a step waits for nothing but a shift.
//!
//! The dead state needs no field. Its position is 63, and every row has its top bit set, so the
//! signed shift gives all ones, whose low six bits are 63 again.
//!
//! # Example
//!
//! In `(ab)*`, the symbol `a` leads from state 0 to state 1, and from state 1 to the dead state:
//!
//! ```text
//! bits        63   …   11-6   5-0
//! row of a     1   …     63     6
//! ```
//!
//! # Invariants
//!
//! - Only the low six bits of a position count. The others hold the rest of the last row, and are
//!   not cleared, since a shift ignores them. So positions must not be compared with `==`.
//! - The states are numbered from 0, and the dead one has the highest number.

/// The bits of a state's field in a row.
const FIELD_BITS: u8 = 6;

/// The position of the dead state.
pub const DEAD: i64 = 63;

/// Returns the position of `state`, where `dead` is the number of the dead state.
#[inline(always)]
pub const fn position(state: u8, dead: u8) -> i64 {
    if state == dead { DEAD } else { FIELD_BITS as i64 * state as i64 }
}

/// Returns the state at `position`, where `dead` is the number of the dead state.
#[inline(always)]
pub fn state(position: i64, dead: u8) -> u8 {
    dead.min((position & 63) as u8 / FIELD_BITS)
}

/// Takes one step from `position`, on the symbols whose row is `row`.
#[inline(always)]
pub fn apply(row: u64, position: i64) -> i64 {
    (row as i64).wrapping_shr(position as u32)
}

/// Whether `position` is that of the dead state.
#[inline(always)]
pub fn is_dead(position: i64) -> bool {
    position & 63 == DEAD
}
