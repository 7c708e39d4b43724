//! Many patterns at once.

use core::iter::FusedIterator;
use core::ops::Range;

use super::flavor::{Text, bytes_of};
use super::found::Match;
use crate::runtime::re::{capacity, engine, room};

/// Patterns that were compiled with the program, and are matched in one pass. It has the methods and
/// the answers of `regex::RegexSet`.
#[derive(Clone, Copy)]
pub struct RegexSet(&'static engine::Set);

static NO_MEMBERS: engine::Set = engine::Set {
    members: &[],
    search: engine::Search { aligns: false, next: |_, _| None },
    matches: |_, _, _| false,
};

impl RegexSet {
    #[doc(hidden)]
    #[must_use]
    pub const fn from_engine(set: &'static engine::Set) -> Self {
        let fits = room::fits(set.members.len().div_ceil(64), capacity::SET_WORDS);
        assert!(fits, "a set of more than 1,024 patterns needs the feature `alloc`");
        Self(set)
    }

    /// The set of no patterns, which never matches.
    #[must_use]
    pub const fn empty() -> Self {
        Self(&NO_MEMBERS)
    }

    /// Whether any pattern matches in `haystack`. It stops at the first sign of one.
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// [`is_match`](Self::is_match) from `start` on. Assertions still see the text before it.
    #[inline]
    #[must_use]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        let input = bytes_of(haystack);
        (self.0.matches)(input, &mut self.0.search.cursor_at(input, start, true), &mut [])
    }

    /// The patterns that match anywhere in `haystack`.
    #[inline]
    #[must_use]
    pub fn matches(&self, haystack: &Text) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// [`matches`](Self::matches) from `start` on. Assertions still see the text before it.
    #[inline]
    #[must_use]
    pub fn matches_at(&self, haystack: &Text, start: usize) -> SetMatches {
        let (input, mut bits) = (bytes_of(haystack), room::filled(0, self.len().div_ceil(64)));
        (self.0.matches)(input, &mut self.0.search.cursor_at(input, start, false), &mut bits);
        SetMatches { bits, len: self.len() }
    }

    /// The matches of all the patterns joined by `|`, from left to right, each with the index of its
    /// pattern. Of two that begin at one place, the earlier pattern wins.
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Text) -> SetFindIter<'r, 'h> {
        SetFindIter { set: self, haystack, cursor: engine::cursor(0) }
    }

    /// The number of patterns.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.members.len()
    }

    /// Whether there are no patterns.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The patterns as they were written.
    #[inline]
    #[must_use]
    pub fn patterns(&self) -> &'static [&'static str] {
        self.0.members
    }
}

impl Default for RegexSet {
    fn default() -> Self {
        Self::empty()
    }
}

impl core::fmt::Debug for RegexSet {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "RegexSet({:?})", self.patterns())
    }
}

/// The iterator of [`RegexSet::find_iter`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SetFindIter<'r, 'h> {
    set: &'r RegexSet,
    haystack: &'h Text,
    cursor: engine::Cursor,
}

impl<'h> Iterator for SetFindIter<'_, 'h> {
    type Item = (usize, Match<'h>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let span = (self.set.0.search.next)(bytes_of(self.haystack), &mut self.cursor)?;
        Some((self.cursor.member, Match::new(self.haystack, span)))
    }
}

impl FusedIterator for SetFindIter<'_, '_> {}

/// Which patterns of a [`RegexSet`] have matched.
#[derive(Clone)]
pub struct SetMatches {
    bits: room::Room<u64, { capacity::SET_WORDS }>,
    len: usize,
}

impl SetMatches {
    /// Whether any has.
    #[inline]
    #[must_use]
    pub fn matched_any(&self) -> bool {
        self.bits.iter().any(|&word| word != 0)
    }

    /// Whether all have.
    #[inline]
    #[must_use]
    pub fn matched_all(&self) -> bool {
        self.bits.iter().map(|word| word.count_ones() as usize).sum::<usize>() == self.len
    }

    /// Whether the one at `index` has.
    ///
    /// # Panics
    ///
    /// If the set has no pattern at `index`.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn matched(&self, index: usize) -> bool {
        assert!(index < self.len, "the set has no pattern at index {index}");
        (self.bits[index / 64] >> (index % 64)) & 1 == 1
    }

    /// The number of patterns in the set, whether they have matched or not.
    #[inline]
    #[must_use]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The index of each that has, in order.
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter(self, 0..self.len)
    }

    /// Takes indexes from the front of `left`, up to one that has matched.
    #[inline]
    fn first_of(&self, left: &mut Range<usize>) -> Option<usize> {
        while left.start < left.end {
            match self.bits[left.start / 64] >> (left.start % 64) {
                0 => left.start = (left.start | 63) + 1,
                word => return left.nth(word.trailing_zeros() as usize),
            }
        }
        None
    }
}

impl core::fmt::Debug for SetMatches {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("SetMatches")?;
        f.debug_list().entries(self).finish()
    }
}

impl IntoIterator for SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter;

    #[inline]
    fn into_iter(self) -> SetMatchesIntoIter {
        let all = 0..self.len;
        SetMatchesIntoIter(self, all)
    }
}

impl<'a> IntoIterator for &'a SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    #[inline]
    fn into_iter(self) -> SetMatchesIter<'a> {
        self.iter()
    }
}

/// The iterator of [`SetMatches::iter`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SetMatchesIter<'a>(&'a SetMatches, Range<usize>);

/// The same, which owns the [`SetMatches`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SetMatchesIntoIter(SetMatches, Range<usize>);

macro_rules! indexes {
    ($($own:ty),*) => {$(
        impl Iterator for $own {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                self.0.first_of(&mut self.1)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.1.len()))
            }
        }

        impl DoubleEndedIterator for $own {
            #[inline]
            fn next_back(&mut self) -> Option<usize> {
                self.1.rfind(|&index| self.0.matched(index))
            }
        }

        impl FusedIterator for $own {}
    )*};
}

indexes!(SetMatchesIter<'_>, SetMatchesIntoIter);
