//! The one search that runs all table-driven patterns. `table_search` has the overview.

#[cfg(test)]
mod table_dfa;
#[cfg(test)]
mod table_nfa;
#[cfg(test)]
mod table_search;
#[cfg(test)]
mod table_symbols;

pub(crate) mod table_limits;
