//! The middle of regc: ε-NFA → DFA.
//!
//! There is one subset construction, [`determinize()`]. A [`Policy`] adapts it to whole-input
//! matching, search, captures or lexing. [`product()`] and [`compare`] run two constructions side
//! by side.
//!
//! | module | job |
//! |---|---|
//! | `construction` | Expands one DFA state. Its header explains the whole method: start there. |
//! | `closure` | The ε-closure, in order of preference. Assertions are evaluated here. |
//! | `policy` | The points on which the uses of the construction differ |
//! | `registers` | The tagged DFA, for captures and trailing context |
//! | `seeds` | Keeps equivalent sets of NFA states from becoming different DFA states |
//! | `subsets`, `id_table` | Store the subsets and give each its number |
//! | `determinize` | The worklist, which expands every reachable state |
//! | `small` | A faster construction on bit sets, for an NFA of up to 128 states |
//! | `product` | Intersection, difference, complement and comparison |
//! | `dfa`, `action` | The result |
//!
//! This crate is a part of `regc-codegen`, which pins its exact version. Programs should depend
//! on that crate.

mod action;
mod closure;
mod construction;
mod determinize;
mod dfa;
mod id_table;
mod policy;
mod product;
mod registers;
mod seeds;
mod small;
mod subsets;

pub use action::{Accept, AcceptId, Actions, Move, ProgramId, Source, Verdict, VerdictId};
pub use closure::{EpsilonClosure, Surroundings};
pub use determinize::{Explored, determinize, determinize_with_subsets};
pub use dfa::{Automaton, AutomatonBuilder, Dfa, DfaId, Edge};
pub use id_table::IdTable;
pub use policy::{Policy, Sharing};
pub use product::{Comparison, Operators, Witness, compare, overlaps, path_to, product};
pub use subsets::Subsets;
