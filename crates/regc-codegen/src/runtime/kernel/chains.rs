//! A table of any size, run on four parts of the input at once.
//!
//! Each load waits for the one before it, so one chain of them leaves the processor idle. Most
//! automata forget how they began: the state at the start of a later part can be guessed from the
//! bytes before it. A wrong guess is found out when the earlier part ends, and only costs time.

/// The steps that a guess is made from.
pub const LEAD_IN: usize = 96;
const SHORTEST_PART: usize = 4 * LEAD_IN;
const LONGEST_PART: usize = 16_000;

/// Runs over `input`, whose units are bytes or groups of them. A guess goes on from `home` whenever
/// it dies.
#[inline(always)]
pub fn run<T: Copy>(
    step: impl Fn(usize, T) -> usize + Copy,
    dead: usize,
    home: usize,
    state: usize,
    input: &[T],
) -> usize {
    if input.len() < 8 * SHORTEST_PART {
        run_one(step, dead, state, input)
    } else {
        run_long(step, dead, home, state, input)
    }
}

/// Runs over `input` in one chain.
#[inline(always)]
pub fn run_one<T: Copy>(
    step: impl Fn(usize, T) -> usize + Copy,
    dead: usize,
    mut state: usize,
    input: &[T],
) -> usize {
    for &unit in input {
        state = step(state, unit);
        if state == dead {
            break;
        }
    }
    state
}

#[inline(never)]
fn run_long<T: Copy>(
    step: impl Fn(usize, T) -> usize + Copy,
    dead: usize,
    home: usize,
    mut state: usize,
    mut input: &[T],
) -> usize {
    // The steps to take in one chain: a few at first, so that a rejection is quick, and more
    // each time that no guess was right.
    let (mut plain, mut forgets) = (SHORTEST_PART, true);
    let guess = |from: usize, before: &[T]| {
        before[before.len() - LEAD_IN..].iter().fold(from, |state, &unit| match step(state, unit) {
            next if next == dead => home,
            next => next,
        })
    };
    loop {
        let (head, rest) = input.split_at(plain.min(input.len()));
        state = run_one(step, dead, state, head);
        let length = (rest.len() / 4).min(LONGEST_PART);
        if state == dead || length < SHORTEST_PART {
            return if state == dead { dead } else { run_one(step, dead, state, rest) };
        }
        let parts = [0, 1, 2, 3].map(|number| &rest[number * length..][..length]);
        // What an automaton does not forget, such as a word that it has seen, mostly stays as it is.
        if !head.is_empty() {
            forgets = guess(home, head) == state;
        }
        let from = if forgets { home } else { state };
        let starts = [state, guess(from, parts[0]), guess(from, parts[1]), guess(from, parts[2])];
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
fn run_four<T: Copy>(
    step: impl Fn(usize, T) -> usize,
    mut states: [usize; 4],
    [a, b, c, d]: [&[T]; 4],
) -> [usize; 4] {
    for (((&a, &b), &c), &d) in a.iter().zip(b).zip(c).zip(d) {
        states = [step(states[0], a), step(states[1], b), step(states[2], c), step(states[3], d)];
    }
    states
}
