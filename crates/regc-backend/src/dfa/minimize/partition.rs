//! A partition of states into blocks, which can be refined quickly.
//!
//! # Problem
//!
//! Hopcroft's algorithm separates a few states from the rest of their blocks again and again. Its
//! bound holds only if that takes time in proportion to those few states, not to their blocks.
//!
//! # Idea
//!
//! All states are in one array, in which each block is a contiguous range. To *mark* a state is to
//! swap it to the front part of its block. Once all the given states are marked, each block that
//! has a mark is cut where its marked part ends. The smaller part becomes a new block, so only its
//! states must be told their new number.
//!
//! # Example
//!
//! ```text
//! members            [0 1 2 3 4] [5 6]
//! mark 3, then 1     [3 1|2 0 4] [5 6]
//! cut                [3 1] [2 0 4] [5 6]     [3 1] is the new block 2
//! ```
//!
//! # Invariants
//!
//! - `members[places[state].position] == state` for every state in the partition.
//! - No block is empty, and between two calls of `split` no state is marked.
//! - A split leaves the block's number with the larger part.

use super::{DEAD, Representatives};

/// The block of a state that is not in the partition.
const NO_BLOCK: u32 = u32::MAX;

pub(super) struct Partition {
    /// The states, block by block.
    members: Vec<u32>,
    /// Where each state is.
    places: Vec<Place>,
    blocks: Vec<Block>,
    /// The blocks that have a marked state.
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Place {
    block: u32,
    /// The index in `members`.
    position: u32,
}

/// The range `start..end` of `members`, of which `start..marked_end` is marked.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked_end: u32,
    end: u32,
}

impl Block {
    fn unmarked(start: u32, end: u32) -> Self {
        Self { start, marked_end: start, end }
    }

    fn len(self) -> u32 {
        self.end - self.start
    }
}

impl Partition {
    /// Creates the partition with these `blocks`. They need not hold all the states below
    /// `state_count`.
    pub(super) fn new<'a>(state_count: usize, blocks: impl Iterator<Item = &'a [u32]>) -> Self {
        let places = vec![Place { block: NO_BLOCK, position: 0 }; state_count];
        let mut partition = Self {
            members: Vec::with_capacity(state_count),
            places,
            blocks: Vec::new(),
            touched: Vec::new(),
        };
        for states in blocks {
            let block = partition.blocks.len() as u32;
            let start = partition.members.len() as u32;
            for (position, &state) in (start..).zip(states) {
                partition.places[state as usize] = Place { block, position };
            }
            partition.members.extend(states);
            partition.blocks.push(Block::unmarked(start, partition.members.len() as u32));
        }
        partition
    }

    pub(super) fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// Returns true if every state is alone in its block, so that nothing is left to split.
    pub(super) fn is_discrete(&self) -> bool {
        self.blocks.len() == self.members.len()
    }

    /// Returns, for each state, the lowest state of its block, or [`DEAD`] if it is in none.
    pub(super) fn into_representatives(self) -> Representatives {
        let mut lowest = vec![DEAD; self.blocks.len()];
        let representatives = (0..).zip(&self.places).map(|(state, place)| {
            // `NO_BLOCK` is out of bounds.
            let Some(lowest) = lowest.get_mut(place.block as usize) else { return DEAD };
            // The states come in ascending order, so only the first of a block changes this.
            *lowest = u32::min(state, *lowest);
            *lowest
        });
        representatives.collect()
    }

    pub(super) fn members(&self, block: usize) -> &[u32] {
        &self.members[self.blocks[block].start as usize..self.blocks[block].end as usize]
    }

    /// Loads into the cache what splitting by `states` will read. The values are read and
    /// discarded, in a short loop whose cache misses overlap.
    pub(super) fn prefetch(&self, states: impl Iterator<Item = u32>) {
        let places = states.map(|state| self.places[state as usize]);
        std::hint::black_box(places.fold(0, |checksum, place| {
            checksum ^ self.blocks[place.block as usize].end ^ self.members[place.position as usize]
        }));
    }

    /// Separates `states`, which must be distinct, from the other states of their blocks. The
    /// smaller part of each block that is split becomes a new block, with the next number.
    pub(super) fn split(&mut self, states: &[u32]) {
        for &state in states {
            self.mark(state);
        }
        while let Some(block) = self.touched.pop() {
            self.cut(block as usize);
        }
    }

    /// Swaps `state` with the first unmarked state of its block, and extends the marked part.
    #[inline]
    fn mark(&mut self, state: u32) {
        let place = self.places[state as usize];
        let block = &mut self.blocks[place.block as usize];
        if block.len() == 1 {
            return;
        }
        if block.marked_end == block.start {
            self.touched.push(place.block);
        }
        let displaced = self.members[block.marked_end as usize];
        self.members.swap(place.position as usize, block.marked_end as usize);
        self.places[displaced as usize].position = place.position;
        self.places[state as usize].position = block.marked_end;
        block.marked_end += 1;
    }

    /// Cuts a block into its marked and its unmarked part, and clears the marks.
    #[inline]
    fn cut(&mut self, block: usize) {
        let Block { start, marked_end, end } = self.blocks[block];
        let mut smaller = Block::unmarked(start, marked_end);
        let mut larger = Block::unmarked(marked_end, end);
        if smaller.len() > larger.len() {
            std::mem::swap(&mut smaller, &mut larger);
        }
        self.blocks[block] = larger;
        if smaller.len() == 0 {
            // All the states were marked.
            return;
        }
        let new_block = self.blocks.len() as u32;
        for &state in &self.members[smaller.start as usize..smaller.end as usize] {
            self.places[state as usize].block = new_block;
        }
        self.blocks.push(smaller);
    }
}
