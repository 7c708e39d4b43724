//! The runtime modules of lexers. `lexing` has the loop, and the others are parts that it may use.

pub(crate) mod backing_up;
pub(crate) mod keyword_trie;
pub(crate) mod keywords;
pub(crate) mod lexing;
pub(crate) mod looking_ahead;
#[cfg(test)]
pub(crate) mod looking_behind;
pub(crate) mod nesting;
#[cfg(test)]
pub(crate) mod positions;
pub(crate) mod runs;
#[cfg(test)]
pub(crate) mod text;
