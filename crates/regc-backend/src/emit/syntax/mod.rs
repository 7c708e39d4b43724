//! A syntax tree for the Rust that regc generates: items, statements and expressions.
//!
//! The emitter builds this tree, the linker reads it, and `printer` lays it out. No other code
//! writes a line break, an indentation or a semicolon.
//!
//! The tree has only the forms that regc needs. Types and patterns are plain text, and so is an
//! expression that is short and has nothing to lay out, such as `input.len()` or `at + 1`: any
//! string converts to such an [`Expr::Atom`]. The constructors are named after Rust's keywords.
//!
//! # Example
//!
//! ```text
//! function("fn decide(input: &[u8]) -> bool", block![
//!     if_("input.is_empty()", return_(false)),
//!     let_("state", call!("run", "START", "input")),
//!     value(call!("is_final", "state")),
//! ])
//! ```
//!
//! is printed as
//!
//! ```text
//! fn decide(input: &[u8]) -> bool {
//!     if input.is_empty() {
//!         return false;
//!     }
//!     let state = run(START, input);
//!     is_final(state)
//! }
//! ```
//!
//! # Invariants
//!
//! - An atom is one line, and is not an assignment: [`Block::assigns`] looks for those in the tree.
//! - The tree holds no parentheses for precedence. The printer adds them, around atoms too.

mod expr;
mod item;
pub(super) mod literal;
mod statement;
mod tree;
mod visit;
pub(super) mod words;

pub(super) use self::expr::*;
pub(super) use self::item::*;
pub(super) use self::statement::*;
pub(super) use self::tree::*;
pub(super) use self::visit::Leaf;

/// A `Vec<Expr>` of values that convert to expressions, and may have different types.
macro_rules! exprs {
    ($($value:expr),* $(,)?) => {
        Vec::<$crate::emit::syntax::Expr>::from([$($crate::emit::syntax::Expr::from($value)),*])
    };
}

/// The call of a function, a macro or a tuple's constructor: `call!("Some", span)`.
macro_rules! call {
    ($function:expr $(, $argument:expr)* $(,)?) => {
        $crate::emit::syntax::call_with($function, $crate::emit::syntax::exprs![$($argument),*])
    };
}

/// A [`Block`] of parts. A part is a statement, an expression (which becomes a statement), a block
/// (whose statements are spliced in), or an `Option` of those. A last part that is the value of the
/// block is written as [`value`]`(…)`.
macro_rules! block {
    ($($part:expr),* $(,)?) => {
        $crate::emit::syntax::Block::default()$(.and($part))*
    };
}

pub(super) use {block, call, exprs};
