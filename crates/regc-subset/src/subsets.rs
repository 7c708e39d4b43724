//! Stores the key of each DFA state, and finds the state of a key.
//!
//! # Problem
//!
//! The construction makes a key (a list of NFA states, and a little more) for every edge, and must
//! learn which DFA state has that key, or that it is new. There can be millions of states, so an
//! allocation for each is too much, and a lookup usually misses the processor's cache.
//!
//! # Idea
//!
//! A key is a slice of `u32` words, and all keys lie end to end in one vector. A lookup has two
//! steps, so that the cache misses of many lookups overlap. [`Subsets::enqueue`] copies a key into
//! a queue and returns a [`Ticket`]. [`Subsets::resolve`] then prefetches for the whole queue, and
//! tells the state of each ticket.
//!
//! Most states of a word list have just one seed. Such a *singleton* is not hashed, but found in an
//! array that is indexed by the seed, where the states of one word are neighbours in memory.
//!
//! # Example
//!
//! The key of a state with the seeds 3 and 6, in a DFA with two tags:
//!
//! ```text
//! header │ seeds │ versions of seed 3 │ versions of seed 6
//!   h    │ 3  6  │   tag 0   tag 1    │   tag 0   tag 1
//! ```
//!
//! [`Header`] describes the first word, and [`crate::registers`] the versions.
//!
//! # Invariants
//!
//! - Two keys are the same state exactly if their words are equal. Whatever can influence the
//!   future of a state must therefore be in its key, and in one canonical form.
//! - States are numbered in the order in which their keys were first enqueued.
//! - A key is always looked up in the same place: either among the singletons or by its hash.
//! - A ticket is valid for the next call of `resolve` only.

use std::num::NonZeroU32;

use regc_thompson::{ContextId, Id, MAX_CONTEXTS, NfaId, id_type};

use crate::{DfaId, IdTable};

id_type! {
    /// The position of a key in the queue of those that wait to be looked up.
    Ticket
}

/// The words that identify a DFA state, cut into their parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Key<'a> {
    pub(crate) header: Header,
    /// The NFA states that the last symbol led to. Their ε-closure is taken when the state is
    /// expanded, because only then is the next symbol known, on which assertions depend.
    pub(crate) seeds: &'a [u32],
    /// For each seed, the version of each tag that its thread holds. Empty without tags.
    pub(crate) versions: &'a [u32],
}

impl<'a> Key<'a> {
    /// Cuts `words` into the parts of a key, for a DFA with `tag_count` tags.
    pub(crate) fn parse(words: &'a [u32], tag_count: usize) -> Self {
        let body = &words[1..];
        // The test saves a division in the common case.
        let seed_count = if tag_count == 0 { body.len() } else { body.len() / (1 + tag_count) };
        let (seeds, versions) = body.split_at(seed_count);
        Self { header: Header::unpack(words[0]), seeds, versions }
    }

    /// Returns the seeds as states of the NFA.
    #[inline]
    pub(crate) fn seed_states(self) -> impl Iterator<Item = NfaId> + 'a {
        self.seeds.iter().map(|&seed| NfaId::new(seed as usize))
    }
}

/// What a DFA state knows besides its seeds. It is packed into the first word of the key:
///
/// ```text
/// bits 31 to 7       bit 6       bits 5 to 0
/// seeds_from_start   searching   behind
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    /// The context of the symbol that was read last.
    pub(crate) behind: ContextId,
    /// Whether a search still begins a new thread at each position.
    pub(crate) searching: bool,
    /// The number of seeds whose threads began where the scan began. They are the first seeds,
    /// because an earlier start is preferred. Only a search that is not persistent counts them.
    pub(crate) seeds_from_start: usize,
}

impl Header {
    /// The width of `behind`, which must have room for every [`ContextId`].
    const CONTEXT_BITS: u32 = MAX_CONTEXTS.next_power_of_two().ilog2();
    const CONTEXT_MASK: usize = (1 << Self::CONTEXT_BITS) - 1;
    const SEARCHING_SHIFT: u32 = Self::CONTEXT_BITS;
    const SEEDS_SHIFT: u32 = Self::CONTEXT_BITS + 1;

    pub(crate) fn pack(self) -> u32 {
        // Counting too few seeds is safe: the start of their matches is then looked for.
        let seeds_from_start = self.seeds_from_start.min((u32::MAX >> Self::SEEDS_SHIFT) as usize);
        let word = seeds_from_start << Self::SEEDS_SHIFT
            | usize::from(self.searching) << Self::SEARCHING_SHIFT
            | self.behind.index();
        word as u32
    }

    fn unpack(word: u32) -> Self {
        let word = word as usize;
        Self {
            behind: ContextId::new(word & Self::CONTEXT_MASK),
            searching: word >> Self::SEARCHING_SHIFT & 1 != 0,
            seeds_from_start: word >> Self::SEEDS_SHIFT,
        }
    }
}

/// The length of a singleton's key in words: a header and one seed.
const SINGLETON_WORDS: usize = 2;

/// The keys of all states, end to end.
#[derive(Debug)]
struct KeyArena {
    words: Vec<u32>,
    /// The key of state `n` is `words[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
}

impl KeyArena {
    #[inline]
    fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    fn get(&self, state: DfaId) -> &[u32] {
        &self.words[self.starts[state.index()] as usize..self.starts[state.index() + 1] as usize]
    }

    #[inline]
    fn push(&mut self, key: &[u32]) {
        self.words.extend_from_slice(key);
        self.starts.push(self.words.len() as u32);
    }
}

/// A key that waits to be looked up.
#[derive(Clone, Copy, Debug)]
struct QueuedKey {
    /// Where it ends in `Subsets::queued_words`. It begins where the one before it ends.
    end: usize,
    /// Its hash, or `None` if it is a singleton.
    hash: Option<u32>,
}

/// The set of NFA states behind each DFA state.
#[derive(Debug)]
pub struct Subsets {
    keys: KeyArena,
    /// The states that are not singletons.
    table: IdTable<DfaId>,
    /// For each NFA state, the DFA state whose only seed it is. The number is stored plus one, so
    /// that an entry takes four bytes.
    singletons: Vec<Option<NonZeroU32>>,
    /// The header that all singletons share, which is that of the first key with one seed. A key
    /// with one seed and another header is hashed like any other.
    singleton_header: Option<u32>,
    tag_count: usize,
    /// The keys that wait to be looked up, by [`Ticket`].
    queue: Vec<QueuedKey>,
    queued_words: Vec<u32>,
}

impl Subsets {
    pub(crate) fn new(nfa_states: usize, tag_count: usize) -> Self {
        Self {
            keys: KeyArena { words: Vec::new(), starts: vec![0] },
            table: IdTable::default(),
            singletons: vec![None; nfa_states],
            singleton_header: None,
            tag_count,
            queue: Vec::new(),
            queued_words: Vec::new(),
        }
    }

    /// Returns the number of states that have been discovered.
    pub(crate) fn count(&self) -> usize {
        self.keys.count()
    }

    /// Returns the memory in use.
    pub(crate) fn bytes(&self) -> usize {
        let words = self.keys.words.len()
            + self.keys.starts.len()
            + self.queued_words.len()
            + self.singletons.len();
        size_of::<u32>() * words + self.table.bytes()
    }

    /// Returns the words of the key of `state`, for [`Key::parse`].
    #[inline]
    pub(crate) fn words(&self, state: DfaId) -> &[u32] {
        self.keys.get(state)
    }

    /// Adds `key` to those that the next [`resolve`](Self::resolve) looks up.
    #[inline]
    pub(crate) fn enqueue(&mut self, key: &[u32]) -> Ticket {
        self.queued_words.extend_from_slice(key);
        let is_singleton =
            key.len() == SINGLETON_WORDS && *self.singleton_header.get_or_insert(key[0]) == key[0];
        let hash = if is_singleton { None } else { Some(self.table.hash(key)) };
        self.queue.push(QueuedKey { end: self.queued_words.len(), hash });
        Ticket::new(self.queue.len() - 1)
    }

    /// Empties the queue, and fills `states` with the state of each ticket. A key that has not
    /// been seen before becomes a new state.
    pub(crate) fn resolve(&mut self, states: &mut Vec<DfaId>) {
        self.table.prefetch(self.queue.iter().filter_map(|queued| queued.hash));

        states.clear();
        let mut start = 0;
        for &QueuedKey { end, hash } in &self.queue {
            let key = &self.queued_words[start..end];
            start = end;
            let new = DfaId::new(self.keys.count());
            let state = match hash {
                Some(hash) => self.table.find_or_insert(hash, new, |old| self.keys.get(old) == key),
                None => {
                    let seed = key[1] as usize;
                    let new_plus_one = NonZeroU32::MIN.saturating_add(new.index() as u32);
                    let stored = self.singletons[seed].get_or_insert(new_plus_one);
                    DfaId::new(stored.get() as usize - 1)
                }
            };
            states.push(state);
            if state == new {
                self.keys.push(key);
            }
        }
        self.queued_words.clear();
        self.queue.clear();
    }

    /// Returns the seeds of `state`: the NFA states whose ε-closure is its subset.
    pub fn seeds(&self, state: DfaId) -> impl Iterator<Item = NfaId> + '_ {
        Key::parse(self.words(state), self.tag_count).seed_states()
    }
}
