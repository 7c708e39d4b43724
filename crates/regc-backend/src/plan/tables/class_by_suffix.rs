//! Builds the tables of the runtime module `class_by_suffix`, which give the class at a byte of
//! UTF-8 from that byte and the two before it.
//!
//! # Problem
//!
//! That module feeds an automaton one class for every byte, with no branch. The last byte of a
//! character must get the character's class, its other bytes an *idle* class that changes no state,
//! and an invalid byte a *dead* class. A flat table for three bytes would have 16 million cells.
//!
//! # Idea
//!
//! The tables are a trie with one level for each byte:
//!
//! ```text
//! class = classes[offsets[leads[second_before] + before] + byte]
//! ```
//!
//! `leads` is 0 unless its byte begins a character of three, and the first 256 `offsets` are 0
//! unless their byte begins one of two or three. So after a whole character, both terms are 0 and
//! `byte` is looked up in the first 256 `classes`. Text with no character of three bytes can skip
//! `leads`.
//!
//! A row that follows a lead byte has 64 cells, for the continuation bytes `80` to `BF`. Its offset
//! is stored minus 0x80, so that the byte needs no mask. Equal rows are stored once.
//!
//! ```text
//! classes:  first bytes (256) | fence, row | fence, row | … | dead (64) | leaves | dead (64)
//! ```
//!
//! A *fence* is 128 dead cells. A second byte that is no continuation lands in the fence before or
//! after its row. The *leaves* are the rows for third bytes. There are hundreds, so they have no
//! fences, and even overlap.
//!
//! # Example
//!
//! ```text
//! bytes    61    C3     A9    E2     82     AC    80
//! class    'a'   idle   'é'   idle   idle   '€'   dead
//! ```
//!
//! # Invariants
//!
//! - Any three bytes give indexes within the tables. The padding at their ends is there for that.
//! - A third byte that is no continuation gets an arbitrary class. The caller must rule that out,
//!   with `class_by_suffix::has_third_bytes`.
//! - The lead of a character of four bytes is dead. The caller must decode those.

use std::cmp::Reverse;
use std::ops::Range;

use regc_thompson::CollectVec;
use regc_thompson::{Interner, Symbol};

use super::cells::Cells;

/// The number of continuation bytes, and so of the cells in a row.
const ROW: usize = 64;
const FIRST_CONTINUATION: usize = 0x80;
/// The bytes that begin a character of two or three bytes.
const LEAD_BYTES: Range<Symbol> = 0xC2..0xF0;
const THREE_BYTE_LEADS: Range<Symbol> = 0xE0..0xF0;

/// The three levels of the trie.
#[derive(Debug)]
pub(crate) struct SuffixTables {
    /// By the second byte before: where its row of `offsets` begins.
    pub(crate) leads: Cells,
    /// By the byte before: where its row of `classes` begins.
    pub(crate) offsets: Cells,
    pub(crate) classes: Cells,
}

impl SuffixTables {
    /// Builds the tables for characters of up to three bytes. A byte that does not end its
    /// character gets the class `idle`, and one that is in no such character gets `dead`.
    pub(crate) fn new(class_of: impl Fn(Symbol) -> usize, idle: usize, dead: usize) -> Self {
        let mut builder = Builder {
            class_of: &class_of,
            idle,
            dead,
            leads: vec![0; 256],
            offsets: vec![0; 256],
            classes: Vec::new(),
        };
        builder.add_first_bytes();
        builder.add_second_bytes();
        builder.add_third_bytes();
        Self {
            leads: Cells::new(builder.leads.iter().copied()),
            offsets: Cells::new(builder.offsets.iter().copied()),
            classes: Cells::new(builder.classes.iter().copied()),
        }
    }

    /// The size of the tables in the compiled program.
    pub(crate) fn bytes(&self) -> usize {
        self.leads.bytes.len() + self.offsets.bytes.len() + self.classes.bytes.len()
    }
}

struct Builder<'a> {
    class_of: &'a dyn Fn(Symbol) -> usize,
    idle: usize,
    dead: usize,
    leads: Vec<usize>,
    offsets: Vec<usize>,
    classes: Vec<usize>,
}

impl Builder<'_> {
    /// Returns the classes of the 64 characters from `64 * block` on. In UTF-8, those differ only
    /// in their last byte.
    fn block_classes(&self, block: Symbol) -> Vec<usize> {
        (0..64).map(|low| (self.class_of)(block << 6 | low)).collect_vec()
    }

    /// Adds the row for a byte that follows a whole character.
    fn add_first_bytes(&mut self) {
        for byte in 0..256 {
            self.classes.push(match byte {
                ..0x80 => (self.class_of)(byte),
                _ if LEAD_BYTES.contains(&byte) => self.idle,
                _ => self.dead,
            });
        }
    }

    /// Adds the rows for a byte that follows a lead, with their fences.
    fn add_second_bytes(&mut self) {
        let mut rows = Interner::default();
        let mut row_starts = Vec::new();
        for lead in LEAD_BYTES {
            let row = if THREE_BYTE_LEADS.contains(&lead) {
                vec![self.idle; ROW]
            } else {
                self.block_classes(lead & 0x1F)
            };
            let number = rows.intern(row);
            if number == row_starts.len() {
                self.classes.extend([self.dead; FIRST_CONTINUATION]);
                row_starts.push(self.classes.len());
                self.classes.extend(&rows.values()[number]);
            }
            self.offsets[lead as usize] = row_starts[number] - FIRST_CONTINUATION;
        }
        self.classes.extend([self.dead; ROW]);
    }

    /// Adds the leaves, and for each lead of three bytes a row of `offsets` that points at them.
    fn add_third_bytes(&mut self) {
        let mut leaves = Interner::default();
        let mut rows = Interner::default();
        for lead in THREE_BYTE_LEADS {
            let first_block = 64 * (lead & 0x0F);
            let mut row = Vec::new();
            for block in first_block..first_block + 64 {
                // Overlong forms and surrogates are not characters.
                let is_valid = matches!(block << 6, 0x800..0xD800 | 0xE000..);
                let leaf = if is_valid { self.block_classes(block) } else { vec![self.dead; ROW] };
                row.push(leaves.intern(leaf));
            }
            let row_start = self.offsets.len() + ROW * rows.intern(row);
            self.leads[lead as usize] = row_start - FIRST_CONTINUATION;
        }
        let leaf_starts = append_overlapping(&mut self.classes, leaves.values());
        for &leaf in rows.values().iter().flatten() {
            self.offsets.push(leaf_starts[leaf] - FIRST_CONTINUATION);
        }
        self.offsets.extend([0; ROW]);
        self.classes.extend([self.dead; ROW]);
    }
}

/// A leaf that has yet to be appended.
struct WaitingLeaf {
    number: usize,
    /// The leaf begins with `run_length` cells of `first_class`.
    first_class: usize,
    run_length: usize,
}

/// Appends `leaves` to `table`, and returns where each begins.
///
/// Most leaves begin and end with a run of one class, so a leaf can reuse the last cells of the
/// table. The next leaf is always one that reuses the most.
fn append_overlapping(table: &mut Vec<usize>, leaves: &[Vec<usize>]) -> Vec<usize> {
    let mut waiting = Vec::new();
    for (number, leaf) in leaves.iter().enumerate() {
        let run_length = leaf.iter().take_while(|&&class| class == leaf[0]).count();
        waiting.push(WaitingLeaf { number, first_class: leaf[0], run_length });
    }
    let mut starts = vec![0; leaves.len()];
    while !waiting.is_empty() {
        let last_class = table[table.len() - 1];
        let last_run = table.iter().rev().take(ROW).take_while(|&&cell| cell == last_class).count();
        let overlap = |leaf: &WaitingLeaf| {
            if leaf.first_class == last_class { leaf.run_length.min(last_run) } else { 0 }
        };
        // In a tie the shorter run goes first, since the longer one may overlap more later.
        let best = (0..waiting.len())
            .max_by_key(|&at| (overlap(&waiting[at]), Reverse(waiting[at].run_length)));
        let leaf = waiting.swap_remove(best.unwrap_or(0));
        starts[leaf.number] = table.len() - overlap(&leaf);
        table.extend(&leaves[leaf.number][overlap(&leaf)..]);
    }
    starts
}
