//! Choosing the automaton that a search runs from each candidate, and how it learns where a match
//! began.
//!
//! # Problem
//!
//! The anchored DFA is small and knows the start of its match, but if it is tried at each
//! candidate, it may read the same text many times. A search DFA tries all positions in one scan,
//! but is larger, and reports only the end.
//!
//! # Idea
//!
//! The first of these that applies is taken:
//!
//! 1. A *strided search*, if matches are rare and the candidates are costly. Its DFA never dies,
//!    and reads several bytes to a step with no branch on the text. It needs no candidates.
//! 2. The anchored DFA, if there is one candidate, or there are few and each try fails early.
//! 3. A search DFA that dies when no match is under way, so that the search can skip to the next
//!    candidate. Its states know which threads began at the candidate, so most matches need no
//!    further work for their start. The others have a fixed length, or a reverse DFA finds it.
//! 4. The anchored DFA after all, if those DFAs are too large.
//!
//! # Example
//!
//! ```text
//! pattern            automaton    start
//! Sherlock Holmes    anchored     the candidate: a try fails within 15 symbols
//! [a-z]+ing          search       the candidate, since a later start is never the leftmost
//! ```
//!
//! # Invariants
//!
//! A series of searches takes linear time. If scans could read ever further past their matches, or
//! tries could fail after any distance, the search is guarded.

use regc_subset::Policy;
use regc_thompson::{Expr, Id, LengthBounds, LimitError};

use super::automata::Automata;
use super::candidates::Candidates;
use super::cost_model::{CostModel, Costed};
use super::tries::Tries;
use crate::base::options::Kernel;
use crate::dfa::overrun::{Overruns, Series};
use crate::dfa::paths::longest_path;
use crate::dfa::{MinDfa, surely_accepts};
use crate::plan::frequency::Assertions;
use crate::plan::scan::table::stride_base;
use crate::plan::scan::{Load, Role, Scanner, longest_stride};
use crate::plan::shape::Shape;
use crate::plan::{Planning, costs};

/// The most symbols of a failed try that are worth reading from each candidate, to save the search
/// DFA.
const SHORT_FAILURE: usize = 48;
/// The match rate below which a strided search is considered.
const RARE_MATCHES: f64 = 0.08;
/// The chance that a symbol can begin a match above which assertions decide more than symbols do.
const COMMON_START: f64 = 0.3;
/// The symbols of a long match.
const LONG_MATCH: usize = 10;
/// The rate of long matches below which most of the text is in none of them.
const SPARSE_LONG_MATCHES: f64 = 0.35;
/// The cycles for a byte from which a prefilter leaves the automaton much to do.
const HEAVY_COST: f64 = 0.8;
/// The millions of steps that the test for a guard may take. If it needs more, there is a guard.
const GUARD_TEST_WORK: u64 = 20;

/// How the start of a match is found.
#[derive(Debug)]
pub(crate) enum Start {
    /// The automaton is anchored, and is tried at each candidate, for this reason.
    Tried(&'static str),
    /// The pattern has look-around, and is tried at each candidate in this way.
    Tries(Box<Tries>),
    /// The automaton is a relaxed DFA for what is described here. It only rules text out, and the
    /// NFA finds the matches.
    Simulated(&'static str),
    /// Every match begins where its scan began.
    Known,
    /// Every match has this many symbols.
    Length(usize),
    /// This automaton runs back from the end.
    Reverse(Box<Scanner>),
}

/// What is expected of a search that starts an automaton at each of its candidates.
#[derive(Clone, Copy)]
pub(super) struct Expectation {
    model: CostModel,
    /// Its cycles for a byte.
    cost: f64,
    /// How much of the text the automaton reads.
    pub(super) load: Load,
}

impl Expectation {
    /// `model` and the cost of `candidates` assume that the assertions of the pattern hold wherever
    /// its symbols match. That is corrected here if a match can begin at most symbols.
    pub(super) fn new(
        planning: &Planning,
        anchored: &MinDfa,
        candidates: &Costed<Candidates>,
        mut model: CostModel,
    ) -> Self {
        let mut cost = candidates.cost;
        let are_clustered = candidates.value.are_clustered();
        let text = model.text;
        if model.first_bytes.is_some_and(|first| text.symbol_chance(first) > COMMON_START) {
            let program = planning.program;
            let LengthBounds { min: shortest, max: longest } =
                program.expr().map(Expr::length_bounds).unwrap_or_default();
            let real_rate =
                || text.match_chance(anchored, program.alphabet(), Assertions::AtRandom);
            if matches!(candidates.value, Candidates::Everywhere) {
                model.match_rate = real_rate();
                // Of the many positions where a long match could begin, only the first is reported.
                if shortest >= LONG_MATCH && model.match_rate < SPARSE_LONG_MATCHES {
                    model.match_rate /= shortest as f64;
                }
                cost = model.plain_cost();
            } else if are_clustered && longest == Some(shortest) {
                // With matches of several lengths the prefilter keeps its lower cost, because a
                // strided search would have to read back for each start.
                let match_rate = real_rate();
                cost += costs::FAILED_START * (model.match_rate - match_rate).max(0.0);
                model.match_rate = match_rate;
            }
        }
        let load = if are_clustered || cost >= HEAVY_COST { Load::Heavy } else { Load::Light };
        Self { model, cost, load }
    }
}

/// The search DFA of a relaxed pattern.
pub(super) struct RelaxedSearch {
    pub(super) dfa: MinDfa,
    /// What it is the DFA of, for `regc stats`.
    pub(super) description: &'static str,
}

/// The automaton of a search, with the choices that go with it.
pub(super) struct Forward {
    pub(super) scanner: Scanner,
    pub(super) start: Start,
    /// The candidates that were given, unless the automaton does better without them.
    pub(super) candidates: Candidates,
    pub(super) is_guarded: bool,
}

impl Forward {
    /// Plans a search in which the automaton only rules text out for the NFA.
    pub(super) fn relaxed(
        planning: &mut Planning,
        relaxed: RelaxedSearch,
        candidates: Candidates,
        expected: Expectation,
    ) -> Result<Self, LimitError> {
        let scanner = Scanner::new(planning, Role::Find(expected.load), relaxed.dfa)?;
        let start = Start::Simulated(relaxed.description);
        Ok(Self { scanner, start, candidates, is_guarded: false })
    }

    /// Plans a search in which the automaton finds the matches.
    pub(super) fn exact(
        planning: &mut Planning,
        automata: &mut Automata,
        anchored: MinDfa,
        candidates: Candidates,
        expected: Expectation,
    ) -> Result<Self, LimitError> {
        let is_guarded = needs_guard(planning, &candidates, &anchored);
        if let Some(SearchDfa { dfa, start }) = strided_search(planning, automata, expected)? {
            let scanner = Scanner::new(planning, Role::Strided, dfa)?;
            return Ok(Self { scanner, start, candidates: Candidates::Everywhere, is_guarded });
        }

        let role = Role::Find(expected.load);
        let alphabet = planning.program.alphabet();
        let longest_failure =
            longest_path(&anchored, |state| !surely_accepts(&anchored, state, alphabet));
        if let Some(reason) = reason_to_try_each(planning, &candidates, longest_failure) {
            let scanner = Scanner::new(planning, role, anchored)?;
            return Ok(Self { scanner, start: Start::Tried(reason), candidates, is_guarded });
        }
        if let Some(dfa) = planning.attempt(automata.nfa, Policy::Search { persistent: false })
            && let Some(start) = start_of_matches(planning, automata, &dfa)?
        {
            let scanner = Scanner::new(planning, role, dfa)?;
            return Ok(Self { scanner, start, candidates, is_guarded });
        }
        Ok(Self {
            scanner: Scanner::new(planning, role, anchored)?,
            start: Start::Tried(
                "the search DFA would be too large, so the anchored one runs from each candidate",
            ),
            candidates,
            // Tries that can fail after any distance pile up even where no match is found.
            is_guarded: is_guarded || longest_failure.is_none(),
        })
    }
}

/// Returns whether iterating over the matches of `anchored` could take quadratic time.
fn needs_guard(planning: &mut Planning, candidates: &Candidates, anchored: &MinDfa) -> bool {
    if candidates.is_single() {
        return false;
    }
    let alphabet = planning.program.alphabet();
    let can_be_quadratic = |budget: &mut _| {
        Overruns::new(anchored, alphabet, |_| false).can_be_quadratic(Series::Matches, budget)
    };
    planning.budget.attempt(usize::MAX, GUARD_TEST_WORK, can_be_quadratic).unwrap_or(true)
}

/// Returns why the anchored DFA is better than a search DFA, if it is. `longest_failure` is the
/// most symbols that it can read without finding a match, if there is a bound.
fn reason_to_try_each(
    planning: &Planning,
    candidates: &Candidates,
    longest_failure: Option<usize>,
) -> Option<&'static str> {
    let fails_early = longest_failure.is_some_and(|length| length <= SHORT_FAILURE);
    match candidates {
        _ if candidates.is_single() => Some("there is only one candidate"),
        Candidates::Filtered(prefilter) if prefilter.safe.hits_throughout_runs => None,
        Candidates::Filtered(_) if fails_early => {
            Some("the filter leaves few candidates, and each fails early")
        }
        _ if fails_early && planning.options.kernel == Some(Kernel::Match) => {
            Some("each try fails early")
        }
        _ => None,
    }
}

/// A search DFA, with the way to the start of its matches.
struct SearchDfa {
    dfa: MinDfa,
    start: Start,
}

/// Returns the DFA of a strided search, if that is asked for or beats the `expected` search.
fn strided_search(
    planning: &mut Planning,
    automata: &mut Automata,
    expected: Expectation,
) -> Result<Option<SearchDfa>, LimitError> {
    // No match of a strided search begins at a candidate, so it pays for the start of each.
    let cost_to_beat = expected.cost - expected.model.reverse_cost();
    let is_forced = planning.options.kernel == Some(Kernel::Stride);
    let may_win = planning.options.kernel.is_none()
        && expected.model.match_rate < RARE_MATCHES
        && strided_cost(1, 1) < cost_to_beat;
    if (is_forced || may_win)
        && let Some(dfa) = planning.attempt(automata.nfa, Policy::Search { persistent: true })
        && (is_forced || strided_cost(dfa.state_count(), stride_base(planning)) < cost_to_beat)
        && let Some(start) = start_of_matches(planning, automata, &dfa)?
    {
        return Ok(Some(SearchDfa { dfa, start }));
    }
    Ok(None)
}

/// Returns the cycles for a byte of a strided search. A smaller DFA can have a longer stride.
fn strided_cost(states: usize, classes: usize) -> f64 {
    let stride = longest_stride(Shape { states, classes, edges: 0 });
    costs::STRIDED_LOOP + costs::STRIDED_STEP / f64::from(stride)
}

/// Returns the cheapest way to the start of a match of the search DFA `dfa`, or `None` if that
/// needs a reverse DFA which is too large.
fn start_of_matches(
    planning: &mut Planning,
    automata: &mut Automata,
    dfa: &MinDfa,
) -> Result<Option<Start>, LimitError> {
    let accepts_a_later_start = |state| {
        dfa.verdict(state).accepts().any(|accept| !dfa.actions().accepts[accept.index()].from_start)
    };
    if !dfa.states().any(accepts_a_later_start) {
        return Ok(Some(Start::Known));
    }
    if let Some(LengthBounds { min, max }) = planning.program.expr().map(Expr::length_bounds)
        && max == Some(min)
    {
        return Ok(Some(Start::Length(min)));
    }
    let Some(reverse) = automata.reverse(planning) else { return Ok(None) };
    Ok(Some(Start::Reverse(Box::new(Scanner::new(planning, Role::Reverse, reverse)?))))
}
