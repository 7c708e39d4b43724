//! Keeps different seeds with the same behaviour from becoming different DFA states.
//!
//! # Problem
//!
//! A DFA state is identified by its seeds: the NFA states that a symbol led to, before their
//! ε-closure. That is cheap, but two lists of seeds may differ and still behave alike. Minimization
//! would merge them later, but only after both have been built.
//!
//! # Idea
//!
//! There are two remedies, and a construction uses one of them.
//!
//! - Normally each seed is replaced by its *shortcut*, which skips the states that do nothing but
//!   pass on to one other state. See [`shortcuts`].
//! - Where the subsets must be exactly the textbook's, there must be one DFA state for each
//!   ε-closed set. Either the seeds already identify their closure ([`seeds_are_unique`]), or the
//!   construction identifies a state by its whole closure.
//!
//! # Example
//!
//! ```text
//! a∪b:   0 ─ε→ 1 ─a→ 2 ─ε→ 5 (accepts)
//!        0 ─ε→ 3 ─b→ 4 ─ε→ 5
//! ```
//!
//! The textbook has the states {2, 5} after `a` and {4, 5} after `b`. The shortcut of both 2 and 4
//! is 5, so with shortcuts there is one state. In a word list, all words end in that one state.
//!
//! # Invariants
//!
//! A shortcut skips only plain ε-edges: no tag, no assertion, no choice and no accepting state. So
//! it changes neither what matches nor the order of preference.

use regc_thompson::{Id, Label, Nfa, NfaId};

/// Returns the shortcut of each state: the end of the chain of lone ε-edges that begins at it.
///
/// Only edges to higher-numbered states are followed. That rules out cycles, and lets one pass
/// from the last state to the first resolve whole chains.
pub(crate) fn shortcuts(nfa: &Nfa) -> Vec<NfaId> {
    let mut shortcuts: Vec<_> = nfa.states().collect();
    for state in NfaId::first(nfa.state_count()).rev() {
        if let [edge] = nfa.edges(state)
            && edge.label == Label::Epsilon
            && edge.to > state
            && !nfa.is_accepting(state)
        {
            shortcuts[state.index()] = shortcuts[edge.to.index()];
        }
    }
    shortcuts
}

/// Returns true if different sets of seeds are sure to have different ε-closures.
///
/// That is so when a closure can never add a state that could be a seed, because the seeds can
/// then be read back from the closure. It holds for the fragments of Thompson's construction, but
/// not for every automaton from a file.
pub(crate) fn seeds_are_unique(nfa: &Nfa) -> bool {
    let mut can_be_seed = vec![false; nfa.state_count()];
    for (_, edge) in nfa.all_edges() {
        if matches!(edge.label, Label::Set(_)) {
            can_be_seed[edge.to.index()] = true;
        }
    }
    for start in nfa.entries().iter().flatten() {
        can_be_seed[start.index()] = true;
    }
    nfa.all_edges()
        .all(|(_, edge)| matches!(edge.label, Label::Set(_)) || !can_be_seed[edge.to.index()])
}
