//! A table for two bytes at a time, for short inputs. Each byte has a weight, and a cell is at the
//! sum of two weights and the state. The weight 0 stands for no byte.

use super::blocks;

/// Runs over all of `input`, and tells whether it is ASCII. `weight` is given 0 for the first of two
/// bytes and 1 for the second, and `leap` their sum.
#[inline(always)]
pub fn run<S: Copy>(
    weight: impl Fn(usize, u8) -> u32,
    leap: impl Fn(S, u32) -> S,
    state: S,
    input: &[u8],
) -> (S, bool) {
    const MASKS: &[u32] = [[u32::MAX; 8], [0; 8]].as_flattened();
    blocks::run(
        #[inline(always)]
        move |mut state, bytes, count| {
            let masks = &MASKS[8 - count..][..8];
            for at in [0, 2, 4, 6] {
                let mask = if at == 0 { u32::MAX } else { masks[at] };
                let first = weight(0, bytes[at]) & mask;
                state = leap(state, first + (weight(1, bytes[at + 1]) & masks[at + 1]));
            }
            state
        },
        |_| false,
        state,
        input,
    )
}

/// The tables of a small automaton. `CELLS` is 256 more than a power of two, so no index needs a check.
#[repr(C)]
pub struct Tables<const CELLS: usize> {
    cells: [u8; CELLS],
    /// The weight of each byte as the first of two, and as the second.
    weights: [[u32; 256]; 2],
}

/// The `CELLS` of an automaton, whose `states` include the dead one.
pub const fn cells(classes: usize, states: usize) -> usize {
    ((classes + 1).pow(2) * states).next_power_of_two() + 256
}

impl<const CELLS: usize> Tables<CELLS> {
    /// The tables for the class of each byte, and the `next` state by class and state.
    pub const fn new<const STATES: usize>(classes: &[u8; 256], next: &[[u8; STATES]]) -> Self {
        let (mut tables, base) =
            (Self { weights: [[0; 256]; 2], cells: [0; CELLS] }, next.len() + 1);
        let mut at = 0;
        while at < 256 {
            tables.weights[1][at] = (classes[at] as u32 + 1) * STATES as u32;
            tables.weights[0][at] = tables.weights[1][at] * base as u32;
            at += 1;
        }
        at = 0;
        while at < base * base * STATES {
            let (first, second, state) = (at / STATES / base, at / STATES % base, at % STATES);
            let state = if first == 0 { state as u8 } else { next[first - 1][state] };
            tables.cells[at] = if second == 0 { state } else { next[second - 1][state as usize] };
            at += 1;
        }
        tables
    }

    #[inline(always)]
    fn leap(&self, state: u8, weight: u32) -> u8 {
        self.cells[weight as usize % (CELLS - 256)..][state as usize]
    }

    /// Runs over all of `input`, and tells whether it is ASCII.
    #[inline(always)]
    pub fn run(&self, state: u8, input: &[u8]) -> (u8, bool) {
        // A state that is carried as a byte is widened again in each block, which lengthens the chain.
        let (state, is_ascii) = run(
            |place, byte| self.weights[place][byte as usize],
            |state, weight| self.cells[weight as usize % (CELLS - 256)..][state] as usize,
            state as usize,
            input,
        );
        (state as u8, is_ascii)
    }

    /// Runs over all of `input`, with the fewest instructions where its length is a constant.
    #[inline(always)]
    pub fn run_fixed(&self, state: u8, input: &[u8]) -> u8 {
        let weight = |place: usize, byte: u8| self.weights[place][byte as usize];
        let (pairs, rest) = input.as_chunks();
        let state = pairs
            .iter()
            .fold(state, |state, &[a, b]| self.leap(state, weight(0, a) + weight(1, b)));
        rest.iter().fold(state, |state, &byte| self.leap(state, weight(1, byte)))
    }
}
