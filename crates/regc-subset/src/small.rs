//! The subset construction where a subset fits in a number, as it does for most NFAs of a course.
//!
//! It gives the DFA of the general construction, state for state. δ of a subset is the union of
//! rows that were worked out once for each NFA state, so no closure is taken while it runs.

use regc_thompson::{
    Alphabet, Budget, ClassId, ContextId, Id, Interner, Label, Limit, LimitError, Nfa, NfaId,
};

use crate::construction::{kernels_are_unique, shortcuts};
use crate::{
    Accept, AcceptId, Actions, AutomatonBuilder, Dfa, DfaId, Edge, EpsilonClosure, ProgramId,
    Verdict, VerdictId,
};

/// A bit for each NFA state.
type Subset = u128;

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

    let mut subsets = Interner::<Subset>::default();
    let start = |entry: &Vec<NfaId>| {
        let subset = entry.iter().fold(0, |subset, state| subset | keys[state.index()]);
        vec![Some(DfaId::new(subsets.intern(subset)))]
    };
    let starts = nfa.entries().iter().map(start).collect();
    let (mut dfa, mut targets, mut accepts) =
        (AutomatonBuilder::default(), vec![0; classes], false);
    while let Some(&subset) = subsets.values().get(dfa.state_count()) {
        targets.fill(0);
        for state in members(subset) {
            let row = &rows[state * classes..][..classes];
            targets.iter_mut().zip(row).for_each(|(target, more)| *target |= more);
        }
        let edges = ClassId::first(classes).zip(&targets).filter(|edge| *edge.1 != 0);
        let edges = edges.map(|(class, &target)| Edge {
            class,
            to: DfaId::new(subsets.intern(target)),
            program: ProgramId::EMPTY,
        });
        let is_accepting = subset & accepting != 0;
        accepts |= is_accepting;
        dfa.push_state(VerdictId::new(is_accepting.into()), edges, budget)?;
        budget.spend(10 + classes * (10 + subset.count_ones() as usize / 2))?;
        budget.fit(32 * subsets.values().len())?;
        budget.check(Limit::DfaStates, subsets.values().len() as u64)?;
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
