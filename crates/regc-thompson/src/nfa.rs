//! The ε-NFA, and the builder that is frozen into it.
//!
//! Beyond the textbook's automaton, it has:
//!
//! - An order on the edges of each state, which says which path is preferred.
//! - Two more kinds of ε-edge: assertions, which can be crossed only where they hold, and tags,
//!   which record the position at which they are crossed.
//! - [`Rule`]s. The NFA of a lexer is the NFAs of its rules side by side. Each rule has a
//!   contiguous range of states, and no edge leads from one rule to another.
//! - Several *entries*, which are sets of start states: one for each mode of a lexer, and within a
//!   mode one for each outcome of the [`History`], if a look-behind needs one.
//! - *Waiting* states, in which a match has ended and reads on for a look-ahead.

use crate::CollectVec;
use crate::{Alphabet, Assertion, Budget, ClassId, Id, Limit, LimitError, SetId, id_type};

/// The bytes of one edge while the automaton is being frozen, when it is stored twice.
const BYTES_PER_BUILDER_EDGE: usize = 28;
/// The steps of work to add one state.
const STEPS_PER_STATE: usize = 4;
/// The steps of work to sort one edge by its source.
const STEPS_PER_EDGE: usize = 4;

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
    /// Nothing: the edge can always be crossed.
    Epsilon,
    /// It reads one symbol of this set.
    Set(SetId),
    /// It reads nothing, and can be crossed only where this assertion holds.
    Look(Assertion),
    /// It reads nothing, and records the position under this tag.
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

/// A part of the NFA with its own kind of match. It has the states from `first_state` up to that of
/// the next rule.
///
/// A rule of a lexer may be split into several of these, when only some of its alternatives are
/// lazy or have trailing context.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rule {
    /// Its lowest state.
    pub first_state: NfaId,
    /// The rule of the lexer that a match is reported for.
    pub owner: RuleId,
    /// Its explicit priority. The earlier rule always wins, but if two with the same explicit
    /// priority match the same text, the DFA records the tie.
    pub priority: Option<usize>,
    /// Whether a lexer ends the match where the `regex` crate would, instead of taking the longest.
    pub lazy: bool,
    /// The number of tags whose positions a match reports.
    pub tag_count: usize,
    /// Whether the rule is a set of patterns. Its tags then only tell which member has matched.
    pub is_set: bool,
}

/// The DFA that selects the entry of an NFA with look-behind, from the text before a match. State 0
/// is that at the start of the input, and has the entry 0.
#[derive(Clone, Debug)]
pub struct History {
    /// The next state, at the state times the number of classes, plus the class.
    pub transitions: Vec<usize>,
    /// The entry of each state.
    pub entries: Vec<usize>,
    /// The number of distinct entries.
    pub entry_count: usize,
    /// The most symbols before a position that its entry depends on, if there is a bound.
    pub reach: Option<usize>,
}

/// An ε-NFA. The edges of a state are in order of preference.
#[derive(Clone, Debug)]
pub struct Nfa {
    /// The edges of state `n` are `edges[edge_starts[n]..edge_starts[n + 1]]`.
    edge_starts: Vec<u32>,
    edges: Vec<NfaEdge>,
    accepting: Vec<bool>,
    /// Up to the last state that waits.
    waiting: Vec<bool>,
    entries: Vec<Vec<NfaId>>,
    history: Option<History>,
    rules: Vec<Rule>,
}

impl Nfa {
    /// Returns the number of states.
    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    /// Returns all the states, in ascending order.
    pub fn states(&self) -> impl Iterator<Item = NfaId> + use<> {
        NfaId::first(self.state_count())
    }

    /// Returns the edges out of `state`, the most preferred first.
    #[inline]
    pub fn edges(&self, state: NfaId) -> &[NfaEdge] {
        &self.edges
            [self.edge_starts[state.index()] as usize..self.edge_starts[state.index() + 1] as usize]
    }

    /// Returns every edge, with the state that it leaves.
    pub fn all_edges(&self) -> impl Iterator<Item = (NfaId, NfaEdge)> + '_ {
        self.states().flat_map(|from| self.edges(from).iter().map(move |&edge| (from, edge)))
    }

    /// Returns the states that an edge on `class` leads to from `states`, in ascending order. No
    /// ε-closure is taken.
    pub fn moves(&self, states: &[NfaId], class: ClassId, alphabet: &Alphabet) -> Vec<NfaId> {
        let mut targets = Vec::new();
        for edge in states.iter().flat_map(|&state| self.edges(state)) {
            if let Label::Set(set) = edge.label
                && alphabet.classes(set).binary_search(&class).is_ok()
            {
                targets.push(edge.to);
            }
        }
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// Returns true if some edge is an assertion.
    pub fn has_assertions(&self) -> bool {
        self.edges.iter().any(|edge| matches!(edge.label, Label::Look(_)))
    }

    /// Returns true if `state` accepts.
    #[inline]
    pub fn is_accepting(&self, state: NfaId) -> bool {
        self.accepting[state.index()]
    }

    /// Returns true if a path in `state` has read past the end of its match.
    #[inline]
    pub fn is_waiting(&self, state: NfaId) -> bool {
        self.waiting.get(state.index()) == Some(&true)
    }

    /// Returns true if some state [is waiting](Self::is_waiting).
    #[inline]
    pub fn has_waiting_states(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Returns what selects the entry by the text before a match, if that matters.
    pub fn history(&self) -> Option<&History> {
        self.history.as_ref()
    }

    /// Returns the start states of each entry.
    pub fn entries(&self) -> &[Vec<NfaId>] {
        &self.entries
    }

    /// Returns the rules, by [`RuleId`]. There is at least one.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Returns the rule that `state` belongs to.
    #[inline]
    pub fn rule_of(&self, state: NfaId) -> RuleId {
        RuleId::new(self.rules.partition_point(|rule| rule.first_state <= state) - 1)
    }

    /// Marks the only rule as a set, whose tags name members and are not reported as positions.
    pub(crate) fn into_set(mut self) -> Self {
        self.rules[0] = Rule { tag_count: 0, is_set: true, ..self.rules[0] };
        self
    }

    /// Replaces each tag by a plain ε-edge.
    pub(crate) fn without_tags(mut self) -> Self {
        for edge in self.edges.iter_mut().filter(|edge| matches!(edge.label, Label::Tag(_))) {
            edge.label = Label::Epsilon;
        }
        for rule in &mut self.rules {
            rule.tag_count = 0;
        }
        self
    }

    /// Builds the automaton that reads this one's strings from right to left.
    ///
    /// Tags become plain ε-edges. Assertions stay as they are, so `^` still means the left end of
    /// the text. The result has one rule and one entry, and its order of preference means nothing.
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
        for &start in self.entries.iter().flatten() {
            builder.set_accepting(start);
        }
        let starts = self.states().filter(|&state| self.is_accepting(state)).collect_vec();
        builder.finish(vec![starts], budget)
    }
}

/// An edge with its source, as the builder keeps it until the edges are sorted.
#[derive(Clone, Copy, Debug)]
struct AddedEdge {
    from: NfaId,
    edge: NfaEdge,
}

/// An [`Nfa`] under construction.
#[derive(Debug, Default)]
pub struct NfaBuilder {
    edges: Vec<AddedEdge>,
    accepting: Vec<bool>,
    waiting: Vec<bool>,
    history: Option<History>,
    rules: Vec<Rule>,
}

impl NfaBuilder {
    pub(crate) fn state_count(&self) -> usize {
        self.accepting.len()
    }

    /// Returns the number of tags of the rule that was begun last.
    pub(crate) fn tag_count(&self) -> usize {
        self.rules.last().map_or(0, |rule| rule.tag_count)
    }

    pub(crate) fn set_waiting(&mut self, state: NfaId) {
        self.waiting.resize(self.waiting.len().max(state.index() + 1), false);
        self.waiting[state.index()] = true;
    }

    pub(crate) fn set_history(&mut self, history: Option<History>) {
        self.history = history;
    }

    /// Adds a state.
    pub fn add_state(&mut self, budget: &mut Budget) -> Result<NfaId, LimitError> {
        self.accepting.push(false);
        budget.check(Limit::NfaStates, self.accepting.len() as u64)?;
        budget.fit(BYTES_PER_BUILDER_EDGE * self.edges.len())?;
        budget.spend(STEPS_PER_STATE)?;
        Ok(NfaId::new(self.accepting.len() - 1))
    }

    /// Adds an edge that is less preferred than those `from` already has.
    pub fn add_edge(&mut self, from: NfaId, label: Label, to: NfaId) {
        self.edges.push(AddedEdge { from, edge: NfaEdge { label, to } });
    }

    /// Makes `state` accept.
    pub fn set_accepting(&mut self, state: NfaId) {
        self.accepting[state.index()] = true;
    }

    /// Assigns the states that are added from now on to `rule`, whose `first_state` is ignored.
    pub fn begin_rule(&mut self, rule: Rule) {
        self.rules.push(Rule { first_state: NfaId::new(self.accepting.len()), ..rule });
    }

    /// Freezes the automaton, with the start states of each entry.
    pub fn finish(
        mut self,
        entries: Vec<Vec<NfaId>>,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        budget.spend(STEPS_PER_EDGE * self.edges.len())?;
        let state_bytes = (size_of::<u32>() + size_of::<bool>()) * self.accepting.len();
        budget.hold(size_of::<NfaEdge>() * self.edges.len() + state_bytes)?;

        // A counting sort by source. `edge_starts` first gets the end of each state's edges.
        // Placing the edges from last to first moves it to their start, and keeps their order.
        let mut edge_starts = vec![0u32; self.accepting.len() + 1];
        for AddedEdge { from, .. } in &self.edges {
            edge_starts[from.index()] += 1;
        }
        for state in 1..edge_starts.len() {
            edge_starts[state] += edge_starts[state - 1];
        }
        let mut edges =
            vec![NfaEdge { label: Label::Epsilon, to: NfaId::default() }; self.edges.len()];
        for &AddedEdge { from, edge } in self.edges.iter().rev() {
            edge_starts[from.index()] -= 1;
            edges[edge_starts[from.index()] as usize] = edge;
        }
        if self.rules.is_empty() {
            self.rules.push(Rule::default());
        }
        let Self { accepting, waiting, history, rules, .. } = self;
        Ok(Nfa { edge_starts, edges, accepting, waiting, entries, history, rules })
    }
}
