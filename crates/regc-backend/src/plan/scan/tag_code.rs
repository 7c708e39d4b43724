//! Encodes the moves and the matches of a tagged DFA as one array of numbers, its *tag code*.
//!
//! # Problem
//!
//! A cell of a table holds one number. But an edge of a tagged DFA has a list of moves, and a match
//! has a label and a register for each tag.
//!
//! # Idea
//!
//! The lists are written one after another into an array, and a cell holds the *place* at which its
//! list begins. The runtime module `tagged` reads them.
//!
//! ```text
//! a list of moves   count, then for each move:  register to write, register to read
//! a match           label, count, then for each tag:  tag, register to read
//! ```
//!
//! The current position is read as one more register, after those of the DFA.
//!
//! A pattern such as `(a)|(b)|(c)|…` has many tags, of which each match sets only two. So with many
//! tags, a data-flow analysis finds the registers that cannot have been written on any path to a
//! match, and their tags are left out of it.
//!
//! # Example
//!
//! With one register, the position is register 1. The move "register 0 gets the position", and a
//! match with the label 1 whose tag 0 is in register 0 and whose tag 1 is its end, are:
//!
//! ```text
//! 1, 0, 1        1, 2, 0, 0, 1, 1
//! ```
//!
//! # Invariants
//!
//! - Place 0 holds 0. So an empty cell reads both as a list of no moves and as the label 0.
//! - The moves of a list are made one after another, in order.
//! - A tag is left out of a match only if it is unset whenever that match is reported.

use std::collections::VecDeque;

use regc_subset::Source;
use regc_thompson::CollectVec;
use regc_thompson::Id;

use super::{Role, label};
use crate::dfa::MinDfa;

/// The number of tags from which it pays to leave out those that a match cannot set.
const MANY_TAGS: usize = 12;

/// The tag code of a DFA.
pub(in crate::plan) struct TagCode {
    pub(in crate::plan) cells: Vec<usize>,
    /// The place of each list of moves, by its `ProgramId`.
    pub(in crate::plan) program_places: Vec<usize>,
    /// The place of each match, by its `AcceptId`.
    pub(in crate::plan) accept_places: Vec<usize>,
}

impl TagCode {
    pub(in crate::plan) fn new(dfa: &MinDfa, role: Role) -> Self {
        let mut code =
            Self { cells: vec![0], program_places: Vec::new(), accept_places: Vec::new() };
        code.add_programs(dfa);
        code.add_accepts(dfa, role);
        code
    }

    fn add_programs(&mut self, dfa: &MinDfa) {
        for moves in &dfa.actions().programs {
            self.program_places.push(self.cells.len());
            self.cells.push(moves.len());
            for step in moves {
                self.cells.extend([step.to, register_of(step.from, dfa)]);
            }
        }
    }

    fn add_accepts(&mut self, dfa: &MinDfa, role: Role) {
        let accepts = &dfa.actions().accepts;
        let has_many_tags = accepts.iter().any(|accept| accept.tags.len() >= MANY_TAGS);
        let omits_unset_tags = has_many_tags && matches!(role, Role::Captures(_));
        let written = omits_unset_tags.then(|| written_at_accepts(dfa));
        for (number, accept) in accepts.iter().enumerate() {
            let may_be_set =
                |source| written.as_ref().is_none_or(|written| written[number].contains(source));
            let tags =
                (0..accept.tags.len()).filter(|&tag| may_be_set(accept.tags[tag])).collect_vec();
            self.accept_places.push(self.cells.len());
            self.cells.extend([label(accept), tags.len()]);
            for tag in tags {
                self.cells.extend([tag, register_of(accept.tags[tag], dfa)]);
            }
        }
    }
}

/// Returns the number of the register from which the runtime reads `source`.
fn register_of(source: Source, dfa: &MinDfa) -> usize {
    match source {
        Source::Register(register) => register,
        Source::Here => dfa.actions().register_count,
    }
}

/// The registers that may hold a position at some point of a scan, as a bit for each.
#[derive(Clone)]
struct Written {
    words: Vec<u64>,
}

impl Written {
    fn empty(dfa: &MinDfa) -> Self {
        Self { words: vec![0; dfa.actions().register_count.div_ceil(64)] }
    }

    /// Returns true if reading `source` may give a position.
    fn contains(&self, source: Source) -> bool {
        match source {
            Source::Register(register) => self.words[register / 64] >> (register % 64) & 1 == 1,
            Source::Here => true,
        }
    }

    /// Applies the move that copies `source` into `register`.
    fn copy(&mut self, register: usize, source: Source) {
        let bit = 1 << (register % 64);
        if self.contains(source) {
            self.words[register / 64] |= bit;
        } else {
            self.words[register / 64] &= !bit;
        }
    }

    /// Adds the registers of `other`, and returns true if any was new.
    fn add(&mut self, other: &Self) -> bool {
        let mut has_grown = false;
        for (word, &other_word) in self.words.iter_mut().zip(&other.words) {
            has_grown |= other_word & !*word != 0;
            *word |= other_word;
        }
        has_grown
    }
}

/// Returns, for each match of `dfa`, the registers that may hold a position when it is reported.
fn written_at_accepts(dfa: &MinDfa) -> Vec<Written> {
    let by_state = written_at_states(dfa);
    let mut by_accept = vec![Written::empty(dfa); dfa.actions().accepts.len()];
    for state in dfa.states() {
        for accept in dfa.verdict(state).accepts() {
            by_accept[accept.index()].add(&by_state[state.index()]);
        }
    }
    by_accept
}

/// Returns, for each state, the registers that hold a position after some path to it. The sets
/// begin empty, and are carried along the edges until none grows.
fn written_at_states(dfa: &MinDfa) -> Vec<Written> {
    let mut by_state = vec![Written::empty(dfa); dfa.state_count()];
    let mut pending: VecDeque<_> = dfa.states().collect();
    let mut is_pending = vec![true; dfa.state_count()];
    while let Some(state) = pending.pop_front() {
        is_pending[state.index()] = false;
        for edge in dfa.edges(state) {
            let mut after = by_state[state.index()].clone();
            for step in &dfa.actions().programs[edge.program.index()] {
                after.copy(step.to, step.from);
            }
            let to = edge.to.index();
            if by_state[to].add(&after) && !is_pending[to] {
                is_pending[to] = true;
                pending.push_back(edge.to);
            }
        }
    }
    by_state
}
