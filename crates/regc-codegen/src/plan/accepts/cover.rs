//! Cover automata, which agree with a large DFA on all ASCII inputs up to some length.
//!
//! Most states of a validator count towards a bound, as in `\w{1,64}@\w{1,63}`, that no short input
//! reaches. A state can be replaced by one no farther from the start, if no input that still fits
//! tells the two apart.

use regc_thompson::{
    Alphabet, Budget, Id, Interner, Label, LimitError, NfaBuilder, NfaId, SetTable, SymbolSet,
};

use super::machine::Machine;
use crate::dfa::MinDfa;
use crate::dfa::expand;

/// The most states near the start that are compared, and the most that may be left of them.
const MOST_REACHED: usize = 8_000;
const MOST_LEFT: usize = 128;

/// The states that short ASCII inputs reach, nearest first. State 0 is dead, and state 1 the start.
struct Reached {
    /// The bytes of each column.
    columns: Vec<Vec<u8>>,
    states: Vec<State>,
}

struct State {
    distance: usize,
    is_accepting: bool,
    /// By column. An input ends before it would leave the states that are reached.
    next: Vec<usize>,
}

/// A DFA on bytes that agrees with `whole` on ASCII inputs of up to `longest` bytes, and rejects all
/// that are not ASCII, if there is a small one.
pub(super) fn of(
    whole: &Machine,
    longest: usize,
    budget: &mut Budget,
) -> Result<Option<(MinDfa, Alphabet)>, LimitError> {
    let Some(reached) = Reached::new(whole, longest) else { return Ok(None) };
    budget.spend(longest * reached.states.len() * reached.columns.len())?;
    reached.stand_ins(longest).map(|stand_ins| reached.quotient(&stand_ins, budget)).transpose()
}

impl Reached {
    fn new(whole: &Machine, longest: usize) -> Option<Self> {
        let (dfa, alphabet) = (&whole.dfa, &whole.alphabet);
        let mut bytes: Vec<u8> = (0..0x80).collect();
        bytes.sort_by_key(|&byte| whole.byte_column(byte));
        let columns: Vec<_> = bytes
            .chunk_by(|&a, &b| whole.byte_column(a) == whole.byte_column(b))
            .map(Vec::from)
            .collect();
        let classes: Vec<_> =
            columns.iter().map(|bytes| alphabet.class_of(bytes[0].into())).collect();

        let (mut numbers, mut distances, mut states) =
            (Interner::default(), vec![0, 0], Vec::new());
        // States that live on different columns are mostly kept apart, and a word list has many.
        let mut outlines = Interner::default();
        numbers.intern(None);
        numbers.intern(Some(dfa.start()?));
        while let Some(&state) = numbers.values().get(states.len()) {
            let distance = distances[states.len()];
            let next = |&class| {
                state.filter(|_| distance < longest).and_then(|state| dfa.delta(state, class))
            };
            let next: Vec<_> = classes.iter().map(|class| numbers.intern(next(class))).collect();
            outlines.intern(next.iter().map(|&next| next != 0).collect::<Vec<_>>());
            let is_accepting = state.is_some_and(|state| dfa.is_accepting(state));
            states.push(State { distance, is_accepting, next });
            distances.resize(numbers.values().len(), distance + 1);
            if distances.len() > MOST_REACHED || outlines.values().len() > MOST_LEFT {
                return None;
            }
        }
        Some(Self { columns, states })
    }

    /// For each state, the first one that agrees with it on all that can still follow. This is
    /// Moore's refinement, from which a state retires once its inputs are used up.
    fn stand_ins(&self, longest: usize) -> Option<Vec<usize>> {
        let mut stand_ins = vec![0; self.states.len()];
        for length in 0..=longest {
            let (mut blocks, mut firsts, before) =
                (Interner::default(), Vec::new(), stand_ins.clone());
            let unfinished =
                self.states.iter().take_while(|state| state.distance + length <= longest);
            for (number, state) in unfinished.enumerate() {
                let next: Vec<_> = state.next.iter().map(|&next| before[next]).collect();
                let block = blocks.intern((state.is_accepting, next));
                firsts.resize(firsts.len().max(block + 1), number);
                stand_ins[number] = firsts[block];
            }
            if firsts.len() > MOST_LEFT {
                return None;
            }
        }
        Some(stand_ins)
    }

    /// The minimal DFA in which each state gives way to its stand-in.
    fn quotient(
        &self,
        stand_ins: &[usize],
        budget: &mut Budget,
    ) -> Result<(MinDfa, Alphabet), LimitError> {
        let (mut nfa, mut sets, mut labels) =
            (NfaBuilder::default(), SetTable::default(), Vec::new());
        for bytes in &self.columns {
            let set = SymbolSet::from_ranges(bytes.iter().map(|&byte| (byte.into(), byte.into())));
            labels.push(Label::Set(sets.intern(set, budget)?));
        }
        for state in &self.states {
            let copy = nfa.add_state(budget)?;
            if state.is_accepting {
                nfa.set_accepting(copy);
            }
        }
        for (number, state) in
            self.states.iter().enumerate().filter(|&(number, _)| stand_ins[number] == number)
        {
            for (&label, &next) in labels.iter().zip(&state.next) {
                nfa.add_edge(NfaId::new(number), label, NfaId::new(stand_ins[next]));
            }
        }
        expand::minimal_on_bytes(nfa, NfaId::new(stand_ins[1]), &sets, budget)
    }
}
