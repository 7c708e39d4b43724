//! Turns an automaton into a regular expression, by state elimination.
//!
//! # Problem
//!
//! Every automaton has an expression, but its size depends heavily on the order in which the states
//! are removed, and on which of the equivalent automata one starts from.
//!
//! # Idea
//!
//! The edges are labelled with expressions, and the automaton gets a new start and a new end. To
//! remove a state, each path `p → state → q` is replaced by an edge `p → q` with the label
//! `entry loop* exit`. Parallel edges become a union. At last only the edge from the start to the
//! end is left, and its label is the answer.
//!
//! The order is greedy: the next state is the one whose removal copies the least text (see
//! `Weight`). `term` simplifies the labels as they are built, and `notation` prints the result.
//!
//! # Example
//!
//! ```text
//! the automaton    start -ε→ 0 -a→ 1 -ε→ end, and 1 -b→ 1
//! without 1        start -ε→ 0 -ab*→ end
//! without 0        start -ab*→ end
//! ```
//!
//! # Invariants
//!
//! - Removing a state does not change the language of the paths from the start to the end.
//! - There is at most one edge from one state to another. A missing edge stands for ∅.
//! - `predecessors[q]` holds `p` exactly if `successors[p]` has an edge to `q`.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use regc_backend::base::diagnostics::Error;
use regc_backend::driver::Compiler;
use regc_backend::source::Content;
use regc_backend::source::program::Program;
use regc_thompson::syntax::Syntax;
use regc_thompson::{Budget, Limit, LimitError, Unit};

use super::comparison::limited;
use super::notation;
use super::term::{TermId, Terms};
use crate::view::{Labels, Request, Stage, View};

/// The ε-NFA and the DFA each get the limit on work divided by this.
const WORK_DIVISOR: u64 = 10;

/// Returns the shortest of the expressions that the ε-NFA, the DFA and the minimal DFA of `program`
/// give. The minimal DFA wins a tie. The other two get a part of the work, and are passed over if
/// that is too little.
pub fn shortest_expression(compiler: &mut Compiler, program: &Program) -> Result<String, Error> {
    let labels = Labels::new(program);
    let expression_of = |compiler: &mut Compiler, stage| {
        let request = Request { partial: true, ..Request::whole(stage) };
        let view = View::new(compiler, program, request)?;
        expression(&view, program, &labels, &mut compiler.budget)
            .map_err(|error| program.refusal(error))
    };

    let mut others = Vec::new();
    // An expression has no assertions, and the minimal DFA has resolved them.
    if !program.nfa.has_assertions() {
        let work = compiler.options.limits.get(Limit::Work).div_ceil(WORK_DIVISOR);
        for stage in [Stage::Nfa, Stage::Dfa] {
            let mut trial = Compiler::new(limited(&compiler.options, work), Default::default());
            others.extend(expression_of(&mut trial, stage).ok());
        }
    }
    let length = |text: &String| text.chars().count();
    match (expression_of(compiler, Stage::Min), others.into_iter().min_by_key(length)) {
        (Ok(of_minimal), Some(other)) if length(&of_minimal) <= length(&other) => Ok(of_minimal),
        (_, Some(other)) => Ok(other),
        (of_minimal, None) => of_minimal,
    }
}

/// Returns a line with the expression for `view`, in the syntax of `program`. The view must not be
/// cut, and must have no assertions.
pub fn expression(
    view: &View,
    program: &Program,
    labels: &Labels,
    budget: &mut Budget,
) -> Result<String, LimitError> {
    let mut terms = Terms::new(budget);
    let term = Elimination::new(view, &mut terms)?.run(&mut terms)?;
    let syntax = match &program.content {
        // Only regex syntax can write a raw byte.
        _ if program.alphabet().unit() == Unit::Byte => Syntax::Regex,
        Content::Pattern(pattern) if pattern.syntax.is_regex_like() => Syntax::Regex,
        Content::Pattern(pattern) => pattern.syntax,
        _ => Syntax::Textbook,
    };
    Ok(notation::print(term, &terms, labels, syntax)? + "\n")
}

/// What it costs to remove a state, in units of [`Terms::size`]. The lowest goes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Weight {
    /// How much the labels grow in all. Each entry is copied once for each exit, each exit once for
    /// each entry, and the loop once for each pair of them.
    growth: u64,
    /// The size of the entries and the exits, which breaks a tie.
    size: u64,
}

/// The number and the total size of some edge labels.
#[derive(Default)]
struct Tally {
    count: u64,
    size: u64,
}

impl Tally {
    fn of(labels: impl Iterator<Item = TermId>, terms: &Terms) -> Self {
        let mut tally = Self::default();
        for label in labels {
            tally.count += 1;
            tally.size += terms.size(label);
        }
        tally
    }
}

/// An automaton whose edges are labelled with expressions.
struct Elimination {
    /// For each state, the label of its edge to each target.
    successors: Vec<BTreeMap<usize, TermId>>,
    /// For each state, the states that have an edge to it.
    predecessors: Vec<BTreeSet<usize>>,
    /// The new start and the new end. They are numbered after the rows of the view.
    start: usize,
    end: usize,
}

impl Elimination {
    fn new(view: &View, terms: &mut Terms) -> Result<Self, LimitError> {
        const BYTES_PER_STATE: usize = 400;
        let count = view.rows.len();
        terms.budget.hold(BYTES_PER_STATE * count)?;
        let mut graph = Self {
            successors: vec![BTreeMap::new(); count + 2],
            predecessors: vec![BTreeSet::new(); count + 2],
            start: count,
            end: count + 1,
        };
        for (state, row) in view.rows.iter().enumerate() {
            if row.is_start {
                graph.add_edge(graph.start, state, Terms::EPSILON, terms)?;
            }
            if row.is_accepting {
                graph.add_edge(state, graph.end, Terms::EPSILON, terms)?;
            }
            for edge in &row.edges {
                let label = match view.columns[edge.column].symbols() {
                    Some(set) => terms.set(set.clone())?,
                    None => Terms::EPSILON,
                };
                graph.add_edge(state, edge.to, label, terms)?;
            }
        }
        Ok(graph)
    }

    /// Removes every state of the view, and returns the label that is left, or `None` for ∅.
    fn run(mut self, terms: &mut Terms) -> Result<Option<TermId>, LimitError> {
        let mut queue: BinaryHeap<_> =
            (0..self.start).map(|state| (Reverse(self.weight(state, terms)), state)).collect();
        while let Some((Reverse(queued_weight), state)) = queue.pop() {
            let degree = self.predecessors[state].len() + self.successors[state].len();
            terms.budget.spend(50 + 20 * degree)?;
            // Removing a state changes the weights of its neighbours. They are not updated in the
            // queue: a state that has become heavier is put back when its turn comes.
            let weight = self.weight(state, terms);
            if weight > queued_weight {
                queue.push((Reverse(weight), state));
            } else {
                self.remove(state, terms)?;
            }
        }
        Ok(self.successors[self.start].get(&self.end).copied())
    }

    /// Replaces each path through `state` by an edge that goes around it.
    fn remove(&mut self, state: usize, terms: &mut Terms) -> Result<(), LimitError> {
        let mut exits = std::mem::take(&mut self.successors[state]);
        let repeat = match exits.remove(&state) {
            Some(loop_label) => terms.star(loop_label)?,
            None => Terms::EPSILON,
        };
        for &to in exits.keys() {
            self.predecessors[to].remove(&state);
        }
        for from in std::mem::take(&mut self.predecessors[state]) {
            // A state with a loop is its own predecessor, and that edge is gone already.
            let Some(entry) = self.successors[from].remove(&state) else { continue };
            for (&to, &exit) in &exits {
                let label = terms.concat(&[entry, repeat, exit])?;
                self.add_edge(from, to, label, terms)?;
            }
        }
        Ok(())
    }

    /// Adds an edge, or if there is one already, adds `label` to it as an alternative.
    fn add_edge(
        &mut self,
        from: usize,
        to: usize,
        label: TermId,
        terms: &mut Terms,
    ) -> Result<(), LimitError> {
        const STEPS_PER_EDGE: usize = 60;
        const BYTES_PER_EDGE: usize = 48;
        let label = match self.successors[from].get(&to) {
            Some(&parallel) => terms.union(parallel, label)?,
            None => label,
        };
        terms.budget.spend(STEPS_PER_EDGE)?;
        if self.successors[from].insert(to, label).is_none() {
            self.predecessors[to].insert(from);
            terms.budget.hold(BYTES_PER_EDGE)?;
        }
        Ok(())
    }

    fn weight(&self, state: usize, terms: &Terms) -> Weight {
        let sources = self.predecessors[state].iter().filter(|&&from| from != state);
        let entries = Tally::of(sources.map(|&from| self.successors[from][&state]), terms);
        let targets = self.successors[state].iter().filter(|&(&to, _)| to != state);
        let exits = Tally::of(targets.map(|(_, &label)| label), terms);
        let loop_size = self.successors[state].get(&state).map_or(0, |&label| terms.size(label));

        // One copy of each label takes the place of the original.
        let growth_by = |size: u64, copies: u64| size.saturating_mul(copies.saturating_sub(1));
        let growth = growth_by(entries.size, exits.count)
            .saturating_add(growth_by(exits.size, entries.count))
            .saturating_add(growth_by(loop_size, entries.count * exits.count));
        Weight { growth, size: entries.size + exits.size }
    }
}
