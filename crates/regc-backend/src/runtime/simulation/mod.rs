//! Running an NFA, where a DFA would be too large or could take quadratic time.

#[cfg(feature = "full")]
pub(crate) mod bit_set;
pub(crate) mod nfa;
pub(crate) mod pike;
