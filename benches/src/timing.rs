//! Timing entrants in turns, so that a slow moment of the machine hits all of them.

use std::hint::black_box;
use std::time::Instant;

/// An entrant runs until it has spent this long.
const SECONDS: f64 = 0.1;
/// The fewest runs of an entrant, however slow it is.
const FEWEST_RUNS: usize = 3;
/// The number of turns over which its time is spread.
const TURNS: usize = 20;

/// A result, and the time that it took.
pub struct Timed<T> {
    pub seconds: f64,
    pub result: T,
}

/// The best time of each entrant, in seconds.
pub fn best_in_turns<T>(mut entrants: Vec<impl FnMut() -> T>) -> Vec<f64> {
    let mut best = vec![f64::MAX; entrants.len()];
    let mut spent = vec![0.0; entrants.len()];
    // A turn lasts several runs of a quick entrant, so that all finish at about the same time.
    for turn in 1..=TURNS {
        for (index, entrant) in entrants.iter_mut().enumerate() {
            let mut is_due = turn <= FEWEST_RUNS;
            while std::mem::take(&mut is_due) || spent[index] < SECONDS * turn as f64 / TURNS as f64
            {
                let seconds = time(&mut *entrant).seconds;
                best[index] = best[index].min(seconds);
                spent[index] += seconds;
            }
        }
    }
    best
}

/// Checks that the entrants give the same answer, and returns the best time of each in seconds.
pub fn race(name: &str, entrants: impl IntoIterator<Item = impl Fn() -> usize>) -> Vec<f64> {
    let entrants: Vec<_> = entrants.into_iter().collect();
    let answers: Vec<_> = entrants.iter().map(|entrant| entrant()).collect();
    assert!(
        answers.iter().all(|&answer| answer == answers[0]),
        "the answers on {name} differ: {answers:?}"
    );
    best_in_turns(entrants)
}

/// Runs `work` once.
pub fn time<T>(work: impl FnOnce() -> T) -> Timed<T> {
    let began = Instant::now();
    let result = black_box(work());
    Timed { seconds: began.elapsed().as_secs_f64(), result }
}

/// The best time of as many runs as fit in a second, and of two at least.
pub fn best<T>(work: impl Fn() -> T) -> Timed<T> {
    let began = Instant::now();
    let mut best = time(&work);
    for _ in (0..).take_while(|&run| run < 1 || began.elapsed().as_secs() < 1) {
        best.seconds = best.seconds.min(time(&work).seconds);
    }
    best
}
