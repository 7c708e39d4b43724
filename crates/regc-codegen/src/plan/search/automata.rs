//! The optional DFAs of a search.

use regc_subset::Policy;
use regc_thompson::Nfa;

use crate::dfa::MinDfa;
use crate::plan::Planning;

pub(super) struct Automata<'a> {
    pub(super) nfa: &'a Nfa,
    /// Several choices can ask for the reverse DFA, and the first that gets it is taken.
    has_tried_reverse: bool,
}

impl<'a> Automata<'a> {
    pub(super) fn new(nfa: &'a Nfa) -> Self {
        Self { nfa, has_tried_reverse: false }
    }

    /// The reverse DFA, unless it is too large. It is attempted once.
    pub(super) fn reverse(&mut self, planning: &mut Planning) -> Option<MinDfa> {
        let is_first = !std::mem::replace(&mut self.has_tried_reverse, true);
        is_first.then(|| planning.attempt(self.nfa, Policy::Backward)).flatten()
    }
}
