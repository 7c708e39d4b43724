//! Runs an NFA with look-around in a few passes over the input, and in fixed memory.
//!
//! # Problem
//!
//! A look-ahead can read to the end of the input from each position, and so can a failed try.
//! Answering each such question by itself takes quadratic time, and backtracking takes more.
//!
//! # Idea
//!
//! The nodes that hold at a position follow from those that hold at the next. So one *sweep* from
//! the end of the input to its start answers all questions about all positions (Mamouras and
//! Chattopadhyay, "Efficient matching of regular expressions with lookaround assertions", 2024). The
//! answers for one position are a *row*. With the rows, the preferred match needs no search: it
//! takes the first branch of a split if that holds, and otherwise the second.
//!
//! Look-behinds are swept in the other direction. The nodes are in *layers*: even ones read ahead,
//! odd ones behind, and an oracle asks a node of its own layer or of the next.
//!
//! **Memory.** The rows are needed in the opposite order to that in which a sweep makes them, and
//! there is no room for all. So only *checkpoints* are kept, and a row is made again from the
//! nearest one (Griewank, "Achieving logarithmic growth of temporal and spatial complexity in
//! reverse automatic differentiation", 1992). The *distance* of a row is the number of bytes that the
//! sweep has passed before it. The checkpoints are at the distance of the latest row, and at those
//! that it gives when its lowest one bits are cleared, one after another. Each has the *slot* that
//! its lowest one bit selects. On average a row is thus made once for each two bits of the input's
//! length, which is 10 times for a megabyte, and 16 times for four gigabytes. A layer
//! needs the rows of the next against that one's order too, so their factors multiply.
//!
//! **Groups in look-arounds.** A node of such a look-around has, in each row, the tags of its
//! preferred path too. So a match can take them without reading the text of the look-around.
//!
//! # Example
//!
//! ```text
//! latest row       checkpoints         rows that were made for it
//! 22 = 10110       0, 16, 20, 22       0 to 22
//! 21 = 10101       0, 16, 20, 21       21
//! 20 = 10100       0, 16, 20           none
//! 19 = 10011       0, 16, 18, 19       17 to 19
//! ```
//!
//! # Invariants
//!
//! - The memory begins with a word for each layer: the distance of its latest row plus 1, or 0 if
//!   there has been none. Then come the slots, each with a row of every layer. A row has a bit for
//!   each node of its layer, and then the tags.
//! - A node is numbered after those of its layer that it asks, or leads to without reading.
//!   The first node of a layer accepts.
//! - A position inside a character has the row of the position that the sweep came from.
//! - The memory belongs to one input.

use core::ops::RangeInclusive;

use crate::runtime::common::{bits, utf8};
use crate::runtime::look_around::graph;

/// The bits of a distance that select slots. Distances that differ only in higher bits share one,
/// which costs another sweep for each 4 GiB.
const SLOT_BITS: u32 = 32;

/// The nodes that read in one direction, at one depth of nesting.
#[derive(Clone, Copy, Debug)]
pub struct Layer {
    /// The number of its first node.
    pub first_node: usize,
    /// Where its row begins in the memory, for slot 0.
    pub offset: usize,
    /// The words of a row that hold a bit for each node.
    pub bit_words: usize,
    /// All the words of a row.
    pub words: usize,
}

/// What a sweep needs to know beyond the graph.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    /// The layers.
    pub layers: &'a [Layer],
    /// For each node, and once more at the end, the index here at which its predecessors begin. Those
    /// lists follow.
    pub predecessors: &'a [u32],
    /// For each node that has tags in a row, where they begin there, and otherwise 0. It is empty if
    /// none has.
    pub tag_offsets: &'a [u32],
    /// The lowest tag inside a look-around.
    pub first_tag: usize,
    /// The number of tags from that one up to the highest.
    pub tag_count: usize,
    /// The words of a slot.
    pub slot_words: usize,
}

/// The sweeps over one input.
pub struct Sweeps<'a> {
    /// The NFA.
    pub nfa: graph::Graph<'a>,
    /// Its further tables.
    pub tables: Tables<'a>,
    /// How the input is read.
    pub text: &'a dyn graph::Text,
    /// The input.
    pub input: &'a [u8],
    /// The slots. They must be all 0 at first, and have as many words as `memory_words` says.
    pub memory: &'a mut [u64],
}

/// Returns the words of memory for an input of `length` bytes.
pub fn memory_words(tables: &Tables<'_>, length: u64) -> usize {
    let bits = (u64::BITS - length.leading_zeros()).min(SLOT_BITS + 1);
    tables.layers.len() + tables.slot_words * (1 + bits as usize)
}

/// Whether a path from the node `start` matches at one of `positions`. Writes the `tags` of the
/// first such match, as far as it crosses them and they fit.
pub fn run(
    sweeps: &mut Sweeps<'_>,
    start: usize,
    positions: RangeInclusive<usize>,
    tags: &mut [usize],
) -> bool {
    for at in positions {
        if sweeps.is_boundary(at) && sweeps.holds(0, start, at) {
            sweeps.walk(start, at, tags);
            return true;
        }
    }
    false
}

/// Returns the number of the slot for the row at `distance`.
fn slot_of(distance: usize) -> usize {
    if distance == 0 {
        return 0;
    }
    1 + distance.trailing_zeros().min(SLOT_BITS) as usize
}

/// A row that is being made.
#[derive(Clone, Copy)]
struct Step {
    layer: usize,
    /// Its position in the input.
    at: usize,
    /// Where it begins in the memory.
    row: usize,
    /// Where the row before it in the sweep begins.
    previous_row: usize,
}

impl Sweeps<'_> {
    fn is_boundary(&self, at: usize) -> bool {
        !self.nfa.is_utf8 || utf8::align(self.input, at) == at
    }

    /// Follows the preferred path from the node `number`, which holds at `at`, and writes its tags.
    fn walk(&mut self, mut number: usize, mut at: usize, tags: &mut [usize]) {
        loop {
            let node = self.nfa.nodes[number];
            number = graph::next(node);
            match graph::kind(node) {
                graph::ACCEPT => break,
                graph::READ => {
                    at += self.text.symbol_after(self.input, at).map_or(0, |symbol| symbol.width)
                }
                graph::SPLIT if !self.holds(0, number, at) => number = graph::operand(node),
                graph::TAG => {
                    if let Some(tag) = tags.get_mut(graph::operand(node)) {
                        *tag = at;
                    }
                }
                graph::IF => self.take_tags(graph::operand(node), at, tags),
                _ => {}
            }
        }
        tags[graph::END_TAG] = at;
    }

    /// Writes the tags that the node `asked` sets at `at`. An oracle of the pattern itself asks it.
    fn take_tags(&mut self, asked: usize, at: usize, tags: &mut [usize]) {
        let layer = usize::from(self.nfa.nodes[asked] & graph::BEHIND != 0);
        let row = self.row(layer, at);
        let Some(first) = self.tags_in(row, asked) else { return };
        let values = &self.memory[first..first + self.tables.tag_count];
        for (tag, &value) in tags.iter_mut().skip(self.tables.first_tag).zip(values) {
            if value != 0 {
                *tag = (value - 1) as usize;
            }
        }
    }

    /// Whether the node with this `number`, which is of `layer`, holds at `at`.
    fn holds(&mut self, layer: usize, number: usize, at: usize) -> bool {
        let row = self.row(layer, at);
        self.has(layer, row, number)
    }

    /// Whether the `row` of `layer` has the node with this `number`.
    fn has(&self, layer: usize, row: usize, number: usize) -> bool {
        bits::contains(&self.memory[row..], number - self.tables.layers[layer].first_node)
    }

    /// Returns where the tags of the node with this `number` are, if it has any in `row`. Each is a
    /// position plus 1, or 0 if it is not set.
    fn tags_in(&self, row: usize, number: usize) -> Option<usize> {
        let offset = *self.tables.tag_offsets.get(number)?;
        (offset != 0).then_some(row + offset as usize)
    }

    /// Returns where the row of `layer` for the position `at` begins, and makes it if it is not there.
    fn row(&mut self, layer: usize, at: usize) -> usize {
        let distance = self.mirrored(layer, at);
        for missing in self.first_missing(layer, distance)..=distance {
            self.make_row(layer, missing);
        }
        self.memory[layer] = distance as u64 + 1;
        self.place_of(layer, distance)
    }

    /// Turns a position into its distance in the sweep of `layer`, or a distance into its position.
    fn mirrored(&self, layer: usize, number: usize) -> usize {
        if layer & 1 == 0 { self.input.len() - number } else { number }
    }

    fn place_of(&self, layer: usize, distance: usize) -> usize {
        slot_of(distance) * self.tables.slot_words + self.tables.layers[layer].offset
    }

    /// Returns the distance after the checkpoint from which the row at `distance` is made.
    fn first_missing(&self, layer: usize, distance: usize) -> usize {
        let Some(latest) = self.memory[layer].checked_sub(1) else { return 0 };
        if latest <= distance as u64 {
            return latest as usize + 1;
        }
        // The checkpoint has the high bits on which both distances agree.
        let low_bits = u64::MAX >> (latest ^ distance as u64).leading_zeros();
        if low_bits >> SLOT_BITS != 0 { 1 } else { (latest & !low_bits) as usize + 1 }
    }

    /// Makes the row at `distance`, from the one before it.
    fn make_row(&mut self, layer: usize, distance: usize) {
        let Layer { bit_words, words, .. } = self.tables.layers[layer];
        let step = Step {
            layer,
            at: self.mirrored(layer, distance),
            row: self.place_of(layer, distance),
            previous_row: self.place_of(layer, distance.saturating_sub(1)),
        };
        if self.is_boundary(step.at) {
            self.memory[step.row..][..bit_words].fill(0);
            self.add_reading_nodes(step);
            self.close(step);
        } else {
            self.memory.copy_within(step.previous_row..step.previous_row + words, step.row);
        }
    }

    /// Returns the nodes from which an edge leads to the one with this `number`.
    fn predecessors<'t>(tables: &Tables<'t>, number: usize) -> &'t [u32] {
        let lists = tables.predecessors;
        &lists[lists[number] as usize..lists[number + 1] as usize]
    }

    /// Adds each node that can read the symbol at the position, and whose successor holds after it.
    fn add_reading_nodes(&mut self, step: Step) {
        let symbol = if step.layer & 1 == 0 {
            self.text.symbol_after(self.input, step.at)
        } else {
            self.text.symbol_before(self.input, step.at)
        };
        let Some(symbol) = symbol else { return };
        let Layer { first_node, bit_words, .. } = self.tables.layers[step.layer];
        for index in 0..bit_words {
            let mut word = self.memory[step.previous_row + index];
            while word != 0 {
                let successor = first_node + 64 * index + word.trailing_zeros() as usize;
                word &= word - 1;
                for &number in Self::predecessors(&self.tables, successor) {
                    let node = self.nfa.nodes[number as usize];
                    if graph::kind(node) == graph::READ
                        && graph::passes(&self.nfa, node, symbol.class)
                    {
                        bits::insert(&mut self.memory[step.row..], number as usize - first_node);
                    }
                }
            }
        }
    }

    /// Adds the node that accepts, and all that lead to a node of the row without reading.
    ///
    /// The bit of a node is set when its successor holds, and cleared again if the node itself does
    /// not pass. The nodes are taken in ascending order, so all that it depends on is decided by then.
    fn close(&mut self, step: Step) {
        let Layer { first_node, bit_words, .. } = self.tables.layers[step.layer];
        self.memory[step.row] |= 1;
        for index in 0..bit_words {
            let word = step.row + index;
            let mut decided = 0;
            while self.memory[word] & !decided != 0 {
                let bit = (self.memory[word] & !decided).trailing_zeros();
                decided |= 1 << bit;
                let number = first_node + 64 * index + bit as usize;
                if !self.passes(step, self.nfa.nodes[number]) {
                    self.memory[word] &= !(1 << bit);
                    continue;
                }
                self.set_tags(step, number);
                for &earlier in Self::predecessors(&self.tables, number) {
                    if graph::kind(self.nfa.nodes[earlier as usize]) != graph::READ {
                        bits::insert(&mut self.memory[step.row..], earlier as usize - first_node);
                    }
                }
            }
        }
    }

    /// Whether `node` holds, if its successor does.
    #[inline(always)]
    fn passes(&mut self, step: Step, node: u64) -> bool {
        match graph::kind(node) {
            graph::LOOK => {
                let contexts = graph::contexts_at(&self.nfa, self.text, self.input, step.at);
                graph::passes(&self.nfa, node, contexts)
            }
            graph::IF | graph::UNLESS => {
                let layer = self.layer_asked(step, node);
                let row = if layer == step.layer { step.row } else { self.row(layer, step.at) };
                self.has(layer, row, graph::operand(node)) == (graph::kind(node) == graph::IF)
            }
            _ => true,
        }
    }

    /// Returns the layer of the node that the oracle `node` asks.
    fn layer_asked(&self, step: Step, node: u64) -> usize {
        let asked = self.nfa.nodes[graph::operand(node)];
        step.layer + usize::from((node ^ asked) & graph::BEHIND != 0)
    }

    /// Gives the node with this `number`, which holds, the tags of its preferred path.
    #[inline(always)]
    fn set_tags(&mut self, step: Step, number: usize) {
        let Some(own) = self.tags_in(step.row, number) else { return };
        let node = self.nfa.nodes[number];
        let count = self.tables.tag_count;
        let later = match graph::kind(node) {
            graph::READ => self.tags_in(step.previous_row, graph::next(node)),
            graph::SPLIT if !self.has(step.layer, step.row, graph::next(node)) => {
                self.tags_in(step.row, graph::operand(node))
            }
            _ => self.tags_in(step.row, graph::next(node)),
        };
        match later {
            Some(later) => self.memory.copy_within(later..later + count, own),
            None => self.memory[own..own + count].fill(0),
        }
        if graph::kind(node) == graph::TAG {
            let tag = own + graph::operand(node) - self.tables.first_tag;
            self.merge_tag(node, tag, step.at as u64 + 1);
        } else if graph::kind(node) == graph::IF {
            let layer = self.layer_asked(step, node);
            let row = if layer == step.layer { step.row } else { self.row(layer, step.at) };
            let Some(asked) = self.tags_in(row, graph::operand(node)) else { return };
            for tag in 0..count {
                self.merge_tag(node, own + tag, self.memory[asked + tag]);
            }
        }
    }

    /// Sets the tag at `index` to the `value` that `node` gives it, unless the rest of the path
    /// crosses the tag further to the right.
    fn merge_tag(&mut self, node: u64, index: usize, value: u64) {
        if value != 0 && (node & graph::BEHIND != 0 || self.memory[index] == 0) {
            self.memory[index] = value;
        }
    }
}
