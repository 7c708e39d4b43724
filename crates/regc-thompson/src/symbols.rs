//! Symbols and sets of them.

use regex_syntax::hir;
use smallvec::SmallVec;

use crate::{Budget, Id, Interner, LimitError, id_type};

/// A Unicode scalar value or [`INVALID`]; under [`Unit::Byte`], a byte.
pub type Symbol = u32;

/// The symbol for a byte of the input that is no part of a valid UTF-8 character.
pub const INVALID: Symbol = 0x11_0000;

/// Until [`encode_as_bytes`](crate::encode_as_bytes) has run, the raw byte `b ≥ 0x80` of a
/// pattern is the symbol `RAW_BYTES + b`.
pub(crate) const RAW_BYTES: Symbol = 0x11_0100;

/// What an automaton reads in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A UTF-8 character, or one invalid byte.
    Char,
    /// A byte.
    Byte,
}

impl Unit {
    /// Every symbol that a pattern can match.
    pub fn all(self) -> SymbolSet {
        match self {
            Self::Char => SymbolSet::from_ranges([(0, char::MAX.into())]),
            Self::Byte => SymbolSet::from_ranges([(0, 0xFF)]),
        }
    }

    /// Every symbol that an input can hold lies below this.
    pub fn end(self) -> Symbol {
        match self {
            Self::Char => INVALID + 1,
            Self::Byte => 0x100,
        }
    }
}

/// A set of symbols, as sorted inclusive ranges. It never holds a surrogate.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolSet(SmallVec<[(Symbol, Symbol); 2]>);

impl SymbolSet {
    /// The set of one symbol.
    pub fn single(symbol: impl Into<Symbol>) -> Self {
        let symbol = symbol.into();
        Self(SmallVec::from_slice(&[(symbol, symbol)]))
    }

    /// The union of inclusive ranges in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (Symbol, Symbol)>) -> Self {
        let mut pieces: Vec<_> = ranges
            .into_iter()
            .flat_map(|(low, high)| [(low, high.min(0xD7FF)), (low.max(0xE000), high)])
            .filter(|(low, high)| low <= high)
            .collect();
        pieces.sort();
        let mut merged = SmallVec::<[(Symbol, Symbol); 2]>::new();
        for (low, high) in pieces {
            match merged.last_mut() {
                Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
                _ => merged.push((low, high)),
            }
        }
        Self(merged)
    }

    /// The union of `sets`.
    pub fn union_of<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::from_ranges(sets.into_iter().flat_map(|set| set.0.iter().copied()))
    }

    pub(crate) fn from_class(class: &hir::Class) -> Self {
        match class {
            hir::Class::Unicode(class) => Self::from_ranges(
                class.iter().map(|range| (range.start().into(), range.end().into())),
            ),
            hir::Class::Bytes(class) => Self::from_ranges(class.iter().flat_map(|range| {
                let (low, high) = (Symbol::from(range.start()), Symbol::from(range.end()));
                [(low, high.min(0x7F)), (RAW_BYTES + low.max(0x80), RAW_BYTES + high)]
            })),
        }
    }

    /// The inclusive ranges, in order.
    pub fn ranges(&self) -> &[(Symbol, Symbol)] {
        &self.0
    }

    /// The symbols, in order.
    pub fn iter(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.0.iter().map(|(low, high)| (high - low) as usize + 1).sum()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The symbol, if there is exactly one.
    pub fn only(&self) -> Option<Symbol> {
        match self.0[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    /// Whether `symbol` is in the set.
    pub fn contains(&self, symbol: Symbol) -> bool {
        let after = self.0.partition_point(|&(low, _)| low <= symbol);
        after > 0 && symbol <= self.0[after - 1].1
    }

    /// The symbols that are in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut shared = SmallVec::new();
        for &(low, high) in &self.0 {
            let first = other.0.partition_point(|range| range.1 < low);
            let overlapping = other.0[first..].iter().take_while(|range| range.0 <= high);
            shared.extend(overlapping.map(|range| (range.0.max(low), range.1.min(high))));
        }
        Self(shared)
    }

    /// The symbols that are not in `other`.
    pub fn without(&self, other: &Self) -> Self {
        let mut gaps = SmallVec::new();
        let mut next = 0;
        for &(low, high) in &other.0 {
            if low > next {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        gaps.push((next, Symbol::MAX));
        self.intersection(&Self(gaps))
    }
}

id_type! {
    /// A set in a [`SetTable`].
    SetId
}

/// The distinct symbol sets that some expressions or automata mention.
#[derive(Clone, Debug, Default)]
pub struct SetTable(Interner<SymbolSet>);

impl SetTable {
    /// The id of `set`, which is added if it is new.
    pub fn intern(&mut self, set: SymbolSet, budget: &mut Budget) -> Result<SetId, LimitError> {
        let (known, ranges) = (self.sets().len(), set.0.len());
        budget.spend(ranges)?;
        let position = self.0.intern(set);
        if position == known {
            budget.hold(40 + 8 * ranges)?;
        }
        Ok(SetId::new(position))
    }

    /// The set with this id.
    pub fn get(&self, id: SetId) -> &SymbolSet {
        &self.sets()[id.index()]
    }

    /// All the sets, by id.
    pub fn sets(&self) -> &[SymbolSet] {
        self.0.values()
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
        let (set, other) =
            (SymbolSet::from_ranges([(0, 9)]), SymbolSet::from_ranges([(0, 1), (4, 5), (9, 20)]));
        assert_eq!(set.intersection(&other).ranges(), [(0, 1), (4, 5), (9, 9)]);
        assert_eq!(set.without(&other).ranges(), [(2, 3), (6, 8)]);
    }
}
