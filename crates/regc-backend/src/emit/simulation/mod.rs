//! The code of the plans that simulate an NFA, because its DFA would be too large.

#[cfg(feature = "full")]
pub(super) mod bit_set;
mod nfa;
pub(super) mod pike;
