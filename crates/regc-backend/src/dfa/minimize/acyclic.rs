//! Finds the equivalent states of a DFA without a cycle, in one pass.
//!
//! The method is that of Revuz, "Minimisation of acyclic deterministic automata in linear time"
//! (1992), with a depth-first search and a hash table in place of its sorting by height.
//!
//! # Problem
//!
//! The DFA of a word list is large, but has no cycle. Hopcroft's algorithm would first reverse all
//! its edges and then visit them repeatedly, in an order that defeats the cache.
//!
//! # Idea
//!
//! Without a cycle, a state can be classified after all its successors have been. Its *signature*
//! is its verdict and, for each edge, the class, the program and the target's set of equivalent
//! states. Two states are equivalent exactly if their signatures are equal. Each distinct signature
//! gets a *record*, which stands for its set.
//!
//! Most lookups of a signature need no hash table. Equal signatures have the same *newest
//! successor*: of the records that their edges lead to, the one that was made last. Each record
//! remembers its *first parent*, the first record that had it as its newest successor. If it has
//! none yet, the signature is certainly new. Otherwise the first parent is compared, and only if it
//! differs is the table asked. A word list is mostly chains of first parents, which lie side by
//! side in memory.
//!
//! # Example
//!
//! ```text
//! 0 ─a→ 1 ─c→ 3 (accepts)     0 ─b→ 2 ─c→ 4 (accepts)
//!
//! state   signature                record
//! 4       accepts                  R, new. It has no successor, so it goes into the table.
//! 3       accepts                  R, found in the table
//! 2       rejects, c → R           S, new because R had no first parent
//! 1       rejects, c → R           S, found as the first parent of R
//! 0       rejects, a → S, b → S    T, new because S had no first parent
//! ```
//!
//! # Invariants
//!
//! - No two records have the same signature. Each is either the first parent of its newest
//!   successor, or in the table.
//! - A signature leaves out the edges to dead states, so such an edge equals a missing one. A state
//!   that rejects and has no other edges is dead itself, and gets no record.

use regc_subset::{Automaton, Edge, IdTable, VerdictId};
use regc_thompson::Id;

use super::{DEAD, Representatives};

/// A record, named by its offset in `Records::words`, so a newer record has a higher id. In the
/// table of states it may also be [`DEAD`], [`UNSEEN`] or [`ON_PATH`].
type RecordId = u32;

/// The search has not reached the state.
const UNSEEN: RecordId = DEAD - 1;
/// The search has reached the state, and is still among its successors.
const ON_PATH: RecordId = DEAD - 2;

/// A state on the path of the depth-first search.
struct Frame<'a, S> {
    state: S,
    /// The edges that the search has not followed yet.
    edges: std::slice::Iter<'a, Edge<S>>,
}

/// Returns the representative of each state of `dfa`, or `None` if it has a cycle.
pub(super) fn representatives<S: Id>(dfa: &Automaton<S>) -> Option<Representatives> {
    let mut records = Records::default();
    let mut record_of = vec![UNSEEN; dfa.state_count()];
    let mut path = Vec::new();
    // Most edges lead to later states, so going backwards finds most successors finished already.
    for root in dfa.states().rev() {
        if record_of[root.index()] == UNSEEN {
            record_of[root.index()] = ON_PATH;
            path.push(Frame { state: root, edges: dfa.edges(root).iter() });
        }
        while let Some(Frame { state, edges }) = path.last_mut() {
            let Some(edge) = edges.next() else {
                record_of[state.index()] = records.classify(dfa, *state, &record_of);
                path.pop();
                continue;
            };
            match record_of[edge.to.index()] {
                ON_PATH => return None,
                UNSEEN => {
                    record_of[edge.to.index()] = ON_PATH;
                    path.push(Frame { state: edge.to, edges: dfa.edges(edge.to).iter() });
                }
                _ => {}
            }
        }
    }
    Some(record_of.into_iter().map(|record| records.representative(record)).collect())
}

// The offsets of the words within a record.

/// The first state that had this signature.
const REPRESENTATIVE: usize = 0;
/// The record's first parent, or [`NO_PARENT`].
const FIRST_PARENT: usize = 1;
/// The number of words in the signature.
const LENGTH: usize = 2;
/// The signature: a verdict, and then the class, the program and the target's record of each edge.
const SIGNATURE: usize = 3;

const NO_PARENT: RecordId = RecordId::MAX;

/// A record for each set of equivalent states.
#[derive(Default)]
struct Records {
    /// The records, end to end.
    words: Vec<u32>,
    /// The records that are not a first parent, by their signature.
    table: IdTable<RecordId>,
}

impl Records {
    fn representative(&self, record: RecordId) -> u32 {
        if record == DEAD { DEAD } else { self.words[record as usize + REPRESENTATIVE] }
    }

    /// Returns the record of `state`, or [`DEAD`]. All its successors have theirs in `record_of`.
    fn classify<S: Id>(
        &mut self,
        dfa: &Automaton<S>,
        state: S,
        record_of: &[RecordId],
    ) -> RecordId {
        // A new record is written in any case, and is taken back if an equal one exists.
        let new = self.words.len() as RecordId;
        let record = match self.push_record(dfa, state, record_of) {
            None if dfa.verdict_id(state) == VerdictId::REJECT => DEAD,
            None => self.find_or_insert(new, None),
            Some(newest_successor) => {
                let first_parent = &mut self.words[newest_successor as usize + FIRST_PARENT];
                if *first_parent == NO_PARENT {
                    *first_parent = new;
                    return new;
                }
                let first_parent = *first_parent;
                self.find_or_insert(new, Some(first_parent))
            }
        };
        if record != new {
            self.words.truncate(new as usize);
        }
        record
    }

    /// Appends a record for `state`. Returns its newest successor, unless it has no live edge.
    #[inline]
    fn push_record<S: Id>(
        &mut self,
        dfa: &Automaton<S>,
        state: S,
        record_of: &[RecordId],
    ) -> Option<RecordId> {
        let start = self.words.len();
        let verdict = dfa.verdict_id(state).index() as u32;
        self.words.extend([state.index() as u32, NO_PARENT, 0, verdict]);
        let mut newest_successor = None;
        for edge in dfa.edges(state) {
            let to = record_of[edge.to.index()];
            if to != DEAD {
                self.words.extend([edge.class.index() as u32, edge.program.index() as u32, to]);
                newest_successor = newest_successor.max(Some(to));
            }
        }
        self.words[start + LENGTH] = (self.words.len() - start - SIGNATURE) as u32;
        newest_successor
    }

    /// Returns the record with the signature of `new`: the `first_parent` of its newest successor,
    /// or one in the table, or else `new` itself, which is then added to the table.
    fn find_or_insert(&mut self, new: RecordId, first_parent: Option<RecordId>) -> RecordId {
        let signature = |record: RecordId| {
            let words = &self.words[record as usize..];
            &words[SIGNATURE..][..words[LENGTH] as usize]
        };
        let is_equal = |record: RecordId| signature(record).iter().eq(signature(new));
        if let Some(first_parent) = first_parent
            && is_equal(first_parent)
        {
            return first_parent;
        }
        let hash = self.table.hash(signature(new));
        self.table.find_or_insert(hash, new, is_equal)
    }
}
