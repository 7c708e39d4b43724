//! The map from a character beyond ASCII to its class.

use regc_thompson::{Alphabet, ClassId, INVALID, Interner, Symbol};

use super::cells::Cells;

/// The most ranges that are tested one by one.
const MOST_RANGES: usize = 6;

#[derive(Debug)]
pub(crate) enum ClassMap {
    /// The last symbol of each run, with its class.
    Ranges(Vec<(Symbol, usize)>),
    /// Blocks of 64 characters, of which equal ones are stored once.
    Trie {
        /// The classes below U+0800, each plus `bias`; `None` if the map begins at U+10000.
        near: Option<Cells>,
        /// The classes, 64 to a block. Each cell is `per_cell` classes, plus `bias`.
        leaves: Cells,
        /// 1, 2 or 4. The first class of a cell is in its lowest `bits`.
        per_cell: usize,
        bits: usize,
        /// What makes small classes print as digits.
        bias: usize,
        /// The leaf of each block. Those below U+10000, if any, come first and in order.
        blocks: Cells,
        /// For each 4,096 characters from U+10000 on, where their blocks begin, divided by 64.
        planes: Cells,
    },
}

/// What a map is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Speed,
    /// It may be slower beyond U+07FF.
    Size,
    /// As for size, and other tables have the characters below U+10000.
    FourBytes,
}

impl ClassMap {
    /// The map that gives `number(class)` for the classes of `alphabet`.
    pub(crate) fn new(
        alphabet: &Alphabet,
        purpose: Purpose,
        number: impl Fn(ClassId) -> usize,
    ) -> Self {
        let first: Symbol = if purpose == Purpose::FourBytes { 0x1_0000 } else { 0x80 };
        let ends = alphabet.runs().iter().skip(1).map(|run| run.0 - 1).chain([INVALID]);
        let mut runs: Vec<(Symbol, usize)> = Vec::new();
        for (&(start, class), end) in alphabet.runs().iter().zip(ends) {
            match runs.last_mut() {
                // No input decodes to a surrogate.
                _ if end < first || (start >= 0xD800 && end < 0xE000) => {}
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
        let low_blocks = if purpose == Purpose::FourBytes { 0 } else { 1_024 };
        let leaf_of_block = (1_024 - low_blocks..(INVALID + 0x1000) / 64).map(|block| {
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
        let (low, high) = leaf_of_block.split_at(low_blocks as usize);
        let mut groups = Interner::default();
        let planes: Vec<_> =
            high.chunks(64).map(|group| low.len() / 64 + groups.intern(group)).collect();
        let highest = runs.iter().map(|run| run.1).max().unwrap_or(0);
        let (per_cell, bits) = match (purpose, highest) {
            (Purpose::FourBytes, ..4) => (4, 2),
            (Purpose::FourBytes | Purpose::Size, ..8) => (2, 3),
            _ => (1, 0),
        };
        let bias = if highest < 75 && per_cell < 4 { usize::from(b'0') } else { 0 };
        Self::Trie {
            near: low.get(..32).map(|near| {
                Cells::new(
                    near.iter().flat_map(|&leaf| &leaves.values()[leaf]).map(|class| class + bias),
                )
            }),
            leaves: Cells::new(
                leaves
                    .values()
                    .iter()
                    .flat_map(|leaf| leaf.chunks(per_cell))
                    .map(|cell| bias + cell.iter().rfold(0, |all, class| all << bits | class)),
            ),
            per_cell,
            bits,
            bias,
            blocks: Cells::new(
                low.iter().chain(groups.values().iter().copied().flatten()).copied(),
            ),
            planes: Cells::new(planes.into_iter()),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Ranges(_) => 0,
            Self::Trie { near, leaves, blocks, planes, .. } => [leaves, blocks, planes]
                .into_iter()
                .chain(near)
                .map(|cells| cells.bytes.len())
                .sum(),
        }
    }
}
