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
    ByDfa(Box<Accepts>),
    /// A simulation of the NFA, where the DFA is too large.
    ByNfa { bit_set: Box<BitSet>, symbols: Symbols },
    /// The graph of a pattern with look-around, where even the NFA is too large.
    ByGraph(Box<AcceptsByGraph>),
}

impl WholeInput {
    /// `min` is the whole-input DFA, if that is worth its size.
    pub(super) fn new(planning: &mut Planning, min: Option<MinDfa>) -> Result<Self, LimitError> {
        Ok(match (min, &planning.program.content) {
            (Some(min), _) => Self::ByDfa(Box::new(Accepts::new(planning, min)?)),
            (None, Content::Pattern(pattern)) if planning.program.nfa_limit.is_some() => {
                Self::ByGraph(Box::new(AcceptsByGraph::new(planning, &pattern.expr)?))
            }
            (None, _) => {
                let bit_set = Box::new(BitSet::new(planning)?);
                Self::ByNfa { bit_set, symbols: Symbols::new(planning) }
            }
        })
    }

    pub(super) fn outline(&self) -> Choice {
        match self {
            Self::ByDfa(accepts) => accepts.outline(),
            Self::ByNfa { bit_set, symbols } => bit_set.outline().with([symbols.outline()]),
            Self::ByGraph(plan) => plan.outline(),
        }
    }
}
