//! Turns the operand of each look-behind round, so that it reads from right to left.
//!
//! # Problem
//!
//! A look-behind knows where its text ends, and not where it begins. But backreferences and atomic
//! groups have their meaning from left to right, so the operand is unfolded that way first.
//!
//! # Idea
//!
//! Reverse every edge. Tags, assertions and oracles stay where they are, since each is about one
//! position. A node that several edges led to becomes a choice among them, and that needs an order
//! of preference, which decides the groups. The edges are ordered as a depth-first walk takes them,
//! which puts an earlier alternative first, and more rounds of a greedy `{m,n}` before fewer. Only
//! the edge that closes a greedy loop is moved to the front, ahead of the edge that enters the loop.
//!
//! # Example
//!
//! ```text
//! a+b      0: read a → 1    1: split(0, 2)    2: read b → accept
//! turned   read b, read a, then split(read a again, accept)
//! ```
//!
//! # Invariants
//!
//! The turned operand holds at a position exactly if the operand has a path that ends there.

use hashbrown::HashMap;

use super::graph::{Node, NodeId, Part};
use super::unfold::{Draft, LookBehind};
use crate::{Budget, Id, LimitError};

/// A way to go on from a node of the turned operand.
#[derive(Clone, Copy)]
enum WayBack {
    /// The node was the start, so the look-behind has matched.
    Done,
    /// Back over the edge from this node.
    Over(NodeId),
}

/// Gives each look-behind of `draft` its turned operand.
pub(super) fn turn_look_behinds(draft: &mut Draft, budget: &mut Budget) -> Result<(), LimitError> {
    for look_behind in std::mem::take(&mut draft.look_behinds) {
        let part = draft.parts[look_behind.asked.index()];
        Mirror { draft, part, budget }.turn(look_behind)?;
    }
    Ok(())
}

/// The nodes of an operand, with the edges into each.
#[derive(Default)]
struct Incoming {
    /// In the order of a depth-first walk.
    nodes: Vec<NodeId>,
    /// The ways back from each node, the preferred one first.
    ways_back: HashMap<NodeId, Vec<WayBack>>,
}

impl Incoming {
    fn of(draft: &Draft, start: NodeId) -> Self {
        /// A node that the walk is inside, with the number of its edges that have been taken.
        struct Visit {
            node: NodeId,
            edges_taken: usize,
        }
        let mut incoming = Self::default();
        incoming.nodes.push(start);
        incoming.ways_back.insert(start, vec![WayBack::Done]);
        let mut is_open = HashMap::new();
        is_open.insert(start, true);
        let mut path = vec![Visit { node: start, edges_taken: 0 }];
        while let Some(visit) = path.last_mut() {
            let from = visit.node;
            let is_preferred = visit.edges_taken == 0;
            let Some(to) = draft.nodes[from.index()].successors().nth(visit.edges_taken) else {
                is_open.insert(from, false);
                path.pop();
                continue;
            };
            visit.edges_taken += 1;
            let ways = incoming.ways_back.entry(to).or_default();
            match is_open.get(&to) {
                Some(true) if is_preferred => ways.insert(0, WayBack::Over(from)),
                Some(_) => ways.push(WayBack::Over(from)),
                None => {
                    ways.push(WayBack::Over(from));
                    is_open.insert(to, true);
                    incoming.nodes.push(to);
                    path.push(Visit { node: to, edges_taken: 0 });
                }
            }
        }
        incoming
    }
}

struct Mirror<'a> {
    draft: &'a mut Draft,
    part: Part,
    budget: &'a mut Budget,
}

impl Mirror<'_> {
    fn add(&mut self, node: Node) -> Result<NodeId, LimitError> {
        self.draft.add(node, self.part, self.budget)
    }

    fn turn(&mut self, LookBehind { asked, operand }: LookBehind) -> Result<(), LimitError> {
        let incoming = Incoming::of(self.draft, operand);
        let mut turned = HashMap::new();
        for &node in &incoming.nodes {
            turned.insert(node, self.add(Node::Fail)?);
        }
        let mut ends = Vec::new();
        for &node in &incoming.nodes {
            let mut branches = Vec::new();
            for &way in &incoming.ways_back[&node] {
                branches.push(match way {
                    WayBack::Done => self.add(Node::Accept)?,
                    WayBack::Over(from) => match self.draft.nodes[from.index()] {
                        Node::Split { .. } => turned[&from],
                        step => self.add(step.with_successors(|_| turned[&from]))?,
                    },
                });
            }
            self.draft.nodes[turned[&node].index()] = self.choice_among(&branches)?;
            if self.draft.nodes[node.index()] == Node::Accept {
                ends.push(turned[&node]);
            }
        }
        self.draft.nodes[asked.index()] = self.choice_among(&ends)?;
        Ok(())
    }

    /// Returns a node that tries `branches` in order. A split with equal branches only passes on.
    fn choice_among(&mut self, branches: &[NodeId]) -> Result<Node, LimitError> {
        Ok(match *branches {
            [] => Node::Fail,
            [only] => Node::Split { first: only, second: only },
            _ => {
                let (earlier, later) = branches.split_at(branches.len() / 2);
                let earlier = self.choice_among(earlier)?;
                let later = self.choice_among(later)?;
                Node::Split { first: self.add(earlier)?, second: self.add(later)? }
            }
        })
    }
}
