//! An ahead-of-time compiler from regular expressions, automata and lexer rules to Rust.
//!
//! The generated code has no dependencies, is `no_std`, and gives the `regex` crate's answers.
//! Call it from build.rs, with `default-features = false`:
//!
//! ```no_run
//! use regc_codegen::{Api, Builder};
//!
//! Builder::pattern("(ab∪aba)*").write_to_out_dir("blocks.rs")?;
//! Builder::pattern(r"(?<year>\d{4})-\d\d").api([Api::Captures]).write_to_out_dir("month.rs")?;
//! Builder::file("tokens.toml").simd(true).write_to_out_dir("tokens.rs")?;
//! # Ok::<(), regc_codegen::Error>(())
//! ```
//!
//! and include what it wrote:
//!
//! ```text
//! mod blocks { include!(concat!(env!("OUT_DIR"), "/blocks.rs")); }
//!
//! assert!(blocks::accepts("ababa"));
//! ```
//!
//! The default feature `cli` builds the `regc` binary, and `jflap` reads `.jff` files.

mod analysis;
mod builder;
mod compiler;
mod emit;
mod interpret;
mod minimize;
mod options;
mod output;
mod plan;
mod program;
mod report;
mod rules;
mod runtime;
mod source;
mod text;
mod view;

pub use builder::Builder;
pub use options::{Api, Isa, Kernel};
pub use regc_thompson::Limit;
pub use regc_thompson::syntax::Syntax;
pub use report::Error;
pub use rules::{Rule, Rules};
pub use view::Stage;

/// What the `regc` binary and this project's tests are built from. It is no part of the public
/// API, and changes in any release.
#[doc(hidden)]
pub mod internals {
    pub use crate::analysis::{ShortestPaths, spell_classes};
    pub use crate::compiler::{Compiler, Stages, with_stack};
    pub use crate::emit::File;
    pub use crate::interpret::Interpreter;
    pub use crate::minimize::{MinDfa, MinId, minimize};
    pub use crate::options::Options;
    pub use crate::output::{is_current, write_file};
    pub use crate::plan::Plan;
    pub use crate::program::Program;
    pub use crate::report::plain_error;
    pub use crate::source::{Content, Input};
    pub use crate::text::{
        counted, escape, escape_char, excerpt, is_visible, quote, quote_excerpt, sample, spell,
    };
    pub use crate::view::{
        Column, Labels, Request, Row, View, align, expression_tree, letters, quote_name,
    };
}
