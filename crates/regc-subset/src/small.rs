//! The subset construction on bit sets, for an NFA of up to 128 states.
//!
//! # Problem
//!
//! A small NFA can have a huge DFA: `[ab]*a[ab]{16}` has over 2¹⁷ states. The general construction
//! walks an ε-closure and builds a list of seeds for each of them, and repeats the same few walks
//! again and again.
//!
//! # Idea
//!
//! With at most 128 NFA states, a subset is one `u128`. Without assertions, tags or an order of
//! preference, the transition function distributes over union: δ(S, c) is the union of δ({q}, c)
//! for all q in S. So a *row* is computed once for each NFA state q, which holds δ({q}, c) for
//! every class c. Expanding a subset is then a bitwise OR of its members' rows, with no closure.
//!
//! As in the general construction, a subset holds the seeds (the states that a symbol led to), and
//! the ε-closure is taken on the way out of a state. Here it is folded into the rows.
//!
//! # Example
//!
//! ```text
//! a*ab:  0 ─ε→ 1, 3    1 ─a→ 2    2 ─ε→ 1, 3    3 ─a→ 4    4 ─b→ 5 (accepts)
//!
//! NFA state   its closure   row: on a   on b
//! 0           {0, 1, 3}     {2, 4}      {}
//! 2           {1, 2, 3}     {2, 4}      {}
//! 4           {4}           {}          {5}
//! ```
//!
//! The start {0} leads to {2, 4} on `a`. The OR of rows 2 and 4 then gives {2, 4} on `a` and {5}
//! on `b`.
//!
//! # Invariants
//!
//! - The result is the DFA of the general construction, state for state and in the same order.
//! - Subsets are numbered as they are discovered and expanded in that order, so the subsets from
//!   `dfa.state_count()` on are the worklist.
//! - The empty subset is the dead state. No edge leads to it.
//! - [`fits`] must refuse any NFA with an edge whose effect depends on more than the class read.

use regc_thompson::{
    Alphabet, Budget, ClassId, ContextId, Id, Label, Limit, LimitError, Nfa, NfaId,
};

use crate::seeds::{seeds_are_unique, shortcuts};
use crate::{
    Accept, AcceptId, Actions, AutomatonBuilder, Dfa, DfaId, Edge, EpsilonClosure, IdTable,
    ProgramId, Verdict, VerdictId,
};

/// A set of NFA states. Bit `n` is set if state `n` is a member.
type Subset = u128;

/// The number of states that are expanded before their targets are looked up together.
const BATCH_STATES: usize = 16;

/// The steps of work that a DFA state is charged, apart from its classes.
const STEPS_PER_STATE: usize = 10;
/// The steps of work to look up the target of one state on one class.
const STEPS_PER_LOOKUP: usize = 10;

/// Returns true if this construction can handle `nfa`: it is small, has no assertions, and is
/// neither a lexer with several rules nor a set.
pub(crate) fn fits(nfa: &Nfa) -> bool {
    nfa.state_count() <= Subset::BITS as usize
        && matches!(nfa.rules(), [rule] if !rule.is_set)
        && !nfa.has_assertions()
}

/// Builds the DFA of an `nfa` that [`fits`], under [`Policy::Language`](crate::Policy::Language)
/// with the given `whole_subsets`.
pub(crate) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    whole_subsets: bool,
    budget: &mut Budget,
) -> Result<Dfa, LimitError> {
    let class_count = alphabet.class_count();
    budget.spend(nfa.state_count() * (nfa.state_count() + class_count))?;
    budget.fit(size_of::<Subset>() * nfa.state_count() * class_count)?;
    let seed_bits = seed_bits(nfa, whole_subsets);
    let rows = Rows::new(nfa, alphabet, &seed_bits, budget)?;

    let mut construction = BitConstruction::default();
    let mut starts = Vec::new();
    for entry in nfa.entries() {
        let subset = entry.iter().fold(0, |subset, state| subset | seed_bits[state.index()]);
        let hash = construction.numbering.table.hash(subset);
        starts.push(vec![Some(construction.numbering.state_of(subset, hash))]);
    }
    while construction.dfa.state_count() < construction.numbering.subsets.len() {
        construction.expand_batch(&rows, budget)?;
    }
    Ok(construction.dfa.finish(starts, actions(nfa, construction.has_accepting_state)))
}

/// Returns, for each NFA state, the bits that it adds to a subset when a symbol leads to it.
/// [`crate::seeds`] explains the three cases.
fn seed_bits(nfa: &Nfa, whole_subsets: bool) -> Vec<Subset> {
    if !whole_subsets {
        shortcuts(nfa).into_iter().map(|state| subset_of(&[state])).collect()
    } else if seeds_are_unique(nfa) {
        nfa.states().map(|state| subset_of(&[state])).collect()
    } else {
        let mut closure = EpsilonClosure::new(nfa);
        nfa.states().map(|state| subset_of(closure.of([state], None))).collect()
    }
}

/// What each NFA state does by itself, with its ε-closure folded in.
struct Rows {
    class_count: usize,
    /// δ({state}, class), at `state * class_count + class`.
    targets: Vec<Subset>,
    /// The states whose closure holds an accepting state.
    accepting: Subset,
}

impl Rows {
    fn new(
        nfa: &Nfa,
        alphabet: &Alphabet,
        seed_bits: &[Subset],
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let class_count = alphabet.class_count();
        let mut closure = EpsilonClosure::new(nfa);
        let mut targets = vec![0; nfa.state_count() * class_count];
        let mut accepting = 0;
        for state in nfa.states() {
            let row = &mut targets[state.index() * class_count..][..class_count];
            for &reached in closure.of([state], None) {
                if nfa.is_accepting(reached) {
                    accepting |= subset_of(&[state]);
                }
                for edge in nfa.edges(reached) {
                    let Label::Set(set) = edge.label else { continue };
                    budget.spend(alphabet.classes(set).len())?;
                    for class in alphabet.classes(set) {
                        row[class.index()] |= seed_bits[edge.to.index()];
                    }
                }
            }
        }
        Ok(Self { class_count, targets, accepting })
    }

    /// Adds δ(`subset`, class) to `targets[class]`, for every class.
    #[inline]
    fn add_targets(&self, subset: Subset, targets: &mut [Subset]) {
        for state in members(subset) {
            let row = &self.targets[state * self.class_count..][..self.class_count];
            for (target, row_target) in targets.iter_mut().zip(row) {
                *target |= row_target;
            }
        }
    }
}

/// The subsets that have been discovered, and the way back from a subset to its DFA state.
#[derive(Default)]
struct Numbering {
    /// The subset of each DFA state.
    subsets: Vec<Subset>,
    table: IdTable<DfaId>,
}

impl Numbering {
    /// Returns the DFA state of `subset`, which gets the next number if it is new.
    #[inline]
    fn state_of(&mut self, subset: Subset, hash: u32) -> DfaId {
        let new = DfaId::new(self.subsets.len());
        let has_key = |state: DfaId| self.subsets[state.index()] == subset;
        let state = self.table.find_or_insert(hash, new, has_key);
        if state == new {
            self.subsets.push(subset);
        }
        state
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.subsets[..]) + self.table.bytes()
    }
}

/// A construction under way.
#[derive(Default)]
struct BitConstruction {
    numbering: Numbering,
    /// The states that have been expanded.
    dfa: AutomatonBuilder<DfaId>,
    has_accepting_state: bool,
    /// The target of each state of the current batch on each class.
    targets: Vec<Subset>,
    /// The hash of each of `targets`, or `None` where that is the dead state.
    hashes: Vec<Option<u32>>,
}

impl BitConstruction {
    /// Expands the next few states. All their targets are computed before any is looked up, so
    /// that the lookups can be prefetched.
    fn expand_batch(&mut self, rows: &Rows, budget: &mut Budget) -> Result<(), LimitError> {
        let Self { numbering, dfa, has_accepting_state, targets, hashes } = self;
        let class_count = rows.class_count;
        let first = dfa.state_count();
        let batch = first..numbering.subsets.len().min(first + BATCH_STATES);

        targets.clear();
        targets.resize(batch.len() * class_count, 0);
        let subsets = &numbering.subsets[batch.clone()];
        for (&subset, state_targets) in subsets.iter().zip(targets.chunks_mut(class_count)) {
            let steps_per_class = STEPS_PER_LOOKUP + subset.count_ones() as usize / 2;
            budget.spend(STEPS_PER_STATE + class_count * steps_per_class)?;
            rows.add_targets(subset, state_targets);
        }

        let table = &numbering.table;
        hashes.clear();
        hashes.extend(targets.iter().map(|&target| (target != 0).then(|| table.hash(target))));
        table.prefetch(hashes.iter().filter_map(|&hash| hash));

        let batch_rows = targets.chunks(class_count).zip(hashes.chunks(class_count));
        for (state, (state_targets, state_hashes)) in batch.zip(batch_rows) {
            let is_accepting = numbering.subsets[state] & rows.accepting != 0;
            *has_accepting_state |= is_accepting;
            let cells = state_targets.iter().zip(state_hashes).enumerate();
            let edges = cells.filter_map(|(class, (&target, &hash))| {
                let to = numbering.state_of(target, hash?);
                Some(Edge { class: ClassId::new(class), to, program: ProgramId::EMPTY })
            });
            // `actions` gives rejection the number 0 and acceptance the number 1.
            dfa.push_state(VerdictId::new(is_accepting.into()), edges, budget)?;
        }
        budget.fit(numbering.bytes())?;
        budget.check(Limit::DfaStates, numbering.subsets.len() as u64)
    }
}

fn subset_of(states: &[NfaId]) -> Subset {
    states.iter().fold(0, |subset, state| subset | 1 << state.index())
}

/// Returns the numbers of the NFA states in `subset`, in ascending order.
fn members(mut subset: Subset) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if subset == 0 {
            return None;
        }
        let lowest = subset.trailing_zeros() as usize;
        subset &= subset - 1;
        Some(lowest)
    })
}

/// Returns the tables of the DFA. Verdict 0 rejects. Verdict 1 accepts at the end of the input,
/// and exists only if some state has it, as in the general construction.
fn actions(nfa: &Nfa, has_accepting_state: bool) -> Actions {
    let mut actions = Actions {
        verdicts: vec![Verdict::default()],
        programs: vec![Vec::new()],
        ..Actions::default()
    };
    if has_accepting_state {
        actions.accepts.push(Accept {
            rule: nfa.rules()[0].owner,
            rival: None,
            from_start: true,
            tags: Vec::new(),
            members: Vec::new(),
        });
        let mut verdict = Verdict::default();
        verdict.set(ContextId::EDGE, AcceptId::new(0));
        actions.verdicts.push(verdict);
    }
    actions
}
