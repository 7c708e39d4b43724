//! The frontend of regc: text → expression → ε-NFA.
//!
//! [`source::read`] tells what an input holds and reads it: a pattern, an automaton file or the
//! rules of a lexer. [`syntax::parse`] turns each pattern into an [`Expr`], [`Alphabet`] cuts the
//! symbols into the classes that the expressions can tell apart, and [`thompson`] builds the
//! [`Nfa`].
//!
//! This crate is a part of `regc-codegen`, which pins its exact version. Programs should depend
//! on that crate.

// Without the feature `full`, the code that only it calls is left for rustc to drop.
#![cfg_attr(not(feature = "full"), allow(dead_code, unused_imports))]

mod alphabet;
mod budget;
mod collect;
mod diagnostic;
mod error_kind;
mod expr;
mod id;
pub mod identifier;
mod look;
pub mod look_around;
mod nfa;
pub mod order;
pub mod source;
mod symbols;
pub mod syntax;
pub mod text;
pub mod thompson;
mod utf8;

pub use alphabet::{Alphabet, ClassId, ClassRun, ContextId};
pub use budget::{Budget, Limit, LimitError, Limits, Progress};
pub use collect::CollectVec;
pub use diagnostic::{Diagnostic, Severity, Span};
pub use error_kind::ErrorKind;
pub use expr::{Binding, EmptyRound, Expr, LengthBounds, LookAround, Marker, Repeat};
pub use id::{Id, Interner};
pub use look::{Assertion, Context, Look, LookSet, MAX_CONTEXTS, Neighbor, Questions, Side};
pub use nfa::{History, Label, Nfa, NfaBuilder, NfaEdge, NfaId, Rule, RuleId};
pub use symbols::{INVALID, SetId, SetTable, Symbol, SymbolSet, Unit};
pub use utf8::{byte_sequences, encode_as_bytes};
