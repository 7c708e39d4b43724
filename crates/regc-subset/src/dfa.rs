//! The partial DFA: a missing edge leads to the dead state, which is not stored.

use regc_thompson::{Budget, ClassId, ContextId, Id, LimitError, id_type};

use crate::{Actions, ProgramId, Verdict, VerdictId};

id_type! {
    /// A state of the DFA that the subset construction gives.
    DfaId
}

/// The DFA that the subset construction gives.
pub type Dfa = Automaton<DfaId>;

/// An edge out of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge<S> {
    /// The class that it consumes.
    pub class: ClassId,
    /// Where it leads.
    pub to: S,
    /// The moves that it makes.
    pub program: ProgramId,
}

/// A deterministic automaton whose states are of type `S`.
#[derive(Clone, Debug)]
pub struct Automaton<S> {
    edge_starts: Vec<u32>,
    edges: Vec<Edge<S>>,
    verdicts: Vec<VerdictId>,
    starts: Vec<Vec<Option<S>>>,
    actions: Actions,
}

impl<S: Id> Automaton<S> {
    /// The number of states, without the dead state.
    pub fn state_count(&self) -> usize {
        self.verdicts.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// All the states.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = S> + Clone + use<S> {
        S::first(self.state_count())
    }

    /// The edges out of `state`, by class.
    #[inline]
    pub fn edges(&self, state: S) -> &[Edge<S>] {
        &self.edges
            [self.edge_starts[state.index()] as usize..self.edge_starts[state.index() + 1] as usize]
    }

    /// The edge out of `state` on `class`.
    #[inline]
    pub fn edge(&self, state: S, class: ClassId) -> Option<&Edge<S>> {
        let edges = self.edges(state);
        edges.binary_search_by_key(&class, |edge| edge.class).ok().map(|at| &edges[at])
    }

    /// The transition function δ.
    #[inline]
    pub fn delta(&self, state: S, class: ClassId) -> Option<S> {
        self.edge(state, class).map(|edge| edge.to)
    }

    /// The id of the verdict of `state`.
    #[inline]
    pub fn verdict_id(&self, state: S) -> VerdictId {
        self.verdicts[state.index()]
    }

    /// Whether and what `state` accepts.
    #[inline]
    pub fn verdict(&self, state: S) -> &Verdict {
        &self.actions.verdicts[self.verdict_id(state).index()]
    }

    /// Whether `state` accepts at the end of the input.
    pub fn is_accepting(&self, state: S) -> bool {
        self.verdict(state).before(ContextId::EDGE).is_some()
    }

    /// For each way in, the start state after each context.
    pub fn starts(&self) -> &[Vec<Option<S>>] {
        &self.starts
    }

    /// The start state of the first way in, at the start of the input.
    pub fn start(&self) -> Option<S> {
        self.starts[0][ContextId::EDGE.index()]
    }

    /// The tables behind the verdicts and programs.
    pub fn actions(&self) -> &Actions {
        &self.actions
    }
}

/// An [`Automaton`] under construction, one state after another.
#[derive(Debug)]
pub struct AutomatonBuilder<S>(Automaton<S>);

impl<S> Default for AutomatonBuilder<S> {
    fn default() -> Self {
        Self(Automaton {
            edge_starts: vec![0],
            edges: Vec::new(),
            verdicts: Vec::new(),
            starts: Vec::new(),
            actions: Actions::default(),
        })
    }
}

impl<S: Id> AutomatonBuilder<S> {
    /// The number of states so far.
    pub fn state_count(&self) -> usize {
        self.0.state_count()
    }

    /// Adds the next state, with its edges in order of class.
    #[inline]
    pub fn push_state(
        &mut self,
        verdict: VerdictId,
        edges: impl IntoIterator<Item = Edge<S>>,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        let before = self.0.edges.len();
        self.0.edges.extend(edges);
        self.0.edge_starts.push(self.0.edges.len() as u32);
        self.0.verdicts.push(verdict);
        budget.hold(8 + size_of::<Edge<S>>() * (self.0.edges.len() - before))
    }

    /// Replaces the state that each edge leads to.
    pub(crate) fn redirect(&mut self, rename: impl Fn(S) -> S) {
        self.0.edges.iter_mut().for_each(|edge| edge.to = rename(edge.to));
    }

    /// Freezes the automaton.
    pub fn finish(mut self, starts: Vec<Vec<Option<S>>>, actions: Actions) -> Automaton<S> {
        self.0.edges.shrink_to_fit();
        Automaton { starts, actions, ..self.0 }
    }
}
