//! An ε-NFA with oracles, which is the form in which look-around has its meaning.
//!
//! A node *holds* at a position of the text if some path from it reaches [`Node::Accept`], reading
//! from that position towards the node's side. An oracle asks whether another node holds. The
//! pattern matches where its start holds, and its match is the path that takes the first branch of
//! each split wherever that branch holds.
//!
//! ```text
//! a(?!bc)     main    4: read a → 3      3: unless 2 → 0
//!             ahead   2: read b → 1      1: read c → 0        0: accept
//! ```
//!
//! # Layers
//!
//! Whether a node holds depends on the text to one side only, but for its oracles. The pattern
//! itself and the look-aheads in it are *layer* 0, the look-behinds in those are layer 1, the
//! look-aheads in those are layer 2, and so on. So even layers read forwards, odd ones backwards,
//! and an oracle asks a node of its own layer or of the next.
//!
//! # Invariants
//!
//! - There is no cycle that reads nothing. A node is numbered after those of its layer that it leads
//!   to without reading, and after any of its layer that it asks.
//! - The nodes of a layer are numbered consecutively, and the first is the layer's only `Accept`.
//! - Only the pattern itself and the look-arounds that must match have tags.

use std::ops::Range;

use crate::{Assertion, Budget, Id, Limit, LimitError, SetId, Side, id_type};

/// The tag of the start of a match, which only `\K` sets.
pub const START_TAG: u32 = 0;
/// The tag of the end of a match. No node has it. Group `n` has the tags `2n` and `2n + 1`.
pub const END_TAG: u32 = 1;

id_type! {
    /// A node of a [`Graph`].
    NodeId
}

/// A state with its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// The end of a path.
    Accept,
    /// It never holds.
    Fail,
    /// Reads one symbol.
    Read {
        /// The symbols that it can read.
        set: SetId,
        /// Where the path goes on.
        next: NodeId,
    },
    /// A choice.
    Split {
        /// The preferred branch.
        first: NodeId,
        /// The other one.
        second: NodeId,
    },
    /// Records the position.
    Tag {
        /// What the position is recorded as.
        tag: u32,
        /// Where the path goes on.
        next: NodeId,
    },
    /// Passes where an assertion holds.
    Look {
        /// The assertion.
        assertion: Assertion,
        /// Where the path goes on.
        next: NodeId,
    },
    /// Passes where another node holds, or where it does not.
    Oracle {
        /// The node that is asked.
        asked: NodeId,
        /// Whether it must not hold.
        is_negated: bool,
        /// Where the path goes on.
        next: NodeId,
    },
}

impl Node {
    /// Returns the nodes with which its path can go on, the preferred one first.
    pub fn successors(self) -> impl DoubleEndedIterator<Item = NodeId> {
        let successors = match self {
            Self::Accept | Self::Fail => [None, None],
            Self::Split { first, second } => [Some(first), Some(second)],
            Self::Read { next, .. }
            | Self::Tag { next, .. }
            | Self::Look { next, .. }
            | Self::Oracle { next, .. } => [Some(next), None],
        };
        successors.into_iter().flatten()
    }

    /// Returns the node that it asks, if it is an oracle.
    pub fn asked(self) -> Option<NodeId> {
        if let Self::Oracle { asked, .. } = self { Some(asked) } else { None }
    }

    /// Returns it with `rename` applied to its successors, but not to a node that it asks.
    pub(super) fn with_successors(mut self, mut rename: impl FnMut(NodeId) -> NodeId) -> Self {
        match &mut self {
            Self::Accept | Self::Fail => {}
            Self::Split { first, second } => {
                *first = rename(*first);
                *second = rename(*second);
            }
            Self::Read { next, .. }
            | Self::Tag { next, .. }
            | Self::Look { next, .. }
            | Self::Oracle { next, .. } => *next = rename(*next),
        }
        self
    }
}

/// What a node belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    /// Its layer.
    pub layer: u32,
    /// Whether it is of the pattern itself, and so is asked by no oracle.
    pub is_main: bool,
}

impl Part {
    pub(super) const MAIN: Self = Self { layer: 0, is_main: true };

    /// Returns the side towards which its nodes read.
    pub fn side(self) -> Side {
        if self.layer.is_multiple_of(2) { Side::Ahead } else { Side::Behind }
    }

    /// Returns the part of a look-around to `side` inside this part.
    pub(super) fn inner(self, side: Side) -> Self {
        Self { layer: self.layer + u32::from(side != self.side()), is_main: false }
    }
}

/// The nodes at which the matches of one expression begin. They differ only if it has `\G`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Starts {
    /// For a match at the position where the search began.
    pub at_search_start: NodeId,
    /// For any other.
    pub elsewhere: NodeId,
}

/// Which paths of an expression a graph must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// Only its preferred match at each position matters, so an atomic group at its end is plain.
    PreferredMatch,
    /// Exactly all its matches, as for a language or for the longest token.
    AllMatches,
}

/// An ε-NFA with oracles, for one expression or several.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) parts: Vec<Part>,
    pub(super) starts: Vec<Starts>,
}

impl Graph {
    /// Returns the nodes, by [`NodeId`].
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Returns the ids of all nodes, in ascending order.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        NodeId::first(self.nodes.len())
    }

    /// Returns the node `id`.
    #[inline]
    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()]
    }

    /// Returns what the node `id` belongs to.
    #[inline]
    pub fn part(&self, id: NodeId) -> Part {
        self.parts[id.index()]
    }

    /// Returns the starts of each expression.
    pub fn starts(&self) -> &[Starts] {
        &self.starts
    }

    /// Returns the numbers of the nodes of each layer.
    pub fn layers(&self) -> Vec<Range<usize>> {
        let mut layers = Vec::new();
        let mut first = 0;
        for layer in self.parts.chunk_by(|a, b| a.layer == b.layer) {
            layers.push(first..first + layer.len());
            first += layer.len();
        }
        layers
    }

    /// Returns true if a match depends on where the search began.
    pub fn has_search_start(&self) -> bool {
        self.starts.iter().any(|starts| starts.at_search_start != starts.elsewhere)
    }

    /// Returns true if a match can begin after the position at which it is tried.
    pub fn has_match_start(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Tag { tag: START_TAG, .. }))
    }

    /// Returns true if a look-around has a tag.
    pub fn has_tags_in_oracles(&self) -> bool {
        self.ids().any(|id| matches!(self.node(id), Node::Tag { .. }) && !self.part(id).is_main)
    }
}

/// Adds `node` to `nodes`, within the limit on the states of an NFA.
pub(super) fn add_node<T>(
    nodes: &mut Vec<T>,
    node: T,
    budget: &mut Budget,
) -> Result<NodeId, LimitError> {
    /// What one node costs in all the passes that build a graph.
    const STEPS_PER_NODE: usize = 30;
    const BYTES_PER_NODE: usize = 100;
    nodes.push(node);
    budget.check(Limit::NfaStates, nodes.len() as u64)?;
    budget.fit(BYTES_PER_NODE * nodes.len())?;
    budget.spend(STEPS_PER_NODE)?;
    Ok(NodeId::new(nodes.len() - 1))
}
