//! Decides whether a DFA is worth its size, or a simulation of the NFA should take its place.
//!
//! # Problem
//!
//! A DFA can have exponentially many states, and the only way to find out is to build it. The
//! user's limits are far too high for that test: a pattern would take long to compile, only to give
//! a table of megabytes or an error. But one low limit for all would reject a long word list, whose
//! DFA is large only because the pattern is.
//!
//! # Idea
//!
//! Each DFA has an [`Allowance`] with a fixed part, and a part that grows with its NFA. It is
//! applied twice. [`Allowance::attempt`] limits the states and the work of the construction, so a
//! DFA that will be thrown away costs a fraction of a second. [`Allowance::admits`] then limits the
//! size of the table that the minimal DFA would be printed as.
//!
//! Without its DFA, `accepts` simulates the NFA. A search runs a relaxed DFA, and simulates only
//! where that one matches (see `search/relaxed.rs`).
//!
//! # Example
//!
//! ```text
//! pattern                 NFA states          DFA states         outcome
//! (a|b)*a(a|b){20}        67                  2 ^ 21             given up early, and simulated
//! a list of 5,000 words   tens of thousands   fewer than that    admitted
//! ```
//!
//! # Invariants
//!
//! - Exceeding an allowance is never an error. It gives `None`, and the caller plans without.
//! - Work is counted in the budget's steps and not in time, so a plan is the same on any machine.

use regc_subset::Policy;
use regc_thompson::{Budget, LimitError, Nfa};

use super::Planning;
use super::shape::Shape;
use super::simulation::MAX_SLOTS;
use crate::dfa::{MinDfa, minimal};

/// The fixed part of what a DFA may cost.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    /// The states before minimization.
    states: usize,
    /// The work of the construction, in millions of the budget's steps.
    million_steps: u64,
    /// The cells of the printed table, or `None` if a DFA of any size is admitted.
    cells: Option<usize>,
}

/// For the DFA of `accepts`, which is the only one of that API.
pub(crate) const WHOLE_INPUT: Allowance =
    Allowance { states: 40_000, million_steps: 40, cells: Some(70_000) };
/// For each DFA of a search, which may print three: forward, reverse and tagged.
const SEARCH: Allowance = Allowance { states: 8_000, million_steps: 15, cells: Some(32_000) };
/// For a DFA that only speeds up a search in which the NFA may not be simulated.
const OPTIONAL: Allowance = Allowance { states: 30_000, million_steps: 40, cells: None };

/// For each DFA of a table-driven search. A compiler that is not optimized itself takes about 25 ms
/// for a million steps.
const EARLY: Allowance = Allowance { states: 500, million_steps: 1, cells: None };

/// What an allowance grows by with the states of the NFA.
const STATES_PER_NFA_STATE: usize = 2;
const CELLS_PER_NFA_STATE: usize = 8;
const NFA_STATES_PER_MILLION_STEPS: u64 = 100;

/// The most registers of a tagged DFA. They are on the stack of the generated code.
const MOST_REGISTERS: usize = 512;
/// The most by which the cells of an allowance are multiplied for a pattern with many groups.
const MOST_CELL_FACTOR: usize = 4;

impl Allowance {
    /// Returns the most states that the DFA of `nfa` may have before minimization.
    pub(crate) fn most_states(self, nfa: &Nfa) -> usize {
        self.states + STATES_PER_NFA_STATE * nfa.state_count()
    }

    /// Runs `construction` for `nfa`, and returns `None` if it takes too many states or steps.
    pub(crate) fn attempt<T>(
        self,
        nfa: &Nfa,
        budget: &mut Budget,
        construction: impl FnOnce(&mut Budget) -> Result<T, LimitError>,
    ) -> Option<T> {
        let million_steps =
            self.million_steps + nfa.state_count() as u64 / NFA_STATES_PER_MILLION_STEPS;
        budget.attempt(self.most_states(nfa), million_steps, construction)
    }

    /// Returns true if `dfa`, the minimal DFA of `nfa` over this many `classes`, is worth printing.
    pub(crate) fn admits(self, dfa: &MinDfa, nfa: &Nfa, classes: usize) -> bool {
        let Some(fixed_cells) = self.cells else { return true };
        if dfa.actions().register_count > MOST_REGISTERS {
            return false;
        }
        // The NFA would have to be printed in its place, and is no smaller.
        if tag_total(dfa) == 0 && dfa.state_count() <= nfa.state_count() {
            return true;
        }
        // A simulation finds `MAX_SLOTS` tags in a pass. The more passes it would need, the more
        // a DFA is worth.
        let factor = (nfa.rules()[0].tag_count / MAX_SLOTS).clamp(1, MOST_CELL_FACTOR);
        let most_cells = factor * fixed_cells + CELLS_PER_NFA_STATE * nfa.state_count();
        printed_cells(dfa, classes) <= most_cells
    }
}

/// Returns the number of tags of all the matches of `dfa` together.
fn tag_total(dfa: &MinDfa) -> usize {
    dfa.actions().accepts.iter().map(|accept| accept.tags.len()).sum()
}

/// Estimates the cells that `dfa` takes as a table.
fn printed_cells(dfa: &MinDfa, classes: usize) -> usize {
    let shape = Shape { states: dfa.state_count(), classes, edges: dfa.edge_count() };
    // A packed table has only the edges, but its cells are twice as wide.
    let transitions = if shape.is_sparse() { 2 * shape.edges } else { shape.states * classes };
    let tags = tag_total(dfa);
    if tags == 0 {
        return transitions;
    }
    // Each edge has a second cell for its list of moves. A list is its length and two cells a move.
    let moves: usize = dfa.actions().programs.iter().map(|moves| 1 + 2 * moves.len()).sum();
    2 * transitions + moves + tags
}

impl Planning<'_> {
    /// Builds a DFA that the plan can do without. Returns `None` if it is not worth its size.
    pub(super) fn attempt(&mut self, nfa: &Nfa, policy: Policy) -> Option<MinDfa> {
        let alphabet = self.program.alphabet();
        let allowance = if self.may_simulate() { SEARCH } else { OPTIONAL };
        let construction = |budget: &mut Budget| minimal(nfa, alphabet, policy, budget);
        if self.gives_up_early {
            return self.budget.attempt(EARLY.most_states(nfa), EARLY.million_steps, construction);
        }
        let dfa = match policy {
            // The allowance of a search DFA stops growing with the NFA. For a long word list its
            // table would have no empty cells, and the anchored DFA can do its job.
            Policy::Search { .. } if allowance.most_states(nfa) > OPTIONAL.states => {
                self.budget.attempt(OPTIONAL.states, OPTIONAL.million_steps, construction)?
            }
            _ => allowance.attempt(nfa, self.budget, construction)?,
        };
        allowance.admits(&dfa, nfa, alphabet.class_count()).then_some(dfa)
    }

    /// Builds a DFA that only a simulation can replace. Returns `None` if one should.
    ///
    /// Where the NFA may not be simulated, the construction gets the whole budget, and exceeding
    /// that is an error.
    pub(super) fn needed(
        &mut self,
        nfa: &Nfa,
        policy: Policy,
    ) -> Result<Option<MinDfa>, LimitError> {
        if !self.may_simulate() {
            minimal(nfa, self.program.alphabet(), policy, self.budget).map(Some)
        } else if self.options.always_simulates {
            Ok(None)
        } else {
            Ok(self.attempt(nfa, policy))
        }
    }

    /// Returns true if a search may simulate the NFA. That of an automaton file may not, because
    /// its edges have no order of preference.
    fn may_simulate(&self) -> bool {
        self.options.may_simulate() && self.program.expr().is_some()
    }
}
