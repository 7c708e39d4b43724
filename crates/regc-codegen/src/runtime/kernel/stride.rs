//! A table that takes several bytes in one step, for automata with few classes. Only one load for
//! each `STRIDE` bytes waits for the one before it.

use super::chains;

/// Runs over `input`. `leap` takes the classes of `STRIDE` bytes as the digits of one number.
/// `home` is as for `chains`; without it, one chain runs.
#[inline(always)]
pub fn run<const STRIDE: usize, const CLASSES: usize>(
    class: impl Fn(u8) -> usize + Copy,
    step: impl Fn(usize, usize) -> usize,
    leap: impl Fn(usize, usize) -> usize + Copy,
    (dead, home): (usize, Option<usize>),
    state: usize,
    input: &[u8],
) -> usize {
    let leap = move |state, bytes: [u8; STRIDE]| {
        leap(state, bytes.iter().fold(0, |row, &byte| row * CLASSES + class(byte)))
    };
    let (groups, rest) = input.as_chunks();
    let state = match home {
        Some(home) => chains::run(leap, dead, home, state, groups),
        None => chains::run_one(leap, dead, state, groups),
    };
    rest.iter().fold(state, |state, &byte| step(state, class(byte)))
}
