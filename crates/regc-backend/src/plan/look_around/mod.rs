//! The parts of a plan that only look-around needs. `search/tries.rs` puts a search together from
//! them.

mod history;
mod tables;

use regc_thompson::look_around::{Graph, Wanted};
use regc_thompson::{Assertion, Expr, Id, LimitError, Look};

pub(crate) use self::history::HistoryTables;
pub(crate) use self::tables::GraphTables;
use super::Planning;
use super::outline::Choice;
use super::scan::symbols::Symbols;

/// The plan of `accepts` for a pattern whose look-arounds make even its NFA too large. It runs the
/// graph, which needs the whole input at once. So there is no `Matcher` and no `accepts_const`.
#[derive(Debug)]
pub(crate) struct AcceptsByGraph {
    pub(crate) graph: GraphTables,
    /// The node from which the pattern and then the end of the input must match.
    pub(crate) start: usize,
    pub(crate) symbols: Symbols,
}

impl AcceptsByGraph {
    pub(super) fn new(planning: &mut Planning, expr: &Expr) -> Result<Self, LimitError> {
        let whole = Expr::Concat(vec![expr.clone(), Expr::Look(Assertion::Holds(Look::End))]);
        let graph = Graph::new(&[&whole], 0, Wanted::PreferredMatch, planning.budget)?;
        Ok(Self {
            start: graph.starts()[0].at_search_start.index(),
            graph: GraphTables::new(planning, &graph)?,
            symbols: Symbols::new(planning),
        })
    }

    pub(super) fn outline(&self) -> Choice {
        let reason = "no automaton for the look-arounds is small enough, so there is no `Matcher`";
        Choice::new("accepts", "backtrack", reason)
            .with([self.graph.outline(), self.symbols.outline()])
    }
}
