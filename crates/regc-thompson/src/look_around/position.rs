//! What can be said of the oracles at one position, by one who has read only the text before it.
//!
//! # Problem
//!
//! An automaton reads from left to right, once. When it comes to an oracle, the text that a
//! look-behind asks about is gone, and that which a look-ahead asks about has not come.
//!
//! # Idea
//!
//! Whether a node holds is a formula. Its variables are what only the future can decide: that a
//! node which reads *ahead* holds, or that the next symbol has one of some contexts. The nodes that
//! read *behind* are worked out as the text goes by, and kept in a [`Past`]. Their values are formulas
//! too, since a look-behind can have a look-ahead inside.
//!
//! [`Positions::value`] gives the formula of any node, by following its edges up to the nodes that
//! read. When a symbol is read, [`Positions::derivative`] turns a formula about the position before
//! it into one about the position after it: a node that reads ahead held there if it can read the
//! symbol and its successor holds here (Brzozowski, "Derivatives of regular expressions", 1964).
//!
//! # Example
//!
//! ```text
//! (?!ab|c)    at first    ¬(A ∨ C), where A is the node that reads `a`
//!             after a     ¬B
//!             after c     false
//!             after x     true
//! ```
//!
//! # Invariants
//!
//! The derivative of the value of a node that reads behind consults the next `Past` only for nodes of
//! later layers. So that is built from the last layer to the first, and is used while incomplete.

use hashbrown::HashMap;

use super::formula::{Decision, Formula, Formulas, MAX_DEPTH, Variable, too_deep};
use super::graph::{Graph, Node, NodeId};
use crate::CollectVec;
use crate::{Alphabet, Assertion, Budget, ClassId, ContextId, Id, Interner, LimitError, Side};

/// The steps of work for the value of one node, or the derivative of one decision.
const STEPS_PER_VISIT: usize = 12;

/// All that the oracles can know of the text before a position.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Past {
    /// The context of the last symbol, or one that no assertion in an oracle tells from it.
    pub(super) context: ContextId,
    /// The nodes that read behind and may hold, from the last to the first.
    pub(super) nodes: Vec<BehindNode>,
}

/// A node that reads behind, with the condition under which it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct BehindNode {
    pub(super) node: NodeId,
    pub(super) value: Formula,
}

/// A position, with what has been worked out about it.
pub(super) struct Position {
    pub(super) past: Past,
    values: HashMap<NodeId, Formula>,
    /// The derivatives by the symbol before it.
    derivatives: HashMap<Formula, Formula>,
}

impl Position {
    pub(super) fn new(past: Past) -> Self {
        Self { past, values: HashMap::new(), derivatives: HashMap::new() }
    }
}

/// What a variable stands for.
#[derive(Clone, Copy)]
enum Claim {
    /// This node, which reads ahead, holds.
    Holds(NodeId),
    /// The next symbol has one of the contexts with these bits.
    NextIn(u64),
}

/// Works out the formulas of one graph.
pub(super) struct Positions<'a> {
    pub(super) graph: &'a Graph,
    pub(super) alphabet: &'a Alphabet,
    pub(super) formulas: Formulas,
    /// The sets of contexts that variables stand for. Those variables come after the nodes'.
    context_sets: Interner<u64>,
    /// The nodes that read behind, from the last to the first.
    pub(super) reading_behind: Vec<NodeId>,
    /// For each context, the one that a [`Past`] keeps in its place.
    kept_contexts: Vec<ContextId>,
}

impl<'a> Positions<'a> {
    pub(super) fn new(graph: &'a Graph, alphabet: &'a Alphabet) -> Self {
        let reads_behind = |&id: &NodeId| {
            matches!(graph.node(id), Node::Read { .. }) && graph.part(id).side() == Side::Behind
        };
        Self {
            graph,
            alphabet,
            formulas: Formulas::new(),
            context_sets: Interner::default(),
            reading_behind: graph.ids().rev().filter(reads_behind).collect_vec(),
            kept_contexts: kept_contexts(graph, alphabet),
        }
    }

    /// Returns the past at the start of the input.
    pub(super) fn first_past(&self) -> Past {
        Past { context: self.kept_contexts[ContextId::EDGE.index()], nodes: Vec::new() }
    }

    /// Returns the position that comes after `before` and a symbol of `class`.
    pub(super) fn step(
        &mut self,
        before: &mut Position,
        class: ClassId,
        budget: &mut Budget,
    ) -> Result<Position, LimitError> {
        budget.spend(STEPS_PER_VISIT + 2 * self.reading_behind.len())?;
        let context = self.kept_contexts[self.alphabet.context_of(class).index()];
        let mut after = Position::new(Past { context, nodes: Vec::new() });
        for number in 0..self.reading_behind.len() {
            let node = self.reading_behind[number];
            let Some(next) = self.after_reading(node, class) else { continue };
            let held = self.value(next, before, 0, budget)?;
            let value = self.derivative(held, class, &mut after, budget)?;
            if value != Formula::FALSE {
                after.past.nodes.push(BehindNode { node, value });
            }
        }
        Ok(after)
    }

    /// Returns the successor of the node `id`, if that can read a symbol of `class`.
    fn after_reading(&self, id: NodeId, class: ClassId) -> Option<NodeId> {
        let Node::Read { set, next } = self.graph.node(id) else { return None };
        self.alphabet.classes(set).binary_search(&class).is_ok().then_some(next)
    }

    /// Returns the condition under which the node `id` holds at `position`. `depth` is that of the
    /// recursion so far.
    pub(super) fn value(
        &mut self,
        id: NodeId,
        position: &mut Position,
        depth: u32,
        budget: &mut Budget,
    ) -> Result<Formula, LimitError> {
        if let Some(&known) = position.values.get(&id) {
            return Ok(known);
        }
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        budget.spend(STEPS_PER_VISIT)?;
        let context = position.past.context;
        let mut value_of = |this: &mut Self, id| this.value(id, position, depth + 1, budget);
        let [condition, then, otherwise] = match self.graph.node(id) {
            Node::Accept => return Ok(Formula::TRUE),
            Node::Fail => return Ok(Formula::FALSE),
            Node::Read { .. } if self.graph.part(id).side() == Side::Ahead => {
                return self.formulas.variable(id.index() as Variable);
            }
            Node::Read { .. } => {
                let nodes = &position.past.nodes;
                let found = nodes.binary_search_by(|settled| id.cmp(&settled.node));
                return Ok(found.map_or(Formula::FALSE, |at| nodes[at].value));
            }
            Node::Tag { next, .. } => [Formula::TRUE, value_of(self, next)?, Formula::FALSE],
            Node::Split { first, second } => {
                [value_of(self, first)?, Formula::TRUE, value_of(self, second)?]
            }
            Node::Look { assertion, next } => {
                [self.value_of_look(assertion, context)?, value_of(self, next)?, Formula::FALSE]
            }
            Node::Oracle { asked, is_negated: false, next } => {
                [value_of(self, asked)?, value_of(self, next)?, Formula::FALSE]
            }
            Node::Oracle { asked, is_negated: true, next } => {
                [value_of(self, asked)?, Formula::FALSE, value_of(self, next)?]
            }
        };
        let value = self.formulas.choose(condition, then, otherwise, budget)?;
        position.values.insert(id, value);
        Ok(value)
    }

    /// Returns the condition under which `assertion` holds after a symbol of the context `before`.
    fn value_of_look(
        &mut self,
        assertion: Assertion,
        before: ContextId,
    ) -> Result<Formula, LimitError> {
        let afters = contexts_after(assertion, before, self.alphabet);
        match afters.count_ones() as usize {
            0 => Ok(Formula::FALSE),
            count if count == self.alphabet.contexts().len() => Ok(Formula::TRUE),
            _ => {
                let number = self.graph.nodes().len() + self.context_sets.intern(afters);
                self.formulas.variable(number as Variable)
            }
        }
    }

    fn claim(&self, variable: Variable) -> Claim {
        match (variable as usize).checked_sub(self.graph.nodes().len()) {
            None => Claim::Holds(NodeId::new(variable as usize)),
            Some(number) => Claim::NextIn(self.context_sets.values()[number]),
        }
    }

    /// Returns the condition at the position `after` a symbol of `class` under which `formula` was
    /// true before that symbol.
    pub(super) fn derivative(
        &mut self,
        formula: Formula,
        class: ClassId,
        after: &mut Position,
        budget: &mut Budget,
    ) -> Result<Formula, LimitError> {
        let Some(Decision { variable, if_true, if_false }) = self.formulas.decision(formula) else {
            return Ok(formula);
        };
        if let Some(&known) = after.derivatives.get(&formula) {
            return Ok(known);
        }
        budget.spend(STEPS_PER_VISIT)?;
        let condition = match self.claim(variable) {
            Claim::Holds(node) => match self.after_reading(node, class) {
                Some(next) => self.value(next, after, 0, budget)?,
                None => Formula::FALSE,
            },
            Claim::NextIn(contexts) if has(contexts, self.alphabet.context_of(class)) => {
                Formula::TRUE
            }
            Claim::NextIn(_) => Formula::FALSE,
        };
        let derivative = match condition {
            Formula::TRUE => self.derivative(if_true, class, after, budget)?,
            Formula::FALSE => self.derivative(if_false, class, after, budget)?,
            _ => {
                let then = self.derivative(if_true, class, after, budget)?;
                let otherwise = self.derivative(if_false, class, after, budget)?;
                self.formulas.choose(condition, then, otherwise, budget)?
            }
        };
        after.derivatives.insert(formula, derivative);
        Ok(derivative)
    }

    /// Returns whether `formula` is true where the input ends.
    pub(super) fn holds_at_end(&self, formula: Formula) -> bool {
        self.formulas.evaluate(formula, |variable| match self.claim(variable) {
            Claim::Holds(_) => false,
            Claim::NextIn(contexts) => has(contexts, ContextId::EDGE),
        })
    }

    /// Returns the nodes whose holding `formula` depends on.
    pub(super) fn nodes_in(&self, formula: Formula) -> impl Iterator<Item = NodeId> {
        self.formulas.variables(formula).into_iter().filter_map(|variable| {
            if let Claim::Holds(node) = self.claim(variable) { Some(node) } else { None }
        })
    }
}

fn has(contexts: u64, context: ContextId) -> bool {
    contexts >> context.index() & 1 == 1
}

/// Returns a bit for each context that can follow `before` where `assertion` holds.
fn contexts_after(assertion: Assertion, before: ContextId, alphabet: &Alphabet) -> u64 {
    let contexts = ContextId::first(alphabet.contexts().len());
    let satisfying = contexts.filter(|&after| alphabet.satisfies(assertion, before, after));
    satisfying.map(|after| 1 << after.index()).sum()
}

/// Returns, for each context of the last symbol, one that stands for all which the assertions inside
/// the oracles cannot tell from it. That is `Other` wherever it can be.
fn kept_contexts(graph: &Graph, alphabet: &Alphabet) -> Vec<ContextId> {
    let mut assertions = Vec::new();
    for id in graph.ids().filter(|&id| !graph.part(id).is_main) {
        if let Node::Look { assertion, .. } = graph.node(id)
            && !assertions.contains(&assertion)
        {
            assertions.push(assertion);
        }
    }
    let contexts = ContextId::first(alphabet.contexts().len());
    let outcomes = |before| -> Vec<_> {
        assertions
            .iter()
            .map(|&assertion| contexts_after(assertion, before, alphabet))
            .collect_vec()
    };
    let outcomes = contexts.clone().map(outcomes).collect_vec();
    let stand_in = |context: ContextId| {
        let mut others = [ContextId::OTHER].into_iter().chain(contexts.clone());
        others.find(|other| outcomes[other.index()] == outcomes[context.index()]).unwrap_or(context)
    };
    contexts.clone().map(stand_in).collect_vec()
}
