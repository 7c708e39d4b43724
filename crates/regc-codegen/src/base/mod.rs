//! What every layer shares: text, identifiers, diagnostics and options.

pub(crate) mod diagnostics;
pub(crate) mod identifier;
pub(crate) mod options;
mod snippet;
pub(crate) mod text;
