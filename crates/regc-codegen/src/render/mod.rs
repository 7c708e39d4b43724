//! Automata and lessons as pictures, files and pages.

pub mod dot;
mod drawing;
pub mod explanation;
pub mod fa;
mod graph;
mod grid;
pub mod html;
pub mod jff;
pub mod json;
pub mod mermaid;
mod rounds;
pub(crate) mod steps;
pub mod svg;
pub mod tikz;

pub use drawing::Graphviz;
pub use graph::Graph;

use regc_thompson::{Budget, Limit, LimitError};

/// `text` for the content or an attribute of an XML or HTML element.
fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Appends `piece`, unless the output has outgrown its limit.
fn append(text: &mut String, piece: &str, budget: &mut Budget) -> Result<(), LimitError> {
    *text += piece;
    budget.spend(20 + 2 * piece.len())?;
    budget.check(Limit::Output, text.len() as u64)
}
