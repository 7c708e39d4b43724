//! Derives the fast tables of a small automaton from its readable form.
use super::automaton::{DEAD, SAMPLES, class_of, step};

const STATES: usize = DEAD as usize + 1;
const WIDTH: usize = (SAMPLES.len() + 1).next_power_of_two();

/// `class_of` as a table.
static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        classes[byte] = class_of(byte as u8);
        byte += 1;
    }
    classes
};

/// `step` as a table, by class and state. The rows past the classes change nothing.
static NEXT: [[u8; STATES]; WIDTH] = {
    let mut next = [[DEAD; STATES]; WIDTH];
    let mut cell = 0;
    while cell < WIDTH * STATES {
        let (class, state) = (cell / STATES, cell % STATES);
        next[class][state] =
            if class < SAMPLES.len() { step(state as u8, SAMPLES[class]) } else { state as u8 };
        cell += 1;
    }
    next
};

/// Each row of `first`, then each row of `second`.
const fn then<const ROWS: usize>(
    first: &[[u8; STATES]],
    second: &[[u8; STATES]],
) -> [[u8; STATES]; ROWS] {
    let mut leaps = [[DEAD; STATES]; ROWS];
    let mut cell = 0;
    while cell < first.len() * second.len() * STATES {
        let (row, state) = (cell / STATES, cell % STATES);
        leaps[row][state] = second[row % second.len()][first[row / second.len()][state] as usize];
        cell += 1;
    }
    leaps
}
