//! Finding where a match begins.

#[cfg(test)]
pub(crate) mod back_off;
#[cfg(test)]
pub(crate) mod first_byte;
pub(crate) mod prefilter;
#[cfg(test)]
pub(crate) mod run_cache;
pub(crate) mod sets;
