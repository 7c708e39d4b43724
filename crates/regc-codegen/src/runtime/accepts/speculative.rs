//! A table of any size, run on four parts of the input at once.
//!
//! Each load waits for the one before it, so one chain of them leaves the processor idle. Most
//! automata forget how they began: the state at the start of a later part can be guessed from the
//! bytes before it. A wrong guess is found out when the earlier part ends, and only costs time.

/// The steps that a guess is made from.
pub const LEAD_IN: usize = 96;
const SHORTEST_PART: usize = 4 * LEAD_IN;
const LONGEST_PART: usize = 16_000;

/// Runs over `input`, which is whole steps of `STRIDE` bytes. A guess goes on from `home` whenever
/// it dies.
#[inline(always)]
pub fn run<const STRIDE: usize>(
    step: impl Fn(usize, &[u8]) -> usize + Copy,
    dead: usize,
    home: usize,
    state: usize,
    input: &[u8],
) -> usize {
    if input.len() < 8 * SHORTEST_PART * STRIDE {
        run_one::<STRIDE>(step, dead, state, input)
    } else {
        run_long::<STRIDE>(step, dead, home, state, input)
    }
}

/// Runs over `input` in one chain.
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
fn run_long<const STRIDE: usize>(
    step: impl Fn(usize, &[u8]) -> usize + Copy,
    dead: usize,
    home: usize,
    mut state: usize,
    mut input: &[u8],
) -> usize {
    // The steps to take in one chain: a few at first, so that a rejection is quick, and more
    // each time that no guess was right.
    let (mut plain, mut forgets) = (SHORTEST_PART, true);
    let guess = |from: usize, before: &[u8]| {
        let lead_in = before[before.len() - LEAD_IN * STRIDE..].chunks_exact(STRIDE);
        lead_in.fold(from, |state, bytes| {
            Some(step(state, bytes)).filter(|&next| next != dead).unwrap_or(home)
        })
    };
    loop {
        let (head, rest) = input.split_at(STRIDE * plain.min(input.len() / STRIDE));
        state = run_one::<STRIDE>(step, dead, state, head);
        let steps = (rest.len() / STRIDE / 4).min(LONGEST_PART);
        if state == dead || steps < SHORTEST_PART {
            return run_one::<STRIDE>(step, dead, state, rest);
        }
        let parts = [0, 1, 2, 3].map(|number| &rest[number * steps * STRIDE..][..steps * STRIDE]);
        // What an automaton does not forget, such as a word that it has seen, mostly stays as it is.
        if !head.is_empty() {
            forgets = guess(home, head) == state;
        }
        let from = if forgets { home } else { state };
        let starts = [state, guess(from, parts[0]), guess(from, parts[1]), guess(from, parts[2])];
        let ends = run_four::<STRIDE>(step, starts, parts);
        let mut right_guesses = 0;
        for number in 0..4 {
            let right = state == starts[number];
            right_guesses += usize::from(right);
            state = if right {
                ends[number]
            } else {
                run_one::<STRIDE>(step, dead, state, parts[number])
            };
        }
        plain =
            if right_guesses > 1 { 0 } else { plain.saturating_add(4 * steps).saturating_mul(2) };
        input = &rest[4 * steps * STRIDE..];
    }
}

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
