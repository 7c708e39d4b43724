//! Expands a DFA that reads characters into one that reads their UTF-8 bytes.
//!
//! # Problem
//!
//! A DFA on characters must decode its input and look up each character's class. A DFA on bytes
//! needs neither, so it is the faster one as long as it stays small.
//!
//! # Idea
//!
//! Each edge is replaced by one chain of edges for each UTF-8 sequence of its class. Chains out of
//! one state can begin with the same byte, so the result is an NFA. That is determinized and
//! minimized like any other, which merges the common beginnings and ends.
//!
//! # Example
//!
//! ```text
//! characters   0 ─[aäö]→ 1
//! NFA          0 ─61→ 1     0 ─C3→ 2 ─A4→ 1     0 ─C3→ 3 ─B6→ 1
//! bytes        0 ─61→ 1     0 ─C3→ 2 ─A4,B6→ 1
//! ```
//!
//! # Invariants
//!
//! - The DFA is one for whole inputs, and its start is state 0. Only whether a state accepts at the
//!   end of the input is carried over.
//! - Invalid UTF-8 has no sequence, so it leads to the dead state.

use regc_subset::Policy;
use regc_thompson::{
    Alphabet, Budget, Id, Label, LimitError, NfaBuilder, NfaId, Questions, SetTable, SymbolSet,
    Unit, byte_sequences,
};

use super::minimal;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::dfa::{MinDfa, MinId};

/// The steps of work for one UTF-8 sequence of one edge.
const STEPS_PER_SEQUENCE: usize = 400;

/// A minimal DFA, with the classes that its edges are labelled with.
#[derive(Debug)]
pub(crate) struct ClassedDfa {
    pub(crate) dfa: MinDfa,
    pub(crate) alphabet: Alphabet,
}

/// Builds the minimal DFA on bytes that accepts the UTF-8 of what `dfa` accepts.
pub(crate) fn to_bytes(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<ClassedDfa, LimitError> {
    let mut nfa = NfaBuilder::default();
    let mut sets = SetTable::default();
    // The states of `dfa` keep their numbers.
    for state in dfa.states() {
        let copy = nfa.add_state(budget)?;
        if dfa.is_accepting(state) {
            nfa.set_accepting(copy);
        }
    }
    for state in dfa.states() {
        for edge in dfa.edges(state) {
            for sequence in byte_sequences(alphabet.members(edge.class)) {
                budget.spend(STEPS_PER_SEQUENCE)?;
                let mut from = NfaId::new(state.index());
                for (position, &(low, high)) in sequence.iter().enumerate() {
                    let to = if position + 1 == sequence.len() {
                        NfaId::new(edge.to.index())
                    } else {
                        nfa.add_state(budget)?
                    };
                    let bytes = SymbolSet::from_ranges([(low.into(), high.into())]);
                    nfa.add_edge(from, Label::Set(sets.intern(bytes, budget)?), to);
                    from = to;
                }
            }
        }
    }
    minimal_on_bytes(nfa, NfaId::new(0), &sets, budget)
}

/// Builds the minimal whole-input DFA of `nfa` from `start`. The edges of `nfa` read
/// the byte sets in `sets`.
pub(crate) fn minimal_on_bytes(
    nfa: NfaBuilder,
    start: NfaId,
    sets: &SetTable,
    budget: &mut Budget,
) -> Result<ClassedDfa, LimitError> {
    let nfa = nfa.finish(vec![vec![start]], budget)?;
    let bytes = Alphabet::new(sets.sets(), Unit::Byte, &Questions::default(), budget)?;
    let dfa = minimal(&nfa, &bytes, Policy::Language { whole_subsets: false }, budget)?;
    Ok(ClassedDfa { dfa, alphabet: bytes })
}

/// Returns, for each state of a DFA on characters, the state of its expansion [`to_bytes`] that the
/// same inputs lead to. Returns `None` if some state has no such counterpart.
pub(crate) fn counterparts(
    char_dfa: &MinDfa,
    char_alphabet: &Alphabet,
    byte_dfa: &MinDfa,
    byte_alphabet: &Alphabet,
) -> Option<Vec<MinId>> {
    let paths = ShortestPaths::new(char_dfa);
    let mut counterparts = Vec::new();
    for char_state in char_dfa.states() {
        // All the inputs that lead to a state are equivalent, so one of them is enough.
        let mut byte_state = byte_dfa.start()?;
        for byte in spell_classes(&paths.to(char_state), char_alphabet) {
            byte_state = byte_dfa.delta(byte_state, byte_alphabet.class_of(byte.into()))?;
        }
        counterparts.push(byte_state);
    }
    Some(counterparts)
}
