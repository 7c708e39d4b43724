//! The ε-NFA, and the builder that is frozen into it.

use crate::{Alphabet, Budget, ClassId, Id, Limit, LimitError, Look, SetId, id_type};

id_type! {
    /// A state of an [`Nfa`].
    NfaId
}

id_type! {
    /// A lexer rule. A pattern or an automaton is the one rule 0.
    RuleId
}

/// What an edge asks of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// Nothing.
    Epsilon,
    /// One symbol of a set.
    Set(SetId),
    /// An assertion.
    Look(Look),
    /// Nothing, but the position is recorded under this tag.
    Tag(u32),
}

/// An edge out of a state.
#[derive(Clone, Copy, Debug)]
pub struct NfaEdge {
    /// What it asks of the input.
    pub label: Label,
    /// Where it leads.
    pub to: NfaId,
}

/// A rule, which owns the states from `first_state` up to the next rule's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rule {
    /// Its lowest state.
    pub first_state: NfaId,
    /// The lexer rule that it is, or is some alternatives of.
    pub owner: RuleId,
    /// Its priority, if its place among the rules must not decide a tie.
    pub priority: Option<usize>,
    /// Whether it ends where `regex` would end it, instead of at its longest match.
    pub lazy: bool,
    /// How many tags a match reports.
    pub tag_count: usize,
    /// Whether it is a set, whose tags only tell which member a match is of.
    pub is_set: bool,
}

/// An ε-NFA. The edges of a state are in order of preference.
#[derive(Clone, Debug)]
pub struct Nfa {
    edge_starts: Vec<u32>,
    edges: Vec<NfaEdge>,
    accepting: Vec<bool>,
    entries: Vec<Vec<NfaId>>,
    rules: Vec<Rule>,
}

impl Nfa {
    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    /// All the states.
    pub fn states(&self) -> impl Iterator<Item = NfaId> + use<> {
        NfaId::first(self.state_count())
    }

    /// The edges out of `state`.
    #[inline]
    pub fn edges(&self, state: NfaId) -> &[NfaEdge] {
        &self.edges
            [self.edge_starts[state.index()] as usize..self.edge_starts[state.index() + 1] as usize]
    }

    /// Every edge, with the state it leaves.
    pub fn all_edges(&self) -> impl Iterator<Item = (NfaId, NfaEdge)> + '_ {
        self.states().flat_map(|from| self.edges(from).iter().map(move |&edge| (from, edge)))
    }

    /// The states that an edge on `class` leads to from `states`, in order.
    pub fn moves(&self, states: &[NfaId], class: ClassId, alphabet: &Alphabet) -> Vec<NfaId> {
        let reads = |edge: &&NfaEdge| matches!(edge.label, Label::Set(set) if alphabet.classes(set).binary_search(&class).is_ok());
        let mut targets: Vec<_> = states
            .iter()
            .flat_map(|&state| self.edges(state))
            .filter(reads)
            .map(|edge| edge.to)
            .collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// Whether an edge is an assertion.
    pub fn has_assertions(&self) -> bool {
        self.edges.iter().any(|edge| matches!(edge.label, Label::Look(_)))
    }

    /// Whether `state` accepts.
    #[inline]
    pub fn is_accepting(&self, state: NfaId) -> bool {
        self.accepting[state.index()]
    }

    /// The start states for each way in. Only a lexer has several ways in, one for each mode.
    pub fn entries(&self) -> &[Vec<NfaId>] {
        &self.entries
    }

    /// The rules, by [`RuleId`].
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The rule that owns `state`.
    #[inline]
    pub fn rule_of(&self, state: NfaId) -> RuleId {
        RuleId::new(self.rules.partition_point(|rule| rule.first_state <= state) - 1)
    }

    pub(crate) fn into_set(mut self) -> Self {
        self.rules[0] = Rule { tag_count: 0, is_set: true, ..self.rules[0] };
        self
    }

    /// The automaton that reads this one's strings from right to left, without tags.
    pub fn reversed(&self, budget: &mut Budget) -> Result<Self, LimitError> {
        let mut builder = NfaBuilder::default();
        for _ in self.states() {
            builder.add_state(budget)?;
        }
        for (from, edge) in self.all_edges() {
            let label =
                if matches!(edge.label, Label::Tag(_)) { Label::Epsilon } else { edge.label };
            builder.add_edge(edge.to, label, from);
        }
        self.entries.iter().flatten().for_each(|&start| builder.set_accepting(start));
        let starts = self.states().filter(|&state| self.is_accepting(state)).collect();
        builder.finish(vec![starts], budget)
    }
}

/// An [`Nfa`] under construction.
#[derive(Debug, Default)]
pub struct NfaBuilder {
    edges: Vec<(NfaId, NfaEdge)>,
    accepting: Vec<bool>,
    rules: Vec<Rule>,
}

impl NfaBuilder {
    /// Adds a state.
    pub fn add_state(&mut self, budget: &mut Budget) -> Result<NfaId, LimitError> {
        self.accepting.push(false);
        budget.check(Limit::NfaStates, self.accepting.len() as u64)?;
        budget.fit(28 * self.edges.len())?;
        budget.spend(4)?;
        Ok(NfaId::new(self.accepting.len() - 1))
    }

    /// Adds an edge that is less preferred than those `from` already has.
    pub fn add_edge(&mut self, from: NfaId, label: Label, to: NfaId) {
        self.edges.push((from, NfaEdge { label, to }));
    }

    /// Makes `state` accept.
    pub fn set_accepting(&mut self, state: NfaId) {
        self.accepting[state.index()] = true;
    }

    /// Gives the states that are added from now on to `rule`.
    pub fn begin_rule(&mut self, rule: Rule) {
        self.rules.push(Rule { first_state: NfaId::new(self.accepting.len()), ..rule });
    }

    /// Freezes the automaton, with the start states for each way in.
    pub fn finish(
        mut self,
        entries: Vec<Vec<NfaId>>,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        budget.spend(4 * self.edges.len())?;
        budget.hold(size_of::<NfaEdge>() * self.edges.len() + 5 * self.accepting.len())?;
        let mut edge_starts = vec![0u32; self.accepting.len() + 1];
        for (from, _) in &self.edges {
            edge_starts[from.index()] += 1;
        }
        for state in 1..edge_starts.len() {
            edge_starts[state] += edge_starts[state - 1];
        }
        let mut edges =
            vec![NfaEdge { label: Label::Epsilon, to: NfaId::default() }; self.edges.len()];
        for &(from, edge) in self.edges.iter().rev() {
            edge_starts[from.index()] -= 1;
            edges[edge_starts[from.index()] as usize] = edge;
        }
        if self.rules.is_empty() {
            self.rules.push(Rule::default());
        }
        Ok(Nfa { edge_starts, edges, accepting: self.accepting, entries, rules: self.rules })
    }
}
