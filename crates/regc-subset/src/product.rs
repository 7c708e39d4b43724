//! Two DFAs side by side: intersection, difference, complement and comparison.
//!
//! Both subset constructions run on demand, so a short counterexample is found without building
//! either automaton.

use std::collections::BTreeMap;

use regc_thompson::{
    Alphabet, Budget, ClassId, Expr, Id, Interner, Label, Limit, LimitError, Nfa, NfaBuilder,
    NfaId, thompson,
};

use crate::construction::Construction;
use crate::{DfaId, Edge, Policy};

/// A DFA whose states are expanded when they are first asked for.
struct LazyDfa<'a> {
    construction: Construction<'a>,
    /// For each expanded state, whether it accepts, and where its edges are.
    rows: Vec<Option<(bool, std::ops::Range<u32>)>>,
    edges: Vec<Edge<DfaId>>,
}

impl LazyDfa<'_> {
    fn row(
        &mut self,
        state: Option<DfaId>,
        budget: &mut Budget,
    ) -> Result<(bool, &[Edge<DfaId>]), LimitError> {
        let Some(state) = state else { return Ok((false, &[])) };
        if self.rows.len() <= state.index() {
            self.rows.resize(state.index() + 1, None);
        }
        let (accepts, edges) = match &mut self.rows[state.index()] {
            Some(row) => row,
            empty => {
                let (mut edges, start) = (Vec::new(), self.edges.len() as u32);
                let verdict = self.construction.expand(state, &mut edges, budget)?;
                self.construction.settle(budget)?;
                self.edges.extend(edges.iter().map(|edge| self.construction.settled(edge)));
                empty.insert((
                    self.construction.accepts_at_end(verdict),
                    start..self.edges.len() as u32,
                ))
            }
        };
        Ok((*accepts, &self.edges[edges.start as usize..edges.end as usize]))
    }

    fn bytes(&self) -> usize {
        self.construction.bytes() + size_of_val(&self.rows[..]) + size_of_val(&self.edges[..])
    }
}

/// A state of each DFA; `None` is the dead state.
type Pair = [Option<DfaId>; 2];

/// The classes that lead out of a pair, each with the number of the pair it leads to.
type PairEdges = Vec<(ClassId, usize)>;

/// The reachable pairs, numbered in order of discovery.
struct Pairs<'a> {
    sides: [LazyDfa<'a>; 2],
    pairs: Interner<Pair>,
}

impl<'a> Pairs<'a> {
    fn new(
        nfas: [&'a Nfa; 2],
        alphabet: &'a Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let mut side = |nfa| {
            let mut construction = Construction::new(
                nfa,
                alphabet,
                Policy::Language { whole_subsets: false },
                budget,
            )?;
            let start = construction.starts(budget)?[0][0];
            Ok((LazyDfa { construction, rows: Vec::new(), edges: Vec::new() }, start))
        };
        let (left, right) = (side(nfas[0])?, side(nfas[1])?);
        Ok(Self { sides: [left.0, right.0], pairs: Interner::starting_with([left.1, right.1]) })
    }

    fn count(&self) -> usize {
        self.pairs.values().len()
    }

    /// Whether each side accepts in pair number `pair`, and the edges to the pairs in which a
    /// side that is `wanted` is alive.
    fn expand(
        &mut self,
        pair: usize,
        wanted: [bool; 2],
        budget: &mut Budget,
    ) -> Result<([bool; 2], PairEdges), LimitError> {
        let states = self.pairs.values()[pair];
        let [left, right] = &mut self.sides;
        let (left_accepts, left_edges) = left.row(states[0], budget)?;
        let (right_accepts, right_edges) = right.row(states[1], budget)?;
        budget.spend(20 * (1 + left_edges.len() + right_edges.len()))?;
        let mut sides = [left_edges, right_edges].map(|edges| edges.iter().peekable());
        let mut edges = Vec::new();
        while let Some(class) =
            sides.iter_mut().filter_map(|side| side.peek().map(|edge| edge.class)).min()
        {
            let next = sides
                .each_mut()
                .map(|side| side.next_if(|edge| edge.class == class).map(|edge| edge.to));
            if (0..2).any(|side| wanted[side] && next[side].is_some()) {
                edges.push((class, self.pairs.intern(next)));
            }
        }
        budget.check(Limit::DfaStates, self.count() as u64)?;
        budget.fit(self.sides[0].bytes() + self.sides[1].bytes() + 48 * self.count())?;
        Ok(([left_accepts, right_accepts], edges))
    }
}

/// A deterministic automaton for the strings that `left` accepts and that `right` accepts too
/// (`in_right`) or rejects (`!in_right`).
pub fn product(
    left: &Nfa,
    right: &Nfa,
    in_right: bool,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Nfa, LimitError> {
    let mut pairs = Pairs::new([left, right], alphabet, budget)?;
    let mut builder = NfaBuilder::default();
    let mut next = 0;
    while next < pairs.count() {
        let state = builder.add_state(budget)?;
        if !in_right || pairs.pairs.values()[next][1].is_some() {
            let (accepts, edges) = pairs.expand(next, [true, false], budget)?;
            if accepts == [true, in_right] {
                builder.set_accepting(state);
            }
            for (class, to) in edges {
                builder.add_edge(state, Label::Set(alphabet.singleton(class)), NfaId::new(to));
            }
        }
        next += 1;
    }
    builder.finish(vec![vec![NfaId::new(0)]], budget)
}

/// Gives Thompson's construction its Σ and its products.
#[derive(Clone, Copy, Debug)]
pub struct Operators<'a> {
    /// The expression that Σ stands for.
    pub sigma: &'a Expr,
    /// The classes that products run on.
    pub alphabet: &'a Alphabet,
}

impl thompson::Operators for Operators<'_> {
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

/// A string, as the classes of its symbols.
pub type Witness = Vec<ClassId>;

/// The string that leads to `node` in a search tree, given the edge into each node but the root.
pub fn path_to<N: Copy>(node: N, parent: impl Fn(N) -> Option<(N, ClassId)>) -> Witness {
    let steps = std::iter::successors(parent(node), |&(from, _)| parent(from));
    let mut path: Witness = steps.map(|(_, class)| class).collect();
    path.reverse();
    path
}

/// How two languages differ.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// For each side, a shortest string that only it accepts.
    pub only_in: [Option<Witness>; 2],
    /// The limit that ended the search for a second string after the first was found.
    pub cut_short: Option<LimitError>,
}

/// Searches breadth first for a string that only one side accepts, for each side that is `wanted`.
pub fn compare(
    nfas: [&Nfa; 2],
    mut wanted: [bool; 2],
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Comparison, LimitError> {
    let mut pairs = Pairs::new(nfas, alphabet, budget)?;
    let mut comparison = Comparison { only_in: [None, None], cut_short: None };
    let mut parents: Vec<Option<(usize, ClassId)>> = vec![None];
    let mut next = 0;
    while next < pairs.count() && wanted.contains(&true) {
        let (accepts, edges) = match pairs.expand(next, wanted, budget) {
            Ok(expansion) => expansion,
            Err(error) if comparison.only_in == [None, None] => return Err(error),
            Err(error) => return Ok(Comparison { cut_short: Some(error), ..comparison }),
        };
        for side in 0..2 {
            if wanted[side] && accepts[side] && !accepts[1 - side] {
                comparison.only_in[side] = Some(path_to(next, |node| parents[node]));
                wanted[side] = false;
            }
        }
        for (class, to) in edges {
            if to == parents.len() {
                parents.push(Some((next, class)));
            }
        }
        next += 1;
    }
    Ok(comparison)
}

/// For each length below `lengths` at which either side accepts something, the share of those strings
/// that both accept. It ends early where the budget does.
pub fn overlaps(
    nfas: [&Nfa; 2],
    lengths: usize,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Vec<f64> {
    let Ok(mut pairs) = Pairs::new(nfas, alphabet, budget) else { return Vec::new() };
    // How many strings of this length lead to each pair, up to a common factor.
    let (mut layer, mut shares) = (BTreeMap::from([(0, 1.0)]), Vec::new());
    for _ in 0..lengths {
        let (mut next, mut both, mut either) = (BTreeMap::new(), 0.0, 0.0);
        let total: f64 = layer.values().sum();
        for (pair, weight) in layer {
            let Ok((accepts, edges)) = pairs.expand(pair, [true; 2], budget) else { return shares };
            both += if accepts == [true; 2] { weight } else { 0.0 };
            either += if accepts.contains(&true) { weight } else { 0.0 };
            for (class, to) in edges {
                *next.entry(to).or_insert(0.0) +=
                    weight / total * alphabet.members(class).len() as f64;
            }
        }
        shares.extend((either > 0.0).then(|| both / either));
        layer = next;
    }
    shares
}
