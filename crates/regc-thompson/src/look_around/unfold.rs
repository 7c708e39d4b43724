//! Turns the instructions of a backtracking matcher into a graph that needs no memory.
//!
//! # Problem
//!
//! What a backtracking matcher does at an instruction depends on how it came there: on the strings
//! that its groups have matched, on whether the round of a loop has read anything, and on the
//! choices that an atomic group has made it forget. In an automaton, a state must say it all.
//!
//! # Idea
//!
//! All but the last of these have few values. So a node of the graph is an instruction together
//! with a [`Memory`], and only those pairs are built that can be reached. An instruction that only
//! reads or writes the memory is carried out here, and gets no node.
//!
//! An atomic group keeps the first path that reaches its end. So at each choice inside it, the
//! second branch is taken only if the first cannot reach that end, which is a negative look-ahead
//! (Berglund, van der Merwe, Watson and Weideman, "On the semantics of atomic subgroups in practical
//! regular expressions", 2017). That look-ahead runs on a copy of the group, whose *goal* is the
//! group's end. The copy only has to tell whether there is a path, so it needs no such tests for
//! its own choices.
//!
//! # Example
//!
//! ```text
//! (["'])x\1     the `x` gets two nodes, one that is followed by `"` and one by `'`
//! (?>a|ab)c     split(a, unless a: ab), then c
//! ```
//!
//! # Invariants
//!
//! - The graph has no cycle that reads nothing, because an empty round never goes round again.
//! - A value that no later test can see is reset, so that it makes no copies.
//! - The operand of a look-behind still reads from left to right. `mirror` turns it round.

use super::graph::{Node, NodeId, Part, Starts, add_node};
use super::instructions::{Instruction, Program};
use crate::{Binding, Budget, Id, Interner, LimitError, LookAround, Side};

/// The bit of a set of live values that stands for `Memory::is_at_search_start`. The bits below it
/// are the first variables. All further variables are taken to be live everywhere.
const SEARCH_START_BIT: u32 = 63;
/// The steps of work, in this pass and the later ones, for a node whose variables are not all 0. The
/// number of such nodes can be exponential in the number of variables.
const STEPS_PER_COPY: usize = 1_000;

/// A graph before it is put in order. It may have nodes that are never reached or never hold.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) nodes: Vec<Node>,
    pub(super) parts: Vec<Part>,
    pub(super) starts: Vec<Starts>,
    pub(super) look_behinds: Vec<LookBehind>,
}

/// A look-behind that is not turned round yet.
#[derive(Clone, Copy)]
pub(super) struct LookBehind {
    /// The node that its oracles ask. It is a `Fail` for now.
    pub(super) asked: NodeId,
    /// The start of its operand, which reads from left to right.
    pub(super) operand: NodeId,
}

impl Draft {
    pub(super) fn add(
        &mut self,
        node: Node,
        part: Part,
        budget: &mut Budget,
    ) -> Result<NodeId, LimitError> {
        self.parts.push(part);
        add_node(&mut self.nodes, node, budget)
    }
}

/// What a path remembers.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Memory {
    /// The value of each variable, up to the last that is not 0.
    variables: Vec<u32>,
    /// The rounds that are under way and have read nothing, from the outermost on: whether each may
    /// end so.
    empty_rounds: Vec<bool>,
    is_at_search_start: bool,
}

impl Memory {
    fn has(&self, Binding { variable, value }: Binding) -> bool {
        self.variables.get(variable as usize).copied().unwrap_or(0) == value
    }

    fn store(&mut self, Binding { variable, value }: Binding) {
        self.variables.resize(self.variables.len().max(variable as usize + 1), 0);
        self.variables[variable as usize] = value;
    }

    /// Resets all but the values whose bits are in `live`.
    fn keep_only(&mut self, live: u64) {
        for (variable, value) in (0..SEARCH_START_BIT).zip(&mut self.variables) {
            if live >> variable & 1 == 0 {
                *value = 0;
            }
        }
        while self.variables.last() == Some(&0) {
            self.variables.pop();
        }
        self.is_at_search_start &= live >> SEARCH_START_BIT == 1;
    }
}

/// What a node stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    instruction: NodeId,
    memory: Memory,
    part: Part,
    /// In the copy of an atomic group, its `EndAtomic`, at which a path accepts.
    goal: Option<NodeId>,
}

impl Configuration {
    fn at(&self, instruction: NodeId) -> Self {
        Self { instruction, ..self.clone() }
    }
}

/// Builds the graph of `program`.
pub(super) fn unfold(program: &Program, budget: &mut Budget) -> Result<Draft, LimitError> {
    let mut unfolding = Unfolding {
        instructions: &program.instructions,
        live: live_values(&program.instructions, budget)?,
        configurations: Interner::default(),
        nodes: Vec::new(),
        draft: Draft::default(),
        budget,
    };
    for &instruction in &program.starts {
        let mut start = |is_at_search_start| {
            let memory = Memory { is_at_search_start, ..Memory::default() };
            unfolding.node(Configuration { instruction, memory, part: Part::MAIN, goal: None })
        };
        let starts = Starts { at_search_start: start(true)?, elsewhere: start(false)? };
        unfolding.draft.starts.push(starts);
    }
    let mut next = 0;
    while let Some(configuration) = unfolding.configurations.values().get(next).cloned() {
        let node = unfolding.expand(configuration)?;
        unfolding.draft.nodes[unfolding.nodes[next].index()] = node;
        next += 1;
    }
    Ok(unfolding.draft)
}

struct Unfolding<'a> {
    instructions: &'a [Instruction],
    /// The result of [`live_values`].
    live: Vec<u64>,
    /// Those that have been reached. It is also the queue of those to expand.
    configurations: Interner<Configuration>,
    /// The node of each configuration.
    nodes: Vec<NodeId>,
    draft: Draft,
    budget: &'a mut Budget,
}

impl Unfolding<'_> {
    /// Returns the node for `from`, after carrying out the instructions that get none.
    fn node(&mut self, mut from: Configuration) -> Result<NodeId, LimitError> {
        while let Some(next) = self.carry_out(&mut from) {
            self.budget.spend(1)?;
            from.instruction = next;
        }
        from.memory.keep_only(self.live[from.instruction.index()]);
        let part = from.part;
        self.budget.spend(from.memory.variables.len() + from.memory.empty_rounds.len())?;
        let is_copy = !from.memory.variables.is_empty();
        let number = self.configurations.intern(from);
        if number == self.nodes.len() {
            self.budget.spend(if is_copy { STEPS_PER_COPY } else { 0 })?;
            self.nodes.push(self.draft.add(Node::Fail, part, self.budget)?);
        }
        Ok(self.nodes[number])
    }

    /// Carries out the instruction of `at` and returns the next, unless it needs a node or fails.
    fn carry_out(&self, at: &mut Configuration) -> Option<NodeId> {
        let memory = &mut at.memory;
        match self.instructions[at.instruction.index()] {
            Instruction::EndAtomic { next } if at.goal != Some(at.instruction) => Some(next),
            Instruction::Tag { next, .. } if at.goal.is_some() => Some(next),
            Instruction::Test { binding, next } => memory.has(binding).then_some(next),
            Instruction::SearchStart { next } => memory.is_at_search_start.then_some(next),
            Instruction::Store { binding, next } => {
                memory.store(binding);
                Some(next)
            }
            Instruction::BeginRound { may_be_empty, next } => {
                memory.empty_rounds.push(may_be_empty);
                Some(next)
            }
            Instruction::EndRound { after_reading, if_empty } => match memory.empty_rounds.pop() {
                None => Some(after_reading),
                Some(may_be_empty) => may_be_empty.then_some(if_empty),
            },
            _ => None,
        }
    }

    /// Returns the node that `from` stands for, and queues those that it leads to.
    fn expand(&mut self, from: Configuration) -> Result<Node, LimitError> {
        Ok(match self.instructions[from.instruction.index()] {
            Instruction::Accept | Instruction::EndAtomic { .. } => Node::Accept,
            Instruction::Read { set, next } => {
                let memory = Memory { variables: from.memory.variables, ..Memory::default() };
                let after = Configuration { instruction: next, memory, ..from };
                Node::Read { set, next: self.node(after)? }
            }
            Instruction::Split { first, second, atomic_end } => {
                let preferred = self.node(from.at(first))?;
                let mut other = self.node(from.at(second))?;
                if atomic_end.is_some() && atomic_end != from.goal {
                    let part = from.part.inner(Side::Ahead);
                    let copy = Configuration { part, goal: atomic_end, ..from.at(first) };
                    let asked = self.node(copy)?;
                    let oracle = Node::Oracle { asked, is_negated: true, next: other };
                    other = self.draft.add(oracle, from.part, self.budget)?;
                }
                Node::Split { first: preferred, second: other }
            }
            Instruction::Tag { tag, next } => Node::Tag { tag, next: self.node(from.at(next))? },
            Instruction::Look { assertion, next } => {
                Node::Look { assertion, next: self.node(from.at(next))? }
            }
            Instruction::LookAround { kind, operand, next } => {
                let asked = self.look_around(kind, from.at(operand))?;
                Node::Oracle { asked, is_negated: kind.is_negated, next: self.node(from.at(next))? }
            }
            // `carry_out` stops at the others only where they fail.
            _ => Node::Fail,
        })
    }

    /// Returns the node that an oracle asks for a look-around whose operand begins at `from`.
    fn look_around(
        &mut self,
        kind: LookAround,
        mut from: Configuration,
    ) -> Result<NodeId, LimitError> {
        let part = from.part.inner(kind.side);
        from.memory.empty_rounds.clear();
        let operand = self.node(Configuration { part, goal: None, ..from })?;
        if kind.side == Side::Ahead {
            return Ok(operand);
        }
        self.budget.spend(self.draft.look_behinds.len())?;
        if let Some(known) = self.draft.look_behinds.iter().find(|known| known.operand == operand) {
            return Ok(known.asked);
        }
        let asked = self.draft.add(Node::Fail, part, self.budget)?;
        self.draft.look_behinds.push(LookBehind { asked, operand });
        Ok(asked)
    }
}

/// Returns, for each instruction, a bit for each value of the memory that a test may yet see.
fn live_values(instructions: &[Instruction], budget: &mut Budget) -> Result<Vec<u64>, LimitError> {
    const SEARCH_START: u64 = 1 << SEARCH_START_BIT;
    let bit = |binding: Binding| {
        if binding.variable < SEARCH_START_BIT { 1 << binding.variable } else { 0 }
    };
    let mut live = vec![0; instructions.len()];
    // An instruction comes after those that it leads to, but for the edge that closes a loop. So
    // few passes are needed.
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        budget.spend(instructions.len())?;
        for (number, instruction) in instructions.iter().enumerate() {
            let of = |next: NodeId| live[next.index()];
            let values = match *instruction {
                Instruction::Accept | Instruction::Fail => 0,
                Instruction::Read { next, .. } => of(next) & !SEARCH_START,
                Instruction::Store { binding, next } => of(next) & !bit(binding),
                Instruction::Test { binding, next } => of(next) | bit(binding),
                Instruction::SearchStart { next } => of(next) | SEARCH_START,
                Instruction::Split { first, second, .. } => of(first) | of(second),
                Instruction::LookAround { operand, next, .. } => of(operand) | of(next),
                Instruction::EndRound { after_reading, if_empty } => {
                    of(after_reading) | of(if_empty)
                }
                Instruction::Tag { next, .. }
                | Instruction::Look { next, .. }
                | Instruction::EndAtomic { next }
                | Instruction::BeginRound { next, .. } => of(next),
            };
            has_changed |= std::mem::replace(&mut live[number], values) != values;
        }
    }
    Ok(live)
}
