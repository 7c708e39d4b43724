//! Look-around, atomic groups and backreferences: from an expression to automata.
//!
//! All of these are regular, if a backreference is to a group of finitely many strings. But none has
//! a fragment in Thompson's construction. An expression that has one takes these steps:
//!
//! | module | step |
//! |---|---|
//! | `simplify` | A look-around of one symbol becomes an assertion. That is all that many need. |
//! | `instructions` | The rest is translated as for a backtracking matcher. |
//! | `unfold` | Whatever such a matcher remembers goes into the states, which gives a [`Graph`]: an ε-NFA that can ask an *oracle* whether another matches here. |
//! | `mirror`, `compact` | Look-behinds are turned round, and the graph is put in order. |
//! | `flatten` | The oracles are multiplied into the states, which gives a plain ε-NFA. |
//! | `formula`, `position`, `relevance`, `history` | What `flatten` keeps in a state, of the text ahead and behind |
//!
//! The plain ε-NFA goes on to the subset construction like any other. It can be exponentially
//! large, and the generated code then runs the graph itself. `relax` gives an expression without
//! look-around, for the prefilters.

mod compact;
mod flatten;
mod formula;
mod graph;
mod history;
mod instructions;
mod mirror;
mod position;
mod relax;
mod relevance;
mod simplify;
mod unfold;

pub(crate) use flatten::{Flattener, Purpose};
pub use flatten::{for_search, for_whole_input};
pub use graph::{END_TAG, Graph, Node, NodeId, Part, START_TAG, Starts, Wanted};
pub use relax::{Extended, extended, relaxed};
pub use simplify::simplify;

use crate::{Budget, EmptyRound, Expr, LimitError, Marker};

impl Graph {
    /// Builds the graph of `exprs`. Tags from `tag_count` on are left out.
    pub fn new(
        exprs: &[&Expr],
        tag_count: usize,
        wanted: Wanted,
        budget: &mut Budget,
    ) -> Result<Self, LimitError> {
        let program = instructions::translate(exprs, tag_count, wanted, budget)?;
        let mut draft = unfold::unfold(&program, budget)?;
        mirror::turn_look_behinds(&mut draft, budget)?;
        Ok(compact::compact(&draft))
    }
}

impl Expr {
    /// Returns true if Thompson's construction cannot build it, so that it needs a [`Graph`].
    pub fn needs_graph(&self) -> bool {
        self.contains(&|node| match node {
            Self::LookAround(..) | Self::Atomic(_) | Self::Marker(_) => true,
            Self::Repeat(repeat, sub) => {
                repeat.empty_round != EmptyRound::AsInRegex
                    && repeat.max.is_none()
                    && sub.is_nullable()
            }
            _ => false,
        })
    }

    /// Returns true if the ε-NFA of its language is not enough to search for it, because a match
    /// depends on more than one symbol outside itself, or on where the search began.
    pub fn looks_around(&self) -> bool {
        self.contains(&|node| {
            matches!(
                node,
                Self::LookAround(..)
                    | Self::Atomic(_)
                    | Self::Marker(Marker::MatchStart | Marker::SearchStart)
            )
        })
    }
}
