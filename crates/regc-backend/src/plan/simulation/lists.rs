//! The tables of an NFA, in the form that the runtime module `nfa` reads.
//!
//! # Problem
//!
//! A simulation looks at many edges for each symbol of the input. For each it must decide whether
//! the assertions on its path hold and whether its set has the symbol. That should take one
//! look-up, and the tables should be plain arrays of numbers.
//!
//! # Idea
//!
//! The start, and every state that a symbol or a link leads to, gets the *list* of the exits of its
//! ε-closure (see `closures.rs`). The lists are laid end to end in one array, with a `u64` for each
//! edge. From here on, a state is the index at which its list begins.
//!
//! The condition of an edge is its *test*: the pairs of contexts between which it exists, and the
//! set that it reads. Equal tests share a number. A *key* stands for the context before a symbol
//! and the class of that symbol, which implies the context after the position. So a key decides
//! every test, and a table has a row of bits for each key.
//!
//! # Example
//!
//! `a?b` has three lists. The edges that read `b` share a test.
//!
//! ```text
//! index  test           target  last
//!   0    0 (never)      -       yes   the empty list
//!   1    1 (reads a)    3             the start
//!   2    2 (reads b)    4       yes
//!   3    2 (reads b)    4       yes   after a
//!   4    3 (always)     match   yes   after b
//! ```
//!
//! # Invariants
//!
//! - Every list has at least one edge, and only its last edge has the flag `LAST`.
//! - Test 0 never passes. List 0 is no state, so the target 0 is free to mean a match.
//! - A list holds all the variants of its closure, one after another. A key passes the edges of
//!   only one variant, so the order of preference holds among those that pass.
//! - Lists are in the order of the NFA's states. So most links lead forwards, and the states of a
//!   chain are neighbours, which `bit_set` relies on for its speed.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use hashbrown::HashMap;
use regc_thompson::CollectVec;
use regc_thompson::{
    Alphabet, Budget, ClassId, Id, Interner, Limit, LimitError, Nfa, NfaId, SetId,
};

use super::closures::{Closures, ContextPairs, Exit, Semantics, Step, Variant};
use crate::plan::Planning;
use crate::plan::tables::cells::Cells;
use crate::runtime::simulation::{nfa, pike};

/// Flat closures may have this many edges, and `FLAT_EDGES_PER_STATE` more for each state of the
/// NFA. If they need more, nested closures are used.
const FLAT_EDGES: usize = 20_000;
const FLAT_EDGES_PER_STATE: usize = 2;

/// The work that flat closures may take, in millions of steps, and the number of states of the NFA
/// that earn another million.
const FLAT_MILLION_STEPS: u64 = 20;
const STATES_PER_MILLION_STEPS: u64 = 2_000;

/// About the memory of an [`Edge`], in bytes, as the budget counts it.
const EDGE_BYTES: usize = 64;

/// The tables of one NFA, and the measures from which a simulation sizes its memory.
#[derive(Debug)]
pub(crate) struct Lists {
    /// All the lists. The runtime module `nfa` has the layout of an edge.
    pub(crate) edges: Vec<u64>,
    /// For each key, a row with a bit for each test that passes.
    pub(crate) tests: Cells,
    /// The length of such a row.
    pub(crate) row_bytes: usize,
    /// The number of classes, and one more for the end of the input. A key is
    /// `columns * context + class`.
    pub(crate) columns: usize,
    /// Whether the context before a symbol matters. If not, it counts as 0 in a key.
    pub(crate) looks_behind: bool,
    /// The lists of the tags that edges cross. Each is its length and then its tags, which are
    /// numbered from 1.
    pub(crate) tags: Vec<usize>,
    /// The state in which a match begins.
    pub(super) start: usize,
    /// In a set, the state in which each member begins.
    pub(crate) member_starts: Vec<usize>,
    /// The number of states, which is also the most threads at one position.
    pub(super) state_count: usize,
    /// How many threads beyond `state_count` can exist in the middle of a step, when some are
    /// still at one position and others already at the next.
    pub(super) extra_threads: usize,
    /// The most lists that can be suspended at once, each until the end of one that it links to.
    pub(crate) link_depth: usize,
}

impl Lists {
    /// Builds the tables of `automaton`.
    pub(super) fn new(
        planning: &mut Planning,
        automaton: &Nfa,
        semantics: Semantics,
    ) -> Result<Self, LimitError> {
        let alphabet = planning.program.alphabet();
        let lists = flat_or_nested_lists(planning, automaton, semantics)?;
        let encoded = Encoder::encode(&lists);
        if !encoded.fits_in_edges() {
            return Err(planning.budget.exceeded(Limit::Output));
        }
        let Encoder { positions, edges, tests, tags, .. } = encoded;
        let tests = tests.values();
        let looks_behind = tests.iter().any(|test| test.looks_behind(alphabet));
        // A link at the end of a list is a jump. Only one before the end suspends its list.
        let inner_links = edges.iter().filter(|&edge| edge & (nfa::LINK | nfa::LAST) == nfa::LINK);
        Ok(Self {
            tests: test_rows(tests, alphabet, looks_behind, planning.budget)?,
            row_bytes: tests.len().div_ceil(8),
            columns: alphabet.class_count() + 1,
            looks_behind,
            tags,
            start: positions[&Origin::Start],
            member_starts: member_starts(automaton).map(|start| positions[&start]).collect_vec(),
            state_count: lists.len(),
            extra_threads: extra_threads(&lists),
            link_depth: inner_links.count().min(lists.len()),
            edges,
        })
    }

    /// Returns the tables as the runtime takes them.
    pub(crate) fn nfa(&self) -> nfa::Nfa<'_> {
        nfa::Nfa { edges: &self.edges, tests: &self.tests.bytes, row_bytes: self.row_bytes }
    }

    /// Returns the edges of `state`.
    pub(super) fn edges_of(&self, state: usize) -> &[u64] {
        let rest = &self.edges[state..];
        let last = rest.iter().position(|edge| edge & nfa::LAST != 0).unwrap_or(0);
        &rest[..=last]
    }

    /// The class that stands for the end of the input.
    pub(crate) fn end_class(&self) -> usize {
        self.columns - 1
    }

    pub(super) fn key_count(&self) -> usize {
        self.tests.len() / self.row_bytes
    }

    /// The number of `u64`s in a bit set of states. It has a bit for every index of `edges`.
    pub(crate) fn words(&self) -> usize {
        self.edges.len().div_ceil(64)
    }

    /// The size of the edges and the tests in the output.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.edges[..]) + self.tests.len()
    }
}

/// What a list is the closure of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Origin {
    /// The start states of the NFA.
    Start,
    State(NfaId),
}

/// An edge before it is packed into a `u64`.
struct Edge {
    /// The pairs of contexts between which the closure has this exit.
    context_pairs: ContextPairs,
    exit: Exit,
}

impl Edge {
    /// The list that the edge leads to, or `None` for a match.
    fn target(&self) -> Option<Origin> {
        match self.exit.step {
            Step::Read { to, .. } | Step::Link(to) => Some(Origin::State(to)),
            Step::Accept => None,
        }
    }
}

/// The lists, in the order in which they are laid out.
type ListsByOrigin = BTreeMap<Origin, Vec<Edge>>;

/// Returns the state in which each member begins, or nothing if `automaton` is not that of a set.
fn member_starts(automaton: &Nfa) -> impl Iterator<Item = Origin> {
    let starts: &[NfaId] = if automaton.rules()[0].is_set { &automaton.entries()[0] } else { &[] };
    starts.iter().flat_map(|&start| automaton.edges(start)).map(|edge| Origin::State(edge.to))
}

/// Returns the lists of the flat closures if those are small, and otherwise of the nested ones.
fn flat_or_nested_lists(
    planning: &mut Planning,
    automaton: &Nfa,
    semantics: Semantics,
) -> Result<ListsByOrigin, LimitError> {
    let alphabet = planning.program.alphabet();
    if !planning.options.always_nests {
        let states = automaton.state_count();
        let max_edges = FLAT_EDGES + FLAT_EDGES_PER_STATE * states;
        let million_steps = FLAT_MILLION_STEPS + states as u64 / STATES_PER_MILLION_STEPS;
        let flat = planning.budget.attempt(usize::MAX, million_steps, |budget| {
            let closures = Closures::flat(automaton, alphabet, semantics);
            reachable_lists(automaton, closures, max_edges, budget)
        });
        if let Some(lists) = flat {
            return Ok(lists);
        }
    }
    let closures = Closures::nested(automaton, alphabet, semantics);
    reachable_lists(automaton, closures, usize::MAX, planning.budget)
}

/// Returns the lists of the starts and of all that they lead to. Fails beyond `max_edges` edges.
fn reachable_lists(
    automaton: &Nfa,
    mut closures: Closures,
    max_edges: usize,
    budget: &mut Budget,
) -> Result<ListsByOrigin, LimitError> {
    let mut lists = ListsByOrigin::new();
    let mut edge_count = 0;
    let mut pending = vec![Origin::Start];
    pending.extend(member_starts(automaton));
    while let Some(origin) = pending.pop() {
        let Entry::Vacant(entry) = lists.entry(origin) else { continue };
        let variants = match origin {
            Origin::Start => closures.of(&automaton.entries()[0], budget)?,
            Origin::State(state) => closures.of(&[state], budget)?,
        };
        let mut list = Vec::new();
        for Variant { context_pairs, exits } in variants {
            list.extend(
                exits.into_iter().map(|exit| Edge { context_pairs: context_pairs.clone(), exit }),
            );
        }
        budget.hold(EDGE_BYTES * list.len())?;
        edge_count += list.len();
        if edge_count > max_edges {
            return Err(budget.exceeded(Limit::Output));
        }
        pending.extend(list.iter().filter_map(Edge::target));
        entry.insert(list);
    }
    Ok(lists)
}

/// Returns a bound for [`Lists::extra_threads`].
///
/// A step replaces each thread by one for each edge that it takes, so a list with `n` edges adds at
/// most `n - 1` threads, and the thread that begins a match adds one more. A link hides any number
/// of edges, and then the only bound is that the next position has one thread for each state.
fn extra_threads(lists: &ListsByOrigin) -> usize {
    if lists.values().flatten().any(|edge| matches!(edge.exit.step, Step::Link(_))) {
        return lists.len();
    }
    let mut extra = 1;
    for list in lists.values() {
        extra += list.iter().filter_map(Edge::target).count().saturating_sub(1);
    }
    extra.min(lists.len())
}

/// The condition under which an edge can be taken.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Test {
    context_pairs: ContextPairs,
    /// The set that must have the next symbol, or `None` if the edge reads nothing.
    set: Option<SetId>,
}

impl Test {
    const NEVER: Self = Self { context_pairs: ContextPairs::NONE, set: None };

    /// Whether the outcome can depend on the context before the position.
    fn looks_behind(&self, alphabet: &Alphabet) -> bool {
        let count = alphabet.contexts().len();
        let afters = |before: usize| self.context_pairs.afters(before);
        (1..count).any(|before| afters(before) != afters(0))
    }
}

/// Packs lists into one array of edges, and numbers their tests and their lists of tags.
struct Encoder<'a> {
    /// The index in `edges` at which each list begins.
    positions: HashMap<Origin, usize>,
    edges: Vec<u64>,
    tests: Interner<Test>,
    /// See [`Lists::tags`].
    tags: Vec<usize>,
    /// The index in `tags` of each distinct list of tags.
    tag_positions: HashMap<&'a [u32], usize>,
}

impl<'a> Encoder<'a> {
    fn encode(lists: &'a ListsByOrigin) -> Self {
        // Edge 0 is the empty list of edges, and cell 0 of `tags` is the empty list of tags.
        let mut encoder = Self {
            positions: HashMap::new(),
            edges: vec![nfa::LAST],
            tests: Interner::starting_with(Test::NEVER),
            tags: vec![0],
            tag_positions: HashMap::from([(&[][..], 0)]),
        };
        let mut position = encoder.edges.len();
        for (&origin, list) in lists {
            encoder.positions.insert(origin, position);
            position += list.len().max(1);
        }
        for list in lists.values() {
            let packed = list.iter().map(|edge| encoder.pack(edge)).collect_vec();
            append_list(&mut encoder.edges, &packed);
        }
        encoder
    }

    /// Returns `edge` as the runtime reads it, but without the flag `LAST`.
    fn pack(&mut self, edge: &'a Edge) -> u64 {
        let set = match edge.exit.step {
            Step::Read { set, .. } => Some(set),
            Step::Link(_) | Step::Accept => None,
        };
        let test =
            self.tests.intern(Test { context_pairs: edge.context_pairs.clone(), set }) as u64;
        let target = edge.target().map_or(nfa::MATCH, |target| self.positions[&target]) as u64;
        let link = if matches!(edge.exit.step, Step::Link(_)) { nfa::LINK } else { 0 };
        let tags = self.tag_position(&edge.exit.tags) as u64;
        test | target << nfa::TARGET_SHIFT | link | tags << pike::TAGS_SHIFT
    }

    /// Returns the index in `tags` of the list `crossed`, which is added if it is new.
    fn tag_position(&mut self, crossed: &'a [u32]) -> usize {
        *self.tag_positions.entry(crossed).or_insert_with(|| {
            let position = self.tags.len();
            self.tags.push(crossed.len());
            self.tags.extend(crossed.iter().map(|&tag| tag as usize + 1));
            position
        })
    }

    /// Whether every number fits its field of an edge. Half of the targets stay in reserve.
    fn fits_in_edges(&self) -> bool {
        self.tests.values().len() <= 1 << nfa::TARGET_SHIFT
            && self.edges.len() < 1 << (nfa::TARGET_BITS - 1)
            && self.tags.len() < 1 << (u64::BITS - pike::TAGS_SHIFT)
    }
}

/// Appends `list` to `edges`, and flags its last edge. An empty list gets an edge that never
/// passes.
pub(super) fn append_list(edges: &mut Vec<u64>, list: &[u64]) {
    match list.split_last() {
        Some((last, others)) => {
            edges.extend(others);
            edges.push(last | nfa::LAST);
        }
        None => edges.push(nfa::LAST),
    }
}

/// Builds [`Lists::tests`]. Unless a test `looks_behind`, it has only the keys of context 0.
fn test_rows(
    tests: &[Test],
    alphabet: &Alphabet,
    looks_behind: bool,
    budget: &mut Budget,
) -> Result<Cells, LimitError> {
    let context_count = alphabet.contexts().len();
    let class_count = alphabet.class_count();
    let columns = class_count + 1;
    let row_bytes = tests.len().div_ceil(8);
    let contexts_before = if looks_behind { context_count } else { 1 };
    budget.hold(contexts_before * columns * row_bytes)?;
    let mut rows = vec![0u8; contexts_before * columns * row_bytes];
    for (number, test) in tests.iter().enumerate() {
        // `None` is the end of the input, whose context is 0.
        let classes: Vec<_> = match test.set {
            Some(set) => alphabet.classes(set).iter().copied().map(Some).collect_vec(),
            None => ClassId::first(class_count).map(Some).chain([None]).collect_vec(),
        };
        budget.spend(contexts_before * classes.len())?;
        for before in 0..contexts_before {
            for &class in &classes {
                let after = class.map_or(0, |class| alphabet.context_of(class).index());
                if test.context_pairs.afters(before) >> after & 1 == 1 {
                    let key = before * columns + class.map_or(class_count, Id::index);
                    rows[key * row_bytes + number / 8] |= 1 << (number % 8);
                }
            }
        }
    }
    Ok(Cells { width: 1, bytes: rows })
}
