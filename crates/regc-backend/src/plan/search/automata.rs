//! The NFA of a search, from which the planner builds the DFAs that it turns out to need.

use regc_subset::Policy;
use regc_thompson::Nfa;

use crate::dfa::MinDfa;
use crate::plan::Planning;

/// The NFA of a search, with a record of whether its reverse DFA has been asked for.
pub(super) struct Automata<'a> {
    pub(super) nfa: &'a Nfa,
    has_tried_reverse: bool,
}

impl<'a> Automata<'a> {
    pub(super) fn new(nfa: &'a Nfa) -> Self {
        Self { nfa, has_tried_reverse: false }
    }

    /// Builds the reverse DFA, or returns `None` if it is too large or was asked for before.
    ///
    /// Several choices of the planner need this DFA, and the first that gets it is taken. A second
    /// call would therefore only repeat a construction that has failed.
    pub(super) fn reverse(&mut self, planning: &mut Planning) -> Option<MinDfa> {
        if self.has_tried_reverse {
            return None;
        }
        self.has_tried_reverse = true;
        planning.attempt(self.nfa, Policy::Backward)
    }
}
