//! Runs a table of any size on four parts of the input at once, from guessed states.
//!
//! # Problem
//!
//! Each load from a transition table waits for the one before it, so one *chain* of them leaves the
//! processor mostly idle. Four chains would take little longer than one, but the state at the start
//! of a later part is not known until the earlier parts have run.
//!
//! # Idea
//!
//! Most automata soon forget where they began: runs from different states over the same text
//! converge (Mytkowicz, Musuvathi and Schulte, "Data-parallel finite-state machines", 2014). So the
//! state at the start of a part can be guessed, by running over the last few bytes before it from
//! some likely state. A *round* has three steps:
//!
//! 1. Guess the start states of the second, third and fourth part.
//! 2. Run the four parts in one loop.
//! 3. Check each guess against the true end of the part before, and run a part again if its guess
//!    was wrong.
//!
//! An automaton that counts never forgets. After a round with no right guess, a stretch runs in one
//! chain, and its length more than doubles with each such round, so little work is wasted.
//!
//! # Example
//!
//! In `(\w{1,20} )*`, every space leads to the start state. A guess is right from the first space
//! that it reads, whatever state it began in. In `(a{1000})*`, a guess is right only by chance.
//!
//! # Invariants
//!
//! - The result is always that of one chain. A wrong guess costs only time.
//! - The dead state must lead only to itself, since the loop over four parts does not test for it.
//! - All lengths here are counted in steps, and a step is `STRIDE` bytes.

/// The steps before a part from which its start state is guessed.
pub const LEAD_IN: usize = 96;
/// The fewest steps of a part that repay a guess.
const SHORTEST_PART: usize = 4 * LEAD_IN;
/// The most steps of a part, which bounds the work that a wrong guess or a rejection wastes.
const LONGEST_PART: usize = 16_000;

/// Runs from `state` over `input`, whose length must be a multiple of `STRIDE`.
///
/// `step` returns the state after `STRIDE` bytes. `likely` is a state that the automaton is often
/// in; it affects only the speed.
#[inline(always)]
pub fn run<const STRIDE: usize>(
    step: impl Fn(usize, &[u8]) -> usize + Copy,
    dead: usize,
    likely: usize,
    state: usize,
    input: &[u8],
) -> usize {
    if input.len() < 8 * SHORTEST_PART * STRIDE {
        run_one::<STRIDE>(step, dead, state, input)
    } else {
        run_in_rounds::<STRIDE>(step, dead, likely, state, input)
    }
}

/// Runs from `state` over `input` in one chain, or until the state is `dead`.
#[inline(always)]
pub fn run_one<const STRIDE: usize>(
    step: impl Fn(usize, &[u8]) -> usize,
    dead: usize,
    mut state: usize,
    input: &[u8],
) -> usize {
    for bytes in input.chunks_exact(STRIDE) {
        state = step(state, bytes);
        if state == dead {
            break;
        }
    }
    state
}

#[inline(never)]
fn run_in_rounds<const STRIDE: usize>(
    step: impl Fn(usize, &[u8]) -> usize + Copy,
    dead: usize,
    likely: usize,
    mut state: usize,
    mut input: &[u8],
) -> usize {
    // The steps to take in one chain before the next round. There are a few at first, so that an
    // early rejection is quick.
    let mut head_steps = SHORTEST_PART;
    // Whether a guess from `likely` was right when it was last tested.
    let mut forgets = true;
    loop {
        let (head, rest) = input.split_at(STRIDE * head_steps.min(input.len() / STRIDE));
        state = run_one::<STRIDE>(step, dead, state, head);
        let steps = (rest.len() / STRIDE / 4).min(LONGEST_PART);
        if state == dead || steps < SHORTEST_PART {
            return run_one::<STRIDE>(step, dead, state, rest);
        }
        let parts = [0, 1, 2, 3].map(|number| &rest[number * steps * STRIDE..][..steps * STRIDE]);

        if !head.is_empty() {
            forgets = guess_after::<STRIDE>(step, dead, likely, likely, head) == state;
        }
        // What an automaton does not forget, such as having seen some word, seldom changes. So the
        // present state is then the better one to guess from.
        let from = if forgets { likely } else { state };
        let guess = |part| guess_after::<STRIDE>(step, dead, likely, from, part);
        let starts = [state, guess(parts[0]), guess(parts[1]), guess(parts[2])];
        let ends = run_four::<STRIDE>(step, starts, parts);

        let mut right_starts = 0;
        for number in 0..4 {
            if state == starts[number] {
                right_starts += 1;
                state = ends[number];
            } else {
                state = run_one::<STRIDE>(step, dead, state, parts[number]);
            }
        }
        // The start of the first part is no guess, and is always right.
        head_steps = if right_starts > 1 {
            0
        } else {
            head_steps.saturating_add(4 * steps).saturating_mul(2)
        };
        input = &rest[4 * steps * STRIDE..];
    }
}

/// Guesses the state after `bytes`, by running from `state` over their last `LEAD_IN` steps.
///
/// The run begins in the middle of the text, so it may well die. It then goes on from `likely`.
#[inline]
fn guess_after<const STRIDE: usize>(
    step: impl Fn(usize, &[u8]) -> usize,
    dead: usize,
    likely: usize,
    mut state: usize,
    bytes: &[u8],
) -> usize {
    for bytes in bytes[bytes.len() - LEAD_IN * STRIDE..].chunks_exact(STRIDE) {
        let next = step(state, bytes);
        state = if next == dead { likely } else { next };
    }
    state
}

/// Runs from each of `states` over its part. The parts have the same length.
#[inline(never)]
fn run_four<const STRIDE: usize>(
    step: impl Fn(usize, &[u8]) -> usize,
    mut states: [usize; 4],
    parts: [&[u8]; 4],
) -> [usize; 4] {
    let [a, b, c, d] = parts.map(|part| part.chunks_exact(STRIDE));
    for (((a, b), c), d) in a.zip(b).zip(c).zip(d) {
        states = [step(states[0], a), step(states[1], b), step(states[2], c), step(states[3], d)];
    }
    states
}
