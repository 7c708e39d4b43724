//! Searching for a pattern with look-around.

#[cfg(feature = "full")]
pub(crate) mod backtrack;
pub(crate) mod graph;
pub(crate) mod history;
pub(crate) mod sweep;
pub(crate) mod tries;
