//! Generated texts. They are the same on every run.

use std::ops::RangeInclusive;

use fastrand::Rng;

/// The bytes of a text on which a loop is timed. It fits the second level of the cache.
const QUIET_LENGTH: usize = 128 << 10;
/// The events in a text on which they are timed: too many for a branch predictor to learn.
pub const EVENTS: usize = 50_000;
/// The bytes between two events. With fewer, a prefilter would back off.
const GAP: RangeInclusive<usize> = 16..=112;

/// Returns random words of one to five `letters`, each followed by a comma. No prefilter of the
/// experiments has a hit in them, but for a rare collision.
pub fn quiet(letters: RangeInclusive<char>) -> String {
    let mut rng = Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < QUIET_LENGTH {
        for _ in 0..rng.usize(1..=5) {
            text.push(rng.char(letters.clone()));
        }
        text.push(',');
    }
    text
}

/// Returns `EVENTS` results of `event`, between runs of spaces whose lengths are random, and the
/// same for every `event`.
pub fn with_events(mut event: impl FnMut(&mut Rng) -> String) -> String {
    let mut gap_rng = Rng::with_seed(2);
    let mut event_rng = Rng::with_seed(3);
    let mut text = String::new();
    for _ in 0..EVENTS {
        text += &event(&mut event_rng);
        text += &" ".repeat(gap_rng.usize(GAP));
    }
    text
}

/// Returns a pattern for `count` random words of four letters, none of which is `a`.
pub fn word_list(count: usize) -> String {
    let mut rng = Rng::with_seed(4);
    let mut word = || (0..4).map(|_| rng.char('b'..='z')).collect::<String>();
    (0..count).map(|_| word()).collect::<Vec<_>>().join("|")
}
