//! Replaces each call by a copy of the group that it calls, and drops what is never run.
//!
//! The copy captures, as a call does in fancy-regex: on `ab`, group 1 of `(\w)\g<1>` is `b`. This
//! pass also holds the tree to the nesting limit, since it is the one that can deepen it freely.

use hashbrown::{HashMap, HashSet};

use super::tree::{Group, Node, Reference, pay_for_nodes};
use crate::{Budget, Diagnostic, Limit};

/// Returns `tree` without calls, definitions and repetitions of no rounds.
pub(super) fn inline(tree: &Node, budget: &mut Budget) -> Result<Node, Diagnostic> {
    let mut bodies = HashMap::new();
    tree.visit(&mut |node| {
        if let Node::Group(group, body) = node {
            bodies.insert(group.number, &**body);
        }
    });
    Inliner { bodies, called: HashSet::new(), budget }.copy(tree, 0)
}

struct Inliner<'a> {
    /// The operand of each group.
    bodies: HashMap<usize, &'a Node>,
    /// The groups whose calls are being replaced.
    called: HashSet<usize>,
    budget: &'a mut Budget,
}

impl Inliner<'_> {
    fn copy(&mut self, node: &Node, depth: u64) -> Result<Node, Diagnostic> {
        self.budget.check(Limit::Nesting, depth)?;
        if !self.called.is_empty() {
            pay_for_nodes(1, self.budget)?;
        }
        match node {
            Node::Definitions(_) => Ok(Node::Empty),
            Node::Repeat(repeat, _) if repeat.max == Some(0) => Ok(Node::Empty),
            Node::Call(call) => self.replace(call, depth),
            _ => node.map(|operand| self.copy(operand, depth + 1)),
        }
    }

    fn replace(&mut self, call: &Reference, depth: u64) -> Result<Node, Diagnostic> {
        // Group 0, the whole pattern, has no entry, and holds every call.
        let body = self.bodies.get(&call.group).copied();
        let Some(body) = body.filter(|_| self.called.insert(call.group)) else {
            return Err(Diagnostic::error("this call is recursive, and no finite automaton can count how deep it is")
                .at(call.span.clone())
                .help("write out as many levels as you need, or match the parts with a lexer and count in Rust"));
        };
        let body = self.copy(body, depth + 1).map_err(|mut error| {
            error.span.get_or_insert(call.span.clone());
            error
        })?;
        self.called.remove(&call.group);
        Ok(Node::Group(Group { number: call.group, is_called: true }, Box::new(body)))
    }
}
