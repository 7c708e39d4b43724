//! The plan of the API `accepts`, by the quickest automaton that is small enough.

use regc_thompson::LimitError;

use super::Planning;
use super::accepts::Accepts;
use super::look_around::AcceptsByGraph;
use super::outline::Choice;
use super::scan::symbols::Symbols;
use super::simulation::BitSet;
use crate::dfa::MinDfa;
use crate::source::Content;

/// What decides whether the whole input matches.
#[derive(Debug)]
pub(crate) enum WholeInput {
    /// The DFA.
    Dfa(Box<Accepts>),
    /// A simulation of the NFA, where the DFA is too large.
    Nfa { bit_set: Box<BitSet>, symbols: Box<Symbols> },
    /// The graph of a pattern with look-around, where even the NFA is too large.
    Graph(Box<AcceptsByGraph>),
}

impl WholeInput {
    /// `min` is the whole-input DFA, if that is worth its size.
    pub(super) fn new(planning: &mut Planning, min: Option<MinDfa>) -> Result<Self, LimitError> {
        Ok(match (min, &planning.program.content) {
            (Some(min), _) => Self::Dfa(Box::new(Accepts::new(planning, min)?)),
            (None, Content::Pattern(pattern)) if planning.program.nfa_limit.is_some() => {
                Self::Graph(Box::new(AcceptsByGraph::new(planning, &pattern.expr)?))
            }
            (None, _) => {
                let bit_set = Box::new(BitSet::new(planning)?);
                Self::Nfa { bit_set, symbols: Box::new(Symbols::new(planning)) }
            }
        })
    }

    pub(super) fn outline(&self) -> Choice {
        match self {
            Self::Dfa(accepts) => accepts.outline(),
            Self::Nfa { bit_set, symbols } => bit_set.outline().with([symbols.outline()]),
            Self::Graph(plan) => plan.outline(),
        }
    }
}
