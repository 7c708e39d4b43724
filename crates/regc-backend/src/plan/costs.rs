//! The costs of searching: every number by which the planner ranks one search against another.
//!
//! A search is expected to take, for each byte of text,
//!
//! ```text
//! the cost of its inner loop  +  the rate of each event * the cost of that event
//! ```
//!
//! where an event is a hit of the prefilter, a start of the automaton that finds no match, and so
//! on. A wrong number here makes a search slower, and never changes its answer.
//!
//! Each comment ends with the kind of its constant:
//!
//! - *Measured*: a property of the processor and of the code. `just costs` times it again, and
//!   prints the result beside the value here. That program reads this file, so each constant must
//!   be a plain number on one line.
//! - *Guess*: an assumption about text, or a weight that no single experiment gives.
//!
//! Thresholds and limits on size are not costs. They stand beside the code that uses them.

/// Processor cycles for each byte of text.
type CyclesPerByte = f64;
/// Processor cycles for one event.
type Cycles = f64;
/// A probability, or a share of the positions of a text.
type Chance = f64;
/// A number that multiplies a cost or a chance.
type Factor = f64;
/// A power to which a chance is raised. Below 1, it makes a rare event more likely.
type Exponent = f64;

// The automaton.

/// Looking each byte up in the table of first bytes, as a search with no prefilter does. Measured.
pub(super) const PLAIN_LOOP: CyclesPerByte = 1.5;
/// Searching for a pattern that can be empty, where the automaton starts at every byte. Measured.
pub(super) const EMPTY_MATCH_LOOP: CyclesPerByte = 20.0;
/// Starting the automaton where no match begins, with the mispredicted branches. Measured.
pub(super) const FAILED_START: Cycles = 35.0;
/// Finding the start of one match with the reverse DFA. Measured.
pub(super) const REVERSE_SCAN: Cycles = 50.0;
/// The part of a strided search that no stride saves, such as classifying the bytes. Guess.
pub(super) const STRIDED_LOOP: CyclesPerByte = 0.5;
/// One step of a strided search, which is a load that waits for the step before. Measured.
pub(super) const STRIDED_STEP: Cycles = 5.0;

// A hit of any prefilter.

/// Leaving the loop of a prefilter at a hit, and entering it again. Measured.
pub(super) const PREFILTER_EXIT: Cycles = 30.0;
/// Walking back from a hit over a lead-in, however short. Measured.
pub(super) const WALK_BACK: Cycles = 30.0;
/// Each byte of that walk, which the automaton then reads again. Measured.
pub(super) const WALK_BACK_BYTE: Cycles = 14.0;

// The loops of the prefilters.

/// The loop of `probes`, without its probes. Measured.
pub(super) const PROBES_LOOP: CyclesPerByte = 0.04;
/// Loading the bytes for one probe. Measured.
pub(super) const PROBE_LOAD: CyclesPerByte = 0.02;
/// Comparing those with one byte. Measured.
pub(super) const PROBE_BYTE: CyclesPerByte = 0.04;
/// Comparing those with a range of bytes. Measured.
pub(super) const PROBE_RANGE: CyclesPerByte = 0.09;
/// A probe of `teddy` that compares with one byte. Measured.
pub(super) const TEDDY_BYTE: CyclesPerByte = 0.02;
/// A probe of `teddy` that looks up both nibbles of a byte. Measured.
pub(super) const TEDDY_NIBBLES: CyclesPerByte = 0.05;
/// The loop of `shift_or` where each symbol is one byte. Measured.
pub(super) const SHIFT_OR_LOOP: CyclesPerByte = 0.9;
/// The loop of `shift_or` where a symbol can be several bytes. Measured.
pub(super) const SHIFT_OR_WIDE_LOOP: CyclesPerByte = 1.2;
/// The loop of `long_run`, without its ranges. Measured.
pub(super) const LONG_RUN_LOOP: CyclesPerByte = 0.6;
/// Testing for one range of bytes in `long_run`. Measured.
pub(super) const LONG_RUN_RANGE: CyclesPerByte = 0.15;
/// Each symbol that `long_run` reads again when it is restarted inside a run. Guess.
pub(super) const LONG_RUN_REREAD: Cycles = 2.0;
/// The loop of `pair_buckets`, and a little more for the cache that its table takes. Measured.
pub(super) const PAIR_BUCKETS_LOOP: CyclesPerByte = 1.6;
/// The part of the loop of `prefix_hash` that no stride saves. Guess.
pub(super) const PREFIX_HASH_LOOP: CyclesPerByte = 0.15;
/// Hashing a sample in `prefix_hash`, and testing a whole byte of a sparse map. Measured.
pub(super) const PREFIX_HASH_SPARSE_SAMPLE: Cycles = 1.2;
/// Hashing a sample, and testing one bit of a dense map. Measured.
pub(super) const PREFIX_HASH_DENSE_SAMPLE: Cycles = 2.0;
/// Leaving the inner loop of `prefix_hash` for a sample that passes. Guess.
pub(super) const PREFIX_HASH_PASSED_SAMPLE: Cycles = 40.0;
/// Looking up the prefix at each position that such a sample stands for. Guess.
pub(super) const PREFIX_HASH_RECHECK: Cycles = 2.0;

// Weights in the choice between prefilters.

/// All that a hit costs, as `probes` assumes when it picks its next offset. Guess.
pub(super) const PROBE_CHOICE_HIT: Cycles = 100.0;
/// A hit of the precheck's test for a later part, after which the whole input is searched. Guess.
pub(super) const LATER_PART_HIT: Cycles = 10_000.0;
/// How much rarer a later factor of an alternative must be, to make up for the walk back. Guess.
pub(super) const LATER_FACTOR_PENALTY: Factor = 4.0;
/// How much dearer a vector prefilter may seem than an auto-vectorized one, and still be chosen.
/// It does the same tests with better instructions, so a small deficit is an error of the
/// estimates. Guess.
pub(super) const VECTOR_TOLERANCE: Factor = 2.0;
/// How much cheaper a prefilter that is built from the DFA must seem than a vector prefilter, whose
/// hit rate is estimated pessimistically and which is quicker on short inputs. Guess.
pub(super) const VECTOR_ADVANTAGE: Factor = 2.0;

// Text. The frequencies of single bytes are in `frequency`.

/// How strongly hits on common bytes cluster. A hit on bytes of chance `p` directly follows another
/// with the chance `CLUSTERING * p`, and then costs nothing more. Guess.
pub(super) const CLUSTERING: Factor = 0.8;
/// The lowest hit rate for which the walk back is charged. A text tends to hold the words that are
/// searched in it, however rare their bytes are. Guess.
pub(super) const MIN_HIT_RATE: Chance = 0.0003;
/// The lowest chance that a byte ends a run, so that no run is expected to be endless. Guess.
pub(super) const MIN_STOP_CHANCE: Chance = 0.01;
/// How much more often a long row of classes with the space passes, since text is indented. Guess.
pub(super) const INDENTATION: Factor = 2.0;
/// The chance that a pattern which can match ASCII is run on text in another script. Guess.
pub(super) const OTHER_SCRIPT: Chance = 0.25;
/// What is added to the chance of each probe, since any byte is common in some text. Guess.
pub(super) const PROBE_CHANCE_MARGIN: Chance = 0.001;
/// How much more often a probe passes if the probe at the next offset has. Guess.
pub(super) const NEIGHBOUR_CORRELATION: Factor = 1.5;
/// How much more often several probes pass than independent ones, for each but the first. Guess.
pub(super) const PROBE_CORRELATION: Factor = 2.5;
/// The power of its chance with which a second probe for the same byte passes. Guess.
pub(super) const REPEATED_BYTE: Exponent = 0.5;
/// The power of its chance with which a second probe for the same set of bytes passes. Guess.
pub(super) const REPEATED_SET: Exponent = 0.25;
/// The chance that a probe passes merely because another in the same character has. Guess.
pub(super) const SAME_CHARACTER: Chance = 0.25;
/// The power of its chance with which a pair of bytes passes that overlaps its neighbours. Guess.
pub(super) const OVERLAPPING_PAIR: Exponent = 0.6;
