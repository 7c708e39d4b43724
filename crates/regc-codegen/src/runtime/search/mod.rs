//! Finding where a match begins.

#[cfg(test)]
pub(crate) mod back_off;
#[cfg(test)]
pub(crate) mod first_byte;
#[cfg(test)]
pub(crate) mod overrun;
pub(crate) mod prefilter;
pub(crate) mod sets;
