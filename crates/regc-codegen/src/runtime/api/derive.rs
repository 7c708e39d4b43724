//! Derives the fast tables of a small automaton from its readable form.
use super::automaton::{DEAD, SAMPLES, class_of, step};

const STATES: usize = DEAD as usize + 1;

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

/// `step` as a table, by class and state.
static NEXT: [[u8; STATES]; SAMPLES.len()] = {
    let mut next = [[DEAD; STATES]; SAMPLES.len()];
    let mut cell = 0;
    while cell < SAMPLES.len() * STATES {
        let (class, state) = (cell / STATES, cell % STATES);
        next[class][state] = step(state as u8, SAMPLES[class]);
        cell += 1;
    }
    next
};

/// Each row of `first` followed by one more class: row `r * classes + c` is `r`, then `c`.
const fn then_one<const ROWS: usize>(first: &[[u8; STATES]]) -> [[u8; STATES]; ROWS] {
    let mut leaps = [[DEAD; STATES]; ROWS];
    let mut cell = 0;
    while cell < first.len() * NEXT.len() * STATES {
        let (row, state) = (cell / STATES, cell % STATES);
        leaps[row][state] = NEXT[row % NEXT.len()][first[row / NEXT.len()][state] as usize];
        cell += 1;
    }
    leaps
}
