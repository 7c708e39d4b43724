//! The runtime of the DFAs that look for the end of a match.
//!
//! `table`, `tagged` and `strided` run a DFA from a table. `skip`, `vector_skip` and `block_skip`
//! accelerate the self-loops of direct code. Both kinds decode characters by `symbols`.

#[cfg(test)]
pub(crate) mod block_skip;
#[cfg(test)]
pub(crate) mod skip;
#[cfg(test)]
pub(crate) mod strided;
#[cfg(test)]
pub(crate) mod symbols;
#[cfg(test)]
pub(crate) mod table;
#[cfg(test)]
pub(crate) mod tagged;
#[cfg(test)]
pub(crate) mod vector_skip;
