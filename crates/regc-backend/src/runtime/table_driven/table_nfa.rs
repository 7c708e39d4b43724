//! Runs the Pike VM on an NFA whose tables are byte strings.

use core::ops::Range;

use crate::runtime::re::{capacity, engine};
use crate::runtime::simulation::{nfa, pike};
use crate::runtime::table_driven::{table_limits, table_symbols};

/// The tags that one pass finds.
const SLOTS: usize = 4;
/// The threads of a small NFA. Unoptimized code fills an array slowly, so such an NFA does not get
/// the room of a large one.
const FEW_THREADS: usize = 64;

/// The tables of one NFA. The modules `nfa` and `pike` explain them.
pub struct Nfa {
    /// The lists of edges, with eight bytes to an edge, the lowest first.
    pub edges: &'static [u8],
    /// For each key, a row with a bit for each test that passes.
    pub tests: &'static [u8],
    /// The length of such a row.
    pub row_bytes: usize,
    /// For each key, the list of the edges with which a match can begin.
    pub first_edges: table_symbols::Cells,
    /// The lists of the tags that edges cross.
    pub tags: table_symbols::Cells,
    /// What each context adds to a key, or 0 if the NFA does not look behind.
    pub keys_per_context: usize,
    /// The most lists that are suspended at once.
    pub link_depth: usize,
    /// The length of the array of threads.
    pub thread_capacity: usize,
    /// The words of a set of states.
    pub words: usize,
}

/// An NFA with its way of reading the input.
pub struct Simulation<'a> {
    /// The NFA.
    pub tables: &'a Nfa,
    /// The classes of its pattern.
    pub symbols: &'a table_symbols::Symbols,
}

impl pike::Pattern for Simulation<'_> {
    #[inline(always)]
    fn automaton(&self) -> nfa::Nfa<'_> {
        // The VM reads the edges only through `edge`.
        nfa::Nfa { edges: &[], tests: self.tables.tests, row_bytes: self.tables.row_bytes }
    }

    #[inline(always)]
    fn edge(&self, index: usize) -> u64 {
        let bytes = self.tables.edges;
        let at = 8 * index;
        u64::from_le_bytes([
            bytes[at],
            bytes[at + 1],
            bytes[at + 2],
            bytes[at + 3],
            bytes[at + 4],
            bytes[at + 5],
            bytes[at + 6],
            bytes[at + 7],
        ])
    }

    #[inline(always)]
    fn link_depth(&self) -> usize {
        self.tables.link_depth
    }

    fn first_edges(&self, key: usize) -> usize {
        table_symbols::cell(self.tables.first_edges, key)
    }

    fn tag_cell(&self, index: usize) -> usize {
        table_symbols::cell(self.tables.tags, index)
    }

    fn key_offset(&self, input: &[u8], at: usize) -> usize {
        self.tables.keys_per_context * table_symbols::context_before(self.symbols, input, at)
    }

    fn symbol(&self, input: &[u8], at: usize) -> pike::Symbol {
        let symbol = table_symbols::after(self.symbols, input, at);
        let context = table_symbols::cell(self.symbols.contexts, symbol.class);
        let next_key_offset = self.tables.keys_per_context * context;
        pike::Symbol { class: symbol.class, width: symbol.width, next_key_offset }
    }
}

/// Returns the next match from the cursor on, or a position before which there is none, as
/// `pike::find` does.
pub fn find(
    simulation: &Simulation<'_>,
    input: &[u8],
    cursor: &mut engine::Cursor,
) -> Result<Range<usize>, usize> {
    let memo = &mut engine::unpack::<{ table_limits::STATE_WORDS }, { capacity::MEMO_WORDS }>(
        &cursor.memo,
    );
    let mut outcome = Err(cursor.at);
    with_scratch(simulation.tables, &mut |scratch: pike::Scratch<'_, u16, 1>| {
        outcome = pike::find(simulation, scratch, memo, input, cursor.at, cursor.is_earliest);
    });
    engine::pack(memo, &mut cursor.memo);
    outcome
}

/// Writes the `tags` that the match at `span` crosses.
pub fn find_tags(
    simulation: &Simulation<'_>,
    input: &[u8],
    span: Range<usize>,
    tags: &mut [usize],
) {
    with_scratch(simulation.tables, &mut |scratch: pike::Scratch<'_, u16, SLOTS>| {
        pike::resolve(simulation, scratch, input, span.clone(), tags);
    });
}

/// Calls `work` with scratch space that is large enough for `tables`.
fn with_scratch<const N: usize>(tables: &Nfa, work: &mut dyn FnMut(pike::Scratch<'_, u16, N>)) {
    if tables.thread_capacity <= FEW_THREADS {
        with_threads::<N, FEW_THREADS>(tables.words, work);
    } else {
        with_threads::<N, { table_limits::THREADS }>(tables.words, work);
    }
}

/// It is never inlined, so that the scratch space is on the stack only while the VM runs.
#[inline(never)]
fn with_threads<const N: usize, const THREADS: usize>(
    words: usize,
    work: &mut dyn FnMut(pike::Scratch<'_, u16, N>),
) {
    let mut threads = [pike::Thread { state: 0, slots: [0; N] }; THREADS];
    let mut reached = [0; table_limits::STATE_WORDS];
    let mut linked = [0; table_limits::STATE_WORDS];
    work(pike::Scratch {
        threads: &mut threads,
        reached: &mut reached[..words],
        linked: &mut linked[..words],
    });
}
