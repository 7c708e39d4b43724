//! The algorithms of a course on automata, which the compiler itself does not need.
//!
//! | module | command |
//! |---|---|
//! | `comparison` | `regc equiv` |
//! | `elimination`, with `term` and `notation` | `regc show --format regex` |
//! | `examples` | `regc examples` |
//! | `trace` | `regc trace` |
//! | `lesson`, with `fragments` and `refinement` | `regc explain`, and the playground |
//! | `grading` | `regc grade` |
//! | `properties` | `regc grade --require`, and `regc stats` |

pub mod comparison;
pub mod elimination;
pub mod examples;
pub(crate) mod fragments;
pub mod grading;
pub mod lesson;
mod notation;
pub mod properties;
pub(crate) mod refinement;
mod term;
pub mod trace;
