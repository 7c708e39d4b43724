//! The subset construction where a subset fits in a number, as it does for most NFAs of a course.
//!
//! It gives the DFA of the general construction, state for state. δ of a subset is the union of
//! rows that were worked out once for each NFA state, so no closure is taken while it runs.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use regc_thompson::{
    Alphabet, Budget, ClassId, ContextId, Id, Label, Limit, LimitError, Nfa, NfaId, spread,
};

use crate::construction::{kernels_are_unique, shortcuts};
use crate::{
    Accept, AcceptId, Actions, AutomatonBuilder, Dfa, DfaId, Edge, EpsilonClosure, ProgramId,
    Verdict, VerdictId,
};

/// A bit for each NFA state.
type Subset = u128;

/// How many states are expanded before their targets are looked up together.
const BATCH: usize = 16;

/// The subsets, in the order of their discovery.
#[derive(Default)]
struct Numbering {
    all: Vec<Subset>,
    /// Each state with its hash, so that growing the table reads no subset.
    table: HashTable<(DfaId, u32)>,
    hasher: DefaultHashBuilder,
}

impl Numbering {
    fn hash(&self, subset: Subset) -> u32 {
        self.hasher.hash_one(subset) as u32
    }

    /// Brings the entries of `subsets` into the cache. In this short loop the misses overlap.
    fn fetch(&self, subsets: &[Subset]) {
        let hashes = subsets.iter().filter(|&&subset| subset != 0).map(|&subset| self.hash(subset));
        let near = hashes.filter_map(|hash| self.table.iter_hash(spread(hash)).next());
        std::hint::black_box(near.fold(0, |all, entry| all ^ entry.1));
    }

    fn state_of(&mut self, subset: Subset) -> DfaId {
        let (hash, new) = (self.hash(subset), DfaId::new(self.all.len()));
        let is_same =
            |&(state, stored): &(DfaId, u32)| stored == hash && self.all[state.index()] == subset;
        let entry = self.table.entry(spread(hash), is_same, |entry| spread(entry.1));
        let state = entry.or_insert((new, hash)).get().0;
        if state == new {
            self.all.push(subset);
        }
        state
    }
}

/// Whether `nfa` is small, and has one rule that is only a language.
pub(crate) fn fits(nfa: &Nfa) -> bool {
    nfa.state_count() <= Subset::BITS as usize
        && matches!(nfa.rules(), [rule] if !rule.is_set)
        && nfa.all_edges().all(|(_, edge)| !matches!(edge.label, Label::Look(_)))
}

fn subset_of(states: &[NfaId]) -> Subset {
    states.iter().fold(0, |subset, state| subset | 1 << state.index())
}

fn members(subset: Subset) -> impl Iterator<Item = usize> {
    let nonempty = |rest: Subset| (rest != 0).then_some(rest);
    std::iter::successors(nonempty(subset), move |rest| nonempty(rest & (rest - 1)))
        .map(|rest| rest.trailing_zeros() as usize)
}

/// The DFA of an `nfa` that [`fits`], under [`Policy::Language`](crate::Policy::Language).
pub(crate) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    whole_subsets: bool,
    budget: &mut Budget,
) -> Result<Dfa, LimitError> {
    let (classes, mut closure) = (alphabet.class_count(), EpsilonClosure::new(nfa));
    budget.spend(nfa.state_count() * (nfa.state_count() + classes))?;
    budget.fit(size_of::<Subset>() * nfa.state_count() * classes)?;
    // What each NFA state adds to the subset that it is reached in.
    let keys: Vec<_> = match whole_subsets {
        false => shortcuts(nfa).into_iter().map(|state| subset_of(&[state])).collect(),
        true if kernels_are_unique(nfa) => nfa.states().map(|state| subset_of(&[state])).collect(),
        true => nfa.states().map(|state| subset_of(closure.of([state], None))).collect(),
    };
    let (mut rows, mut accepting) = (vec![0; nfa.state_count() * classes], 0);
    for state in nfa.states() {
        for &near in closure.of([state], None) {
            accepting |= Subset::from(nfa.is_accepting(near)) << state.index();
            for edge in nfa.edges(near) {
                let Label::Set(set) = edge.label else { continue };
                budget.spend(alphabet.classes(set).len())?;
                for class in alphabet.classes(set) {
                    rows[state.index() * classes + class.index()] |= keys[edge.to.index()];
                }
            }
        }
    }

    let mut subsets = Numbering::default();
    let start = |entry: &Vec<NfaId>| {
        let subset = entry.iter().fold(0, |subset, state| subset | keys[state.index()]);
        vec![Some(subsets.state_of(subset))]
    };
    let starts = nfa.entries().iter().map(start).collect();
    let (mut dfa, mut targets, mut accepts) = (AutomatonBuilder::default(), Vec::new(), false);
    while dfa.state_count() < subsets.all.len() {
        let batch = dfa.state_count()..subsets.all.len().min(dfa.state_count() + BATCH);
        targets.clear();
        targets.resize(batch.len() * classes, 0);
        for (&subset, targets) in subsets.all[batch.clone()].iter().zip(targets.chunks_mut(classes))
        {
            budget.spend(10 + classes * (10 + subset.count_ones() as usize / 2))?;
            for state in members(subset) {
                let row = &rows[state * classes..][..classes];
                targets.iter_mut().zip(row).for_each(|(target, more)| *target |= more);
            }
        }
        subsets.fetch(&targets);
        for (state, targets) in batch.zip(targets.chunks(classes)) {
            let is_accepting = subsets.all[state] & accepting != 0;
            accepts |= is_accepting;
            let edges = ClassId::first(classes).zip(targets).filter(|edge| *edge.1 != 0);
            let edges = edges.map(|(class, &target)| Edge {
                class,
                to: subsets.state_of(target),
                program: ProgramId::EMPTY,
            });
            dfa.push_state(VerdictId::new(is_accepting.into()), edges, budget)?;
        }
        budget.fit(size_of_val(&subsets.all[..]) + 9 * subsets.table.capacity())?;
        budget.check(Limit::DfaStates, subsets.all.len() as u64)?;
    }
    Ok(dfa.finish(starts, actions(nfa, accepts)))
}

/// The verdicts are that of rejection and, if some state `accepts`, that of acceptance.
fn actions(nfa: &Nfa, accepts: bool) -> Actions {
    let mut actions = Actions {
        verdicts: vec![Verdict::default()],
        programs: vec![Vec::new()],
        ..Actions::default()
    };
    if accepts {
        let (rule, mut verdict) = (nfa.rules()[0].owner, Verdict::default());
        let (tags, members) = Default::default();
        actions.accepts.push(Accept { rule, rival: None, from_start: true, tags, members });
        verdict.set(ContextId::EDGE, AcceptId::new(0));
        actions.verdicts.push(verdict);
    }
    actions
}
