//! The loops with which `accepts` runs a DFA over a whole input.
//!
//! The planner shares the encoding of `shift_dfa` and a constant of `speculative`. The other
//! modules are only pasted into the output, and are compiled here so that tests and lints see them.

#[cfg(test)]
pub(crate) mod by_width;
#[cfg(test)]
pub(crate) mod class_buffer;
#[cfg(test)]
pub(crate) mod classify;
#[cfg(test)]
pub(crate) mod narrowing;
#[cfg(test)]
pub(crate) mod pairs;
pub(crate) mod shift_dfa;
#[cfg(test)]
pub(crate) mod shuffle;
pub(crate) mod speculative;
