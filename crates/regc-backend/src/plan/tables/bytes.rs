//! Sets of bytes, and sequences of such sets.
//!
//! Prefilters test bytes, while a pattern is made of characters. A [`Path`] connects the two: it
//! has a set of bytes for each position. `[a-cé]` is the two paths `[61-63]` and `[C3][A9]`.

use std::ops::{BitAnd, BitOr, RangeInclusive};

use regc_thompson::CollectVec;
use regc_thompson::order;
use regc_thompson::{SymbolSet, Unit, byte_sequences};

/// A set of bytes. The byte `b` is bit `b % 128` of word `b / 128`, so the first word is ASCII.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ByteSet([u128; 2]);

impl ByteSet {
    pub(crate) const EMPTY: Self = Self([0; 2]);

    pub(crate) fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        let mut set = Self::default();
        for byte in bytes {
            set.0[usize::from(byte / 128)] |= 1 << (byte % 128);
        }
        set
    }

    pub(crate) fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 == 1
    }

    pub(crate) fn iter(self) -> Members {
        Members { remaining: self.0 }
    }

    /// Returns one row of the set, seen as a grid of 16 by 16: bit `low` of the result says whether
    /// the byte `16 * high + low` is a member.
    pub(crate) fn row(self, high: usize) -> u16 {
        (self.0[high / 8] >> (high % 8 * 16)) as u16
    }

    /// Returns the bytes whose low nibble is in `low` and whose high nibble is in `high`. Both have
    /// a bit for each of the 16 nibbles.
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

    /// Returns the members as the fewest ranges, in ascending order.
    pub(crate) fn ranges(self) -> Vec<RangeInclusive<u8>> {
        let bytes = self.iter().collect_vec();
        bytes.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..=run[run.len() - 1]).collect_vec()
    }
}

/// An iterator over the members of a set, in ascending order. It uses no adapters, because macros
/// run the planner unoptimized.
pub(crate) struct Members {
    remaining: [u128; 2],
}

impl Iterator for Members {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        let word = if self.remaining[0] != 0 { 0 } else { 1 };
        let bits = self.remaining[word];
        if bits == 0 {
            return None;
        }
        self.remaining[word] = bits & (bits - 1);
        Some(128 * word as u8 + bits.trailing_zeros() as u8)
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

/// Returns paths that match the encodings of the symbols of `set`, and nothing else.
pub(crate) fn exact_spellings(set: &SymbolSet, unit: Unit) -> Vec<Path> {
    if unit == Unit::Byte {
        return vec![vec![ByteSet::of(set.iter().map(|byte| byte as u8))]];
    }
    let mut ascii = Vec::new();
    let mut multibyte = Vec::new();
    for sequence in byte_sequences(set).iter() {
        let path: Path = sequence.iter().map(|&(low, high)| ByteSet::of(low..=high)).collect_vec();
        if path.len() == 1 {
            ascii.push(path);
        } else {
            multibyte.push(path);
        }
    }
    // Merging paths of one position adds nothing to what they match.
    [merge_by_length(ascii), multibyte].concat()
}

/// Returns the length of the shortest of `paths`, or 0 if there are none.
pub(crate) fn shortest(paths: &[Path]) -> usize {
    paths.iter().map(Vec::len).min().unwrap_or(0)
}

/// Returns the bytes that any of `paths` allows at `offset`. All must be longer than that.
pub(crate) fn union_at(paths: &[Path], offset: usize) -> ByteSet {
    paths.iter().fold(ByteSet::default(), |union, path| union | path[offset])
}

/// Merges the paths of each length into one, position by position. The result matches all that
/// `paths` do, and may match more: `ab` and `cd` become `[ac][bd]`.
pub(crate) fn merge_by_length(mut paths: Vec<Path>) -> Vec<Path> {
    order::sort_by_key(&mut paths, Path::len);
    paths.dedup_by(|path, unions| {
        let has_same_length = path.len() == unions.len();
        if has_same_length {
            for (union, &bytes) in unions.iter_mut().zip(&*path) {
                *union = *union | bytes;
            }
        }
        has_same_length
    });
    paths
}

/// Returns the members of `set` that are ASCII.
pub(crate) fn ascii_members(set: &SymbolSet) -> ByteSet {
    ByteSet::of(set.iter().take_while(|&symbol| symbol < 0x80).map(|symbol| symbol as u8))
}
