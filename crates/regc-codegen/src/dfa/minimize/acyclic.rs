//! Equivalent states of a DFA without a cycle, such as that of a word list, in one pass.
//!
//! Two states are equivalent when their verdicts agree and their edges lead to the same leaders.
//! So each state is looked up after its successors, as in Revuz's algorithm.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use regc_subset::{Automaton, VerdictId};
use regc_thompson::{Id, spread};

use super::{DEAD, Leaders};

const UNSEEN: u32 = DEAD - 1;
const ON_PATH: u32 = DEAD - 2;

/// The leaders of `dfa`, or `None` if it has a cycle.
pub(super) fn leaders<S: Id>(dfa: &Automaton<S>) -> Option<Leaders> {
    // The record of each state that is finished.
    let mut found = vec![UNSEEN; dfa.state_count()];
    let (mut register, mut path) = (Register::default(), Vec::new());
    // Most edges lead to later states, so backwards most successors are finished already.
    for root in dfa.states().rev() {
        if found[root.index()] == UNSEEN {
            found[root.index()] = ON_PATH;
            path.push((root, dfa.edges(root).iter()));
        }
        while let Some((state, edges)) = path.last_mut() {
            let Some(edge) = edges.next() else {
                found[state.index()] = register.record_of(dfa, *state, &found);
                path.pop();
                continue;
            };
            match found[edge.to.index()] {
                ON_PATH => return None,
                UNSEEN => {
                    found[edge.to.index()] = ON_PATH;
                    path.push((edge.to, dfa.edges(edge.to).iter()));
                }
                _ => {}
            }
        }
    }
    let leader =
        |record: u32| if record == DEAD { DEAD } else { register.words[record as usize + LEADER] };
    Some(found.into_iter().map(leader).collect())
}

/// The words of a record: its leader; the first record whose newest successor it is; and the length
/// of its signature. That follows: a verdict, then the class, program and record of each live edge.
const LEADER: usize = 0;
const FIRST_PARENT: usize = 1;
const LENGTH: usize = 2;
const SIGNATURE: usize = 3;

/// A record for each set of equivalent states, named by its place in `words`.
#[derive(Default)]
struct Register {
    words: Vec<u32>,
    /// The records that are no first parent, each with its hash. Most of a word list is chains of
    /// first parents, which cost no miss of the cache.
    table: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl Register {
    /// The record of `state`, all of whose successors have theirs in `found`.
    fn record_of<S: Id>(&mut self, dfa: &Automaton<S>, state: S, found: &[u32]) -> u32 {
        let (new, verdict, mut newest) = (self.words.len(), dfa.verdict_id(state), None);
        self.words.extend([state.index() as u32, UNSEEN, 0, verdict.index() as u32]);
        for edge in dfa.edges(state).iter().filter(|edge| found[edge.to.index()] != DEAD) {
            let to = found[edge.to.index()];
            self.words.extend([edge.class.index() as u32, edge.program.index() as u32, to]);
            newest = newest.max(Some(to as usize));
        }
        self.words[new + LENGTH] = (self.words.len() - new - SIGNATURE) as u32;
        let record = match newest.map(|newest| &mut self.words[newest + FIRST_PARENT]) {
            None if verdict == VerdictId::REJECT => DEAD,
            Some(parent @ &mut UNSEEN) => {
                *parent = new as u32;
                new as u32
            }
            parent => {
                let parent = parent.copied();
                self.look_up(new as u32, parent)
            }
        };
        if record != new as u32 {
            self.words.truncate(new);
        }
        record
    }

    /// The record with the signature of `new`: `likely`, one in the table, or else `new` itself.
    fn look_up(&mut self, new: u32, likely: Option<u32>) -> u32 {
        let signature = |record: u32| {
            let words = &self.words[record as usize..];
            &words[SIGNATURE..][..words[LENGTH] as usize]
        };
        let is_same = |record: u32| signature(record).iter().eq(signature(new));
        likely.filter(|&record| is_same(record)).unwrap_or_else(|| {
            let hash = self.hasher.hash_one(signature(new)) as u32;
            let entry = self.table.entry(
                spread(hash),
                |known| known.1 == hash && is_same(known.0),
                |known| spread(known.1),
            );
            entry.or_insert((new, hash)).get().0
        })
    }
}
