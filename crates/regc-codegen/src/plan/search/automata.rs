//! The optional DFAs of a search.

use regc_subset::Policy;
use regc_thompson::Nfa;

use crate::dfa::{MinDfa, minimal};
use crate::plan::Planning;

/// The most states of an optional automaton, and the most work on it in millions of steps.
const ATTEMPT: (usize, u64) = (30_000, 40);

pub(super) struct Automata<'a> {
    pub(super) nfa: &'a Nfa,
    /// Several choices can ask for the reverse DFA, and the first that gets it is taken.
    has_tried_reverse: bool,
}

impl<'a> Automata<'a> {
    pub(super) fn new(nfa: &'a Nfa) -> Self {
        Self { nfa, has_tried_reverse: false }
    }

    /// The DFA under `policy`, unless it is too large.
    pub(super) fn attempt(&self, planning: &mut Planning, policy: Policy) -> Option<MinDfa> {
        let (nfa, alphabet) = (self.nfa, planning.program.alphabet());
        // A larger NFA has earned a larger DFA.
        planning.budget.attempt(ATTEMPT.0 + 2 * nfa.state_count(), ATTEMPT.1, |budget| {
            minimal(nfa, alphabet, policy, budget)
        })
    }

    /// The reverse DFA, unless it is too large. It is attempted once.
    pub(super) fn reverse(&mut self, planning: &mut Planning) -> Option<MinDfa> {
        let is_first = !std::mem::replace(&mut self.has_tried_reverse, true);
        is_first.then(|| self.attempt(planning, Policy::Backward)).flatten()
    }
}
