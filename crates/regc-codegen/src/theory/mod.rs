//! The classroom's algorithms.

pub mod comparison;
pub mod elimination;
pub mod examples;
pub(crate) mod fragments;
pub mod grading;
pub mod lesson;
pub mod properties;
pub(crate) mod refinement;
mod term;
pub mod trace;
