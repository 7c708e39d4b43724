//! What a prefilter answers: one way to test a site, with its cost and its code.

use super::call::Call;
use crate::runtime::arch::Target;

/// One way to test a site. [`Proposal::new`] takes what every proposal must state, and the other
/// fields are for those to which they apply.
#[derive(Debug)]
pub(crate) struct Proposal {
    /// What is tested, such as "3 bytes". `regc stats` prints it after the word "testing".
    pub(super) description: String,
    /// The call that finds the next hit. The emitter appends the arguments `input: &[u8]` and
    /// `at: usize`. The function returns an `Option<usize>`: a position from `at` on such that no
    /// match has its site from `at` up to there, or `None` if no match has it from `at` on. It
    /// must not panic if `at` is the length of the input.
    pub(crate) call: Call,
    pub(super) estimate: Estimate,
    /// The cycles that a hit costs beyond what it does with any prefilter.
    pub(super) extra_hit_cost: f64,
    /// How many times its hit rate it has in prose, if that rate is for prose mixed with code.
    pub(super) prose_factor: f64,
    /// Where the call can run, if it is vector code. It is then passed the value of its level
    /// before `input`, and the type of that value as its last generic argument. It is only chosen
    /// together with a proposal in safe code for the same site.
    pub(crate) vectors: Option<Vectors>,
    /// A call with the same results and less code, for when vector code takes the long inputs.
    pub(crate) compact_call: Option<Call>,
    /// Whether it is safe code that rustc turns into vector code. Such code is too large to inline,
    /// is quick enough on short inputs for the precheck, and is still slower than real vector code.
    pub(crate) is_auto_vectorized: bool,
    /// Whether it tests for common bytes, so that its hits are neighbours and the automaton reads
    /// much of the text.
    pub(super) has_clustered_hits: bool,
    /// Whether it passes many positions of one long run. An anchored automaton would read the rest
    /// of the run again from each, so a search DFA must follow it.
    pub(crate) hits_throughout_runs: bool,
}

/// How a prefilter is expected to do on a text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    /// The cycles for each byte that it skips, from the constants of `plan/costs.rs`.
    pub(super) loop_cost: f64,
    /// The chance that a position passes.
    pub(super) hit_rate: f64,
}

/// What a prefilter in vector code needs to run.
#[derive(Debug)]
pub(crate) struct Vectors {
    /// The targets that have its instructions, best first.
    pub(crate) targets: Vec<Target>,
    /// The bytes that the input must have beyond the smallest load of a target.
    pub(crate) reach: usize,
}

impl Proposal {
    /// Returns a proposal in safe code, with no special properties.
    pub(super) fn new(description: impl Into<String>, estimate: Estimate, call: Call) -> Self {
        Self {
            description: description.into(),
            call,
            estimate,
            extra_hit_cost: 0.0,
            prose_factor: 1.0,
            vectors: None,
            compact_call: None,
            is_auto_vectorized: false,
            has_clustered_hits: false,
            hits_throughout_runs: false,
        }
    }
}
