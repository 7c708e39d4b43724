//! The graph that the statements of DOT build, by the rules of Graphviz.
//!
//! A node or an edge gets the defaults that hold where it is first mentioned, and later mentions
//! change only what they name. A subgraph sees the defaults of those around it under its own, and
//! keeps its own and its nodes when it is opened again by name. Two mentions are of one edge if
//! they have the same ends and the same `key`, or in a `strict` graph the same ends.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use hashbrown::HashMap;

use super::tokens::Id;
use crate::{Interner, Span};

/// The attributes that bear on the automaton. No others are kept.
pub(super) const MEANINGFUL: [&str; 12] = [
    "label",
    "xlabel",
    "headlabel",
    "taillabel",
    "tooltip",
    "shape",
    "peripheries",
    "style",
    "dir",
    "arrowhead",
    "arrowtail",
    "key",
];

/// The number of the subgraph that is the whole graph.
pub(super) const ROOT: usize = 0;

#[derive(Clone, Default)]
pub(super) struct Attributes {
    /// The values are shared, because a default may be given to very many nodes.
    values: BTreeMap<&'static str, Rc<Id>>,
}

impl Attributes {
    pub(super) fn get(&self, name: &str) -> Option<&Id> {
        self.values.get(name).map(Rc::as_ref)
    }

    /// Returns the value of `name`, which is empty if it has none.
    pub(super) fn text(&self, name: &str) -> &str {
        self.get(name).map_or("", |value| &value.text)
    }

    pub(super) fn set(&mut self, name: &'static str, value: Id) {
        self.values.insert(name, Rc::new(value));
    }

    pub(super) fn set_all(&mut self, other: &Self) {
        self.values.extend(other.values.iter().map(|(name, value)| (*name, Rc::clone(value))));
    }
}

pub(super) struct Node {
    pub(super) attributes: Attributes,
    /// Its first mention.
    pub(super) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ends {
    pub(super) tail: usize,
    pub(super) head: usize,
}

pub(super) struct Edge {
    pub(super) ends: Ends,
    pub(super) attributes: Attributes,
    /// Its first mention.
    pub(super) span: Span,
}

#[derive(Default)]
pub(super) struct Subgraph {
    parent: Option<usize>,
    children: HashMap<String, usize>,
    pub(super) node_defaults: Attributes,
    pub(super) edge_defaults: Attributes,
    /// The nodes that are mentioned in it, or in a subgraph inside it.
    pub(super) nodes: BTreeSet<usize>,
}

#[derive(Default)]
pub(super) struct Graph {
    pub(super) name: String,
    pub(super) is_directed: bool,
    is_strict: bool,
    /// The id of each of `nodes`.
    pub(super) ids: Interner<String>,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) subgraphs: Vec<Subgraph>,
    /// The index in `edges` of each edge that can be mentioned again.
    named_edges: HashMap<EdgeName, usize>,
}

/// What two mentions of one edge have in common.
#[derive(PartialEq, Eq, Hash)]
struct EdgeName {
    /// In an undirected graph, the tail is the node with the lower number.
    ends: Ends,
    key: Option<String>,
}

impl Graph {
    pub(super) fn new(name: String, is_directed: bool, is_strict: bool) -> Self {
        let subgraphs = vec![Subgraph::default()];
        Self { name, is_directed, is_strict, subgraphs, ..Self::default() }
    }

    /// Returns the subgraph of `parent` that has this name, or else a new one.
    pub(super) fn open_subgraph(&mut self, parent: usize, name: Option<String>) -> usize {
        let new = self.subgraphs.len();
        let children = &mut self.subgraphs[parent].children;
        let subgraph = name.map_or(new, |name| *children.entry(name).or_insert(new));
        if subgraph == new {
            self.subgraphs.push(Subgraph { parent: Some(parent), ..Subgraph::default() });
        }
        subgraph
    }

    /// Returns the node called `id`, which is mentioned in the subgraph `scope`. It is added if it
    /// is new.
    pub(super) fn mention_node(&mut self, scope: usize, id: Id) -> usize {
        let node = self.ids.intern(id.text);
        if node == self.nodes.len() {
            let attributes = self.defaults(scope, |subgraph| &subgraph.node_defaults);
            self.nodes.push(Node { attributes, span: id.span });
        }
        for subgraph in self.enclosing(scope) {
            self.subgraphs[subgraph].nodes.insert(node);
        }
        node
    }

    /// Adds an edge with the `written` attributes, or gives them to the edge that this mentions
    /// again.
    pub(super) fn mention_edge(
        &mut self,
        scope: usize,
        ends: Ends,
        written: &Attributes,
        span: Span,
    ) {
        let key = written.get("key").map(|key| key.text.clone());
        let pair = if self.is_directed {
            ends
        } else {
            Ends { tail: ends.tail.min(ends.head), head: ends.tail.max(ends.head) }
        };
        if let Some(&edge) = self.named_edges.get(&EdgeName { ends: pair, key: key.clone() }) {
            return self.edges[edge].attributes.set_all(written);
        }
        // A new key asks for a second edge, which a strict graph does not allow.
        if self.is_strict && self.named_edges.contains_key(&EdgeName { ends: pair, key: None }) {
            return;
        }
        if self.is_strict {
            self.named_edges.insert(EdgeName { ends: pair, key: None }, self.edges.len());
        }
        if key.is_some() {
            self.named_edges.insert(EdgeName { ends: pair, key }, self.edges.len());
        }
        let mut attributes = self.defaults(scope, |subgraph| &subgraph.edge_defaults);
        attributes.set_all(written);
        self.edges.push(Edge { ends, attributes, span });
    }

    /// Returns the defaults that hold in `scope`. `of` picks those for nodes or those for edges.
    fn defaults(&self, scope: usize, of: fn(&Subgraph) -> &Attributes) -> Attributes {
        let mut defaults = Attributes::default();
        for subgraph in self.enclosing(scope).into_iter().rev() {
            defaults.set_all(of(&self.subgraphs[subgraph]));
        }
        defaults
    }

    /// Returns `scope` and the subgraphs around it, from the inside out.
    fn enclosing(&self, scope: usize) -> Vec<usize> {
        std::iter::successors(Some(scope), |&subgraph| self.subgraphs[subgraph].parent).collect()
    }
}
