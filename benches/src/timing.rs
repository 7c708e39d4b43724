//! Timing entrants in turns, so that a slow moment of the machine hits all of them.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The best time of each entrant in seconds, over 15 rounds or more. Their answers must agree.
pub fn race(name: &str, entrants: impl IntoIterator<Item = impl Fn() -> usize>) -> Vec<f64> {
    let entrants: Vec<_> = entrants.into_iter().collect();
    let answers: Vec<_> = entrants.iter().map(|entrant| entrant()).collect();
    assert!(
        answers.iter().all(|&answer| answer == answers[0]),
        "the answers on {name} differ: {answers:?}"
    );
    let (began, mut best) = (Instant::now(), vec![f64::MAX; entrants.len()]);
    for _ in (0..).take_while(|&round| round < 15 || began.elapsed() < Duration::from_millis(400)) {
        for (entrant, best) in entrants.iter().zip(&mut best) {
            *best = best.min(time(entrant).0);
        }
    }
    best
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
