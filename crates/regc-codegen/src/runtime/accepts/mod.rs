//! Whole-input matching.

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
