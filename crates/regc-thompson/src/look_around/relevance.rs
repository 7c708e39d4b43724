//! Which parts of the past can still matter to a path.
//!
//! # Problem
//!
//! A [`Past`] tells how far every look-behind has got with the text so far. If each state of the
//! flattened automaton kept all of that, there would be a copy of the whole pattern for each past,
//! though most paths have no look-behind left before them.
//!
//! # Idea
//!
//! A data-flow analysis finds, for each node, the parts of the past that can decide whether it
//! holds. A node that reads behind needs its own value. A node that reads ahead needs whatever goes
//! into those values that its successor needs, one position later. Any other node needs what the
//! nodes after it do. The rest of a past is forgotten.
//!
//! # Example
//!
//! ```text
//! x(?<=abx)y    before the x    whether `ab` has just been read
//!               after the x     whether `abx` has
//!               before the y    nothing
//! ```
//!
//! # Invariants
//!
//! What is needed after a symbol can be worked out from what is needed before it. So stepping a past
//! that has been cut down gives the right value to every part that is kept again.

use super::formula::Formula;
use super::graph::{Node, NodeId};
use super::position::{Past, Positions};
use crate::{Budget, ContextId, Id, LimitError, Side};

/// The parts of a past, as bits: its context is bit 0, and then come the nodes that read behind.
#[derive(Clone, Default, PartialEq)]
struct Needs {
    /// Up to the last word that is not 0.
    words: Vec<u64>,
}

const CONTEXT_BIT: usize = 0;

impl Needs {
    fn insert(&mut self, bit: usize) {
        self.words.resize(self.words.len().max(bit / 64 + 1), 0);
        self.words[bit / 64] |= 1 << (bit % 64);
    }

    fn contains(&self, bit: usize) -> bool {
        self.words.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    fn add(&mut self, other: &Self) {
        self.words.resize(self.words.len().max(other.words.len()), 0);
        for (word, other) in self.words.iter_mut().zip(&other.words) {
            *word |= other;
        }
    }
}

/// What each node of a graph needs of the past.
pub(super) struct Relevance {
    needs: Vec<Needs>,
    /// For each node that reads behind, its bit.
    bits: Vec<usize>,
    is_any_needed: bool,
}

impl Relevance {
    pub(super) fn new(positions: &Positions, budget: &mut Budget) -> Result<Self, LimitError> {
        let graph = positions.graph;
        let count = graph.nodes().len();
        let mut bits = vec![0; count];
        for (bit, node) in (CONTEXT_BIT + 1..).zip(&positions.reading_behind) {
            bits[node.index()] = bit;
        }
        budget.fit(count * (size_of::<Needs>() + positions.reading_behind.len() / 8))?;
        let mut relevance =
            Self { needs: vec![Needs::default(); count], bits, is_any_needed: false };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            // Edges that read mostly lead to later nodes, and the others to earlier ones.
            for id in graph.ids().chain(graph.ids().rev()) {
                let needs = relevance.needs_of(id, positions, budget)?;
                has_changed |= needs != relevance.needs[id.index()];
                relevance.needs[id.index()] = needs;
            }
            relevance.is_any_needed |= has_changed;
        }
        Ok(relevance)
    }

    /// Returns what the node `id` needs, by what is known so far of the others.
    fn needs_of(
        &self,
        id: NodeId,
        positions: &Positions,
        budget: &mut Budget,
    ) -> Result<Needs, LimitError> {
        let graph = positions.graph;
        let mut needs = Needs::default();
        match graph.node(id) {
            Node::Read { .. } if graph.part(id).side() == Side::Behind => {
                needs.insert(self.bits[id.index()]);
            }
            Node::Read { next, .. } if self.needs[next.index()].words.is_empty() => {}
            Node::Read { next, .. } => {
                budget.spend(positions.reading_behind.len())?;
                for &behind in &positions.reading_behind {
                    if self.needs[next.index()].contains(self.bits[behind.index()]) {
                        for earlier in graph.node(behind).successors() {
                            needs.add(&self.needs[earlier.index()]);
                        }
                    }
                }
            }
            node => {
                for next in node.successors().chain(node.asked()) {
                    needs.add(&self.needs[next.index()]);
                }
                // The subset construction decides the assertions of the pattern itself.
                if matches!(node, Node::Look { assertion, .. } if assertion.looks(Side::Behind))
                    && !graph.part(id).is_main
                {
                    needs.insert(CONTEXT_BIT);
                }
            }
        }
        budget.spend(2 + 4 * needs.words.len())?;
        Ok(needs)
    }

    /// Returns true if some node needs something of the past.
    pub(super) fn is_any_needed(&self) -> bool {
        self.is_any_needed
    }

    /// Returns true if the node `id` needs something of the past.
    pub(super) fn is_needed_at(&self, id: NodeId) -> bool {
        !self.needs[id.index()].words.is_empty()
    }

    /// Returns the part of `past` that can matter to a path which is at any of `nodes`, and `owes`
    /// this to the text ahead.
    pub(super) fn cut_down(
        &self,
        past: &Past,
        nodes: impl IntoIterator<Item = NodeId>,
        owes: Formula,
        positions: &Positions,
    ) -> Past {
        let mut kept = Past { context: ContextId::OTHER, nodes: Vec::new() };
        if !self.is_any_needed {
            return kept;
        }
        let mut needs = Needs::default();
        for node in nodes.into_iter().chain(positions.nodes_in(owes)) {
            needs.add(&self.needs[node.index()]);
        }
        // A value that is kept may be about nodes that need more, but only of later layers.
        for settled in past.nodes.iter().rev() {
            if needs.contains(self.bits[settled.node.index()]) {
                kept.nodes.push(*settled);
                for node in positions.nodes_in(settled.value) {
                    needs.add(&self.needs[node.index()]);
                }
            }
        }
        kept.nodes.reverse();
        if needs.contains(CONTEXT_BIT) {
            kept.context = past.context;
        }
        kept
    }
}
