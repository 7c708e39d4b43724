//! An automaton from a file.
//!
//! Each format has a reader: `text` (edges and tables), `json`, `att`, `dot`, `jflap` and `tikz`.
//! A reader adds states and edges to a `Draft`, which checks them and charges them to the budget.
//! The other modules are shared by several readers:
//!
//! - `words` cuts a line into names and symbols, and `items` turns those into states and labels.
//! - `edge_labels` reads the text beside an arrow of a picture.
//! - `tex` turns LaTeX into the text that it prints.
//! - `rewritten` leads from a place in such a text back to the file.
//!
//! These files are written by hand, and a slip in one easily gives another valid automaton. So a
//! reader refuses what could lose an edge, and warns where it has to guess.

#[cfg(feature = "full")]
pub(super) mod att;
#[cfg(feature = "full")]
pub(super) mod dot;
#[cfg(feature = "full")]
mod draft;
#[cfg(feature = "full")]
mod edge_labels;
#[cfg(feature = "full")]
mod items;
#[cfg(feature = "jflap")]
pub(super) mod jflap;
#[cfg(feature = "full")]
pub(super) mod json;
#[cfg(feature = "full")]
mod rewritten;
#[cfg(feature = "full")]
pub(crate) mod tex;
#[cfg(feature = "full")]
pub(super) mod text;
#[cfg(feature = "tikz")]
pub(super) mod tikz;
#[cfg(feature = "full")]
mod words;

#[cfg(feature = "full")]
use self::draft::{Draft, blank, without_title};
#[cfg(feature = "full")]
pub use self::words::is_epsilon;
use crate::thompson::{Construction, Operators};
use crate::{Budget, Expr, Id, Label, LimitError, Nfa, NfaBuilder, NfaId};

/// Named states, and edges that each read a symbol, ε or an assertion.
#[derive(Debug, Default)]
pub struct Automaton {
    /// The name of each state. A state is its index here, and has the same number in the ε-NFA.
    names: Vec<String>,
    starts: Vec<usize>,
    accepting: Vec<usize>,
    pub(super) edges: Vec<Edge>,
    /// Whether its source is a regular grammar.
    pub is_grammar: bool,
}

/// An edge between two states, which are indices into the names of an [`Automaton`].
#[derive(Debug)]
pub(super) struct Edge {
    from: usize,
    /// A set of symbols, ε or an assertion. On bytes, a set may become a sequence of several.
    pub(super) label: Expr,
    to: usize,
}

impl Automaton {
    /// Returns the name of a state of the ε-NFA. The states after the file's are inside a character
    /// that is read as bytes.
    pub fn state_name(&self, state: usize) -> String {
        self.names.get(state).cloned().unwrap_or_else(|| format!("utf8.{state}"))
    }

    /// Builds the ε-NFA. A label that is more than one step gets a fragment between two ε-edges.
    pub(crate) fn nfa(
        &self,
        operators: &dyn Operators,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitError> {
        let mut builder = NfaBuilder::default();
        for _ in &self.names {
            builder.add_state(budget)?;
        }
        for &state in &self.accepting {
            builder.set_accepting(NfaId::new(state));
        }
        for Edge { from, label: expr, to } in &self.edges {
            let mut from = NfaId::new(*from);
            let label = match expr {
                Expr::Epsilon => Label::Epsilon,
                Expr::Set(set) => Label::Set(*set),
                Expr::Look(look) => Label::Look(*look),
                _ => {
                    let mut construction =
                        Construction { builder: &mut builder, tag_count: 0, operators, budget };
                    let start = construction.step(from, Label::Epsilon)?;
                    from = construction.fragment(expr, start)?;
                    Label::Epsilon
                }
            };
            builder.add_edge(from, label, NfaId::new(*to));
        }
        builder.finish(vec![self.starts.iter().map(|&state| NfaId::new(state)).collect()], budget)
    }
}
