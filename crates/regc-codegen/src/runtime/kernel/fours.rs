//! Runs a shift DFA with few classes four bytes at a time.
//!
//! The number of a row is a sum of weights. Its digits are the classes of up to four bytes, from 1
//! and with the first byte lowest, so that shorter strings have rows too and row 0 changes nothing.

use super::{blocks, shift};

/// The weight of a byte that kills in every state. No sum of the other weights reaches it.
const KILLS: u32 = 0x1000;

/// For one to eight bytes, what keeps the second step, and each later place of the first.
const MASKS: &[[u32; 4]; 8] = &{
    let (mut masks, mut cell) = ([[0; 4]; 8], 0);
    while cell < 8 * 4 {
        let (last, place) = (cell / 4, cell % 4);
        let is_kept = if place == 0 { last >= 4 } else { place <= last % 4 };
        masks[last][place] = if is_kept { u32::MAX } else { 0 };
        cell += 1;
    }
    masks
};

/// The `ROWS` for `classes` classes, not counting the one that kills.
pub const fn rows(classes: usize) -> usize {
    (1 + classes + classes.pow(2) + classes.pow(3) + classes.pow(4)).next_power_of_two()
}

/// The tables of one automaton.
#[repr(C)]
pub struct Tables<const ROWS: usize> {
    /// The weight of each byte at each of the four places.
    weights: [[u16; 256]; 4],
    rows: [i64; ROWS],
}

impl<const ROWS: usize> Tables<ROWS> {
    /// The tables for the class of each byte, and the `next` state by class and state. The classes
    /// that are not `live` kill.
    pub const fn new<const STATES: usize>(
        classes: &[u8; 256],
        next: &[[u8; STATES]],
        live: &[usize],
    ) -> Self {
        assert!(ROWS == rows(live.len()) && ROWS <= KILLS as usize);
        let mut tables = Self { weights: [[KILLS as u16; 256]; 4], rows: [-1; ROWS] };
        let (base, mut digits, mut at) = (live.len() as u16, [0; 256], 0);
        while at < live.len() {
            digits[live[at]] = at as u16 + 1;
            at += 1;
        }
        at = 0;
        while at < 256 {
            let ([a, b, c, d], digit) = (&mut tables.weights, digits[classes[at] as usize]);
            if digit != 0 {
                (a[at], b[at]) = (digit, digit * base);
                (c[at], d[at]) = (b[at] * base, b[at] * base * base);
            }
            at += 1;
        }
        let mut same = [0; STATES];
        at = 0;
        while at < STATES {
            same[at] = at as u8;
            at += 1;
        }
        tables.rows[0] = shift::rows(&[same])[0];
        let (base, mut rest) = (live.len(), 0);
        while rest < 1 + base + base * base + base * base * base {
            at = 0;
            // Rows begin as all dead, and stay so where the later bytes kill every state.
            while at < base && tables.rows[rest] != -1 {
                tables.rows[1 + at + base * rest] = then(&next[live[at]], tables.rows[rest]);
                at += 1;
            }
            rest += 1;
        }
        tables
    }

    /// Runs over `input`, and tells whether what it read was ASCII. `LONG` inputs are given up
    /// when the state is dead.
    #[inline(always)]
    pub fn run<const LONG: bool>(&self, state: i64, input: &[u8]) -> (i64, bool) {
        let ((state, sums), is_ascii) = blocks::run(
            #[inline(always)]
            move |(state, sums), bytes, count| {
                let weight =
                    |place: usize, at: usize| self.weights[place][bytes[at] as usize] as u32;
                // One to four bytes, and then four or none.
                let head = (count - 1) % 4 + 1;
                let mask = |place: usize| MASKS[count - 1][place];
                let first = weight(0, 0)
                    + (weight(1, 1) & mask(1))
                    + (weight(2, 2) & mask(2))
                    + (weight(3, 3) & mask(3));
                let second = weight(0, head)
                    + weight(1, head + 1)
                    + weight(2, head + 2)
                    + weight(3, head + 3);
                let second = second & mask(0);
                let state = shift::apply(self.rows[first as usize % ROWS], state);
                (shift::apply(self.rows[second as usize % ROWS], state), sums | first | second)
            },
            |(state, sums)| LONG && (sums >= KILLS || shift::is_dead(state)),
            (state, 0),
            input,
        );
        (core::hint::select_unpredictable(sums < KILLS, state, shift::DEAD), is_ascii)
    }
}

/// The row for a step by `next`, whose last state is the dead one, and then one by `row`.
const fn then<const STATES: usize>(next: &[u8; STATES], row: i64) -> i64 {
    let (mut both, mut state) = (-1, STATES - 1);
    while state > 0 {
        state -= 1;
        let middle = next[state] as usize;
        both =
            both << 6 | if middle == STATES - 1 { shift::DEAD } else { row >> (6 * middle) & 63 };
    }
    both
}
