//! Lexers.

pub(crate) mod backing_up;
pub(crate) mod keywords;
pub(crate) mod lexing;
pub(crate) mod looking_ahead;
