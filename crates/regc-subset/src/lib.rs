//! The middle of regc: ε-NFA → DFA.
//!
//! There is one subset construction, [`determinize`]. A [`Policy`] turns it to whole-input
//! matching, search, captures or lexing. [`product`] and [`compare`] run two of it side by side.
//!
//! This crate is a part of `regc-codegen`, which pins its exact version. Programs should depend
//! on that crate.

mod action;
mod closure;
mod construction;
mod determinize;
mod dfa;
mod policy;
mod product;
mod registers;
mod small;
mod subsets;

pub use action::{Accept, AcceptId, Actions, Move, ProgramId, Source, Verdict, VerdictId};
pub use closure::EpsilonClosure;
pub use determinize::{determinize, determinize_with_subsets};
pub use dfa::{Automaton, AutomatonBuilder, Dfa, DfaId, Edge};
pub use policy::{Policy, Sharing};
pub use product::{Comparison, Operators, Witness, compare, overlaps, path_to, product};
pub use subsets::Subsets;
