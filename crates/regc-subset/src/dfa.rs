//! The DFA, and the builder that is frozen into it.
//!
//! A DFA is partial: a missing edge leads to the dead state, which is not stored. The type is
//! generic over its state ids, so that a state of a minimal DFA cannot be used in another one.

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
    /// The edges of state `n` are `edges[edge_starts[n]..edge_starts[n + 1]]`, sorted by class.
    edge_starts: Vec<u32>,
    edges: Vec<Edge<S>>,
    /// The verdict of each state.
    verdicts: Vec<VerdictId>,
    starts: Vec<Vec<Option<S>>>,
    actions: Actions,
}

impl<S: Id> Automaton<S> {
    /// Returns the number of states, without the dead state.
    pub fn state_count(&self) -> usize {
        self.verdicts.len()
    }

    /// Returns the number of edges.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Returns all the states, in ascending order.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = S> + Clone + use<S> {
        S::first(self.state_count())
    }

    /// Returns the edges out of `state`, in order of class.
    #[inline]
    pub fn edges(&self, state: S) -> &[Edge<S>] {
        &self.edges
            [self.edge_starts[state.index()] as usize..self.edge_starts[state.index() + 1] as usize]
    }

    /// Returns the edge out of `state` on `class`, if there is one.
    #[inline]
    pub fn edge(&self, state: S, class: ClassId) -> Option<&Edge<S>> {
        let edges = self.edges(state);
        edges.binary_search_by_key(&class, |edge| edge.class).ok().map(|at| &edges[at])
    }

    /// The transition function δ. It returns `None` for the dead state.
    #[inline]
    pub fn delta(&self, state: S, class: ClassId) -> Option<S> {
        self.edge(state, class).map(|edge| edge.to)
    }

    /// Returns the id of the verdict of `state`.
    #[inline]
    pub fn verdict_id(&self, state: S) -> VerdictId {
        self.verdicts[state.index()]
    }

    /// Returns whether and what `state` accepts.
    #[inline]
    pub fn verdict(&self, state: S) -> &Verdict {
        &self.actions.verdicts[self.verdict_id(state).index()]
    }

    /// Returns true if `state` accepts at the end of the input.
    pub fn is_accepting(&self, state: S) -> bool {
        self.verdict(state).before(ContextId::EDGE).is_some()
    }

    /// Returns the start states, by entry (the mode of a lexer) and then by the context of the
    /// symbol behind the start position. `None` is the dead state.
    ///
    /// A DFA for whole inputs has a start only for the first context, [`ContextId::EDGE`].
    pub fn starts(&self) -> &[Vec<Option<S>>] {
        &self.starts
    }

    /// Returns the start state of the first entry, at the start of the input.
    pub fn start(&self) -> Option<S> {
        self.starts[0][ContextId::EDGE.index()]
    }

    /// Returns the tables behind the verdicts and programs.
    pub fn actions(&self) -> &Actions {
        &self.actions
    }
}

/// An [`Automaton`] under construction, one state after another.
#[derive(Debug)]
pub struct AutomatonBuilder<S> {
    automaton: Automaton<S>,
}

impl<S> Default for AutomatonBuilder<S> {
    fn default() -> Self {
        let automaton = Automaton {
            edge_starts: vec![0],
            edges: Vec::new(),
            verdicts: Vec::new(),
            starts: Vec::new(),
            actions: Actions::default(),
        };
        Self { automaton }
    }
}

impl<S: Id> AutomatonBuilder<S> {
    /// Returns the number of states so far.
    pub fn state_count(&self) -> usize {
        self.automaton.state_count()
    }

    /// Adds the next state, with its edges in order of class.
    #[inline]
    pub fn push_state(
        &mut self,
        verdict: VerdictId,
        edges: impl IntoIterator<Item = Edge<S>>,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        let automaton = &mut self.automaton;
        let first_edge = automaton.edges.len();
        automaton.edges.extend(edges);
        automaton.edge_starts.push(automaton.edges.len() as u32);
        automaton.verdicts.push(verdict);
        let state_bytes = size_of::<u32>() + size_of::<VerdictId>();
        budget.hold(state_bytes + size_of::<Edge<S>>() * (automaton.edges.len() - first_edge))
    }

    /// Replaces the state that each edge leads to.
    pub(crate) fn redirect(&mut self, rename: impl Fn(S) -> S) {
        for edge in &mut self.automaton.edges {
            edge.to = rename(edge.to);
        }
    }

    /// Freezes the automaton. `starts` is laid out as [`Automaton::starts`] returns it.
    pub fn finish(mut self, starts: Vec<Vec<Option<S>>>, actions: Actions) -> Automaton<S> {
        self.automaton.edges.shrink_to_fit();
        Automaton { starts, actions, ..self.automaton }
    }
}
