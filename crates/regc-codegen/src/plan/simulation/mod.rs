//! The plans that run an NFA.

mod closures;
pub(crate) mod lists;

use regc_thompson::{Interner, LimitError, Nfa};

use self::lists::Lists;
use super::Planning;
use super::outline::Choice;
use crate::runtime::common::bits;
use crate::runtime::simulation::nfa;

/// The stack that the threads should fit, by having fewer marks each.
const THREAD_BYTES: usize = 20 << 10;
/// The most tags that one pass finds.
pub(super) const MOST_MARKS: usize = 16;

/// For the kernel `pike`.
#[derive(Debug)]
pub(crate) struct Pike {
    pub(crate) lists: Lists,
    /// For each key, the list with which a match can begin.
    pub(crate) first_edges: Vec<usize>,
    /// The threads that the ring holds, the bytes of a state, and the marks of a pass for tags.
    pub(crate) room: usize,
    pub(crate) state_bytes: usize,
    pub(crate) marks: usize,
    /// The words of a set of states.
    pub(crate) words: usize,
}

impl Pike {
    pub(super) fn new(planning: &mut Planning, automaton: &Nfa) -> Result<Self, LimitError> {
        let mut lists = Lists::new(planning, automaton, true)?;
        let words = lists.words();
        let length =
            lists.edges[lists.start..].iter().position(|edge| edge & nfa::LAST != 0).unwrap_or(0)
                + 1;
        let start = lists.edges[lists.start..][..length].to_vec();
        planning.budget.spend(lists.keys() * length)?;
        // A start with many alternatives has few for any one key.
        let (mut distinct, mut places) = (Interner::starting_with(Vec::new()), vec![0]);
        let mut first_edges = Vec::new();
        for key in 0..lists.keys() {
            let open = start.iter().filter(|&&edge| nfa::passes(&lists.nfa(), edge, key));
            let number = distinct.intern(open.map(|edge| edge & !nfa::LAST).collect::<Vec<_>>());
            if number == places.len() {
                places.push(lists.edges.len());
                lists.edges.extend(&distinct.values()[number]);
                lists.edges.last_mut().into_iter().for_each(|last| *last |= nfa::LAST);
            }
            first_edges.push(places[number]);
        }
        let state_bytes = if lists.edges.len() < 1 << 16 { 2 } else { 4 };
        let room = lists.threads + lists.surplus + lists.depth;
        let tags = automaton.rules()[0].tag_count.max(1);
        let most = ((THREAD_BYTES / room).saturating_sub(state_bytes) / 2).clamp(1, MOST_MARKS);
        let marks = tags.div_ceil(tags.div_ceil(most));
        Ok(Self { lists, first_edges, room, state_bytes, marks, words })
    }

    pub(super) fn outline(&self, subject: &'static str, why: &str) -> Choice {
        let thread = (self.state_bytes + 2 * self.marks).next_multiple_of(self.state_bytes);
        let stack = (self.room * thread + 32 * self.words).div_ceil(1_024);
        Choice::new(
            subject,
            "pike",
            format!("{why}; up to {} threads, in {stack} KiB of stack", self.lists.threads),
        )
    }

    pub(super) fn table_bytes(&self) -> usize {
        self.lists.bytes() + 2 * (self.first_edges.len() + self.lists.tags.len())
    }
}

/// For the kernel `bit_set`.
#[derive(Debug)]
pub(crate) struct BitSet {
    pub(crate) lists: Lists,
    pub(crate) start: usize,
    /// The states whose one edge leads to the next state, in any context.
    pub(crate) plain: Vec<u64>,
    /// For each class, those of them that it lets through.
    pub(crate) passing: Vec<u64>,
}

impl BitSet {
    pub(super) fn new(planning: &mut Planning) -> Result<Self, LimitError> {
        let lists = Lists::new(planning, &planning.program.nfa, false)?;
        let (words, columns) = (lists.words(), lists.columns);
        planning.budget.spend(lists.keys() * lists.edges.len())?;
        let (mut plain, mut passing) = (vec![0; words], vec![0; words * columns]);
        for (state, &edge) in lists.edges.iter().enumerate().skip(1) {
            let passes = |key| nfa::passes(&lists.nfa(), edge, key);
            let is_alone = lists.edges[state - 1] & edge & nfa::LAST != 0 && edge & nfa::LINK == 0;
            if is_alone
                && nfa::target(edge) == state + 1
                && (0..lists.keys()).all(|key| passes(key) == passes(key % columns))
            {
                bits::insert(&mut plain, state);
                (0..columns)
                    .filter(|&class| passes(class))
                    .for_each(|class| _ = bits::insert(&mut passing[class * words..], state));
            }
        }
        Ok(Self { start: lists.start, lists, plain, passing })
    }

    pub(super) fn outline(&self) -> Choice {
        let (states, bytes) = (self.lists.threads, 8 * self.plain.len());
        let reason = format!(
            "the DFA would be too large, so a set of {states} NFA states is kept in {bytes} bytes"
        );
        Choice::new("accepts", "bit_set", reason)
            .sized(self.lists.bytes() + bytes + 8 * self.passing.len())
    }
}
