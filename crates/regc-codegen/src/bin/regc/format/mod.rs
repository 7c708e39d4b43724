//! The formats of `regc show`, other than the table.

pub mod dot;
pub mod fa;
mod graph;
pub mod jff;
pub mod json;
pub mod layout;
pub mod mermaid;
pub mod regex;
mod term;
pub mod tikz;

pub use graph::Graph;

use regc_thompson::{Budget, Limit, LimitError};

/// `text` for the content or an attribute of an XML or HTML element.
pub fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Appends `piece`, unless the output has outgrown its limit.
fn append(text: &mut String, piece: &str, budget: &mut Budget) -> Result<(), LimitError> {
    *text += piece;
    budget.spend(20 + 2 * piece.len())?;
    budget.check(Limit::Output, text.len() as u64)
}
