//! Multiplies the oracles of a graph into its states, which gives a plain ε-NFA.
//!
//! # Problem
//!
//! A DFA reads each symbol once, and cannot stop to ask an oracle.
//!
//! # Idea
//!
//! A path passes every oracle without waiting, and then *owes* the answer: a formula about the text
//! ahead (see `position`). Each symbol that the path reads changes the formula, and the path dies
//! when that becomes false. So a state of the NFA is a node of the pattern, what is owed, and as
//! much of the past as can still matter. Splits keep their order, so the preferred match is kept.
//!
//! A path may reach the end of the pattern while it still owes something. It then records the
//! position under a tag, and goes on as a *waiting* state, which reads the text until the debt is
//! settled. Only then does it accept. For a whole input no path waits, since nothing follows.
//!
//! # Example
//!
//! ```text
//! a(?!bc)    0 ─a→ 1 ─end tag→ 2     2 has ended, and owes "not bc"
//!            2 ─b→ 3                 3 waits, and owes "not c"
//!            2 ─other, or the end→ accepts
//!            3 ─not c, or the end→ accepts
//! ```
//!
//! # Invariants
//!
//! - The paths of the NFA that accept are those of the graph, with the same order of preference and
//!   the same tags, but for the tags inside look-arounds, which are lost.
//! - The edges of a state that read have disjoint sets.
//! - A waiting state leads only to waiting states.

use super::formula::Formula;
use super::graph::{END_TAG, Graph, Node, NodeId, START_TAG, Wanted};
use super::history::Entries;
use super::position::{Past, Position, Positions};
use super::relevance::Relevance;
use crate::CollectVec;
use crate::{
    Alphabet, Assertion, Budget, ClassId, Expr, History, Id, Interner, Label, LimitError, Look,
    Nfa, NfaBuilder, NfaId, Rule, SetId,
};

/// The tags of a graph that come before those of the groups.
const MATCH_TAGS: usize = 2;
/// The steps of work to find one state, besides those for each node of its past.
const STEPS_PER_STATE: usize = 30;
const STEPS_PER_SETTLED_NODE: usize = 6;
/// The bytes of one state while the NFA is being built, without its past.
const BYTES_PER_STATE: usize = 64;

/// Builds the ε-NFA of the inputs that `expr` matches as a whole. Its tags are those of
/// [`thompson::build`](crate::thompson::build).
///
/// Unless `expr` [looks around](Expr::looks_around), the NFA serves for a search as well.
pub fn for_whole_input(
    expr: &Expr,
    tag_count: usize,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Nfa, LimitError> {
    let graph = Graph::new(&[expr], MATCH_TAGS + tag_count, Wanted::AllMatches, budget)?;
    let mut flattener = Flattener::new(&graph, alphabet, Purpose::WholeInput, budget)?;
    let mut builder = NfaBuilder::default();
    builder.begin_rule(Rule { tag_count, ..Rule::default() });
    let starts = flattener.add_rule(&[graph.starts()[0].at_search_start], &mut builder, budget)?;
    builder.finish(vec![starts], budget)
}

/// Builds the ε-NFA that finds the match of the first expression of `graph` at one position.
///
/// Its tags are the graph's first `tag_count`, so every match sets [`END_TAG`]. But if it needs no
/// tag to tell its span and none is asked for beyond that, it has none. Its entries are those of its
/// [`History`]. If it has `\G`, they come twice, first for the position where the search began.
pub fn for_search(
    graph: &Graph,
    tag_count: usize,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Nfa, LimitError> {
    let mut flattener = Flattener::new(graph, alphabet, Purpose::Search { tag_count }, budget)?;
    let mut builder = NfaBuilder::default();
    builder.begin_rule(Rule { tag_count, ..Rule::default() });
    let mut nodes = vec![graph.starts()[0].at_search_start, graph.starts()[0].elsewhere];
    nodes.dedup();
    let starts = flattener.add_rule(&nodes, &mut builder, budget)?;
    builder.set_history(flattener.into_history());
    let nfa = builder.finish(starts.into_iter().map(|start| vec![start]).collect_vec(), budget)?;
    let needs_tags = tag_count > MATCH_TAGS || nfa.has_waiting_states() || graph.has_match_start();
    Ok(if needs_tags { nfa } else { nfa.without_tags() })
}

/// What a flattened NFA is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A match begins and ends where the input does.
    WholeInput,
    /// A match can be anywhere, and reports this many tags.
    Search { tag_count: usize },
    /// A match can be anywhere. If its rule has a tag, that is the end of the token: where the graph
    /// has [`START_TAG`], or else the end of the match.
    Lexer,
}

/// What a state of the NFA stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    stage: Stage,
    owes: Formula,
    past: Past,
}

/// How far a path has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    /// It is at this node of the pattern.
    At(NodeId),
    /// It has passed the end of the pattern, and the match ends here unless it owes something.
    Ended,
    /// It has read past the end of its match.
    Waiting,
}

/// Flattens the expressions of one graph, which share their entries.
pub(crate) struct Flattener<'a> {
    positions: Positions<'a>,
    relevance: Relevance,
    entries: Entries,
    purpose: Purpose,
}

impl<'a> Flattener<'a> {
    pub(crate) fn new(
        graph: &'a Graph,
        alphabet: &'a Alphabet,
        purpose: Purpose,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let mut positions = Positions::new(graph, alphabet);
        let relevance = Relevance::new(&positions, budget)?;
        let entries = if purpose == Purpose::WholeInput {
            Entries::at_input_start(&positions)
        } else {
            Entries::anywhere(&mut positions, &relevance, budget)?
        };
        Ok(Self { positions, relevance, entries, purpose })
    }

    /// Returns the number of entries.
    pub(crate) fn entry_count(&self) -> usize {
        self.entries.pasts.len()
    }

    /// Returns what selects the entry, if there are several.
    pub(crate) fn into_history(self) -> Option<History> {
        self.entries.history
    }

    /// Adds all that the nodes `starts` reach to the rule that `builder` has begun last. Returns the
    /// start state for each of those nodes and each entry, in that order.
    pub(crate) fn add_rule(
        &mut self,
        starts: &[NodeId],
        builder: &mut NfaBuilder,
        budget: &mut Budget,
    ) -> Result<Vec<NfaId>, LimitError> {
        let pasts = self.entries.pasts.clone();
        let mut rule = RuleBuilder {
            marks_end: self.marks_end(starts, builder),
            flattener: self,
            first_state: builder.state_count(),
            states: Interner::default(),
            builder,
            budget,
        };
        let mut start_states = Vec::new();
        for &node in starts {
            for past in &pasts {
                start_states.push(rule.state(Stage::At(node), Formula::TRUE, past)?);
            }
        }
        let mut next = 0;
        while let Some(state) = rule.states.values().get(next).cloned() {
            rule.expand(NfaId::new(rule.first_state + next), state)?;
            next += 1;
        }
        Ok(start_states)
    }

    /// Returns the label of the edge that the paths from `starts` take at the end of the pattern.
    fn marks_end(&self, starts: &[NodeId], builder: &NfaBuilder) -> Label {
        match self.purpose {
            Purpose::Search { .. } => Label::Tag(END_TAG),
            Purpose::Lexer if builder.tag_count() > 0 && !self.reaches_start_tag(starts) => {
                Label::Tag(0)
            }
            Purpose::Lexer | Purpose::WholeInput => Label::Epsilon,
        }
    }

    fn reaches_start_tag(&self, starts: &[NodeId]) -> bool {
        let graph = self.positions.graph;
        let mut reached = Interner::default();
        for &start in starts {
            reached.intern(start);
        }
        let mut next = 0;
        while let Some(&id) = reached.values().get(next) {
            if matches!(graph.node(id), Node::Tag { tag: START_TAG, .. }) {
                return true;
            }
            for successor in graph.node(id).successors() {
                reached.intern(successor);
            }
            next += 1;
        }
        false
    }

    /// Returns the label of an edge that has `tag` in the graph.
    fn label_of_tag(&self, tag: u32) -> Label {
        match self.purpose {
            Purpose::WholeInput => {
                tag.checked_sub(MATCH_TAGS as u32).map_or(Label::Epsilon, Label::Tag)
            }
            Purpose::Search { tag_count } if tag as usize >= tag_count => Label::Epsilon,
            Purpose::Search { .. } | Purpose::Lexer => Label::Tag(tag),
        }
    }
}

/// Builds the states of one rule.
struct RuleBuilder<'a, 'b> {
    flattener: &'a mut Flattener<'b>,
    marks_end: Label,
    /// The number in the NFA of the first of `states`.
    first_state: usize,
    /// The states so far. It is also the queue of those to expand.
    states: Interner<State>,
    builder: &'a mut NfaBuilder,
    budget: &'a mut Budget,
}

impl RuleBuilder<'_, '_> {
    /// Returns the state with these parts, which is added if it is new.
    fn state(&mut self, stage: Stage, owes: Formula, past: &Past) -> Result<NfaId, LimitError> {
        let Flattener { positions, relevance, .. } = &*self.flattener;
        self.budget.spend(STEPS_PER_STATE + STEPS_PER_SETTLED_NODE * past.nodes.len())?;
        let node = if let Stage::At(node) = stage { Some(node) } else { None };
        let past = relevance.cut_down(past, node, owes, positions);
        let bytes = BYTES_PER_STATE + size_of_val(&past.nodes[..]);
        let id = self.first_state + self.states.intern(State { stage, owes, past });
        if id == self.builder.state_count() {
            self.budget.hold(bytes)?;
            self.builder.add_state(self.budget)?;
        }
        Ok(NfaId::new(id))
    }

    /// Adds an edge that reads nothing from `from`, which stands for `state`, to the next `stage`.
    fn pass(
        &mut self,
        from: NfaId,
        state: &State,
        label: Label,
        stage: Stage,
    ) -> Result<(), LimitError> {
        let to = self.state(stage, state.owes, &state.past)?;
        self.builder.add_edge(from, label, to);
        Ok(())
    }

    /// Adds the edges of `id`, which stands for `state`.
    fn expand(&mut self, id: NfaId, state: State) -> Result<(), LimitError> {
        let Stage::At(node) = state.stage else { return self.expand_after_end(id, state) };
        match self.flattener.positions.graph.node(node) {
            Node::Fail => Ok(()),
            Node::Accept => self.pass(id, &state, self.marks_end, Stage::Ended),
            Node::Read { set, next } => self.read(id, state, Some(set), Stage::At(next)),
            Node::Split { first, second } => {
                self.pass(id, &state, Label::Epsilon, Stage::At(first))?;
                self.pass(id, &state, Label::Epsilon, Stage::At(second))
            }
            Node::Tag { tag, next } => {
                self.pass(id, &state, self.flattener.label_of_tag(tag), Stage::At(next))
            }
            Node::Look { assertion, next } => {
                self.pass(id, &state, Label::Look(assertion), Stage::At(next))
            }
            Node::Oracle { asked, is_negated, next } => {
                let positions = &mut self.flattener.positions;
                let here = &mut Position::new(state.past.clone());
                let holds = positions.value(asked, here, 0, self.budget)?;
                let outcomes = [state.owes, Formula::FALSE];
                let [then, otherwise] =
                    if is_negated { [outcomes[1], outcomes[0]] } else { outcomes };
                let owes = positions.formulas.choose(holds, then, otherwise, self.budget)?;
                if owes == Formula::FALSE {
                    return Ok(());
                }
                self.pass(id, &State { owes, ..state }, Label::Epsilon, Stage::At(next))
            }
        }
    }

    fn expand_after_end(&mut self, id: NfaId, state: State) -> Result<(), LimitError> {
        if state.stage == Stage::Waiting {
            self.builder.set_waiting(id);
        }
        let holds_at_end = self.flattener.positions.holds_at_end(state.owes);
        if state.owes == Formula::TRUE || self.flattener.purpose == Purpose::WholeInput {
            if holds_at_end {
                self.builder.set_accepting(id);
            }
            return Ok(());
        }
        if holds_at_end {
            let settled = State { owes: Formula::TRUE, ..state.clone() };
            self.pass(id, &settled, Label::Look(Assertion::Holds(Look::End)), state.stage)?;
        }
        self.read(id, state, None, Stage::Waiting)
    }

    /// Adds the edges on which `state` reads a symbol of `set`, or any symbol, and reaches `stage`.
    fn read(
        &mut self,
        from: NfaId,
        state: State,
        set: Option<SetId>,
        stage: Stage,
    ) -> Result<(), LimitError> {
        let alphabet = self.flattener.positions.alphabet;
        if let Some(set) = set
            && let Stage::At(next) = stage
            && state.owes == Formula::TRUE
            && !self.flattener.relevance.is_needed_at(next)
        {
            return self.pass(from, &state, Label::Set(set), stage);
        }
        let classes = match set {
            Some(set) => alphabet.classes(set).to_vec(),
            None => ClassId::first(alphabet.class_count()).collect_vec(),
        };
        let mut before = Position::new(state.past);
        let mut targets = Vec::new();
        for &class in &classes {
            let positions = &mut self.flattener.positions;
            let mut after = positions.step(&mut before, class, self.budget)?;
            let owes = positions.derivative(state.owes, class, &mut after, self.budget)?;
            let is_alive = owes != Formula::FALSE;
            targets.push(is_alive.then(|| self.state(stage, owes, &after.past)).transpose()?);
        }
        if let Some(set) = set
            && let Some(&Some(to)) = targets.first()
            && targets.iter().all(|&target| target == Some(to))
        {
            self.builder.add_edge(from, Label::Set(set), to);
            return Ok(());
        }
        for (class, target) in classes.into_iter().zip(targets) {
            if let Some(to) = target {
                self.builder.add_edge(from, Label::Set(alphabet.singleton(class)), to);
            }
        }
        Ok(())
    }
}
