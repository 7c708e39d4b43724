//! The kernel `shuffle`, which runs a DFA from all of its states at once.
//!
//! # Problem
//!
//! Each step of a DFA waits for the one before it. Parts of the input could run side by side, but
//! the state at the start of a later part is not known yet.
//!
//! # Idea
//!
//! Run each part from every state. A vector holds a *map*, whose lane `s` is the state that the
//! bytes so far lead to from `s`. Each byte has such a map too, and one shuffle instruction
//! composes two maps. The four parts of a block are independent, so the processor overlaps their
//! steps. At the end of the block, the real state goes through the four maps in order (Mytkowicz,
//! Musuvathi and Schulte, "Data-parallel finite-state machines", 2014).
//!
//! # Example
//!
//! `(ab)*` has the states 0 and 1, and the dead state 2. A part that begins in the middle of a pair
//! gets a map like any other:
//!
//! ```text
//! from state    0  1  2
//! map of b      2  0  2
//! map of a      1  2  2
//! map of ba     2  1  2
//! ```
//!
//! # Invariants
//!
//! - Every state, the dead one included, is below the size of a map, which is 16 or 64.
//! - Only whole blocks are read. The caller runs over the rest of the input.

use crate::runtime::arch::vector;

/// The bytes in each of the four parts of a block.
const PART: usize = 128;
/// The bytes in a block.
pub const BLOCK: usize = 4 * PART;

/// The map of each byte.
#[repr(align(64))]
pub struct Rows<const MAP_SIZE: usize> {
    by_byte: [[u8; MAP_SIZE]; 256],
}

/// Gives each byte the map of its class, which saves a load in every step.
pub const fn rows<const MAP_SIZE: usize>(
    classes: &[u8; 256],
    by_class: &[[u8; MAP_SIZE]],
) -> Rows<MAP_SIZE> {
    let mut by_byte = [[0; MAP_SIZE]; 256];
    let mut byte = 0;
    while byte < 256 {
        by_byte[byte] = by_class[classes[byte] as usize];
        byte += 1;
    }
    Rows { by_byte }
}

/// Runs from `state` over the whole blocks of `input`, or until the state is `dead`.
#[inline(always)]
pub fn run<V: vector::Maps, const MAP_SIZE: usize>(
    vector: V,
    rows: &Rows<MAP_SIZE>,
    dead: u8,
    mut state: u8,
    mut input: &[u8],
) -> u8 {
    const { assert!(MAP_SIZE == V::MAP_SIZE) };
    let identity = vector.map(&core::array::from_fn::<_, MAP_SIZE, _>(|state| state as u8));
    while let Some((block, rest)) = input.split_first_chunk::<BLOCK>().filter(|_| state != dead) {
        let mut maps = [identity; 4];
        for at in 0..PART {
            for (part, map) in maps.iter_mut().enumerate() {
                let byte = block[part * PART + at];
                *map = vector.then(*map, vector.map(&rows.by_byte[byte as usize]));
            }
        }
        for map in maps {
            state = vector.apply(map, state);
        }
        input = rest;
    }
    state
}
