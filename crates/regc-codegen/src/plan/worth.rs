//! How large a DFA may grow before a simulation of the NFA takes its place.

use regc_subset::Policy;
use regc_thompson::{Budget, LimitError, Nfa};

use super::Planning;
use super::shape::Shape;
use super::simulation::MOST_MARKS;
use crate::dfa::{MinDfa, minimal};

/// What a DFA is allowed, beyond a share for each state of its NFA: a word list earns a large one.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    /// Before minimization.
    states: usize,
    million_steps: u64,
    /// The cells of its table that are printed.
    cells: usize,
}

/// The only automaton of `accepts`.
pub(crate) const WHOLE_INPUT: Allowance =
    Allowance { states: 40_000, million_steps: 40, cells: 70_000 };
/// Each of the up to three of a search.
pub(super) const SEARCH: Allowance = Allowance { states: 8_000, million_steps: 15, cells: 32_000 };
/// One that is an optimization, where a pattern must get a DFA however large.
const OPTIONAL: Allowance = Allowance { states: 30_000, million_steps: 40, cells: usize::MAX };
/// The most registers of a tagged DFA, which are on the stack.
const MOST_REGISTERS: usize = 512;

impl Allowance {
    pub(crate) fn most_states(self, nfa: &Nfa) -> usize {
        self.states + 2 * nfa.state_count()
    }

    /// What `construction` gives for `nfa`, unless it takes too long.
    pub(crate) fn attempt<T>(
        self,
        nfa: &Nfa,
        budget: &mut Budget,
        construction: impl FnOnce(&mut Budget) -> Result<T, LimitError>,
    ) -> Option<T> {
        budget.attempt(
            self.most_states(nfa),
            self.million_steps + nfa.state_count() as u64 / 100,
            construction,
        )
    }

    /// Whether `dfa`, which is that of `nfa` and has `classes`, is worth its size.
    pub(crate) fn admits(self, dfa: &MinDfa, nfa: &Nfa, classes: usize) -> bool {
        let (actions, dense) = (dfa.actions(), dfa.state_count() * classes);
        // A packed cell is twice as wide. With registers there is a second cell for the moves.
        let shape = Shape { states: dfa.state_count(), classes, edges: dfa.edge_count() };
        let table = if shape.is_sparse() { 2 * shape.edges } else { dense };
        let moves: usize = actions.programs.iter().map(|moves| 1 + 2 * moves.len()).sum();
        let tags: usize = actions.accepts.iter().map(|accept| accept.tags.len()).sum();
        let cells = if tags > 0 { 2 * table + moves + tags } else { table };
        let is_no_larger = tags == 0 && dfa.state_count() <= nfa.state_count();
        // The more tags there are, the more passes a simulation needs.
        let passes = (nfa.rules()[0].tag_count / MOST_MARKS).clamp(1, 4);
        self.cells == usize::MAX
            || actions.register_count <= MOST_REGISTERS
                && (is_no_larger || cells <= passes * self.cells + 8 * nfa.state_count())
    }
}

impl Planning<'_> {
    /// The DFA of `nfa` under `policy`, if it is worth its size.
    pub(super) fn attempt(&mut self, nfa: &Nfa, policy: Policy) -> Option<MinDfa> {
        let (alphabet, allowance) =
            (self.program.alphabet(), if self.may_simulate() { SEARCH } else { OPTIONAL });
        let construction = |budget: &mut Budget| minimal(nfa, alphabet, policy, budget);
        let dfa = match policy {
            // The anchored DFA can do its job, and the table of a long word list would be full.
            Policy::Search { .. } if allowance.most_states(nfa) > OPTIONAL.states => {
                self.budget.attempt(OPTIONAL.states, OPTIONAL.million_steps, construction)?
            }
            _ => allowance.attempt(nfa, self.budget, construction)?,
        };
        allowance.admits(&dfa, nfa, alphabet.class_count()).then_some(dfa)
    }

    /// The same for a DFA that only a simulation can replace. Where none may, it gets the whole budget.
    pub(super) fn needed(
        &mut self,
        nfa: &Nfa,
        policy: Policy,
    ) -> Result<Option<MinDfa>, LimitError> {
        match self.may_simulate() {
            true if self.options.always_simulates => Ok(None),
            true => Ok(self.attempt(nfa, policy)),
            false => minimal(nfa, self.program.alphabet(), policy, self.budget).map(Some),
        }
    }

    /// An automaton file has no order of preference, so only its DFA can search.
    fn may_simulate(&self) -> bool {
        self.options.may_simulate() && self.program.expr().is_some()
    }
}
