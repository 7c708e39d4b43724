//! Lexers.

pub(crate) mod keywords;
pub(crate) mod lexing;
