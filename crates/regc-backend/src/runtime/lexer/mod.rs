//! The runtime modules of lexers. `lexing` has the loop, and the others are parts that it may use.

#[cfg(feature = "full")]
pub(crate) mod backing_up;
pub(crate) mod keyword_trie;
pub(crate) mod keywords;
#[cfg(feature = "full")]
pub(crate) mod lexing;
pub(crate) mod looking_ahead;
#[cfg(test)]
pub(crate) mod looking_behind;
#[cfg(feature = "full")]
pub(crate) mod nesting;
#[cfg(test)]
pub(crate) mod positions;
pub(crate) mod runs;
#[cfg(test)]
pub(crate) mod text;
