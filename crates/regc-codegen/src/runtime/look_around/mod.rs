//! Searching for a pattern with look-around.

pub(crate) mod backtrack;
pub(crate) mod graph;
pub(crate) mod history;
pub(crate) mod sweep;
pub(crate) mod tries;
