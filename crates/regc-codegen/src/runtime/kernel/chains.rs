//! A table of any size, run on four parts of the input at once.
//!
//! Each load waits for the one before it, so one chain of them leaves the processor idle. Most
//! automata forget how they began: the state at the start of a later part can be guessed from the
//! bytes before it. A wrong guess is found out when the earlier part ends, and only costs time.

/// The bytes that a guess is made from.
const LEAD_IN: usize = 128;
const SHORTEST_PART: usize = 4 * LEAD_IN;
const LONGEST_PART: usize = 8_000;

/// Runs over `input` from `state`. A guess begins in `home`, and again whenever it dies.
#[inline(always)]
pub fn run(
    step: impl Fn(usize, u8) -> usize + Copy,
    dead: usize,
    home: usize,
    state: usize,
    input: &[u8],
) -> usize {
    if input.len() < 8 * SHORTEST_PART {
        run_one(step, dead, state, input)
    } else {
        run_long(step, dead, home, state, input)
    }
}

/// Runs over `input` in one chain.
#[inline(always)]
pub fn run_one(
    step: impl Fn(usize, u8) -> usize + Copy,
    dead: usize,
    mut state: usize,
    input: &[u8],
) -> usize {
    for &byte in input {
        state = step(state, byte);
        if state == dead {
            break;
        }
    }
    state
}

#[inline(never)]
fn run_long(
    step: impl Fn(usize, u8) -> usize + Copy,
    dead: usize,
    home: usize,
    mut state: usize,
    mut input: &[u8],
) -> usize {
    // The bytes to take in one chain: a few at first, so that a rejection is quick, and more
    // each time that no guess was right.
    let mut plain = SHORTEST_PART;
    loop {
        let (head, rest) = input.split_at(plain.min(input.len()));
        state = run_one(step, dead, state, head);
        let length = (rest.len() / 4).min(LONGEST_PART);
        if state == dead || length < SHORTEST_PART {
            return if state == dead { dead } else { run_one(step, dead, state, rest) };
        }
        let parts = [0, 1, 2, 3].map(|number| &rest[number * length..][..length]);
        let guess = |before: &[u8]| {
            before[length - LEAD_IN..].iter().fold(home, |state, &byte| match step(state, byte) {
                next if next == dead => home,
                next => next,
            })
        };
        let starts = [state, guess(parts[0]), guess(parts[1]), guess(parts[2])];
        let ends = run_four(step, starts, parts);
        let mut right_guesses = 0;
        for number in 0..4 {
            let right = state == starts[number];
            right_guesses += usize::from(right);
            state = if right { ends[number] } else { run_one(step, dead, state, parts[number]) };
        }
        plain =
            if right_guesses > 1 { 0 } else { plain.saturating_add(4 * length).saturating_mul(2) };
        input = &rest[4 * length..];
    }
}

#[inline(never)]
fn run_four(
    step: impl Fn(usize, u8) -> usize,
    mut states: [usize; 4],
    [a, b, c, d]: [&[u8]; 4],
) -> [usize; 4] {
    for (((&a, &b), &c), &d) in a.iter().zip(b).zip(c).zip(d) {
        states = [step(states[0], a), step(states[1], b), step(states[2], c), step(states[3], d)];
    }
    states
}
