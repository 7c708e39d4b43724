//! Automata and lessons as pictures, files and pages.

pub mod dot;
pub mod explanation;
pub mod fa;
mod graph;
pub mod html;
pub mod jff;
pub mod json;
mod layout;
pub mod mermaid;
pub mod tikz;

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
