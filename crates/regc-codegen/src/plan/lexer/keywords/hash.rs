//! A perfect hash by displacement: the keys fall into buckets, and each bucket moves to free slots.

use crate::runtime::lexer::keywords::hash;

/// The multipliers that are tried.
const TRIES: usize = 200;
/// A displacement has 16 bits.
const MOST_SLOTS: usize = 1 << 16;

#[derive(Debug)]
pub(crate) struct PerfectHash {
    pub(crate) multiplier: u64,
    pub(crate) displacements: Vec<usize>,
    pub(crate) slots: usize,
}

impl PerfectHash {
    /// One that gives each of `keys`, which differ, a slot of its own.
    pub(super) fn of(keys: &[u128]) -> Option<Self> {
        let slots = (keys.len() + keys.len() / 4).next_power_of_two().max(4);
        let multipliers =
            (1..=TRIES as u32).map(|power| 0x9E37_79B9_7F4A_7C15u64.wrapping_pow(power) | 1 << 32);
        multipliers.filter(|_| slots <= MOST_SLOTS).find_map(|multiplier| {
            let mut buckets = vec![Vec::new(); slots / 4];
            for &key in keys {
                let (bucket, slot) = hash(key, multiplier, slots / 4, slots);
                buckets[bucket].push(slot);
            }
            let (mut displacements, mut is_taken) = (vec![0; buckets.len()], vec![false; slots]);
            // The fullest go first, while there is most room.
            for size in (1..=buckets.iter().map(Vec::len).max()?).rev() {
                for (number, bucket) in
                    buckets.iter().enumerate().filter(|bucket| bucket.1.len() == size)
                {
                    let shift = (0..slots)
                        .find(|shift| bucket.iter().all(|slot| !is_taken[slot ^ shift]))?;
                    for slot in bucket {
                        (!std::mem::replace(&mut is_taken[slot ^ shift], true)).then_some(())?;
                    }
                    displacements[number] = shift;
                }
            }
            Some(Self { multiplier, displacements, slots })
        })
    }
}
