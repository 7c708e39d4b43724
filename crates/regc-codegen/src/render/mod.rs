//! Writes automata and lessons as files, pictures and pages.
//!
//! | from | modules |
//! |---|---|
//! | a view | `fa`, `json`, `jff` |
//! | a [`Graph`], for formats that lay themselves out | `dot`, `mermaid` |
//! | a [`Graph`], with the geometry from `drawing` or `grid` | `svg`, `tikz` |
//! | a lesson | `explanation` and `rounds` for text, `html` and `steps` for pages |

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

/// Escapes `text` for the content or an attribute of an XML or HTML element.
fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Appends `piece` to `text`, and fails if the output has then outgrown its limit.
fn append(text: &mut String, piece: &str, budget: &mut Budget) -> Result<(), LimitError> {
    *text += piece;
    budget.spend(20 + 2 * piece.len())?;
    budget.check(Limit::Output, text.len() as u64)
}
