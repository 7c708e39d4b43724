//! The sizes of the arrays in the types that all patterns share. These are the values of
//! `regc-static`. A generated file has a module of its own, with the values that its patterns need.

use crate::runtime::common::fixed_list;

/// The nonzero words of a failure memo that a cursor can carry from one match to the next. Twice as
/// many are the checkpoints of a small pattern with look-around, for an input of any length.
pub const MEMO_WORDS: usize = 18;
/// The words that a cursor has for larger checkpoints. Where a list can grow on the heap it has none,
/// so that iterators stay small.
pub const CHECKPOINT_WORDS: usize = if fixed_list::fits(1, 0) { 0 } else { 128 };
/// The groups whose spans a `Captures` stores, besides group 0.
pub const KEPT_GROUPS: usize = 24;
/// The groups that a `CaptureLocations` stores inline.
pub const LOCATIONS: usize = 32;
/// The words that a `SetMatches` stores inline. Each has the bits of 64 members.
pub const SET_WORDS: usize = 16;
