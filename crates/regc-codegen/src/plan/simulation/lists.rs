//! An NFA as the kernel `nfa` reads it.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use regc_thompson::{
    Alphabet, Budget, ClassId, Id, Interner, Limit, LimitError, Nfa, NfaId, SetId,
};

use super::closures::{Closures, Exit, Way};
use crate::plan::Planning;
use crate::plan::tables::cells::Cells;
use crate::runtime::simulation::{nfa, pike};

/// The edges up to which the closures are worked out ahead. Beyond that they are nested.
const FLAT_EDGES: usize = 20_000;
const FLAT_EDGES_PER_STATE: usize = 2;

/// A key is `columns * context + class`, where the last class is the end of the input.
#[derive(Debug)]
pub(crate) struct Lists {
    pub(crate) edges: Vec<u64>,
    pub(crate) tests: Cells,
    pub(crate) row: usize,
    pub(crate) columns: usize,
    /// Whether the context before a symbol matters. If not, it counts as 0.
    pub(crate) looks_behind: bool,
    /// The lists of tags.
    pub(crate) tags: Vec<usize>,
    /// The list of the start.
    pub(super) start: usize,
    /// In a set, that of each member by itself.
    pub(crate) member_starts: Vec<usize>,
    /// The most threads at one position, and how many more a step can make before it has used them up.
    pub(super) threads: usize,
    pub(super) surplus: usize,
    /// The most lists that wait for the end of one that they link to.
    pub(crate) depth: usize,
}

/// The pairs of contexts in which an edge can be taken, and the set that it reads.
type Test = (u64, Option<SetId>);

/// The list of each state that needs one, and that of the start. They are in the order of the NFA, so
/// that most links lead forwards and a chain of states is in a row.
type ByState = BTreeMap<Option<NfaId>, Vec<(u64, Exit)>>;

/// The state in which each member begins, if `automaton` is that of a set.
fn member_starts(automaton: &Nfa) -> impl Iterator<Item = NfaId> {
    let start = automaton.entries()[0].iter().filter(|_| automaton.rules()[0].is_set);
    start.flat_map(|&start| automaton.edges(start)).map(|edge| edge.to)
}

fn by_state(
    automaton: &Nfa,
    mut closures: Closures,
    most_edges: usize,
    budget: &mut Budget,
) -> Result<ByState, LimitError> {
    let (mut lists, mut pending, mut edges) = (ByState::new(), vec![None], 0);
    pending.extend(member_starts(automaton).map(Some));
    while let Some(state) = pending.pop() {
        let Entry::Vacant(place) = lists.entry(state) else { continue };
        let seeds = if state.is_some() { state.as_slice() } else { &automaton.entries()[0] };
        let list: Vec<_> = (closures.of(seeds, budget)?.into_iter())
            .flat_map(|(pairs, exits)| exits.into_iter().map(move |exit| (pairs, exit)))
            .collect();
        budget.hold(64 * list.len())?;
        edges += list.len();
        if edges > most_edges {
            return Err(budget.exceeded(Limit::Output));
        }
        pending.extend(list.iter().filter_map(|(_, (way, _))| match *way {
            Way::Read(_, to) | Way::Link(to) => Some(Some(to)),
            Way::Accept => None,
        }));
        place.insert(list);
    }
    Ok(lists)
}

impl Lists {
    /// The lists of `automaton`. With `cuts`, a match ends all that is less preferred.
    pub(super) fn new(
        planning: &mut Planning,
        automaton: &Nfa,
        cuts: bool,
    ) -> Result<Self, LimitError> {
        let (alphabet, budget) = (planning.program.alphabet(), &mut *planning.budget);
        let states = automaton.state_count();
        let flat = |budget: &mut Budget| {
            let most_edges = FLAT_EDGES + FLAT_EDGES_PER_STATE * states;
            by_state(automaton, Closures::new(automaton, alphabet, cuts), most_edges, budget)
        };
        let flat = (!planning.options.always_nests)
            .then(|| budget.attempt(usize::MAX, 20 + states as u64 / 2_000, flat));
        let lists = match flat.flatten() {
            Some(lists) => lists,
            None => by_state(
                automaton,
                Closures::nested(automaton, alphabet, cuts),
                usize::MAX,
                budget,
            )?,
        };
        let (mut places, mut count) = (BTreeMap::new(), 1);
        for (&state, list) in &lists {
            places.insert(state, count);
            count += list.len().max(1);
        }

        // Test 0 never passes, and edge 0 is the empty list.
        let (mut tests, mut tag_lists) =
            (Interner::<Test>::starting_with((0, None)), BTreeMap::from([(&[][..], 0)]));
        let (mut edges, mut tags) = (vec![nfa::LAST], vec![0]);
        for list in lists.values() {
            for (pairs, (way, crossed)) in list {
                let (set, to, link) = match *way {
                    Way::Read(set, to) => (Some(set), places[&Some(to)], 0),
                    Way::Link(to) => (None, places[&Some(to)], nfa::LINK),
                    Way::Accept => (None, 0, 0),
                };
                let place = *tag_lists.entry(crossed).or_insert_with(|| {
                    tags.push(crossed.len());
                    tags.extend(crossed.iter().map(|&tag| tag as usize + 1));
                    tags.len() - crossed.len() - 1
                });
                edges.push(
                    tests.intern((*pairs, set)) as u64
                        | (to as u64) << nfa::TARGET.0
                        | link
                        | (place as u64) << pike::TAGS,
                );
            }
            edges.extend(list.is_empty().then_some(0));
            edges.last_mut().into_iter().for_each(|last| *last |= nfa::LAST);
        }
        if tests.values().len() > 1 << nfa::TARGET.0
            || count >= 1 << (nfa::TARGET.1 - 1)
            || tags.len() >= 1 << (64 - pike::TAGS)
        {
            return Err(budget.exceeded(Limit::Output));
        }
        let fan_out =
            |list: &Vec<(u64, Exit)>| list.iter().filter(|exit| exit.1.0 != Way::Accept).count();
        let has_links = edges.iter().any(|edge| edge & nfa::LINK != 0);
        let surplus = lists.values().map(|list| fan_out(list).saturating_sub(1)).sum::<usize>() + 1;
        let (looks_behind, columns) = (
            tests.values().iter().any(|&(pairs, _)| looks_behind(pairs, alphabet)),
            alphabet.class_count() + 1,
        );
        let row = tests.values().len().div_ceil(8);
        Ok(Self {
            tests: test_rows(tests.values(), alphabet, looks_behind, budget)?,
            start: places[&None],
            member_starts: member_starts(automaton).map(|start| places[&Some(start)]).collect(),
            threads: lists.len(),
            surplus: if has_links { lists.len() } else { surplus.min(lists.len()) },
            depth: (edges
                .iter()
                .filter(|&edge| edge & (nfa::LINK | nfa::LAST) == nfa::LINK)
                .count())
            .min(lists.len()),
            edges,
            row,
            columns,
            looks_behind,
            tags,
        })
    }

    pub(crate) fn nfa(&self) -> nfa::Nfa<'_> {
        nfa::Nfa { edges: &self.edges, tests: &self.tests.bytes, row: self.row }
    }

    pub(super) fn keys(&self) -> usize {
        self.tests.len() / self.row
    }

    /// The words of a set of states.
    pub(crate) fn words(&self) -> usize {
        self.edges.len().div_ceil(64)
    }

    pub(super) fn bytes(&self) -> usize {
        8 * self.edges.len() + self.tests.len()
    }
}

fn looks_behind(pairs: u64, alphabet: &Alphabet) -> bool {
    let count = alphabet.contexts().len();
    let row = |before: usize| pairs >> (before * count) & ((1 << count) - 1);
    (1..count).any(|before| row(before) != row(0))
}

fn test_rows(
    tests: &[Test],
    alphabet: &Alphabet,
    looks_behind: bool,
    budget: &mut Budget,
) -> Result<Cells, LimitError> {
    let (contexts, classes, row) =
        (alphabet.contexts().len(), alphabet.class_count(), tests.len().div_ceil(8));
    let befores = if looks_behind { contexts } else { 1 };
    budget.hold(befores * (classes + 1) * row)?;
    let mut rows = vec![0u8; befores * (classes + 1) * row];
    for (number, &(pairs, set)) in tests.iter().enumerate() {
        let members: Vec<_> = match set {
            Some(set) => alphabet.classes(set).iter().copied().map(Some).collect(),
            None => ClassId::first(classes).map(Some).chain([None]).collect(),
        };
        budget.spend(befores * members.len())?;
        for (before, class) in
            (0..befores).flat_map(|before| members.iter().map(move |&class| (before, class)))
        {
            let after = class.map_or(0, |class| alphabet.context_of(class).index());
            let key = before * (classes + 1) + class.map_or(classes, Id::index);
            rows[key * row + number / 8] |=
                ((pairs >> (before * contexts + after) & 1) as u8) << (number % 8);
        }
    }
    Ok(Cells { width: 1, bytes: rows })
}
