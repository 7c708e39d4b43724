//! The map from a character beyond ASCII to its class.

use std::sync::LazyLock;

use regc_thompson::syntax::parse_class;
use regc_thompson::{
    Alphabet, Budget, ClassId, INVALID, Id, Interner, LookSet, Symbol, SymbolSet, Unit,
};

use super::cells::Cells;

/// The most ranges that are tested one by one.
const MOST_RANGES: usize = 6;

#[derive(Debug)]
pub(crate) enum ClassMap {
    /// The last symbol of each run, with its class.
    Ranges(Vec<(Symbol, usize)>),
    /// The class of each of [`kinds`], but for a few ranges with their own.
    ByKind { classes: Vec<usize>, exceptions: Vec<(Symbol, Symbol, usize)> },
    /// Blocks of 64 characters, of which equal ones are stored once.
    Trie {
        /// The classes below U+0800, each plus `bias`; `None` if the map begins at U+10000.
        near: Option<Cells>,
        /// The classes, 64 to a block. Each cell is `per_cell` classes, plus `bias`.
        leaves: Cells,
        /// 1, 2 or 4. The first class of a cell is in its lowest `bits`.
        per_cell: usize,
        bits: usize,
        /// What makes a class print as one character.
        bias: usize,
        /// The leaf of each block. Those below U+10000, if any, come first and in order.
        blocks: Cells,
        /// For each 4,096 characters from U+10000 on, where their blocks begin, divided by 64.
        planes: Cells,
    },
}

/// The classes that `\w`, `\d` and `\s` make, and that of an invalid byte. Beyond ASCII, most patterns
/// tell nothing else apart.
pub(crate) fn kinds() -> &'static Alphabet {
    static KINDS: LazyLock<Alphabet> = LazyLock::new(|| {
        let budget = &mut Budget::default();
        let mut sets = vec![SymbolSet::single(INVALID)];
        sets.extend(
            [r"\w", r"\d", r"\s"].map(|class| parse_class(class, budget).unwrap_or_default()),
        );
        Alphabet::new(&sets, Unit::Char, LookSet::empty(), budget)
            .expect("three classes fit the budget")
    });
    &KINDS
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
        let bias = match highest {
            ..75 if per_cell < 4 => usize::from(b'0'),
            75..92 => usize::from(b'#'),
            _ => 0,
        };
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

    /// The map for `alphabet` that needs only that of [`kinds`], if there is one and ranges would not do.
    pub(crate) fn by_kind(alphabet: &Alphabet) -> Option<Self> {
        let beyond_ascii = alphabet.runs().iter().filter(|run| run.0 > 0x80).count();
        if beyond_ascii < MOST_RANGES || alphabet.class_count() > 256 {
            return None;
        }
        // Each stretch in which neither changes: its ends, its kind and its class.
        let (mut pieces, mut start) = (Vec::new(), 0x80);
        let mut runs = [kinds().runs(), alphabet.runs()];
        while start <= INVALID {
            let mut end = INVALID;
            for runs in &mut runs {
                while runs.len() > 1 && runs[1].0 <= start {
                    *runs = &runs[1..];
                }
                end = runs.get(1).map_or(end, |next| end.min(next.0 - 1));
            }
            // No input decodes to a surrogate.
            if start < 0xD800 || end >= 0xE000 {
                pieces.push((start, end, runs[0][0].1.index(), runs[1][0].1.index()));
            }
            start = end + 1;
        }
        let mut counts = vec![vec![0; alphabet.class_count()]; kinds().class_count()];
        pieces.iter().for_each(|&(_, _, kind, class)| counts[kind][class] += 1);
        let commonest =
            |counts: &Vec<usize>| (0..counts.len()).max_by_key(|&class| counts[class]).unwrap_or(0);
        let classes: Vec<_> = counts.iter().map(commonest).collect();
        pieces.retain(|&(_, _, kind, class)| class != classes[kind]);
        let exceptions = pieces.iter().map(|&(start, end, _, class)| (start, end, class)).collect();
        (pieces.len() <= MOST_RANGES).then_some(Self::ByKind { classes, exceptions })
    }

    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Ranges(_) | Self::ByKind { .. } => 0,
            Self::Trie { near, leaves, blocks, planes, .. } => [leaves, blocks, planes]
                .into_iter()
                .chain(near)
                .map(|cells| cells.bytes.len())
                .sum(),
        }
    }
}
