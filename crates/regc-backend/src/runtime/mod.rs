//! The code that is pasted into the output, in folders that mirror `plan/`.
//!
//! These are ordinary Rust files, so rustc, rustfmt and clippy see them. The compiler itself builds
//! only those that it runs, and tests build them all. Each is a *runtime module* with a row in
//! `registry.rs`, but for those of `api/` and most of `re/`, which are written against names that
//! the emitter defines.
//!
//! # Rules for these files
//!
//! Users read and compile this code, in whatever part of it the linker (`emit/link/`) keeps.
//!
//! - It builds on Rust 1.85, in `no_std`, and with a `usize` of 16 bits.
//! - An item of another runtime module is written `module::item`. A function is called and never
//!   passed by its name, and no closure has the name of a function. That is how the linker, which
//!   has no parser, finds references. The parameters of an `impl<…>` have no `> ` inside.
//! - An inherent `impl` is kept whole with its type, so it has only methods that every user of the
//!   type calls. A struct whose fields some users do not read needs `#[allow(dead_code)]`.
//! - Code in a doc comment is fenced as `text`, or it would run as a doctest in the user's crate.
//!   `emit/re/examples.rs` explains the examples in `re/`.

// Most of this is called only by generated code.
#![allow(dead_code)]

#[cfg(feature = "full")]
pub(crate) mod accepts;
#[cfg(test)]
mod api;
pub(crate) mod arch;
pub(crate) mod common;
pub(crate) mod lexer;
pub(crate) mod look_around;
pub(crate) mod re;
pub(crate) mod registry;
pub(crate) mod scan;
pub(crate) mod search;
pub(crate) mod simulation;
pub(crate) mod table_driven;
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
