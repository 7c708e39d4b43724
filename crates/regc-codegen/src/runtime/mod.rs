//! The code that is pasted into the output, in folders that mirror `plan/`.
//!
//! These are ordinary Rust files, so rustc, rustfmt and clippy see them. The compiler itself builds
//! only those that it runs, and tests build them all. They must build on Rust 1.85, and name an item
//! of another kernel as `kernel::item`, which is how the linker finds it.
//!
//! A file of `api/` is written against names that the emitter defines for each source.

// Most of this is called only by generated code.
#![allow(dead_code)]

pub(crate) mod accepts;
#[cfg(test)]
mod api;
pub(crate) mod arch;
pub(crate) mod common;
pub(crate) mod lexer;
pub(crate) mod re;
pub(crate) mod registry;
pub(crate) mod scan;
pub(crate) mod search;
pub(crate) mod simulation;
#[cfg(test)]
mod tests;

pub(crate) const ACCEPTS: &str = include_str!("api/accepts.rs");
pub(crate) const BUFFERED: &str = include_str!("api/buffered.rs");
pub(crate) const CAPTURES: &str = include_str!("api/captures.rs");
pub(crate) const DECODE: &str = include_str!("api/decode.rs");
pub(crate) const FIND: &str = include_str!("api/find.rs");
pub(crate) const READER: &str = include_str!("api/reader.rs");
pub(crate) const STREAM: &str = include_str!("api/stream.rs");
pub(crate) const TOKENS: &str = include_str!("api/tokens.rs");
