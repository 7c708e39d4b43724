//! The ε-closures of an NFA, each as a list of exits in order of preference.
//!
//! # Problem
//!
//! A simulation of a Thompson NFA spends most of its time on ε-edges, and walks the same ones at
//! every position. The compiler can walk them once instead. But all closures together can have
//! quadratic size: in `(a?){1000}`, the state after each `a` reaches every later `a`, which makes
//! half a million edges.
//!
//! # Idea
//!
//! A depth-first walk, in the order of the edges, lists the *exits* of a closure: the edges that
//! read a symbol, and the match. Each exit notes the tags on the path to it. To bound the size, an
//! exit can also be a *link*, which stands for the whole closure of another state.
//!
//! - *Flat* closures have a link only as the last exit of a long list. The simulation follows it
//!   as a jump.
//! - *Nested* closures have a link to every state in which paths join, anywhere in a list. No
//!   state is then inside two closures, so their total size is linear. The simulation follows such
//!   a link as a call, and needs a stack.
//!
//! An assertion makes a closure depend on the contexts before and after the position. The walk is
//! then repeated for every pair of contexts, and the pairs that give equal lists are merged.
//!
//! # Example
//!
//! The flat closure of the start of `(a)?\bc` has two variants:
//!
//! ```text
//! at a word boundary:  read a (crossing the tag that opens group 1), read c
//! elsewhere:           read a (crossing the same tag)
//! ```
//!
//! # Invariants
//!
//! - A walk visits each state once, by its most preferred path. The subset construction does the
//!   same, so a simulation and a DFA find the same match with the same groups.
//! - Every pair of contexts belongs to exactly one variant of a closure.

use regc_thompson::CollectVec;
use regc_thompson::{Alphabet, Budget, ContextId, Id, Label, LimitError, Nfa, NfaId, SetId};

/// The number of exits from which a flat closure may end in a link.
const LONG_LIST: usize = 8;

/// The steps of the budget that a visit to a state costs, besides one for each tag on its path.
const STEPS_PER_VISIT: usize = 10;

/// Which matches a simulation must find.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Semantics {
    /// The preferred match, with its tags. A match drops all the exits that are less preferred.
    LeftmostFirst,
    /// Every match, without tags.
    AllMatches,
}

/// What a thread does as it leaves a closure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    /// It reads a symbol of `set`, and is then in the state `to`.
    Read { set: SetId, to: NfaId },
    /// It has found a match.
    Accept,
    /// It goes on with the closure of this state, at the same position.
    Link(NfaId),
}

/// One way out of a closure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Exit {
    pub(super) step: Step,
    /// The tags on the path to the exit.
    pub(super) tags: Vec<u32>,
}

/// A set of pairs of contexts, before and after a position.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum ContextPairs {
    /// Every pair.
    All,
    /// For each context before, a bit for each context after. Missing rows are empty.
    Listed(Vec<u64>),
}

impl ContextPairs {
    pub(super) const NONE: Self = Self::Listed(Vec::new());

    /// Returns the bits of the contexts that can come after `before`.
    pub(super) fn afters(&self, before: usize) -> u64 {
        match self {
            Self::All => u64::MAX,
            Self::Listed(rows) => rows.get(before).copied().unwrap_or(0),
        }
    }

    fn insert(&mut self, before: ContextId, after: ContextId) {
        let Self::Listed(rows) = self else { return };
        rows.resize(rows.len().max(before.index() + 1), 0);
        rows[before.index()] |= 1 << after.index();
    }
}

/// The exits that a closure has between some pairs of contexts.
pub(super) struct Variant {
    pub(super) context_pairs: ContextPairs,
    pub(super) exits: Vec<Exit>,
}

/// A state that a walk has yet to visit, with the tags on the path to it.
struct Path {
    state: NfaId,
    tags: Vec<u32>,
}

/// The result of one walk.
#[derive(Default)]
struct Walk {
    exits: Vec<Exit>,
    /// Whether it met an assertion. If not, the contexts made no difference.
    has_assertion: bool,
}

/// Computes the closures of one NFA.
pub(super) struct Closures<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    semantics: Semantics,
    /// For nested closures, whether more than one edge leads to each state. `None` for flat ones.
    is_join: Option<Vec<bool>>,
    /// The number of the walk that last visited each state. This saves clearing a set per walk.
    last_visit: Vec<usize>,
    walk_number: usize,
}

impl<'a> Closures<'a> {
    /// Closures that have a link only at the end of a long list.
    pub(super) fn flat(nfa: &'a Nfa, alphabet: &'a Alphabet, semantics: Semantics) -> Self {
        let last_visit = vec![0; nfa.state_count()];
        Self { nfa, alphabet, semantics, is_join: None, last_visit, walk_number: 0 }
    }

    /// Closures that link to every state in which paths join.
    pub(super) fn nested(nfa: &'a Nfa, alphabet: &'a Alphabet, semantics: Semantics) -> Self {
        let mut is_entered = vec![false; nfa.state_count()];
        let mut is_join = vec![false; nfa.state_count()];
        for (_, edge) in nfa.all_edges() {
            is_join[edge.to.index()] = is_entered[edge.to.index()];
            is_entered[edge.to.index()] = true;
        }
        Self { is_join: Some(is_join), ..Self::flat(nfa, alphabet, semantics) }
    }

    /// Returns the distinct variants of the closure of `seeds`.
    pub(super) fn of(
        &mut self,
        seeds: &[NfaId],
        budget: &mut Budget,
    ) -> Result<Vec<Variant>, LimitError> {
        let count = self.alphabet.contexts().len();
        let mut variants: Vec<Variant> = Vec::new();
        for pair in 0..count * count {
            let before = ContextId::new(pair / count);
            let after = ContextId::new(pair % count);
            let Walk { exits, has_assertion } = self.walk(seeds, before, after, budget)?;
            if pair == 0 && !has_assertion {
                return Ok(vec![Variant { context_pairs: ContextPairs::All, exits }]);
            }
            let known = variants.iter().position(|variant| variant.exits == exits);
            let number = known.unwrap_or(variants.len());
            if known.is_none() {
                variants.push(Variant { context_pairs: ContextPairs::NONE, exits });
            }
            variants[number].context_pairs.insert(before, after);
        }
        Ok(variants)
    }

    /// Walks the ε-edges from `seeds` depth first, between the contexts `before` and `after`.
    fn walk(
        &mut self,
        seeds: &[NfaId],
        before: ContextId,
        after: ContextId,
        budget: &mut Budget,
    ) -> Result<Walk, LimitError> {
        self.walk_number += 1;
        let mut walk = Walk::default();
        // The most preferred path is on top.
        let mut stack =
            seeds.iter().rev().map(|&state| Path { state, tags: Vec::new() }).collect_vec();
        while let Some(Path { state, tags }) = stack.pop() {
            if !self.visit(state) {
                continue;
            }
            budget.spend(STEPS_PER_VISIT + tags.len())?;
            if self.links_to(state, seeds, stack.is_empty(), walk.exits.len()) {
                walk.exits.push(Exit { step: Step::Link(state), tags });
                continue;
            }
            for edge in self.nfa.edges(state).iter().rev() {
                let mut path = Path { state: edge.to, tags: tags.clone() };
                match edge.label {
                    Label::Set(set) => {
                        let to = self.skip_epsilon_chain(edge.to);
                        walk.exits.push(Exit { step: Step::Read { set, to }, tags: path.tags });
                    }
                    Label::Epsilon => stack.push(path),
                    Label::Tag(tag) => {
                        if self.semantics == Semantics::LeftmostFirst && !tags.contains(&tag) {
                            path.tags.push(tag);
                        }
                        stack.push(path);
                    }
                    Label::Look(look) => {
                        walk.has_assertion = true;
                        if self.alphabet.satisfies(look, before, after) {
                            stack.push(path);
                        }
                    }
                }
            }
            if self.nfa.is_accepting(state) {
                walk.exits.push(Exit { step: Step::Accept, tags });
                if self.semantics == Semantics::LeftmostFirst {
                    break;
                }
            }
        }
        Ok(walk)
    }

    /// Marks `state` as visited, and returns whether the current walk is there for the first time.
    fn visit(&mut self, state: NfaId) -> bool {
        let is_new = self.last_visit[state.index()] != self.walk_number;
        self.last_visit[state.index()] = self.walk_number;
        is_new
    }

    /// Whether a walk from `seeds` that has found `exit_count` exits links to `state` and does not
    /// enter it.
    fn links_to(
        &self,
        state: NfaId,
        seeds: &[NfaId],
        is_last_path: bool,
        exit_count: usize,
    ) -> bool {
        match &self.is_join {
            Some(is_join) => is_join[state.index()] && !seeds.contains(&state),
            // A link to a later state cannot be part of a cycle of links.
            None => {
                is_last_path && exit_count >= LONG_LIST && seeds.iter().all(|&seed| state > seed)
            }
        }
    }

    /// Skips the states from `state` on whose only edge is an ε-edge to a later state. They all
    /// have the same closure, and so share one list. Nested closures get that effect from links.
    fn skip_epsilon_chain(&self, mut state: NfaId) -> NfaId {
        if self.is_join.is_some() {
            return state;
        }
        while let [edge] = self.nfa.edges(state)
            && edge.label == Label::Epsilon
            && edge.to > state
            && !self.nfa.is_accepting(state)
        {
            state = edge.to;
        }
        state
    }
}
