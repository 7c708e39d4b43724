//! The forms that tables take, shared by the plans of `accepts`, searches, sets and lexers.

pub(crate) mod bytes;
pub(crate) mod cells;
pub(crate) mod class_by_suffix;
pub(crate) mod class_map;
pub(crate) mod endings;
pub(crate) mod transitions;
