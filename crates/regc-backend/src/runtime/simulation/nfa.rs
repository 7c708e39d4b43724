//! The tables of an NFA whose ε-closures the compiler has worked out.
//!
//! # Problem
//!
//! A simulation must know, for a state and the next symbol, which states follow and in which order
//! of preference. To find that out in Thompson's NFA takes a walk over ε-edges and assertions.
//!
//! # Idea
//!
//! Each state has a *list* of edges, the most preferred first. An edge reads a symbol, or ends a
//! match, or is a *link*, which stands for the whole list of another state. All lists are in one
//! array, and a state is the index at which its list begins.
//!
//! What an edge asks of the input is its *test*: a set of symbols, and the assertions on its path.
//! All that a test can depend on is summed up in the *key* of a position. That is the class of the
//! next symbol, plus a *key offset* for the context of the symbol before. The end of the input is a
//! class of its own. A table tells for each key which tests pass.
//!
//! ```text
//! bits of an edge   0..16   the number of its test
//!                  16..40   its target: a state, or MATCH
//!                  40       LAST
//!                  41       LINK
//!                  42..64   the tags that it crosses, which only the module `pike` reads
//! ```
//!
//! # Example
//!
//! `a?b` starts in state 1, and has the states 3 and 4 besides.
//!
//! ```text
//! index  test     target  flags
//!   0    never            LAST
//!   1    reads a  3
//!   2    reads b  4       LAST
//!   3    reads b  4       LAST
//!   4    always   MATCH   LAST
//! ```
//!
//! # Invariants
//!
//! - Every list ends with an edge that has the flag `LAST`.
//! - The list at index 0 has one edge, which never passes. No edge leads to it.
//! - An edge to `MATCH` reads nothing: the match ends before the symbol of the key.

/// The tables of one NFA.
#[derive(Clone, Copy)]
pub struct Nfa<'a> {
    /// All the lists of edges.
    pub edges: &'a [u64],
    /// For each key, a row with a bit for each test that passes.
    pub tests: &'a [u8],
    /// The length of such a row.
    pub row_bytes: usize,
}

/// The lowest bit of the target in an edge. The bits below it are the test.
pub const TARGET_SHIFT: u32 = 16;
/// The number of bits of the target.
pub const TARGET_BITS: u32 = 24;
/// The flag of an edge that is the last of its list.
pub const LAST: u64 = 1 << 40;
/// The flag of an edge that reads nothing, and stands for the list of its target.
pub const LINK: u64 = 1 << 41;
/// The target of an edge that ends a match.
pub const MATCH: usize = 0;

/// Whether `edge` can be taken at a position with this `key`.
#[inline(always)]
pub const fn passes(nfa: &Nfa<'_>, edge: u64, key: usize) -> bool {
    let test = edge as u16 as usize;
    (nfa.tests[key * nfa.row_bytes + test / 8] >> (test % 8)) & 1 == 1
}

/// Returns the state that `edge` leads to, or `MATCH`.
#[inline(always)]
pub const fn target(edge: u64) -> usize {
    ((edge >> TARGET_SHIFT) % (1 << TARGET_BITS)) as usize
}
