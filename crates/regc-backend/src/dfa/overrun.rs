//! Decides whether a series of scans can take quadratic time, and so needs a guard.
//!
//! # Problem
//!
//! A scan cannot stop at a match, because a longer or a preferred one may follow. It reads on until
//! the DFA dies, and the next scan begins where the last match ended. The bytes in between, the
//! *overrun*, are read again. If many scans overrun the same long stretch, the time is quadratic.
//!
//! Reps, "'Maximal-munch' tokenization in linear time" (1998), cures this by remembering which
//! states have led to no match from which positions. That failure memo, and the guard that turns to
//! it, cost code and time. Most automata do not need them, and this module tells which do.
//!
//! # Idea
//!
//! A scan *commits* when it passes a match that is final as far as it goes: the next scan will not
//! begin before that position. A state is *endless* if the DFA can run from it for ever without
//! committing, which means that it can reach a cycle on which no edge commits. Only a scan in an
//! endless state can have an overrun without bound.
//!
//! That alone is not quadratic. Later scans must also begin within the overrun, and do something
//! there that keeps the series going: see [`Series`]. So [`Overruns::can_be_quadratic`] runs two
//! scans side by side over all texts: an *old* one that begins in any endless state and stays in
//! endless states without committing, and a *new* one that begins at a start state.
//!
//! A lexer rule with trailing context of unbounded length needs extra care. Its match ends far
//! ahead, but its token ends before the context, and it overrules the matches before it. So no
//! state from which such a match can still be reached commits. Such a state is *provisional*. A
//! look-ahead with no bound is the same in this respect.
//!
//! # Example
//!
//! ```text
//! pattern   endless state   can the scans of a search pile up?
//! a*b|a     after `aa`      Yes. On `aaaa…`, each scan reads to the end and then reports one `a`.
//! a*b       after `a`       No. Beside an old scan in `aaaa…`, a new one matches only after a `b`,
//!                           and there the old one commits too.
//! ab*c|a    after `ab`      No. An overrun is all `b`s, and a new scan dies on the first of them.
//! ```
//!
//! # Invariants
//!
//! - The test may ask for a guard that is not needed, but never misses one that is. It looks at one
//!   old and one new scan, and does not check that the situation can repeat.
//! - The DFA is anchored: each scan matches only at the position where it begins.

use regc_thompson::CollectVec;
use regc_thompson::order;
use regc_thompson::{Alphabet, Budget, ClassId, Id, Interner, LimitError, RuleId};

use super::paths::{can_reach_cycle, start_states};
use super::{MinDfa, MinId};

/// The steps of work for one pair of scans, and for each edge that the old scan can take.
const STEPS_PER_PAIR: usize = 20;
const STEPS_PER_EDGE: usize = 15;
/// The steps of work to move one scan of a set over one class.
const STEPS_PER_SCAN: usize = 5;

/// A kind of series of scans. It decides what a new scan must do, within the overrun of an old one,
/// for the series to be slow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Series {
    /// The matches of a search. The new scan must match, because a search that fails goes on from
    /// where it stopped and reads nothing twice.
    Matches,
    /// The tokens of a lexer. The new scan must reach an endless state too. It need not match,
    /// because after an error a lexer goes on at the next symbol.
    Tokens,
}

/// The states of two scans that have read up to the same position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ScanPair {
    /// The scan that began first, and is now in its overrun.
    old: MinId,
    new: MinId,
}

/// The ways in which a scan can read past the end of what it reports.
pub(crate) struct Overruns<'a> {
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    /// For each state, whether a match with unbounded trailing context can be reached from it.
    is_provisional: Vec<bool>,
    /// For each state, whether the DFA can run from it for ever without committing.
    is_endless: Vec<bool>,
}

impl<'a> Overruns<'a> {
    /// Analyzes the anchored `dfa`. `has_endless_context` tells which rules have trailing context
    /// of unbounded length.
    pub(crate) fn new(
        dfa: &'a MinDfa,
        alphabet: &'a Alphabet,
        has_endless_context: impl Fn(RuleId) -> bool,
    ) -> Self {
        let is_provisional = provisional_states(dfa, has_endless_context);
        let mut overruns = Self { dfa, alphabet, is_provisional, is_endless: Vec::new() };
        overruns.is_endless = endless_states(dfa, |state, class| overruns.commits(state, class));
        overruns
    }

    /// Returns true if a scan in `state`, before a symbol of `class`, is sure to consume all that
    /// it has read.
    fn commits(&self, state: MinId, class: ClassId) -> bool {
        !self.is_provisional[state.index()]
            && self.dfa.verdict(state).before(self.alphabet.context_of(class)).is_some()
    }

    /// Returns true if some rule with trailing context of unbounded length can match.
    pub(crate) fn has_endless_context(&self) -> bool {
        self.is_provisional.contains(&true)
    }

    /// Returns the rules past whose matches a scan can read without bound, in ascending order.
    pub(crate) fn rules(&self) -> Vec<RuleId> {
        let dfa = self.dfa;
        let mut accepts = Vec::new();
        for state in dfa.states() {
            let verdict = dfa.verdict(state);
            for edge in dfa.edges(state) {
                if self.is_endless[edge.to.index()] {
                    accepts.extend(verdict.before(self.alphabet.context_of(edge.class)));
                }
            }
            if self.is_provisional[state.index()] {
                accepts.extend(verdict.accepts());
            }
        }
        let mut rules =
            accepts.iter().map(|accept| dfa.actions().accepts[accept.index()].rule).collect_vec();
        order::sort(&mut rules);
        rules.dedup();
        rules
    }

    /// Returns the number of endless states.
    pub(crate) fn endless_count(&self) -> usize {
        self.is_endless.iter().filter(|&&is_endless| is_endless).count()
    }

    /// Returns true if the scans of `series` may read the same text a number of times that has no
    /// bound.
    pub(crate) fn can_be_quadratic(
        &self,
        series: Series,
        budget: &mut Budget,
    ) -> Result<bool, LimitError> {
        // A breadth-first search. The interner is both the queue and the set of visited pairs.
        let mut pairs = self.first_pairs();
        let mut next = 0;
        while let Some(&ScanPair { old, new }) = pairs.values().get(next) {
            next += 1;
            budget.spend(STEPS_PER_PAIR + STEPS_PER_EDGE * self.dfa.edges(old).len())?;
            for edge in self.dfa.edges(old) {
                let overrun_goes_on =
                    self.is_endless[edge.to.index()] && !self.commits(old, edge.class);
                if !overrun_goes_on {
                    continue;
                }
                let new_target = self.dfa.delta(new, edge.class);
                let is_slow = match series {
                    Series::Matches => self.commits(new, edge.class),
                    Series::Tokens => new_target.is_some_and(|to| self.is_endless[to.index()]),
                };
                if is_slow {
                    return Ok(true);
                }
                if let Some(new_target) = new_target {
                    pairs.intern(ScanPair { old: edge.to, new: new_target });
                }
            }
        }
        Ok(false)
    }

    /// Returns true if `count` scans may overrun a text of any length, and be in different states
    /// all the way.
    ///
    /// The quick test supposes that there is a scan in every endless state at once. Only if that is
    /// too many are the sets built that scans can really be in.
    pub(crate) fn can_stay_apart(
        &self,
        count: usize,
        budget: &mut Budget,
    ) -> Result<bool, LimitError> {
        let endless =
            self.dfa.states().filter(|state| self.is_endless[state.index()]).collect_vec();
        Ok(self.can_stay_large(Interner::starting_with(endless), count, budget)?
            && self.can_stay_large(self.sets_of_scans(budget)?, count, budget)?)
    }

    /// Returns the sets of endless states that scans from all positions of one text can be in.
    fn sets_of_scans(&self, budget: &mut Budget) -> Result<Interner<Vec<MinId>>, LimitError> {
        let starts = sorted_set(start_states(self.dfa));
        // A scan in any other state has no long overrun ahead of it.
        let matters = states_that_reach(self.dfa, |state| self.is_endless[state.index()]);
        let mut sets = Interner::starting_with(Vec::new());
        let mut endless_parts = Interner::default();
        let mut next = 0;
        while let Some(set) = sets.values().get(next).cloned() {
            next += 1;
            budget
                .spend(STEPS_PER_SCAN * (set.len() + starts.len()) * self.alphabet.class_count())?;
            for class in ClassId::first(self.alphabet.class_count()) {
                let stepped =
                    set.iter().chain(&starts).filter_map(|&state| self.dfa.delta(state, class));
                sets.intern(sorted_set(stepped.filter(|state| matters[state.index()])));
            }
            endless_parts.intern(
                set.into_iter().filter(|state| self.is_endless[state.index()]).collect_vec(),
            );
        }
        Ok(endless_parts)
    }

    /// Returns true if one of `sets` can overrun for ever and keep `count` states. A set can only
    /// shrink, so the question is whether it reaches a cycle before it has fewer.
    fn can_stay_large(
        &self,
        mut sets: Interner<Vec<MinId>>,
        count: usize,
        budget: &mut Budget,
    ) -> Result<bool, LimitError> {
        let mut successors = Vec::new();
        while let Some(set) = sets.values().get(successors.len()).cloned() {
            let classes = if set.len() < count { 0 } else { self.alphabet.class_count() };
            budget.spend(STEPS_PER_SCAN * set.len() * classes)?;
            let mut targets = Vec::new();
            for class in ClassId::first(classes) {
                let overrunning = set.iter().filter(|&&state| !self.commits(state, class));
                let stepped = overrunning.filter_map(|&state| self.dfa.delta(state, class));
                let next = sorted_set(stepped.filter(|state| self.is_endless[state.index()]));
                if next.len() >= count {
                    targets.push(sets.intern(next));
                }
            }
            successors.push(targets);
        }
        Ok(can_reach_cycle(successors.len(), |set| successors[set].iter().copied()).contains(&true))
    }

    /// Returns every pair of an endless state and a start state.
    fn first_pairs(&self) -> Interner<ScanPair> {
        let starts = sorted_set(start_states(self.dfa));
        let mut pairs = Interner::default();
        for old in self.dfa.states().filter(|old| self.is_endless[old.index()]) {
            for &new in &starts {
                pairs.intern(ScanPair { old, new });
            }
        }
        pairs
    }
}

fn sorted_set(states: impl Iterator<Item = MinId>) -> Vec<MinId> {
    let mut set = states.collect_vec();
    set.sort_unstable();
    set.dedup();
    set
}

/// Returns, for each state, whether it can reach a match of a rule that `has_endless_context`.
fn provisional_states(dfa: &MinDfa, has_endless_context: impl Fn(RuleId) -> bool) -> Vec<bool> {
    states_that_reach(dfa, |state| {
        let mut accepts = dfa.verdict(state).accepts();
        accepts.any(|accept| has_endless_context(dfa.actions().accepts[accept.index()].rule))
    })
}

/// Returns, for each state, whether it `is_goal` or can reach one that is.
fn states_that_reach(dfa: &MinDfa, is_goal: impl Fn(MinId) -> bool) -> Vec<bool> {
    let mut predecessors = vec![Vec::new(); dfa.state_count()];
    for state in dfa.states() {
        for edge in dfa.edges(state) {
            predecessors[edge.to.index()].push(state);
        }
    }
    let mut stack = dfa.states().filter(|&state| is_goal(state)).collect_vec();
    let mut reaches = vec![false; dfa.state_count()];
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut reaches[state.index()], true) {
            stack.extend(&predecessors[state.index()]);
        }
    }
    reaches
}

/// Returns, for each state, whether it begins an infinite path on which no edge `commits`.
fn endless_states(dfa: &MinDfa, commits: impl Fn(MinId, ClassId) -> bool) -> Vec<bool> {
    let commits = &commits;
    can_reach_cycle(dfa.state_count(), |index| {
        let state = MinId::new(index);
        let overrunning = dfa.edges(state).iter().filter(move |edge| !commits(state, edge.class));
        overrunning.map(|edge| edge.to.index())
    })
}
