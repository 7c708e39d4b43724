//! What every layer shares: text, identifiers, diagnostics and options.

pub mod diagnostics;
pub mod identifier;
pub mod options;
mod snippet;
pub mod text;
