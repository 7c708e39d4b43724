//! Builds the perfect hash function of a lexer's keywords.
//!
//! # Problem
//!
//! A lexer looks up every identifier, so a look-up must be one probe with no loop. That takes a
//! hash function under which no two keywords collide. A random function has that property only if
//! the table has about as many slots as the square of the number of keys.
//!
//! # Idea
//!
//! Hash and displace (Pagh, "Hash and Displace: Efficient Evaluation of Minimal Perfect Hash
//! Functions", 1999). The hash of a key gives a *bucket* and a *home slot*. Each bucket has a
//! *displacement*, and the slot of a key is its home slot XOR the displacement of its bucket. So
//! the keys of a bucket move together, and those of different buckets can be moved out of each
//! other's way. The fullest buckets are placed first, while most slots are free. Each takes the
//! lowest displacement that puts all its keys into free slots.
//!
//! That fails if two keys have the same bucket and the same home slot, or if a bucket finds no
//! place. The search then begins again with another multiplier in the hash.
//!
//! # Example
//!
//! ```text
//! bucket   home slots   displacement   slots
//! 1        2, 5, 6      0              2, 5, 6
//! 0        3, 5         2              1, 7      (0 collides in slot 5, and 1 in slot 2)
//! ```
//!
//! # Invariants
//!
//! - Each key has a slot of its own.
//! - The number of slots is a power of two, so XOR with a displacement stays inside the table.
//! - The multipliers are a fixed sequence, so the same keys always give the same table.

use std::cmp::Reverse;

use regc_thompson::CollectVec;
use regc_thompson::order;

use crate::runtime::lexer::keywords::{Hashed, hash};

/// The number of multipliers that are tried.
const MOST_TRIES: u32 = 200;
/// The multipliers are made from the powers of this number, which is 2⁶⁴ over the golden ratio.
const MULTIPLIER_BASE: u64 = 0x9E37_79B9_7F4A_7C15;
/// The most slots of a table. The runtime keeps a displacement in 16 bits.
const MOST_SLOTS: usize = 1 << 16;
const SLOTS_PER_BUCKET: usize = 4;

/// The parameters of a hash function under which some keys do not collide.
#[derive(Debug)]
pub(crate) struct PerfectHash {
    pub(crate) multiplier: u64,
    /// The displacement of each bucket.
    pub(crate) displacements: Vec<usize>,
    /// The number of slots.
    pub(crate) slots: usize,
}

impl PerfectHash {
    /// Searches for a function that gives each of `keys` a slot of its own. The keys must differ.
    pub(super) fn of(keys: &[u128]) -> Option<Self> {
        // About a fifth of the slots or more stay free, so that the last buckets still find a
        // place.
        let slots = (keys.len() + keys.len() / 4).next_power_of_two().max(SLOTS_PER_BUCKET);
        if slots > MOST_SLOTS {
            return None;
        }
        (1..=MOST_TRIES).find_map(|power| {
            // The hash also multiplies by this with its halves swapped, and both must be odd.
            let multiplier = MULTIPLIER_BASE.wrapping_pow(power) | 1 << 32;
            let buckets = home_slots_by_bucket(keys, multiplier, slots);
            Some(Self { multiplier, displacements: displace(&buckets, slots)?, slots })
        })
    }
}

/// Returns, for each bucket, the home slots of its keys.
fn home_slots_by_bucket(keys: &[u128], multiplier: u64, slots: usize) -> Vec<Vec<usize>> {
    let mut buckets = vec![Vec::new(); slots / SLOTS_PER_BUCKET];
    for &key in keys {
        let Hashed { bucket, home_slot } = hash(key, multiplier, buckets.len(), slots);
        buckets[bucket].push(home_slot);
    }
    buckets
}

/// Returns a displacement for each of `buckets` such that no slot is used twice, if it finds them.
fn displace(buckets: &[Vec<usize>], slots: usize) -> Option<Vec<usize>> {
    let mut fullest_first = (0..buckets.len()).collect_vec();
    order::sort_by_key(&mut fullest_first, |&bucket| Reverse(buckets[bucket].len()));

    let mut displacements = vec![0; buckets.len()];
    let mut is_taken = vec![false; slots];
    for bucket in fullest_first {
        let home_slots = &buckets[bucket];
        let fits =
            |displacement: &usize| home_slots.iter().all(|home| !is_taken[home ^ displacement]);
        let displacement = (0..slots).find(fits)?;
        for home in home_slots {
            if is_taken[home ^ displacement] {
                // Two keys of this bucket have the same home slot, and no displacement parts them.
                return None;
            }
            is_taken[home ^ displacement] = true;
        }
        displacements[bucket] = displacement;
    }
    Some(displacements)
}

#[cfg(test)]
mod tests {
    use super::displace;

    #[test]
    fn the_fullest_bucket_stays_and_the_other_moves() {
        assert_eq!(displace(&[vec![3, 5], vec![2, 5, 6]], 8), Some(vec![2, 0]));
        assert_eq!(displace(&[vec![3, 3], vec![]], 8), None);
    }
}
