//! Timing entrants in turns, so that a slow moment of the machine hits all of them.

use std::hint::black_box;
use std::time::Instant;

/// An entrant runs until it has spent this long, and for this many rounds at least.
const SECONDS: f64 = 0.1;
const ROUNDS: usize = 3;
const TURNS: usize = 20;

/// The best time of each entrant, in seconds.
pub fn best_in_turns<T>(mut entrants: Vec<impl FnMut() -> T>) -> Vec<f64> {
    let (mut best, mut spent) = (vec![f64::MAX; entrants.len()], vec![0.0; entrants.len()]);
    // A turn lasts several runs of a quick entrant, so that all finish at about the same time.
    for round in 1..=TURNS {
        for (index, entrant) in entrants.iter_mut().enumerate() {
            let mut is_due = round <= ROUNDS;
            while std::mem::take(&mut is_due)
                || spent[index] < SECONDS * round as f64 / TURNS as f64
            {
                let seconds = time(&mut *entrant).0;
                best[index] = best[index].min(seconds);
                spent[index] += seconds;
            }
        }
    }
    best
}

/// The same, for entrants whose answers must agree.
pub fn race(name: &str, entrants: impl IntoIterator<Item = impl Fn() -> usize>) -> Vec<f64> {
    let entrants: Vec<_> = entrants.into_iter().collect();
    let answers: Vec<_> = entrants.iter().map(|entrant| entrant()).collect();
    assert!(
        answers.iter().all(|&answer| answer == answers[0]),
        "the answers on {name} differ: {answers:?}"
    );
    best_in_turns(entrants)
}

/// The seconds that `work` takes, and its result.
pub fn time<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let began = Instant::now();
    let result = black_box(work());
    (began.elapsed().as_secs_f64(), result)
}

/// The best time of as many runs as fit in a second, and of two at least.
pub fn best<T>(work: impl Fn() -> T) -> (f64, T) {
    let began = Instant::now();
    let mut best = time(&work);
    for _ in (0..).take_while(|&run| run < 1 || began.elapsed().as_secs() < 1) {
        best.0 = best.0.min(time(&work).0);
    }
    best
}
