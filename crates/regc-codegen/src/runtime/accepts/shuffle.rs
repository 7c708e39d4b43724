//! Shuffle kernels. A vector holds the state that each possible start state has come to, and one
//! shuffle moves them all. Four parts of the input run at once, and are composed at the end.

use crate::runtime::arch::vector;

const PART: usize = 128;
/// The bytes that are read in one go.
pub const BLOCK: usize = 4 * PART;

/// For each byte, the successor of each state.
#[repr(align(64))]
pub struct Rows<const POINTS: usize>([[u8; POINTS]; 256]);

/// The rows for bytes, from the rows for their `classes`.
pub const fn rows<const POINTS: usize>(
    classes: &[u8; 256],
    by_class: &[[u8; POINTS]],
) -> Rows<POINTS> {
    let (mut all, mut byte) = ([[0; POINTS]; 256], 0);
    while byte < 256 {
        (all[byte], byte) = (by_class[classes[byte] as usize], byte + 1);
    }
    Rows(all)
}

/// Runs over the whole blocks of `input`.
#[inline(always)]
pub fn run<V: vector::Maps, const POINTS: usize>(
    vector: V,
    rows: &Rows<POINTS>,
    dead: u8,
    mut state: u8,
    mut input: &[u8],
) -> u8 {
    const { assert!(POINTS == V::POINTS) };
    let identity = vector.map(&core::array::from_fn::<_, POINTS, _>(|point| point as u8));
    while let Some((block, rest)) = input.split_first_chunk::<BLOCK>().filter(|_| state != dead) {
        let mut parts = [identity; 4];
        for at in 0..PART {
            for (number, part) in parts.iter_mut().enumerate() {
                *part = vector.then(*part, vector.map(&rows.0[block[number * PART + at] as usize]));
            }
        }
        for part in parts {
            state = vector.apply(part, state);
        }
        input = rest;
    }
    state
}
