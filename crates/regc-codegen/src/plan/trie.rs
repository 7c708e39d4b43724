//! The map from a character beyond ASCII to its class.

use regc_thompson::{Alphabet, ClassId, INVALID, Interner, Symbol};

use super::Cells;

/// The most ranges that are tested one by one.
const MOST_RANGES: usize = 6;

#[derive(Debug)]
pub(crate) enum ClassMap {
    /// The last symbol of each run, with its class.
    Ranges(Vec<(Symbol, usize)>),
    /// Blocks of 64 characters, of which equal ones are stored once.
    Trie {
        /// The classes below U+0800, each plus `bias`.
        near: Cells,
        /// The classes, 64 to a block. Each cell is one class or two, plus `bias`.
        leaves: Cells,
        /// Whether a cell of `leaves` has two classes of three bits, the first in the low ones.
        is_packed: bool,
        /// What makes small classes print as digits.
        bias: usize,
        /// The leaf of each block. The first 1,024 are those below U+10000, in order.
        blocks: Cells,
        /// For each 4,096 characters from U+10000 on, where their blocks begin, divided by 64.
        planes: Cells,
    },
}

impl ClassMap {
    /// The map that gives `number(class)` for the classes of `alphabet`. A `small` one is slower
    /// beyond U+07FF.
    pub(super) fn new(alphabet: &Alphabet, small: bool, number: impl Fn(ClassId) -> usize) -> Self {
        let ends = alphabet.runs().iter().skip(1).map(|run| run.0 - 1).chain([INVALID]);
        let mut runs: Vec<(Symbol, usize)> = Vec::new();
        for (&(start, class), end) in alphabet.runs().iter().zip(ends) {
            match runs.last_mut() {
                // No input decodes to a surrogate.
                _ if end < 0x80 || (start >= 0xD800 && end < 0xE000) => {}
                Some(last) if last.1 == number(class) => last.0 = end,
                _ => runs.push((end, number(class))),
            }
        }
        if runs.len() <= MOST_RANGES {
            return Self::Ranges(runs);
        }

        let mut leaves = Interner::default();
        let mut run = 0;
        let mut uniform = None;
        let leaf_of_block = (0..(INVALID + 0x1000) / 64).map(|block| {
            let mut class_of = |symbol: Symbol| {
                run += runs[run..].iter().position(|run| symbol.min(INVALID) <= run.0).unwrap_or(0);
                (run, runs[run].1)
            };
            let first = class_of(64 * block).0;
            let is_uniform = runs[first].0 >= (64 * block + 63).min(INVALID);
            match uniform {
                Some((known, leaf)) if is_uniform && known == first => leaf,
                _ => {
                    let leaf = leaves.intern(
                        (0..64).map(|offset| class_of(64 * block + offset).1).collect::<Vec<_>>(),
                    );
                    uniform = is_uniform.then_some((first, leaf));
                    leaf
                }
            }
        });
        let leaf_of_block: Vec<_> = leaf_of_block.collect();
        let (low, high) = leaf_of_block.split_at(1_024);
        let mut groups = Interner::default();
        let planes: Vec<_> = high.chunks(64).map(|group| 16 + groups.intern(group)).collect();
        let bias = if runs.iter().all(|run| run.1 < 75) { usize::from(b'0') } else { 0 };
        let is_packed = small && runs.iter().all(|run| run.1 < 8);
        Self::Trie {
            near: Cells::new(
                low[..32].iter().flat_map(|&leaf| &leaves.values()[leaf]).map(|class| class + bias),
            ),
            leaves: Cells::new(
                leaves
                    .values()
                    .iter()
                    .flat_map(|leaf| leaf.chunks(1 + usize::from(is_packed)))
                    .map(|cell| bias + cell.iter().rfold(0, |all, class| all << 3 | class)),
            ),
            is_packed,
            bias,
            blocks: Cells::new(
                low.iter().chain(groups.values().iter().copied().flatten()).copied(),
            ),
            planes: Cells::new(planes.into_iter()),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Ranges(_) => 0,
            Self::Trie { near, leaves, blocks, planes, .. } => {
                [near, leaves, blocks, planes].iter().map(|cells| cells.bytes.len()).sum()
            }
        }
    }
}

/// The tables of `runtime/kernel/digrams.rs`.
#[derive(Debug)]
pub(crate) struct Digrams {
    pub(crate) offsets: Cells,
    pub(crate) classes: Cells,
}

impl Digrams {
    pub(super) fn bytes(&self) -> usize {
        self.offsets.bytes.len() + self.classes.bytes.len()
    }

    /// A lead byte gets the class `idle`, and what is not a character of one or two bytes `dead`.
    pub(super) fn new(class_of: impl Fn(Symbol) -> usize, idle: usize, dead: usize) -> Self {
        let first_byte = |byte| match byte {
            ..0x80 => class_of(byte),
            0xC2..0xE0 => idle,
            _ => dead,
        };
        let mut blocks = Interner::default();
        let mut offset = |lead: Symbol| {
            256 + 192
                * blocks.intern(
                    (0..64).map(|low| class_of((lead & 0x1F) << 6 | low)).collect::<Vec<_>>(),
                )
        };
        let offsets: Vec<_> = (0..256)
            .map(|byte| if (0xC2..0xE0).contains(&byte) { offset(byte) } else { 0 })
            .collect();
        // After a lead byte only a continuation lives. The dead ends of neighbouring rows overlap.
        let after_leads = blocks
            .values()
            .iter()
            .flat_map(|block| [dead; 128].into_iter().chain(block.iter().copied()));
        Self {
            offsets: Cells::new(offsets.into_iter()),
            classes: Cells::new((0..256).map(first_byte).chain(after_leads).chain([dead; 64])),
        }
    }
}
