//! Automata that look for the end of a match.

#[cfg(test)]
pub(crate) mod block_skip;
#[cfg(test)]
pub(crate) mod skim;
#[cfg(test)]
pub(crate) mod skip;
#[cfg(test)]
pub(crate) mod symbols;
#[cfg(test)]
pub(crate) mod table;
#[cfg(test)]
pub(crate) mod vector_skip;
