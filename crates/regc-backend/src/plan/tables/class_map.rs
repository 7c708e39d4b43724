//! The map from a decoded character beyond ASCII to its class.
//!
//! # Problem
//!
//! There are over a million characters, and a class such as `\w` is some 800 ranges of them. The
//! generated code needs the class in a few loads, from tables that are small in the output.
//!
//! # Idea
//!
//! A map of a few ranges is a `match`. Any other is a trie. The characters are cut into *blocks* of
//! 64, and the classes of a block are a *leaf*. Most blocks lie within one class, so there are few
//! distinct leaves, and each is stored once. Above U+FFFF the same is done again for *groups* of 64
//! blocks. The commoner a character is, the fewer loads it takes:
//!
//! ```text
//! below U+0800     two_byte_classes[c]
//! below U+10000    leaves[64 * blocks[c / 64] + c % 64]
//! the others       leaves[64 * blocks[64 * groups[c / 4096 - 16] + c / 64 % 64] + c % 64]
//! ```
//!
//! Hosted output has a third form. `regc-static` holds one trie for the [`kinds`] of characters
//! that `\w`, `\d` and `\s` tell apart, and most patterns need only a class for each kind.
//!
//! # Example
//!
//! `[а-я]` is three ranges: the characters before it, its own, and those after it. `\w+` is a trie,
//! in which the hundreds of blocks that are all Chinese characters share one leaf. Hosted, `\w+é`
//! is a class for each kind, with `é` as an exception.
//!
//! # Invariants
//!
//! - A map is right for [`INVALID`] and for every character from U+0080 on, or from U+10000 on if
//!   it is for [`Purpose::FourBytes`].
//! - What it gives for ASCII or a surrogate is arbitrary. No input decodes to a surrogate.

use std::sync::LazyLock;

use regc_thompson::CollectVec;
use regc_thompson::syntax::parse_class;
use regc_thompson::{
    Alphabet, Budget, ClassId, ClassRun, INVALID, Id, Interner, Questions, Symbol, SymbolSet, Unit,
};

use super::cells::Cells;

/// The most ranges that are tested one by one.
const MAX_RANGES: usize = 6;
/// The characters in a block.
const BLOCK: Symbol = 64;
/// The blocks in a group.
const GROUP: usize = 64;
/// The first characters that take two, three and four bytes in UTF-8.
const FIRST_OF_TWO_BYTES: Symbol = 0x80;
const FIRST_OF_THREE_BYTES: Symbol = 0x800;
const FIRST_OF_FOUR_BYTES: Symbol = 0x1_0000;

/// A way to find the class of a character.
#[derive(Debug)]
pub(crate) enum ClassMap {
    /// Ranges in ascending order, which together hold every character of the map.
    Ranges(Vec<ClassRange>),
    /// A character has the class of its kind, unless it is in one of the `exceptions`.
    ByKind {
        classes: Vec<usize>,
        exceptions: Vec<ClassRange>,
    },
    Trie(Trie),
}

/// The symbols `first..=last`, which have one class.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ClassRange {
    pub(crate) first: Symbol,
    pub(crate) last: Symbol,
    pub(crate) class: usize,
}

/// The tables of a trie. The header of this module shows how they are read.
#[derive(Debug)]
pub(crate) struct Trie {
    /// The class of each character below U+0800, plus the bias of `format`. It is `None` if the map
    /// begins at U+10000.
    pub(crate) two_byte_classes: Option<Cells>,
    /// The distinct leaves, one after another, in cells of `format`.
    pub(crate) leaves: Cells,
    pub(crate) format: LeafFormat,
    /// The leaf of each block: those below U+10000, if the map has them, and then those of each
    /// distinct group.
    pub(crate) blocks: Cells,
    /// For each 4,096 characters from U+10000 on, where their `blocks` begin, divided by 64.
    pub(crate) groups: Cells,
}

/// How the classes of a leaf are stored.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LeafFormat {
    /// The classes in a cell: 1, 2 or 4.
    pub(crate) per_cell: usize,
    /// The bits of a class, if a cell has several. The first class is in the lowest bits.
    pub(crate) bits: usize,
    /// A number that is added to every cell. It makes most cells printable ASCII, which takes one
    /// character of a byte string where an escape takes four.
    pub(crate) bias: usize,
}

/// What a trie is tuned for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A cell holds one class.
    Speed,
    /// A cell may hold several classes, which is slower beyond U+07FF.
    Size,
    /// Like `Size`, but the map begins at U+10000, because other tables serve what is below.
    FourBytes,
}

/// Returns the alphabet whose classes are the *kinds*: those that `\w`, `\d` and `\s` make, and
/// that of an invalid byte. Beyond ASCII, most patterns tell nothing else apart.
pub(crate) fn kinds() -> &'static Alphabet {
    static KINDS: LazyLock<Alphabet> = LazyLock::new(|| {
        let budget = &mut Budget::default();
        let mut sets = vec![SymbolSet::single(INVALID)];
        for class in [r"\w", r"\d", r"\s"] {
            sets.push(parse_class(class, budget).unwrap_or_default());
        }
        Alphabet::new(&sets, Unit::Char, &Questions::default(), budget)
            .expect("three classes fit the budget")
    });
    &KINDS
}

impl ClassMap {
    /// Builds the map that gives `number(class)` for a character of that class of `alphabet`.
    pub(crate) fn new(
        alphabet: &Alphabet,
        purpose: Purpose,
        number: impl Fn(ClassId) -> usize,
    ) -> Self {
        let lowest =
            if purpose == Purpose::FourBytes { FIRST_OF_FOUR_BYTES } else { FIRST_OF_TWO_BYTES };
        let ranges = merged_ranges(alphabet, lowest, number);
        if ranges.len() <= MAX_RANGES {
            Self::Ranges(ranges)
        } else {
            Self::Trie(Trie::new(&ranges, purpose))
        }
    }

    /// Builds the map that needs no table but that of [`kinds`]. Returns `None` if it would have
    /// too many exceptions, or if a few ranges would do.
    pub(crate) fn by_kind(alphabet: &Alphabet) -> Option<Self> {
        let beyond_ascii = alphabet.runs().iter().filter(|run| run.start > FIRST_OF_TWO_BYTES);
        // The generated code has a byte for the class of each kind.
        if beyond_ascii.count() < MAX_RANGES || alphabet.class_count() > 256 {
            return None;
        }
        let pieces = pieces(alphabet);
        let mut counts = vec![vec![0; alphabet.class_count()]; kinds().class_count()];
        for piece in &pieces {
            counts[piece.kind][piece.range.class] += 1;
        }
        // Each kind gets the class that most of its pieces have.
        let commonest =
            |counts: &Vec<usize>| (0..counts.len()).max_by_key(|&class| counts[class]).unwrap_or(0);
        let classes = counts.iter().map(commonest).collect_vec();
        let exceptions = pieces.iter().filter(|piece| piece.range.class != classes[piece.kind]);
        let exceptions = exceptions.map(|piece| piece.range).collect_vec();
        (exceptions.len() <= MAX_RANGES).then_some(Self::ByKind { classes, exceptions })
    }

    /// The size of the map's tables in the compiled program.
    pub(crate) fn bytes(&self) -> usize {
        let Self::Trie(trie) = self else { return 0 };
        let tables = [&trie.leaves, &trie.blocks, &trie.groups].into_iter();
        tables.chain(&trie.two_byte_classes).map(|cells| cells.bytes.len()).sum()
    }
}

fn are_surrogates(first: Symbol, last: Symbol) -> bool {
    first >= 0xD800 && last < 0xE000
}

/// Returns as few ranges as give the right `number` to the symbols from `lowest` on. They have no
/// gaps: the first begins at 0, and surrogates join a neighbour.
fn merged_ranges(
    alphabet: &Alphabet,
    lowest: Symbol,
    number: impl Fn(ClassId) -> usize,
) -> Vec<ClassRange> {
    let lasts = alphabet.runs().iter().skip(1).map(|next| next.start - 1).chain([INVALID]);
    let mut ranges: Vec<ClassRange> = Vec::new();
    for (&ClassRun { start: first, class }, last) in alphabet.runs().iter().zip(lasts) {
        if last < lowest || are_surrogates(first, last) {
            continue;
        }
        let class = number(class);
        match ranges.last_mut() {
            Some(previous) if previous.class == class => previous.last = last,
            previous => {
                let first = previous.map_or(0, |previous| previous.last + 1);
                ranges.push(ClassRange { first, last, class });
            }
        }
    }
    ranges
}

/// A range of symbols that have one kind as well as one class.
struct Piece {
    range: ClassRange,
    kind: usize,
}

/// Cuts the symbols beyond ASCII wherever their kind or their class in `alphabet` changes.
fn pieces(alphabet: &Alphabet) -> Vec<Piece> {
    let mut kinds = RunCursor { alphabet: kinds(), run: 0 };
    let mut classes = RunCursor { alphabet, run: 0 };
    let mut pieces = Vec::new();
    let mut first = FIRST_OF_TWO_BYTES;
    while first <= INVALID {
        let of_kind = kinds.range_from(first);
        let of_class = classes.range_from(first);
        let last = of_kind.last.min(of_class.last);
        if !are_surrogates(first, last) {
            pieces.push(Piece { range: ClassRange { last, ..of_class }, kind: of_kind.class });
        }
        first = last + 1;
    }
    pieces
}

/// A place in the runs of an alphabet, which only moves forward.
struct RunCursor<'a> {
    alphabet: &'a Alphabet,
    run: usize,
}

impl RunCursor<'_> {
    /// Moves to the run that has `first`, and returns the rest of that run.
    fn range_from(&mut self, first: Symbol) -> ClassRange {
        let runs = self.alphabet.runs();
        while runs.get(self.run + 1).is_some_and(|next| next.start <= first) {
            self.run += 1;
        }
        let class = runs[self.run].class;
        let last = runs.get(self.run + 1).map_or(INVALID, |next| INVALID.min(next.start - 1));
        ClassRange { first, last, class: class.index() }
    }
}

impl Trie {
    fn new(ranges: &[ClassRange], purpose: Purpose) -> Self {
        let first_high_block = FIRST_OF_FOUR_BYTES / BLOCK;
        let first_block = if purpose == Purpose::FourBytes { first_high_block } else { 0 };
        // `INVALID` comes after the last character, and gets a whole group.
        let end_block = INVALID / BLOCK + GROUP as Symbol;
        let mut builder =
            LeafBuilder { ranges, range: 0, leaves: Interner::default(), uniform_leaf: None };
        let low_blocks =
            (first_block..first_high_block).map(|block| builder.leaf_of(block)).collect_vec();
        let high_blocks =
            (first_high_block..end_block).map(|block| builder.leaf_of(block)).collect_vec();
        let leaves = builder.leaves.values();

        let mut distinct_groups = Interner::default();
        let mut groups = Vec::new();
        for group in high_blocks.chunks(GROUP) {
            groups.push(low_blocks.len() / GROUP + distinct_groups.intern(group));
        }
        let blocks = low_blocks.iter().chain(distinct_groups.values().iter().copied().flatten());

        let highest_class = ranges.iter().map(|range| range.class).max().unwrap_or(0);
        let format = LeafFormat::new(purpose, highest_class);
        let leaf_cells = leaves.iter().flat_map(|leaf| leaf.chunks(format.per_cell));
        let two_byte_blocks = low_blocks.get(..(FIRST_OF_THREE_BYTES / BLOCK) as usize);
        let two_byte_classes = two_byte_blocks.map(|blocks| {
            let classes = blocks.iter().flat_map(|&leaf| &leaves[leaf]);
            Cells::new(classes.map(|class| class + format.bias))
        });
        Self {
            two_byte_classes,
            leaves: Cells::new(leaf_cells.map(|classes| format.cell(classes))),
            format,
            blocks: Cells::new(blocks.copied()),
            groups: Cells::new(groups.into_iter()),
        }
    }
}

/// Collects the distinct leaves of blocks, which it must be given in ascending order.
struct LeafBuilder<'a> {
    ranges: &'a [ClassRange],
    /// The index of the range that has the last symbol that was looked up.
    range: usize,
    leaves: Interner<Vec<usize>>,
    /// The leaf of the blocks that lie wholly in that range, once it is known. Most of the 17,000
    /// blocks are such, and this spares building their leaves.
    uniform_leaf: Option<usize>,
}

impl LeafBuilder<'_> {
    /// Returns the number of the leaf of `block`.
    fn leaf_of(&mut self, block: Symbol) -> usize {
        let first = BLOCK * block;
        let is_uniform = self.seek(first).last >= (first + BLOCK - 1).min(INVALID);
        if let Some(leaf) = self.uniform_leaf.filter(|_| is_uniform) {
            return leaf;
        }
        let classes = (first..first + BLOCK).map(|symbol| self.seek(symbol).class).collect_vec();
        let leaf = self.leaves.intern(classes);
        self.uniform_leaf = is_uniform.then_some(leaf);
        leaf
    }

    /// Moves on to the range that has `symbol`. Numbers above `INVALID` count as `INVALID`.
    fn seek(&mut self, symbol: Symbol) -> ClassRange {
        while self.ranges[self.range].last < symbol.min(INVALID) {
            self.range += 1;
            self.uniform_leaf = None;
        }
        self.ranges[self.range]
    }
}

impl LeafFormat {
    fn new(purpose: Purpose, highest_class: usize) -> Self {
        let single = |bias: u8| Self { per_cell: 1, bits: 0, bias: bias.into() };
        match (purpose, highest_class) {
            (Purpose::FourBytes, ..4) => Self { per_cell: 4, bits: 2, bias: 0 },
            (Purpose::FourBytes | Purpose::Size, ..8) => {
                Self { per_cell: 2, bits: 3, bias: b'0'.into() }
            }
            // The cells are from `0` to `z`, or else from `#` to `~`.
            (_, ..75) => single(b'0'),
            (_, 75..92) => single(b'#'),
            _ => single(0),
        }
    }

    /// Returns the cell that holds `classes`.
    fn cell(self, classes: &[usize]) -> usize {
        self.bias + classes.iter().rfold(0, |cell, class| cell << self.bits | class)
    }
}
