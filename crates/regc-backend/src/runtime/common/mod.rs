//! What several parts of the runtime share.

pub(crate) mod bits;
pub(crate) mod cells;
#[cfg(test)]
pub(crate) mod class_by_suffix;
pub(crate) mod failure_memo;
pub(crate) mod fixed_list;
#[cfg(test)]
mod fixed_list_with_heap;
pub(crate) mod scan;
#[cfg(test)]
pub(crate) mod swar;
pub(crate) mod utf8;
