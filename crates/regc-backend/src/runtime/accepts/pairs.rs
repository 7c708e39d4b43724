//! Runs a small DFA two bytes to a step, with few branches that depend on the input's length.
//!
//! # Problem
//!
//! Inputs such as dates and names are short, and differ in length. A loop over their bytes ends in
//! a mispredicted branch, which can cost more than all its steps.
//!
//! # Idea
//!
//! The input is read in blocks of eight bytes, each of which is four steps with no branch. A byte
//! has one *weight* as the first of a pair and another as the second, and the sum of the two
//! selects the step.
//!
//! The weight 0 stands for "no byte", and the table has steps for it too. So the first block can be
//! shorter than the others: the weights of the bytes beyond its end are masked to 0.
//!
//! # Example
//!
//! An input of 11 bytes is a first block of 3, and then a whole one:
//!
//! ```text
//! input   a b c d e f g h i j k
//! steps   (a b) (c -) (- -) (- -)    (d e) (f g) (h i) (j k)
//! ```
//!
//! # Invariants
//!
//! - No byte has the weight 0, and the step for the sum 0 changes no state.
//! - The first block has from one to eight bytes, and the rest of the input is whole blocks.

/// The bytes in a block.
const BLOCK: usize = 8;

/// The end of a run.
#[allow(dead_code)] // Not every caller reads both fields.
pub struct Outcome<S> {
    /// The state after the input.
    pub state: S,
    /// Whether the bytes that were read are all ASCII. A run that dies may not read them all.
    pub is_ascii: bool,
}

/// Runs from `state` over `input`, and stops after a block in which the automaton dies.
///
/// `weight(place, byte)` is the weight of `byte` as the first (0) or the second (1) of a pair, and
/// `pair_step(state, sum)` is the state after a pair whose weights have that sum.
#[inline(always)]
pub fn run<S: Copy>(
    weight: impl Fn(usize, u8) -> u32,
    pair_step: impl Fn(S, u32) -> S,
    is_dead: impl Fn(S) -> bool,
    mut state: S,
    input: &[u8],
) -> Outcome<S> {
    // The slice from `BLOCK - n` on keeps `n` weights, and clears the others.
    const MASKS: [u32; 2 * BLOCK] = [!0, !0, !0, !0, !0, !0, !0, !0, 0, 0, 0, 0, 0, 0, 0, 0];
    const TOP_BITS: u64 = 0x8080_8080_8080_8080;

    let Some(last) = input.len().checked_sub(1) else { return Outcome { state, is_ascii: true } };
    let first_length = last % BLOCK + 1;
    let masks = &MASKS[BLOCK - first_length..];
    let mut rest = &input[first_length..];
    let padded: [u8; BLOCK];
    let first = match input.first_chunk() {
        Some(first) => first,
        None => {
            // Repeating the last byte needs no branch, and keeps the test for ASCII right.
            padded = core::array::from_fn(|at| input[at.min(last)]);
            &padded
        }
    };
    for at in [0, 2, 4, 6] {
        let sum = (weight(0, first[at]) & masks[at]) + (weight(1, first[at + 1]) & masks[at + 1]);
        state = pair_step(state, sum);
    }

    let mut bits_seen = 0;
    while let Some((block, tail)) = rest.split_first_chunk().filter(|_| !is_dead(state)) {
        for at in [0, 2, 4, 6] {
            state = pair_step(state, weight(0, block[at]) + weight(1, block[at + 1]));
        }
        bits_seen |= u64::from_ne_bytes(*block);
        rest = tail;
    }
    Outcome { state, is_ascii: (bits_seen | u64::from_ne_bytes(*first)) & TOP_BITS == 0 }
}
