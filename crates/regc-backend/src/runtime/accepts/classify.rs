//! The kernel `classify`, in which vectors find the classes and a shift DFA takes four bytes in a
//! step.
//!
//! # Problem
//!
//! A step of a shift DFA (see the module `shift_dfa`) takes one cycle. What limits it is the work
//! of finding the row: a load of each byte, a load of its class, and the sums.
//!
//! # Idea
//!
//! Vectors look up the classes of a whole block of bytes, and combine each four into one number,
//! with the classes as its digits. The automaton then needs two loads and a shift for four bytes.
//!
//! The table has a row for each such number, so there must be few classes. It may leave out those
//! that occur only beyond ASCII. A block that has such a byte is then run by the safe code.
//!
//! # Example
//!
//! With the three classes "other" (0), `a` (1) and `b` (2):
//!
//! ```text
//! bytes     a b a b                   a b x a
//! classes   1 2 1 2                   1 2 0 1
//! row       27 + 18 + 3 + 2 = 50      27 + 18 + 0 + 1 = 46
//! ```
//!
//! # Invariants
//!
//! - At the top of the loop, `buffers[current]` has the row numbers of the first block of `input`,
//!   and `is_next_served` says whether they may be used.
//! - The state is a position of the shift DFA throughout, also in calls of the safe code.

use crate::runtime::accepts::shift_dfa;
use crate::runtime::arch::vector;

/// The bytes that are classified in one go. A shorter input gains nothing from this kernel.
pub const BLOCK: usize = 128;

/// A shift DFA with a table for four bytes.
pub trait Quads {
    /// The class of each byte that the table serves, and 0 for the others.
    const CLASSES: &'static [u8; 256];
    /// The number of those classes.
    const BASE: u8;
    /// Whether the table serves only ASCII.
    const ASCII_ONLY: bool;
    /// Bit `n` says that one of the bytes `16 * n..16 * n + 16` has a class other than 0.
    const ROWS: u16;

    /// Returns the row for four bytes whose classes are the digits of `number`.
    fn row(number: usize) -> u64;

    /// Runs from `position` over any bytes, in safe code.
    fn run_scalar(position: i64, input: &[u8]) -> i64;
}

/// The row numbers of one block.
#[repr(align(64))]
struct Buffer {
    numbers: [u32; BLOCK / 4],
}

/// Runs from `position` over `input`, and returns the position after it.
#[inline(always)]
pub fn run<Q: Quads, V: vector::Digits>(vector: V, mut position: i64, mut input: &[u8]) -> i64 {
    // Classification is one block ahead, because a number that was just stored is slow to load.
    let mut buffers = [Buffer { numbers: [0; BLOCK / 4] }, Buffer { numbers: [0; BLOCK / 4] }];
    let mut current = 0;
    let mut is_next_served = write_numbers::<Q, V>(vector, input, &mut buffers[0]);
    while let Some((block, rest)) = input.split_first_chunk::<BLOCK>() {
        let is_served = is_next_served;
        is_next_served = write_numbers::<Q, V>(vector, rest, &mut buffers[current ^ 1]);
        if is_served {
            // `black_box` makes the compiler load the numbers from memory, which is quicker than
            // taking them out of the vectors.
            for &number in core::hint::black_box(&buffers[current].numbers) {
                position = shift_dfa::apply(Q::row(number as usize), position);
            }
        } else {
            position = Q::run_scalar(position, block);
        }
        if shift_dfa::is_dead(position) {
            return position;
        }
        input = rest;
        current ^= 1;
    }
    Q::run_scalar(position, input)
}

/// Writes the row numbers of the first block of `input` to `buffer`. Returns whether there is such
/// a block, and the table serves all its bytes.
#[inline(always)]
fn write_numbers<Q: Quads, V: vector::Digits>(
    vector: V,
    input: &[u8],
    buffer: &mut Buffer,
) -> bool {
    let Some(block) = input.first_chunk::<BLOCK>() else { return false };
    let mut is_ascii = true;
    for part in 0..BLOCK / V::LANES {
        let bytes = vector.load(&block[part * V::LANES..]);
        let classes = vector.look_up(Q::CLASSES, Q::ROWS, bytes);
        vector.store_numbers(classes, Q::BASE, &mut buffer.numbers[part * V::LANES / 4..]);
        is_ascii &= vector.is_ascii(bytes);
    }
    is_ascii || !Q::ASCII_ONLY
}
