//! The DFA that runs over the text before a match, and tells where the match must enter the NFA.
//!
//! # Problem
//!
//! A look-behind can reach back beyond the start of a match, into text that the scan never reads.
//!
//! # Idea
//!
//! The flattened NFA has one *entry* for each past that can matter at its start. The pasts are the
//! states of a DFA, which is the subset construction for `Σ*` followed by each look-behind. To try a
//! match, the generated code runs that DFA up to the position, and takes the entry of its state.
//!
//! If no look-behind has a loop, the state depends only on the last few symbols, the *reach*. The
//! DFA can then be started afresh that far back.
//!
//! # Example
//!
//! ```text
//! (?<=ab)c    state    after          entry
//!             0        anything else  0, from which nothing matches
//!             1        a              0
//!             2        ab             1
//! ```
//!
//! # Invariants
//!
//! - State 0 is that at the start of the input, and has the entry 0.
//! - From any state, the same `reach` symbols lead to the same entry.

use std::collections::VecDeque;

use super::formula::Formula;
use super::graph::{Graph, Node, NodeId};
use super::position::{Past, Position, Positions};
use super::relevance::Relevance;
use crate::{Budget, ClassId, History, Id, Interner, Limit, LimitError, Side};

/// The steps of work to look up one past, besides one for each of its nodes.
const STEPS_PER_PAST: usize = 30;

/// The entries of a flattened NFA.
pub(super) struct Entries {
    /// The past of each.
    pub(super) pasts: Vec<Past>,
    /// What selects one, if there are several.
    pub(super) history: Option<History>,
}

impl Entries {
    /// Returns the one entry of a match that begins where the input does.
    pub(super) fn at_input_start(positions: &Positions) -> Self {
        Self { pasts: vec![positions.first_past()], history: None }
    }

    /// Returns the entries for a match that can begin anywhere.
    pub(super) fn anywhere(
        positions: &mut Positions,
        relevance: &Relevance,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let graph = positions.graph;
        let starts = graph.starts().iter().flat_map(|at| [at.at_search_start, at.elsewhere]);
        let mut states = Interner::starting_with(positions.first_past());
        let mut entry_pasts = Interner::default();
        let mut transitions = Vec::new();
        let mut entries = Vec::new();
        while let Some(past) = states.values().get(entries.len()).cloned() {
            let relevant = relevance.cut_down(&past, starts.clone(), Formula::TRUE, positions);
            entries.push(entry_pasts.intern(relevant));
            if !relevance.is_any_needed() {
                break;
            }
            let mut before = Position::new(past);
            for class in ClassId::first(positions.alphabet.class_count()) {
                let after = positions.step(&mut before, class, budget)?.past;
                budget.spend(STEPS_PER_PAST + after.nodes.len())?;
                transitions.push(states.intern(after));
            }
            budget.check(Limit::DfaStates, states.values().len() as u64)?;
            budget.hold(8 * (positions.alphabet.class_count() + before.past.nodes.len()))?;
        }
        let pasts = entry_pasts.into_values();
        let entry_count = pasts.len();
        let history = (entry_count > 1).then(|| History {
            transitions,
            entries,
            entry_count,
            reach: reach(graph),
        });
        Ok(Self { pasts, history })
    }
}

/// Returns a bound on the symbols before a position that decide its past, if there is one.
///
/// It is the most symbols that a path reads behind, where the path may also go from an oracle to the
/// node that it asks. One more is for the context of the symbol before those.
fn reach(graph: &Graph) -> Option<usize> {
    let reads_behind = |id: NodeId| {
        matches!(graph.node(id), Node::Read { .. }) && graph.part(id).side() == Side::Behind
    };
    let mut predecessors = vec![Vec::new(); graph.nodes().len()];
    for id in graph.ids() {
        for next in graph.node(id).successors().chain(graph.node(id).asked()) {
            predecessors[next.index()].push(id);
        }
    }
    // A path with more such steps than there are nodes that take one has gone round a loop.
    let most_steps = graph.ids().filter(|&id| reads_behind(id)).count();
    let mut longest = vec![0; graph.nodes().len()];
    let mut pending: VecDeque<_> = graph.ids().collect();
    while let Some(id) = pending.pop_front() {
        for &earlier in &predecessors[id.index()] {
            let length = longest[id.index()] + usize::from(reads_behind(earlier));
            if length > most_steps {
                return None;
            }
            if length > longest[earlier.index()] {
                longest[earlier.index()] = length;
                pending.push_back(earlier);
            }
        }
    }
    let looks_behind = |id: NodeId| {
        matches!(graph.node(id), Node::Look { assertion, .. } if assertion.looks(Side::Behind))
            && !graph.part(id).is_main
    };
    Some(longest.into_iter().max().unwrap_or(0) + usize::from(graph.ids().any(looks_behind)))
}
