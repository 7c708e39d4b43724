//! Cover automata, which agree with a large DFA on all ASCII inputs up to some length.
//!
//! # Problem
//!
//! Most states of a validator count towards a bound, as in `\w{1,64}@\w{1,63}`. They make it too
//! large for the quick kernels, although most inputs are too short to reach any bound.
//!
//! # Idea
//!
//! Fix a length, `longest`. An input that has come to a state at `distance` from the start has at
//! most `longest - distance` bytes left. So that state can be replaced by one no farther from the
//! start, if no string of up to that many bytes tells the two apart (Câmpeanu, Sântean and Yu,
//! "Minimal cover-automata for finite languages", 2001).
//!
//! 1. [`Reached::new`] lists the states within `longest` bytes of the start, breadth first.
//! 2. [`Reached::representatives`] finds the replacement of each.
//! 3. [`Reached::quotient`] redirects the edges to the replacements, and minimizes the result.
//!
//! # Example
//!
//! `a{1,5000}` has 5,001 states. After one `a` or more, any further `a`s within 64 bytes are
//! accepted, so all those states are replaced by the first. The cover is `a+`, which has two.
//!
//! # Invariants
//!
//! - The cover's answer holds only for a whole input of ASCII, of at most `longest` bytes. The
//!   generated code checks both, and otherwise asks the large DFA. `Matcher` cannot know the length
//!   of its input, and never uses a cover.
//! - A state's representative is no farther from the start, so it is right for at least as many
//!   further bytes.

use regc_thompson::{
    Budget, Id, Interner, Label, LimitError, NfaBuilder, NfaId, SetTable, SymbolSet,
};

use super::automaton::Automaton;
use super::choose;
use super::machine::Machine;
use super::run::Run;
use crate::dfa::expand;
use crate::dfa::expand::ClassedDfa;
use crate::plan::Planning;
use crate::plan::outline::Choice;

/// The values of `longest` that are tried. The first that leaves few enough states is taken.
const COVERED_LENGTHS: [usize; 3] = [64, 48, 32];
/// The most states near the start that are compared.
const MAX_REACHED: usize = 8_000;
/// The most states of a cover. One with more could not take two bytes in a step.
const MAX_COVER_STATES: usize = 128;
/// The DFA states and the millions of steps that the attempt for one length may take.
const ATTEMPT_STATES: usize = 1_000;
const ATTEMPT_MILLION_STEPS: u64 = 20;

/// The indexes of the dead state and the start state in [`Reached::states`].
const DEAD: usize = 0;
const START: usize = 1;

/// A small automaton that gives the same answers on up to `longest` bytes of ASCII.
#[derive(Debug)]
pub(crate) struct Cover {
    pub(crate) longest: usize,
    pub(crate) automaton: Automaton,
    pub(crate) run: Run,
}

impl Cover {
    /// Plans a cover of `whole`, if there is one that can take two bytes in a step.
    pub(super) fn new(
        planning: &mut Planning,
        whole: &Machine,
    ) -> Result<Option<Self>, LimitError> {
        for longest in COVERED_LENGTHS {
            let attempt =
                planning.budget.attempt(ATTEMPT_STATES, ATTEMPT_MILLION_STEPS, |budget| {
                    cover_dfa(whole, longest, budget)
                });
            let Some(dfa) = attempt.flatten() else { continue };
            let shape = dfa.shape(planning.budget)?;
            if shape.states > 0 && choose::takes_pairs(shape) {
                let automaton = Automaton::on_short_inputs(planning, dfa, longest)?;
                let run = automaton.safe_run(&automaton.byte_columns());
                return Ok(Some(Self { longest, automaton, run }));
            }
        }
        Ok(None)
    }

    pub(super) fn outline(&self) -> Choice {
        let states = self.automaton.machine.shape.describe();
        let reason = format!("{states} are enough for up to {} bytes of ASCII", self.longest);
        Choice::new("short inputs", "cover", reason).with([self.run.outline("run")])
    }
}

/// Builds a DFA on bytes that agrees with `whole` on ASCII inputs of up to `longest` bytes, and
/// rejects all that are not ASCII. Returns `None` if it would not be small.
fn cover_dfa(
    whole: &Machine,
    longest: usize,
    budget: &mut Budget,
) -> Result<Option<ClassedDfa>, LimitError> {
    let Some(reached) = Reached::new(whole, longest) else { return Ok(None) };
    budget.spend(longest * reached.states.len() * reached.columns.len())?;
    let Some(representatives) = reached.representatives(longest) else { return Ok(None) };
    reached.quotient(&representatives, budget).map(Some)
}

/// The part of a DFA that short ASCII inputs reach.
struct Reached {
    /// The ASCII bytes of each column that has any.
    columns: Vec<Vec<u8>>,
    /// The dead state, and then the others in the order of their distance.
    states: Vec<State>,
}

struct State {
    /// The length of the shortest input that leads here. It counts as 0 for the dead state.
    distance: usize,
    is_accepting: bool,
    /// The next state by column. At the greatest distance no byte can follow, and all are dead.
    next: Vec<usize>,
}

impl Reached {
    /// Explores `whole` breadth first. Returns `None` if a small cover is unlikely.
    fn new(whole: &Machine, longest: usize) -> Option<Self> {
        let columns = ascii_columns(whole);
        let classes: Vec<_> =
            columns.iter().map(|bytes| whole.alphabet.class_of(bytes[0].into())).collect();

        // The states of `whole` by their index here. It is also the queue of the search.
        let mut discovered = Interner::default();
        discovered.intern(None);
        discovered.intern(Some(whole.dfa.start()?));
        let mut distances = vec![0, 0];
        // States that die on different columns can rarely be merged. Counting those sets of columns
        // rules out a word list early.
        let mut live_column_sets = Interner::default();
        let mut states = Vec::new();
        while let Some(&state) = discovered.values().get(states.len()) {
            let distance = distances[states.len()];
            let mut next = Vec::with_capacity(classes.len());
            for &class in &classes {
                next.push(discovered.intern(match state {
                    Some(state) if distance < longest => whole.dfa.delta(state, class),
                    _ => None,
                }));
            }
            live_column_sets.intern(next.iter().map(|&next| next != DEAD).collect::<Vec<_>>());
            let is_accepting = state.is_some_and(|state| whole.dfa.is_accepting(state));
            states.push(State { distance, is_accepting, next });
            distances.resize(discovered.values().len(), distance + 1);
            if distances.len() > MAX_REACHED || live_column_sets.values().len() > MAX_COVER_STATES {
                return None;
            }
        }
        Some(Self { columns, states })
    }

    /// Returns, for each state, the first one that agrees with it on all that can still follow, or
    /// `None` if too many states differ.
    ///
    /// This is Moore's refinement: after the round for `length`, two states share a representative
    /// if no string of up to `length` bytes tells them apart. A state takes part only while that
    /// many bytes can follow it, and then keeps the representative that it has.
    fn representatives(&self, longest: usize) -> Option<Vec<usize>> {
        let mut representatives = vec![0; self.states.len()];
        for length in 0..=longest {
            let previous = representatives.clone();
            let mut blocks = Interner::default();
            let mut first_of_block = Vec::new();
            let active = self.states.iter().take_while(|state| state.distance + length <= longest);
            for (index, state) in active.enumerate() {
                let next: Vec<_> = state.next.iter().map(|&next| previous[next]).collect();
                let block = blocks.intern((state.is_accepting, next));
                if block == first_of_block.len() {
                    first_of_block.push(index);
                }
                representatives[index] = first_of_block[block];
            }
            if first_of_block.len() > MAX_COVER_STATES {
                return None;
            }
        }
        Some(representatives)
    }

    /// Builds the minimal DFA in which each state is replaced by its representative.
    fn quotient(
        &self,
        representatives: &[usize],
        budget: &mut Budget,
    ) -> Result<ClassedDfa, LimitError> {
        let mut sets = SetTable::default();
        let mut labels = Vec::new();
        for bytes in &self.columns {
            let set = SymbolSet::from_ranges(bytes.iter().map(|&byte| (byte.into(), byte.into())));
            labels.push(Label::Set(sets.intern(set, budget)?));
        }
        let mut nfa = NfaBuilder::default();
        for state in &self.states {
            let copy = nfa.add_state(budget)?;
            if state.is_accepting {
                nfa.set_accepting(copy);
            }
        }
        for (index, state) in self.states.iter().enumerate() {
            if representatives[index] == index {
                for (&label, &next) in labels.iter().zip(&state.next) {
                    nfa.add_edge(NfaId::new(index), label, NfaId::new(representatives[next]));
                }
            }
        }
        let start = NfaId::new(representatives[START]);
        expand::minimal_on_bytes(nfa, start, &sets, budget)
    }
}

/// Groups the ASCII bytes by their column in `machine`.
fn ascii_columns(machine: &Machine) -> Vec<Vec<u8>> {
    let mut bytes: Vec<u8> = (0..0x80).collect();
    bytes.sort_by_key(|&byte| machine.byte_column(byte));
    let columns = bytes.chunk_by(|&a, &b| machine.byte_column(a) == machine.byte_column(b));
    columns.map(Vec::from).collect()
}
