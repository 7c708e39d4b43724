//! Symbols, and sets of them.
//!
//! A symbol is a number. Where the unit is a character, the numbers mean:
//!
//! ```text
//! 0 to 0x10FFFF          a Unicode scalar value, so never a surrogate
//! 0x110000               INVALID: a byte of the input that is not part of a character
//! 0x110180 to 0x1101FF   a raw byte of the pattern, such as (?-u:\xFF)
//! ```
//!
//! Raw bytes exist only between parsing and [`encode_as_bytes`](crate::encode_as_bytes). After
//! that, the unit is a byte and the symbols are 0 to 255.

use regex_syntax::hir;
use smallvec::SmallVec;

use crate::CollectVec;
use crate::{Budget, Id, Interner, LimitError, id_type};

/// A Unicode scalar value or [`INVALID`]; under [`Unit::Byte`], a byte.
pub type Symbol = u32;

/// The symbol for a byte of the input that is no part of a valid UTF-8 character.
pub const INVALID: Symbol = 0x11_0000;

/// Until [`encode_as_bytes`](crate::encode_as_bytes) has run, the raw byte `b ≥ 0x80` of a
/// pattern is the symbol `RAW_BYTES + b`.
pub(crate) const RAW_BYTES: Symbol = 0x11_0100;

/// The characters on the two sides of the surrogates.
const BEFORE_SURROGATES: Symbol = 0xD7FF;
const AFTER_SURROGATES: Symbol = 0xE000;

/// The bytes of a set in a [`SetTable`], apart from its ranges.
const BYTES_PER_SET: usize = 40;
const BYTES_PER_RANGE: usize = 2 * size_of::<Symbol>();

/// What an automaton reads in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A UTF-8 character, or one invalid byte.
    Char,
    /// A byte.
    Byte,
}

impl Unit {
    /// Returns every symbol that a pattern can match. [`INVALID`] is not among them.
    pub fn all(self) -> SymbolSet {
        match self {
            Self::Char => SymbolSet::from_ranges([(0, char::MAX.into())]),
            Self::Byte => SymbolSet::from_ranges([(0, 0xFF)]),
        }
    }

    /// Returns one more than the highest symbol that an input can hold.
    pub fn end(self) -> Symbol {
        match self {
            Self::Char => INVALID + 1,
            Self::Byte => 0x100,
        }
    }
}

/// A set of symbols, as inclusive ranges.
///
/// The ranges are sorted, and neither overlap nor touch, so equal sets are equal values. A set
/// never holds a surrogate.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolSet {
    /// The lowest and the highest symbol of each range.
    ranges: SmallVec<[(Symbol, Symbol); 2]>,
}

impl SymbolSet {
    /// Creates the set of one symbol.
    pub fn single(symbol: impl Into<Symbol>) -> Self {
        let symbol = symbol.into();
        Self { ranges: SmallVec::from_slice(&[(symbol, symbol)]) }
    }

    /// Creates the union of inclusive `(low, high)` ranges, which may be in any order. Surrogates
    /// are left out, and a range with `low > high` is empty.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (Symbol, Symbol)>) -> Self {
        let mut pieces = ranges
            .into_iter()
            .flat_map(|(low, high)| {
                [(low, high.min(BEFORE_SURROGATES)), (low.max(AFTER_SURROGATES), high)]
            })
            .filter(|(low, high)| low <= high)
            .collect_vec();
        pieces.sort();
        let mut merged = SmallVec::<[(Symbol, Symbol); 2]>::new();
        for (low, high) in pieces {
            match merged.last_mut() {
                Some((_, last_high)) if low <= *last_high + 1 => *last_high = high.max(*last_high),
                _ => merged.push((low, high)),
            }
        }
        Self { ranges: merged }
    }

    /// Creates the union of `sets`.
    pub fn union_of<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::from_ranges(sets.into_iter().flat_map(|set| set.ranges.iter().copied()))
    }

    /// Converts a class of `regex-syntax`. In a class of bytes, those beyond ASCII become raw
    /// bytes.
    pub(crate) fn from_class(class: &hir::Class) -> Self {
        match class {
            hir::Class::Unicode(class) => Self::from_ranges(
                class.iter().map(|range| (range.start().into(), range.end().into())),
            ),
            hir::Class::Bytes(class) => Self::from_ranges(class.iter().flat_map(|range| {
                let low = Symbol::from(range.start());
                let high = Symbol::from(range.end());
                // One of the two parts may be empty, and `from_ranges` then drops it.
                [(low, high.min(0x7F)), (RAW_BYTES + low.max(0x80), RAW_BYTES + high)]
            })),
        }
    }

    /// Returns the inclusive `(low, high)` ranges, in ascending order.
    pub fn ranges(&self) -> &[(Symbol, Symbol)] {
        &self.ranges
    }

    /// Returns the symbols, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.ranges.iter().flat_map(|&(low, high)| low..=high)
    }

    /// Returns the number of symbols.
    pub fn len(&self) -> usize {
        self.ranges.iter().map(|(low, high)| (high - low) as usize + 1).sum()
    }

    /// Returns true if the set has no symbol.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Returns the symbol, if the set has exactly one.
    pub fn only(&self) -> Option<Symbol> {
        match self.ranges[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    /// Returns true if `symbol` is in the set.
    pub fn contains(&self, symbol: Symbol) -> bool {
        let after = self.ranges.partition_point(|&(low, _)| low <= symbol);
        self.ranges[..after].last().is_some_and(|&(_, high)| symbol <= high)
    }

    /// Returns the symbols that are in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut shared = SmallVec::new();
        for &(low, high) in &self.ranges {
            let first = other.ranges.partition_point(|&(_, other_high)| other_high < low);
            for &(other_low, other_high) in &other.ranges[first..] {
                if other_low > high {
                    break;
                }
                shared.push((other_low.max(low), other_high.min(high)));
            }
        }
        Self { ranges: shared }
    }

    /// Returns the symbols of this set that are not in `other`.
    pub fn without(&self, other: &Self) -> Self {
        let mut gaps = SmallVec::new();
        let mut next = 0;
        for &(low, high) in &other.ranges {
            if low > next {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        gaps.push((next, Symbol::MAX));
        self.intersection(&Self { ranges: gaps })
    }
}

id_type! {
    /// A set in a [`SetTable`].
    SetId
}

/// The distinct symbol sets that some expressions or automata mention.
#[derive(Clone, Debug, Default)]
pub struct SetTable {
    sets: Interner<SymbolSet>,
}

impl SetTable {
    /// Returns the id of `set`, which is added if it is new.
    pub fn intern(&mut self, set: SymbolSet, budget: &mut Budget) -> Result<SetId, LimitError> {
        let next_position = self.sets().len();
        let range_count = set.ranges.len();
        budget.spend(range_count)?;
        let position = self.sets.intern(set);
        if position == next_position {
            budget.hold(BYTES_PER_SET + BYTES_PER_RANGE * range_count)?;
        }
        Ok(SetId::new(position))
    }

    /// Returns the set with this id.
    pub fn get(&self, id: SetId) -> &SymbolSet {
        &self.sets()[id.index()]
    }

    /// Returns all the sets, by id.
    pub fn sets(&self) -> &[SymbolSet] {
        self.sets.values()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_merge_and_leave_out_surrogates() {
        let set = SymbolSet::from_ranges([(5, 9), (0, 4), (0xD000, 0xE001)]);
        assert_eq!(set.ranges(), [(0, 9), (0xD000, 0xD7FF), (0xE000, 0xE001)]);
        assert!(set.contains(9) && !set.contains(10) && !set.contains(0xD800));
    }

    #[test]
    fn intersection_and_difference_split_a_set() {
        let set = SymbolSet::from_ranges([(0, 9)]);
        let other = SymbolSet::from_ranges([(0, 1), (4, 5), (9, 20)]);
        assert_eq!(set.intersection(&other).ranges(), [(0, 1), (4, 5), (9, 9)]);
        assert_eq!(set.without(&other).ranges(), [(2, 3), (6, 8)]);
    }
}
