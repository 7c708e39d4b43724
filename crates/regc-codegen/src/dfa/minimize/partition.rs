//! A partition of states that can be split in time proportional to the smaller part.

use super::{DEAD, Leaders};

const NO_BLOCK: u32 = u32::MAX;

/// The members of each block lie side by side, the marked ones first.
pub(super) struct Partition {
    members: Vec<u32>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Place {
    block: u32,
    position: u32,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked_end: u32,
    end: u32,
}

impl Partition {
    /// The partition into `blocks` of some of the states below `state_count`.
    pub(super) fn new<'a>(state_count: usize, blocks: impl Iterator<Item = &'a [u32]>) -> Self {
        let places = vec![Place { block: NO_BLOCK, position: 0 }; state_count];
        let mut partition = Self {
            members: Vec::with_capacity(state_count),
            places,
            blocks: Vec::new(),
            touched: Vec::new(),
        };
        for states in blocks {
            let (block, start) = (partition.blocks.len() as u32, partition.members.len() as u32);
            for (position, &state) in (start..).zip(states) {
                partition.places[state as usize] = Place { block, position };
            }
            partition.members.extend(states);
            partition.blocks.push(Block {
                start,
                marked_end: start,
                end: partition.members.len() as u32,
            });
        }
        partition
    }

    pub(super) fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// Whether every state is alone in its block.
    pub(super) fn is_discrete(&self) -> bool {
        self.blocks.len() == self.members.len()
    }

    /// The first member of each state's block.
    pub(super) fn into_leaders(self) -> Leaders {
        let mut firsts = vec![DEAD; self.blocks.len()];
        let leader = |(state, place): (u32, &Place)| {
            firsts.get_mut(place.block as usize).map_or(DEAD, |first| {
                *first = state.min(*first);
                *first
            })
        };
        (0..).zip(&self.places).map(leader).collect()
    }

    pub(super) fn members(&self, block: usize) -> &[u32] {
        &self.members[self.blocks[block].start as usize..self.blocks[block].end as usize]
    }

    /// Brings into the cache what splitting by `states` will read.
    pub(super) fn warm_up(&self, states: impl Iterator<Item = u32>) {
        let places = states.map(|state| self.places[state as usize]);
        std::hint::black_box(places.fold(0, |all, place| {
            all ^ self.blocks[place.block as usize].end ^ self.members[place.position as usize]
        }));
    }

    /// Separates `states`, which are distinct, from the others of their blocks. The smaller part
    /// of each becomes a new block.
    pub(super) fn split(&mut self, states: &[u32]) {
        for &state in states {
            let place = self.places[state as usize];
            let block = &mut self.blocks[place.block as usize];
            if block.end - block.start == 1 {
                continue;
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
        while let Some(number) = self.touched.pop() {
            let Block { start, marked_end: middle, end } = self.blocks[number as usize];
            let mut parts = [(start, middle), (middle, end)].map(|(start, end)| Block {
                start,
                marked_end: start,
                end,
            });
            if middle - start > end - middle {
                parts.swap(0, 1);
            }
            let [smaller, larger] = parts;
            self.blocks[number as usize] = larger;
            if smaller.start < smaller.end {
                for &state in &self.members[smaller.start as usize..smaller.end as usize] {
                    self.places[state as usize].block = self.blocks.len() as u32;
                }
                self.blocks.push(smaller);
            }
        }
    }
}
