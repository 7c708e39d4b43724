//! Sets of bytes, and characters spelled as rows of them.

use std::collections::BTreeMap;
use std::ops::{BitAnd, BitOr, RangeInclusive};

use regc_thompson::{SymbolSet, Unit, byte_sequences};

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ByteSet([u128; 2]);

impl ByteSet {
    pub(crate) const EMPTY: Self = Self([0; 2]);

    pub(crate) fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.0[usize::from(byte / 128)] |= 1 << (byte % 128));
        set
    }

    pub(crate) fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 == 1
    }

    pub(crate) fn iter(self) -> Members {
        Members(self)
    }

    /// The low halves of the members that have this `high` half, as bits.
    pub(crate) fn row(self, high: usize) -> u16 {
        (self.0[high / 8] >> (high % 8 * 16)) as u16
    }

    /// The bytes that have one of the `low` halves and one of the `high` halves.
    pub(crate) fn of_rows(low: u16, mut high: u16) -> Self {
        let mut set = [0; 2];
        while high != 0 {
            let row = high.trailing_zeros() as usize;
            set[row / 8] |= u128::from(low) << (row % 8 * 16);
            high &= high - 1;
        }
        Self(set)
    }

    pub(crate) fn complement(self) -> Self {
        Self(self.0.map(|half| !half))
    }

    pub(crate) fn is_ascii(self) -> bool {
        self.0[1] == 0
    }

    /// The runs of bytes, in order.
    pub(crate) fn ranges(self) -> Vec<RangeInclusive<u8>> {
        let bytes: Vec<_> = self.iter().collect();
        bytes.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..=run[run.len() - 1]).collect()
    }
}

/// The members of a set, in order. It is a plain loop, because macros run it unoptimized.
pub(crate) struct Members(ByteSet);

impl Iterator for Members {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        let (half, base) = match &mut self.0.0 {
            [0, 0] => return None,
            [0, high] => (high, 128),
            [low, _] => (low, 0),
        };
        let byte = base + half.trailing_zeros() as u8;
        *half &= *half - 1;
        Some(byte)
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

/// The bytes allowed at each of some consecutive positions.
pub(crate) type Path = Vec<ByteSet>;

/// Paths that have the symbols of `set` and no others.
pub(crate) fn exact_spellings(set: &SymbolSet, unit: Unit) -> Vec<Path> {
    match unit {
        Unit::Byte => vec![vec![ByteSet::of(set.iter().map(|byte| byte as u8))]],
        Unit::Char => {
            let spell = |sequence: &[(u8, u8)]| {
                sequence.iter().map(|&(low, high)| ByteSet::of(low..=high)).collect()
            };
            let (ascii, wide): (Vec<Path>, _) = byte_sequences(set)
                .iter()
                .map(|sequence| spell(sequence))
                .partition(|path: &Path| path.len() == 1);
            [merge_by_length(ascii), wide].concat()
        }
    }
}

/// The number of positions that all of `paths` have.
pub(crate) fn shortest(paths: &[Path]) -> usize {
    paths.iter().map(Vec::len).min().unwrap_or(0)
}

/// The bytes that one path or another allows at `offset`.
pub(crate) fn union_at(paths: &[Path], offset: usize) -> ByteSet {
    paths.iter().fold(ByteSet::default(), |all, path| all | path[offset])
}

/// One path for each length.
pub(crate) fn merge_by_length(paths: Vec<Path>) -> Vec<Path> {
    let mut merged: BTreeMap<usize, Path> = BTreeMap::new();
    for path in paths {
        let known = merged.entry(path.len()).or_insert_with(|| path.clone());
        known.iter_mut().zip(path).for_each(|(all, bytes)| *all = *all | bytes);
    }
    merged.into_values().collect()
}

/// The members of `set` that are ASCII.
pub(crate) fn ascii_members(set: &SymbolSet) -> ByteSet {
    ByteSet::of(set.iter().take_while(|&symbol| symbol < 0x80).map(|symbol| symbol as u8))
}
