//! An NFA whose ε-closures are worked out. A state is the index of a list of edges, which are in
//! order of preference. A key stands for the context before a symbol and the class of that symbol.

/// The tables of one NFA.
#[derive(Clone, Copy)]
pub struct Nfa<'a> {
    /// The lists. From its lowest bit, an edge has its test, its target and the two flags.
    pub edges: &'a [u64],
    /// For each key, a row with a bit for each test that passes.
    pub tests: &'a [u8],
    /// The bytes of such a row.
    pub row: usize,
}

/// Where the target begins in an edge, and its bits. The target 0 is a match.
pub const TARGET: (u32, u32) = (16, 24);
/// The edge is the last of its list.
pub const LAST: u64 = 1 << 40;
/// The edge reads nothing, and stands for the list of its target.
pub const LINK: u64 = 1 << 41;

/// Whether `edge` can be taken at `key`.
#[inline(always)]
pub const fn passes(nfa: &Nfa<'_>, edge: u64, key: usize) -> bool {
    let test = edge as u16 as usize;
    (nfa.tests[key * nfa.row + test / 8] >> (test % 8)) & 1 == 1
}

/// Where `edge` leads.
#[inline(always)]
pub const fn target(edge: u64) -> usize {
    ((edge >> TARGET.0) % (1 << TARGET.1)) as usize
}
