//! The subsets, interned in one flat arena so that a state costs no allocation.

use std::hash::BuildHasher;
use std::num::NonZeroU32;

use hashbrown::{DefaultHashBuilder, HashTable};
use regc_thompson::{ContextId, Id, NfaId, id_type, spread};

use crate::DfaId;

id_type! {
    /// A key that has been proposed and not yet looked up.
    Ticket
}

/// What a DFA state is. Its words are a header, the threads, and then one version for each
/// thread and tag.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Key<'a> {
    pub(crate) header: Header,
    /// The NFA states that the last symbol led to. Their ε-closure is taken when the state is
    /// expanded, because only then is the next symbol known, on which assertions depend.
    pub(crate) threads: &'a [u32],
    pub(crate) versions: &'a [u32],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    /// The context of the last symbol.
    pub(crate) behind: ContextId,
    /// Whether a search still begins a new thread at each position.
    pub(crate) searching: bool,
    /// In a search, how many of the first threads began where the run began.
    pub(crate) original_threads: usize,
}

impl Header {
    pub(crate) fn pack(self) -> u32 {
        // The memory limit keeps a subset far below 2²⁸ threads.
        (self.original_threads << 4 | usize::from(self.searching) << 3 | self.behind.index()) as u32
    }

    fn unpack(word: u32) -> Self {
        Self {
            behind: ContextId::new(word as usize & 7),
            searching: word & 8 != 0,
            original_threads: word as usize >> 4,
        }
    }
}

impl<'a> Key<'a> {
    pub(crate) fn parse(words: &'a [u32], tag_count: usize) -> Self {
        let thread_count =
            if tag_count == 0 { words.len() - 1 } else { (words.len() - 1) / (1 + tag_count) };
        let (threads, versions) = words[1..].split_at(thread_count);
        Self { header: Header::unpack(words[0]), threads, versions }
    }
}

/// The set of NFA states behind each DFA state.
#[derive(Debug)]
pub struct Subsets {
    words: Vec<u32>,
    starts: Vec<u32>,
    /// Each state with its hash, so that growing the table reads no subset.
    table: HashTable<(DfaId, u32)>,
    /// For each NFA state, one more than the DFA state that is just that thread, under the header
    /// of the first such key. Most states of a word list are, and neighbours share a cache line.
    singles: Vec<Option<NonZeroU32>>,
    single_header: Option<u32>,
    hasher: DefaultHashBuilder,
    tag_count: usize,
    /// Keys that wait to be looked up, and the end of each with its hash, if it is not a single.
    proposed_words: Vec<u32>,
    proposed: Vec<(usize, Option<u32>)>,
}

impl Subsets {
    pub(crate) fn new(nfa_states: usize, tag_count: usize) -> Self {
        Self {
            words: Vec::new(),
            starts: vec![0],
            table: HashTable::new(),
            singles: vec![None; nfa_states],
            single_header: None,
            hasher: Default::default(),
            tag_count,
            proposed_words: Vec::new(),
            proposed: Vec::new(),
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn bytes(&self) -> usize {
        4 * (self.words.len() + self.starts.len() + self.proposed_words.len())
            + 4 * self.singles.len()
            + 9 * self.table.capacity()
    }

    #[inline]
    pub(crate) fn words(&self, state: DfaId) -> &[u32] {
        &self.words[self.starts[state.index()] as usize..self.starts[state.index() + 1] as usize]
    }

    /// Puts `key` in line to be looked up, and gives its place in the line.
    #[inline]
    pub(crate) fn propose(&mut self, key: &[u32]) -> Ticket {
        self.proposed_words.extend_from_slice(key);
        let is_single = key.len() == 2 && *self.single_header.get_or_insert(key[0]) == key[0];
        let hash = (!is_single).then(|| self.hasher.hash_one(key) as u32);
        self.proposed.push((self.proposed_words.len(), hash));
        Ticket::new(self.proposed.len() - 1)
    }

    /// Gives the state of each ticket since the last call. Keys that are new are added, in order.
    pub(crate) fn settle(&mut self, states: &mut Vec<DfaId>) {
        // In a large table each lookup misses the cache. In this short loop the misses overlap.
        let near = self
            .proposed
            .iter()
            .filter_map(|&(_, hash)| self.table.iter_hash(spread(hash?)).next());
        std::hint::black_box(near.fold(0, |all, entry| all ^ entry.1));

        states.clear();
        let mut start = 0;
        for &(end, hash) in &self.proposed {
            let key = &self.proposed_words[std::mem::replace(&mut start, end)..end];
            let new = DfaId::new(self.starts.len() - 1);
            let state = match hash {
                None => {
                    let number = NonZeroU32::MIN.saturating_add(new.index() as u32);
                    DfaId::new(
                        self.singles[key[1] as usize].get_or_insert(number).get() as usize - 1,
                    )
                }
                Some(hash) => {
                    let words = |state: DfaId| {
                        &self.words[self.starts[state.index()] as usize
                            ..self.starts[state.index() + 1] as usize]
                    };
                    let is_same = |&(state, stored): &_| stored == hash && words(state) == key;
                    self.table
                        .entry(spread(hash), is_same, |entry| spread(entry.1))
                        .or_insert((new, hash))
                        .get()
                        .0
                }
            };
            states.push(state);
            if state == new {
                self.words.extend_from_slice(key);
                self.starts.push(self.words.len() as u32);
            }
        }
        self.proposed_words.clear();
        self.proposed.clear();
    }

    /// The NFA states whose ε-closure is the subset of `state`.
    pub fn kernel(&self, state: DfaId) -> impl Iterator<Item = NfaId> + '_ {
        Key::parse(self.words(state), self.tag_count)
            .threads
            .iter()
            .map(|&thread| NfaId::new(thread as usize))
    }
}
