//! Makes a [`Graph`] of a draft: drops the nodes that are not needed, and numbers the rest.
//!
//! A node is dropped if no start reaches it, if it cannot reach an `Accept`, or if it only passes
//! on to one other node. The rest are numbered by layer, and within a layer in the post-order of a
//! walk over the edges that read nothing, which gives the order that a [`Graph`] promises.

use super::graph::{Graph, Node, NodeId, Part, Starts};
use super::unfold::Draft;
use crate::CollectVec;
use crate::Id;
use crate::order::sort_by_key;

pub(super) fn compact(draft: &Draft) -> Graph {
    let pruned = Pruned::new(draft);
    let starts = draft.starts.iter().flat_map(|starts| [starts.at_search_start, starts.elsewhere]);
    let mut order = pruned.post_order(starts.map(|start| pruned.target(start)).collect_vec());
    sort_by_key(&mut order, |id| draft.parts[id.index()].layer);

    // Each layer begins with an `Accept`, which stands for all of the draft's in that layer.
    let mut graph = Graph { nodes: Vec::new(), parts: Vec::new(), starts: Vec::new() };
    let mut accepts = Vec::new();
    let mut numbers = vec![NodeId::default(); draft.nodes.len()];
    for id in order {
        let part = draft.parts[id.index()];
        while accepts.len() <= part.layer as usize {
            graph.parts.push(Part { layer: accepts.len() as u32, is_main: false });
            accepts.push(NodeId::new(graph.nodes.len()));
            graph.nodes.push(Node::Accept);
        }
        if pruned.node(id) == Node::Accept {
            numbers[id.index()] = accepts[part.layer as usize];
        } else {
            numbers[id.index()] = NodeId::new(graph.nodes.len());
            graph.nodes.push(pruned.node(id));
            graph.parts.push(part);
        }
    }

    let number = |id: NodeId| numbers[id.index()];
    for node in &mut graph.nodes {
        *node = node.with_successors(number);
        if let Node::Oracle { asked, .. } = node {
            *asked = number(*asked);
        }
    }
    for &Starts { at_search_start, elsewhere } in &draft.starts {
        graph.starts.push(Starts {
            at_search_start: number(pruned.target(at_search_start)),
            elsewhere: number(pruned.target(elsewhere)),
        });
    }
    graph
}

/// A draft, seen without the nodes that cannot accept or only pass on.
struct Pruned<'a> {
    draft: &'a Draft,
    can_accept: Vec<bool>,
    /// For each node, the first on its path that does more than pass on.
    targets: Vec<NodeId>,
}

impl<'a> Pruned<'a> {
    fn new(draft: &'a Draft) -> Self {
        let ids = NodeId::first(draft.nodes.len());
        let mut pruned = Self { draft, can_accept: can_accept(draft), targets: Vec::new() };
        let mut targets = ids.clone().map(|id| pruned.passes_to(id).unwrap_or(id)).collect_vec();
        for id in ids {
            let mut chain = Vec::new();
            let mut end = id;
            while targets[end.index()] != end {
                chain.push(end);
                end = targets[end.index()];
            }
            for link in chain {
                targets[link.index()] = end;
            }
        }
        pruned.targets = targets;
        pruned
    }

    /// Returns the node to which `id` only passes on, if that is all that it does.
    fn passes_to(&self, id: NodeId) -> Option<NodeId> {
        let can_accept = |id: NodeId| self.can_accept[id.index()];
        match self.draft.nodes[id.index()] {
            _ if !can_accept(id) => None,
            Node::Split { first, second } if first == second || !can_accept(second) => Some(first),
            Node::Split { first, second } if !can_accept(first) => Some(second),
            Node::Oracle { asked, is_negated: true, next } if !can_accept(asked) => Some(next),
            _ => None,
        }
    }

    fn target(&self, id: NodeId) -> NodeId {
        self.targets[id.index()]
    }

    /// Returns the node `id`, with edges that skip what only passes on.
    fn node(&self, id: NodeId) -> Node {
        if !self.can_accept[id.index()] {
            return Node::Fail;
        }
        let mut node = self.draft.nodes[id.index()].with_successors(|next| self.target(next));
        if let Node::Oracle { asked, .. } = &mut node {
            *asked = self.target(*asked);
        }
        node
    }

    /// Lists the nodes that `roots` reach, each after all that it leads to without reading or asks.
    fn post_order(&self, mut roots: Vec<NodeId>) -> Vec<NodeId> {
        enum Step {
            Enter(NodeId),
            Leave(NodeId),
        }
        let mut order = Vec::new();
        let mut is_entered = vec![false; self.draft.nodes.len()];
        let mut steps = Vec::new();
        while let Some(step) = steps.pop().or_else(|| roots.pop().map(Step::Enter)) {
            let id = match step {
                Step::Leave(id) => {
                    order.push(id);
                    continue;
                }
                Step::Enter(id) => id,
            };
            if std::mem::replace(&mut is_entered[id.index()], true) {
                continue;
            }
            steps.push(Step::Leave(id));
            match self.node(id) {
                Node::Read { next, .. } => roots.push(next),
                node => steps.extend(node.successors().chain(node.asked()).map(Step::Enter)),
            }
        }
        order
    }
}

/// Returns, for each node, whether a path leads from it to an `Accept`, whatever the oracles say.
fn can_accept(draft: &Draft) -> Vec<bool> {
    let mut predecessors = vec![Vec::new(); draft.nodes.len()];
    let mut pending = Vec::new();
    for (id, node) in NodeId::first(draft.nodes.len()).zip(&draft.nodes) {
        for next in node.successors() {
            predecessors[next.index()].push(id);
        }
        if *node == Node::Accept {
            pending.push(id);
        }
    }
    let mut can_accept = vec![false; draft.nodes.len()];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut can_accept[id.index()], true) {
            pending.extend(&predecessors[id.index()]);
        }
    }
    can_accept
}
