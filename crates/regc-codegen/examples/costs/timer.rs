//! The body of the timed program: it runs one search on one text, and prints the cycles it takes.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// How long a search is repeated. Its quickest run counts, since others only add to a time.
const DURATION: Duration = Duration::from_millis(200);
const MIN_RUNS: usize = 7;
/// The rounds of the chain that measures the length of a cycle.
const CHAIN_ROUNDS: u32 = 20_000;
/// The cycles of a round: a rotation and an addition, which take one each on any current processor.
const CYCLES_PER_ROUND: u32 = 2;

/// Times the one of `searches` whose index is the first argument, on the file that is the second.
pub fn run(searches: &[fn(&str) -> usize]) {
    let arguments: Vec<String> = std::env::args().collect();
    let search = searches[arguments[1].parse::<usize>().expect("an index")];
    let text = std::fs::read_to_string(&arguments[2]).expect("a text");

    // The two are timed in turns, so that they see the same clock frequency.
    let mut best_search = Duration::MAX;
    let mut best_chain = Duration::MAX;
    let mut runs = 0;
    let began = Instant::now();
    while runs < MIN_RUNS || began.elapsed() < DURATION {
        best_search = best_search.min(time(|| search(black_box(&text))));
        best_chain = best_chain.min(time(chain));
        runs += 1;
    }
    let cycle = best_chain.as_secs_f64() / f64::from(CHAIN_ROUNDS * CYCLES_PER_ROUND);
    println!("{}", best_search.as_secs_f64() / cycle);
}

fn time(work: impl Fn() -> usize) -> Duration {
    let began = Instant::now();
    black_box(work());
    began.elapsed()
}

/// Runs operations of which each waits for the one before, and which no compiler can combine.
fn chain() -> usize {
    let addend = black_box(0x9E37_79B9_usize);
    let mut value = black_box(1_usize);
    for _ in 0..CHAIN_ROUNDS {
        value = value.rotate_left(7).wrapping_add(addend);
    }
    value
}
