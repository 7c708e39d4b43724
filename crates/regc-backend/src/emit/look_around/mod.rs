//! The code that only look-around needs. `search/tries.rs` puts a search together from it.

#[cfg(feature = "full")]
pub(super) mod accepts;
pub(super) mod graph;
pub(super) mod history;
