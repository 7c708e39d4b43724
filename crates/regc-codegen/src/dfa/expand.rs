//! Spelling an automaton's characters as UTF-8.

use regc_subset::Policy;
use regc_thompson::{
    Alphabet, Budget, Id, Label, LimitError, LookSet, NfaBuilder, NfaId, SetTable, SymbolSet, Unit,
    byte_sequences,
};

use super::minimal;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::dfa::{MinDfa, MinId};

/// The minimal DFA over bytes that reads the UTF-8 of what `dfa` reads.
pub(crate) fn to_bytes(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<(MinDfa, Alphabet), LimitError> {
    let (mut nfa, mut sets) = (NfaBuilder::default(), SetTable::default());
    for state in dfa.states() {
        let copy = nfa.add_state(budget)?;
        if dfa.is_accepting(state) {
            nfa.set_accepting(copy);
        }
    }
    for state in dfa.states() {
        for edge in dfa.edges(state) {
            for sequence in byte_sequences(alphabet.members(edge.class)) {
                budget.spend(400)?;
                let mut from = NfaId::new(state.index());
                for (position, &(low, high)) in sequence.iter().enumerate() {
                    let to = if position + 1 == sequence.len() {
                        NfaId::new(edge.to.index())
                    } else {
                        nfa.add_state(budget)?
                    };
                    nfa.add_edge(
                        from,
                        Label::Set(
                            sets.intern(
                                SymbolSet::from_ranges([(low.into(), high.into())]),
                                budget,
                            )?,
                        ),
                        to,
                    );
                    from = to;
                }
            }
        }
    }
    minimal_on_bytes(nfa, NfaId::new(0), &sets, budget)
}

/// The minimal DFA of `nfa` from `start`, whose `sets` hold bytes, with its alphabet.
pub(crate) fn minimal_on_bytes(
    nfa: NfaBuilder,
    start: NfaId,
    sets: &SetTable,
    budget: &mut Budget,
) -> Result<(MinDfa, Alphabet), LimitError> {
    let nfa = nfa.finish(vec![vec![start]], budget)?;
    let bytes = Alphabet::new(sets.sets(), Unit::Byte, LookSet::empty(), budget)?;
    Ok((minimal(&nfa, &bytes, Policy::Language { whole_subsets: false }, budget)?, bytes))
}

/// For each state of `chars`, the state of its expansion `bytes` that the same inputs lead to.
pub(crate) fn counterparts(
    chars: (&MinDfa, &Alphabet),
    bytes: (&MinDfa, &Alphabet),
) -> Option<Vec<MinId>> {
    let paths = ShortestPaths::new(chars.0);
    let counterpart = |state| {
        let input = spell_classes(&paths.to(state), chars.1);
        let step = |state, &byte: &u8| bytes.0.delta(state, bytes.1.class_of(byte.into()));
        input.iter().try_fold(bytes.0.start()?, step)
    };
    chars.0.states().map(counterpart).collect()
}
