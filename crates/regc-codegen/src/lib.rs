//! An ahead-of-time compiler from regular expressions, automata and lexer rules to Rust.
//!
//! The generated code has no dependencies, is `no_std`, and gives the `regex` crate's answers.
//! Call it from build.rs, with `default-features = false`:
//!
//! ```
//! use regc_codegen::{Api, Builder};
//! # let folder = tempfile::tempdir()?;
//! # std::fs::write(folder.path().join("tokens.toml"), "[[token]]\nname = 'A'\nliteral = 'a'")?;
//! # std::env::set_current_dir(&folder)?;
//! # // SAFETY: each example runs in a process of its own, and no other thread is running.
//! # unsafe { std::env::set_var("OUT_DIR", folder.path()) };
//!
//! Builder::pattern("(ab∪aba)*").write_to_out_dir("blocks.rs")?;
//! Builder::pattern(r"(?<year>\d{4})-\d\d").api([Api::Captures]).write_to_out_dir("month.rs")?;
//! Builder::file("tokens.toml").simd(true).write_to_out_dir("tokens.rs")?;
//! # assert!(folder.path().join("tokens.rs").exists());
//! # Ok::<(), Box<dyn std::error::Error>>(())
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
//! The default feature `cli` builds the `regc` binary, `jflap` and `tikz` read those files, and
//! `classroom` adds the back end of the playground.

// The layers, in order. Each imports only from those above it, and from regc-backend.

mod view;

#[cfg(feature = "classroom")]
mod theory;

#[cfg(feature = "classroom")]
mod render;

mod builder;

#[cfg(feature = "classroom")]
pub use builder::playground;
pub use builder::{Builder, Rule, Rules, macros};
pub use regc_backend::base::diagnostics::Error;
pub use regc_backend::base::options::{Api, Isa, Kernel};
/// What sort of problem an [`Error`] is.
///
/// ```
/// use regc_codegen::{Builder, ErrorKind};
///
/// let error = Builder::file("no/such/file.toml").generate().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Io);
/// ```
///
pub use regc_thompson::ErrorKind;
pub use regc_thompson::Limit;
/// What a file holds, for [`Builder::from`].
///
/// ```
/// use regc_codegen::{Builder, FileKind};
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("words.json");
/// std::fs::write(&path, "true\nfalse\n")?;
///
/// assert!(Builder::file(&path).generate().is_err());
/// assert!(Builder::file(&path).from(FileKind::Pattern).generate().is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
pub use regc_thompson::source::FileKind;
pub use regc_thompson::syntax::Syntax;
pub use view::Stage;

/// What the `regc` binary and this project's tests are built from. It is no part of the public
/// API, and changes in any release.
#[doc(hidden)]
pub mod internals {
    pub use crate::builder::origin::Origin;
    pub use crate::builder::output::{is_current, write_file};
    pub use crate::builder::{plan_of, simulated, swept, table_driven};
    pub use crate::view::{
        Column, Labels, MOST_COLUMNS, Request, Row, View, align, expression_tree, letters,
        quote_name,
    };
    pub use regc_backend::base::diagnostics::plain_error;
    pub use regc_backend::base::options::Options;
    pub use regc_backend::base::text::{
        counted, display, escape, escape_char, excerpt, is_visible, quote, quote_excerpt, sample,
        spell,
    };
    pub use regc_backend::dfa::paths::{ShortestPaths, spell_classes};
    pub use regc_backend::dfa::{MinDfa, MinId, Minimized, minimize};
    pub use regc_backend::driver::{Compiler, Stages, Timing};
    pub use regc_backend::emit::File;
    pub use regc_backend::emit::host::runtime_for_all_features;
    pub use regc_backend::interpret::{Interpreter, Lexed, LexedToken, SpannedSymbol};
    pub use regc_backend::plan::Plan;
    pub use regc_backend::plan::outline::{Choice, OutlineRow, flatten};
    pub use regc_backend::source::Content;
    pub use regc_backend::source::program::Program;
    pub use regc_backend::source::read::Input;
    pub use regc_backend::stack::with_stack;

    /// The classroom's algorithms.
    #[cfg(feature = "classroom")]
    pub mod theory {
        pub use crate::theory::*;
    }

    /// The renderers.
    #[cfg(feature = "classroom")]
    pub mod render {
        pub use crate::render::*;
    }
}
