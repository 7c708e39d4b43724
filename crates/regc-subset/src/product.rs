//! The product construction: intersection, difference, complement and comparison.
//!
//! # Problem
//!
//! Thompson's construction has no fragment for `∩`, `∖` or `¬`, and `regc equiv` must find a string
//! on which two automata disagree. All of these need to know what two automata do on the same
//! string. Either DFA may be huge, even where the answer is small.
//!
//! # Idea
//!
//! Run both DFAs at once. A state of the product is a *pair* of a left and a right state, and a
//! class moves both. Either side may be the dead state. The operations differ only in which pairs
//! accept, and in which are worth following:
//!
//! | operation | a pair accepts if | a pair is followed if |
//! |---|---|---|
//! | `L ∩ R` | both sides accept | both sides are alive |
//! | `L ∖ R`, and `¬R` as `Σ* ∖ R` | only the left accepts | the left is alive |
//! | [`compare`] | only a wanted side accepts | a wanted side is alive |
//!
//! Neither DFA is built beforehand. Each side is a subset construction that expands a state when a
//! pair first needs it, so a short counterexample is found without building either automaton.
//!
//! # Example
//!
//! Comparing `a*` on the left with `a?` on the right:
//!
//! ```text
//! pair   reached by   left      right
//! 0      ε            accepts   accepts
//! 1      a            accepts   accepts
//! 2      aa           accepts   dead      so `aa` is only in the left language
//! ```
//!
//! # Invariants
//!
//! - Both NFAs are over the same [`Alphabet`], and both are matched against whole inputs.
//! - Pair 0 is the start, and pairs are numbered as they are discovered. Expanding them in order of
//!   number is therefore a breadth-first search, and the first witness found is a shortest one.

use std::collections::BTreeMap;
use std::ops::Range;

use regc_thompson::{
    Alphabet, Budget, ClassId, ContextId, Expr, Id, Interner, Label, Limit, LimitError, Nfa,
    NfaBuilder, NfaId, thompson,
};

use crate::construction::Construction;
use crate::{DfaId, Edge, Policy};

/// The steps of work for one pair, and for each edge of its two sides.
const STEPS_PER_EDGE: usize = 20;
/// The bytes of one pair, in the interner and in the caller's tables.
const BYTES_PER_PAIR: usize = 48;

/// One value for each of the two automata, at [`LEFT`] and [`RIGHT`].
type BySide<T> = [T; 2];
const LEFT: usize = 0;
const RIGHT: usize = 1;

/// A DFA whose states are expanded when they are first asked for.
struct LazyDfa<'a> {
    construction: Construction<'a>,
    start: Option<DfaId>,
    /// The states that have been expanded, by [`DfaId`].
    expanded: Vec<Option<ExpandedState>>,
    edges: Vec<Edge<DfaId>>,
}

#[derive(Clone)]
struct ExpandedState {
    accepts: bool,
    /// Where its edges are in `LazyDfa::edges`.
    edges: Range<u32>,
}

/// What one side does in one of its states.
struct Row<'a> {
    accepts: bool,
    edges: &'a [Edge<DfaId>],
}

impl<'a> LazyDfa<'a> {
    fn new(nfa: &'a Nfa, alphabet: &'a Alphabet, budget: &mut Budget) -> Result<Self, LimitError> {
        let policy = Policy::Language { whole_subsets: false };
        let mut construction = Construction::new(nfa, alphabet, policy, budget)?;
        let start = construction.starts(budget)?[0][ContextId::EDGE.index()];
        Ok(Self { construction, start, expanded: Vec::new(), edges: Vec::new() })
    }

    /// Returns the row of `state`, which is expanded if need be. `None` is the dead state.
    fn row(&mut self, state: Option<DfaId>, budget: &mut Budget) -> Result<Row<'_>, LimitError> {
        let Some(state) = state else { return Ok(Row { accepts: false, edges: &[] }) };
        if self.expanded.len() <= state.index() {
            self.expanded.resize(state.index() + 1, None);
        }
        let ExpandedState { accepts, edges } = match self.expanded[state.index()].clone() {
            Some(expanded) => expanded,
            None => self.expand(state, budget)?,
        };
        Ok(Row { accepts, edges: &self.edges[edges.start as usize..edges.end as usize] })
    }

    /// Expands `state` and remembers the result.
    fn expand(&mut self, state: DfaId, budget: &mut Budget) -> Result<ExpandedState, LimitError> {
        let mut edges = Vec::new();
        let verdict = self.construction.expand(state, &mut edges, budget)?;
        self.construction.resolve(budget)?;
        let first_edge = self.edges.len() as u32;
        self.edges.extend(edges.iter().map(|edge| self.construction.resolved_edge(edge)));
        let expanded = ExpandedState {
            accepts: self.construction.accepts_at_end(verdict),
            edges: first_edge..self.edges.len() as u32,
        };
        self.expanded[state.index()] = Some(expanded.clone());
        Ok(expanded)
    }

    fn bytes(&self) -> usize {
        self.construction.bytes() + size_of_val(&self.expanded[..]) + size_of_val(&self.edges[..])
    }
}

/// A state of each DFA. `None` is the dead state.
type Pair = BySide<Option<DfaId>>;

/// An edge of the product.
struct PairEdge {
    class: ClassId,
    /// The number of the pair that it leads to.
    to: usize,
}

/// What the product does in one pair.
struct PairRow {
    accepts: BySide<bool>,
    /// In order of class.
    edges: Vec<PairEdge>,
}

/// The pairs that have been discovered, by number.
struct Pairs<'a> {
    sides: BySide<LazyDfa<'a>>,
    pairs: Interner<Pair>,
}

impl<'a> Pairs<'a> {
    fn new(
        nfas: BySide<&'a Nfa>,
        alphabet: &'a Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let left = LazyDfa::new(nfas[LEFT], alphabet, budget)?;
        let right = LazyDfa::new(nfas[RIGHT], alphabet, budget)?;
        let pairs = Interner::starting_with([left.start, right.start]);
        Ok(Self { sides: [left, right], pairs })
    }

    fn count(&self) -> usize {
        self.pairs.values().len()
    }

    fn get(&self, number: usize) -> Pair {
        self.pairs.values()[number]
    }

    /// Expands the pair with this `number`. An edge is left out unless it keeps one of the
    /// `wanted` sides alive.
    fn expand(
        &mut self,
        number: usize,
        wanted: BySide<bool>,
        budget: &mut Budget,
    ) -> Result<PairRow, LimitError> {
        let pair = self.get(number);
        let [left_dfa, right_dfa] = &mut self.sides;
        let left = left_dfa.row(pair[LEFT], budget)?;
        let right = right_dfa.row(pair[RIGHT], budget)?;
        let accepts = [left.accepts, right.accepts];
        budget.spend(STEPS_PER_EDGE * (1 + left.edges.len() + right.edges.len()))?;

        // Merge the two lists of edges, which are sorted by class.
        let mut unmerged = [left.edges, right.edges].map(|edges| edges.iter().peekable());
        let mut edges = Vec::new();
        while let Some(class) =
            unmerged.iter_mut().filter_map(|side| side.peek().map(|edge| edge.class)).min()
        {
            let target: Pair = unmerged
                .each_mut()
                .map(|side| side.next_if(|edge| edge.class == class).map(|edge| edge.to));
            if [LEFT, RIGHT].into_iter().any(|side| wanted[side] && target[side].is_some()) {
                edges.push(PairEdge { class, to: self.pairs.intern(target) });
            }
        }

        budget.check(Limit::DfaStates, self.count() as u64)?;
        let side_bytes = self.sides[LEFT].bytes() + self.sides[RIGHT].bytes();
        budget.fit(side_bytes + BYTES_PER_PAIR * self.count())?;
        Ok(PairRow { accepts, edges })
    }
}

/// Builds an automaton for `left ∩ right` if `in_right` is true, and for `left ∖ right` if not.
///
/// The result is deterministic, but is an [`Nfa`] so that it can become a fragment of a larger one.
pub fn product(
    left: &Nfa,
    right: &Nfa,
    in_right: bool,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Nfa, LimitError> {
    const ONLY_LEFT: BySide<bool> = [true, false];
    let mut pairs = Pairs::new([left, right], alphabet, budget)?;
    let mut builder = NfaBuilder::default();
    let mut number = 0;
    while number < pairs.count() {
        // The state gets the same number as its pair.
        let state = builder.add_state(budget)?;
        let is_dead_end = in_right && pairs.get(number)[RIGHT].is_none();
        if !is_dead_end {
            let PairRow { accepts, edges } = pairs.expand(number, ONLY_LEFT, budget)?;
            if accepts[LEFT] && accepts[RIGHT] == in_right {
                builder.set_accepting(state);
            }
            for PairEdge { class, to } in edges {
                builder.add_edge(state, Label::Set(alphabet.singleton(class)), NfaId::new(to));
            }
        }
        number += 1;
    }
    builder.finish(vec![vec![NfaId::new(0)]], budget)
}

/// Supplies Thompson's construction with Σ and with products, which its own crate cannot build.
#[derive(Clone, Copy, Debug)]
pub struct Operators<'a> {
    /// The expression that Σ stands for.
    pub sigma: &'a Expr,
    /// The classes that products run on.
    pub alphabet: &'a Alphabet,
}

impl thompson::Operators for Operators<'_> {
    fn alphabet(&self) -> &Alphabet {
        self.alphabet
    }

    fn sigma(&self) -> &Expr {
        self.sigma
    }

    fn product(
        &self,
        left: &Nfa,
        right: &Nfa,
        in_right: bool,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        product(left, right, in_right, self.alphabet, budget)
    }
}

/// A string, given as the class of each of its symbols.
pub type Witness = Vec<ClassId>;

/// Returns the string that leads from the root of a search tree to `node`.
///
/// `parent` gives a node's parent with the class of the edge from it, or `None` for the root.
pub fn path_to<N: Copy>(node: N, parent: impl Fn(N) -> Option<(N, ClassId)>) -> Witness {
    let mut path = Witness::new();
    let mut current = node;
    while let Some((previous, class)) = parent(current) {
        path.push(class);
        current = previous;
    }
    path.reverse();
    path
}

/// How two languages differ.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// For each side, a shortest string that only it accepts, if one was wanted and found.
    pub only_in: [Option<Witness>; 2],
    /// The limit that ended the search for a second string after the first was found.
    pub cut_short: Option<LimitError>,
}

/// The edge by which a pair was discovered.
#[derive(Clone, Copy)]
struct Discovery {
    from: usize,
    class: ClassId,
}

/// Searches, for each side that is `wanted`, for a shortest string that only that side accepts.
///
/// Reaching a limit is an error only if no string has been found by then.
pub fn compare(
    nfas: [&Nfa; 2],
    mut wanted: [bool; 2],
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Comparison, LimitError> {
    let mut pairs = Pairs::new(nfas, alphabet, budget)?;
    let mut comparison = Comparison { only_in: [None, None], cut_short: None };
    // By number of pair. The start has none.
    let mut discoveries: Vec<Option<Discovery>> = vec![None];
    let mut number = 0;
    while number < pairs.count() && wanted.contains(&true) {
        let PairRow { accepts, edges } = match pairs.expand(number, wanted, budget) {
            Ok(row) => row,
            Err(error) if comparison.only_in == [None, None] => return Err(error),
            Err(error) => return Ok(Comparison { cut_short: Some(error), ..comparison }),
        };
        for side in [LEFT, RIGHT] {
            if wanted[side] && accepts[side] && accepts[LEFT] != accepts[RIGHT] {
                let parent = |pair: usize| discoveries[pair].map(|edge| (edge.from, edge.class));
                comparison.only_in[side] = Some(path_to(number, parent));
                wanted[side] = false;
            }
        }
        for PairEdge { class, to } in edges {
            if to == discoveries.len() {
                discoveries.push(Some(Discovery { from: number, class }));
            }
        }
        number += 1;
    }
    Ok(comparison)
}

/// Measures how alike two languages are, length by length.
///
/// For each length below `lengths` at which either side accepts a string, the result has the
/// number of strings that both accept, divided by the number that either accepts. It ends early if
/// the budget runs out.
pub fn overlaps(
    nfas: [&Nfa; 2],
    lengths: usize,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Vec<f64> {
    const BOTH_SIDES: BySide<bool> = [true, true];
    let Ok(mut pairs) = Pairs::new(nfas, alphabet, budget) else { return Vec::new() };
    let mut shares = Vec::new();
    // How many strings of the current length lead to each pair. The counts would overflow, so each
    // layer is divided by the total of the one before, which leaves the shares as they are.
    let mut layer = BTreeMap::from([(0, 1.0)]);
    for _ in 0..lengths {
        let total: f64 = layer.values().sum();
        let mut next_layer = BTreeMap::new();
        let mut in_both = 0.0;
        let mut in_either = 0.0;
        for (pair, weight) in layer {
            let Ok(row) = pairs.expand(pair, BOTH_SIDES, budget) else { return shares };
            if row.accepts[LEFT] && row.accepts[RIGHT] {
                in_both += weight;
            }
            if row.accepts[LEFT] || row.accepts[RIGHT] {
                in_either += weight;
            }
            for PairEdge { class, to } in row.edges {
                let symbol_count = alphabet.members(class).len() as f64;
                *next_layer.entry(to).or_insert(0.0) += weight / total * symbol_count;
            }
        }
        if in_either > 0.0 {
            shares.push(in_both / in_either);
        }
        layer = next_layer;
    }
    shares
}
