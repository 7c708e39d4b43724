//! A hash table that finds the id of a key which is stored elsewhere.
//!
//! # Problem
//!
//! The subset construction asks "have I seen this subset?" once for each edge. With a million
//! states, neither the table nor the subsets fit in the processor's cache, and the time goes into
//! waiting for memory.
//!
//! # Idea
//!
//! An entry holds only an id and 32 bits of its key's hash. The caller keeps the keys, in whatever
//! layout suits it, and compares them when the table asks. Because the hash is stored, the table
//! grows without reading a key, and a lookup almost never reads a key that turns out to differ.
//!
//! Lookups can come in batches. The caller hashes all the keys of a batch, passes the hashes to
//! [`IdTable::prefetch`], and only then looks the keys up one by one.
//!
//! # Example
//!
//! ```text
//! the caller's keys   call                                     result
//! []                  find_or_insert(hash("x"), new id 0, …)   0, which is new: push "x"
//! ["x"]               find_or_insert(hash("y"), new id 1, …)   1, which is new: push "y"
//! ["x", "y"]          find_or_insert(hash("x"), new id 2, …)   0
//! ```
//!
//! # Invariants
//!
//! - A hash is valid only for the table that made it, since each table has a random seed.
//! - When a lookup returns the new id, the caller stores the key before its next lookup.
//! - The table cannot be iterated, so no output depends on its order.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

/// Maps keys to ids of type `I` without storing the keys.
#[derive(Debug, Default)]
pub struct IdTable<I> {
    entries: HashTable<Entry<I>>,
    hasher: DefaultHashBuilder,
}

#[derive(Debug)]
struct Entry<I> {
    id: I,
    hash: u32,
}

impl<I: Copy> IdTable<I> {
    /// Returns the hash under which this table files `key`.
    #[inline]
    pub fn hash(&self, key: impl Hash) -> u32 {
        self.hasher.hash_one(key) as u32
    }

    /// Loads the entries for `hashes` into the cache, ahead of their lookups.
    ///
    /// Safe Rust has no prefetch instruction, so this reads the entries and discards them. The
    /// loop is short and its reads are independent, so the processor overlaps their cache misses.
    #[inline]
    pub fn prefetch(&self, hashes: impl Iterator<Item = u32>) {
        let entries = hashes.filter_map(|hash| self.entries.iter_hash(spread(hash)).next());
        std::hint::black_box(entries.fold(0, |checksum, entry| checksum ^ entry.hash));
    }

    /// Returns the id of the key whose hash is `hash`. If the table does not have that key, it is
    /// filed under `new_id`, which is returned.
    ///
    /// `has_key(id)` must tell whether the key stored for `id` is the one being looked up.
    #[inline]
    pub fn find_or_insert(&mut self, hash: u32, new_id: I, has_key: impl Fn(I) -> bool) -> I {
        let is_match = |entry: &Entry<I>| entry.hash == hash && has_key(entry.id);
        let slot = self.entries.entry(spread(hash), is_match, |entry| spread(entry.hash));
        slot.or_insert(Entry { id: new_id, hash }).get().id
    }

    /// Returns the memory in use: an entry and a control byte for each slot.
    #[inline]
    pub fn bytes(&self) -> usize {
        (size_of::<Entry<I>>() + 1) * self.entries.capacity()
    }
}

/// Widens a stored hash of 32 bits to the 64 that `hashbrown` expects.
///
/// The table takes the bucket from the low bits of a hash and a check byte from the high bits, so
/// the hash is copied into both halves.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_with_the_same_hash_keep_their_own_ids() {
        let mut table = IdTable::default();
        let mut keys = Vec::new();
        for key in (0..100).chain(0..100) {
            let id = table.find_or_insert(key % 3, keys.len(), |id| keys[id] == key);
            if id == keys.len() {
                keys.push(key);
            }
            assert_eq!(id, key as usize);
        }
    }
}
