//! Vector classification: the classes of many bytes are found at once and each four are combined
//! into one row number, so the automaton takes four bytes in a step.

use crate::runtime::accepts::shift_dfa;
use crate::runtime::arch::vector;

/// The shortest input.
pub const BLOCK: usize = 128;

/// A shift DFA with a table for four bytes.
pub trait Quads {
    /// The class of each byte that the table serves.
    const CLASSES: &'static [u8; 256];
    /// The number of those classes.
    const BASE: u8;
    /// Whether it serves only ASCII.
    const ASCII_ONLY: bool;
    /// Bit `n` says that one of the bytes `16n..16n + 16` has a class other than 0.
    const ROWS: u16;

    /// The row for four bytes, whose classes are the digits of `number`.
    fn row(number: usize) -> u64;

    /// Runs over any bytes.
    fn run_scalar(position: i64, input: &[u8]) -> i64;
}

#[repr(align(64))]
struct Numbers([u32; BLOCK / 4]);

/// Runs over `input`.
#[inline(always)]
pub fn run<Q: Quads, V: vector::Digits>(vector: V, mut position: i64, mut input: &[u8]) -> i64 {
    // Classification is one block ahead, because a number that was just stored is slow to load.
    let (mut numbers, mut turn) = ([Numbers([0; BLOCK / 4]), Numbers([0; BLOCK / 4])], 0);
    let mut is_next_served = write_numbers::<Q, V>(vector, input, &mut numbers[0]);
    while let Some((block, rest)) = input.split_first_chunk::<BLOCK>() {
        let is_served = is_next_served;
        is_next_served = write_numbers::<Q, V>(vector, rest, &mut numbers[turn ^ 1]);
        position = if is_served {
            // Loading the numbers from memory is quicker than taking them out of the vectors.
            let step =
                |position, &number: &u32| shift_dfa::apply(Q::row(number as usize), position);
            core::hint::black_box(&numbers[turn].0).iter().fold(position, step)
        } else {
            Q::run_scalar(position, block)
        };
        if shift_dfa::is_dead(position) {
            return position;
        }
        (input, turn) = (rest, turn ^ 1);
    }
    Q::run_scalar(position, input)
}

/// Writes the row numbers of the first block of `input`, and tells whether the table serves it.
#[inline(always)]
fn write_numbers<Q: Quads, V: vector::Digits>(
    vector: V,
    input: &[u8],
    numbers: &mut Numbers,
) -> bool {
    let Some(block) = input.first_chunk::<BLOCK>() else { return false };
    let mut is_ascii = true;
    for part in 0..BLOCK / V::LANES {
        let bytes = vector.load(&block[part * V::LANES..]);
        let classes = vector.look_up(Q::CLASSES, Q::ROWS, bytes);
        vector.store_numbers(classes, Q::BASE, &mut numbers.0[part * V::LANES / 4..]);
        is_ascii &= vector.is_ascii(bytes);
    }
    is_ascii || !Q::ASCII_ONLY
}
