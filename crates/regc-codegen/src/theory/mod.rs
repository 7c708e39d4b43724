//! The classroom's algorithms.

pub mod elimination;
pub mod examples;
pub mod lesson;
mod term;
pub mod trace;
