//! Finding where a match begins.

#[cfg(test)]
pub(crate) mod first_byte;
#[cfg(test)]
pub(crate) mod overrun;
#[cfg(test)]
pub(crate) mod pace;
pub(crate) mod prefilter;
pub(crate) mod sets;
