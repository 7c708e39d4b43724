//! The back end of regc: DFA → minimal DFA → plan → Rust. [`driver`] runs all the passes in order.
//!
//! This crate is a part of `regc-codegen` and of `regc-static`, which pin its exact version.
//! Programs should depend on those. It is a crate of its own so that a user of the macros builds
//! only what they need, which is this crate without its feature `full`.

// Without that feature, the code that only it calls is left for rustc to drop.
#![cfg_attr(not(feature = "full"), allow(dead_code, unused_imports))]

// The layers, in order. Each imports only from those above it.

pub mod base;

mod runtime;

pub mod source;

pub mod dfa;

pub mod plan;

#[cfg(feature = "full")]
pub mod interpret;
/// The part of the interpreter that the lints need.
#[cfg(not(feature = "full"))]
mod interpret {
    pub(crate) mod reader;
}

mod lint;

pub mod emit;

pub mod driver;

pub mod stack;

pub mod hosted;
