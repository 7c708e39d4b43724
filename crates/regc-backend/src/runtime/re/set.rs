//! The type of a set of patterns, and that of its answer.

use core::iter::FusedIterator;
use core::ops::Range;

use super::flavor::{Text, bytes_of};
use super::one_match::Match;
use crate::runtime::common::fixed_list;
use crate::runtime::re::{capacity, engine};

/// Patterns that were compiled with the program, and are matched in one pass. It has the methods of
/// `regex::RegexSet`, and gives the same answers.
///
/// ```str-example
/// use regc::{RegexSet, regex_set};
///
/// static KINDS: &RegexSet = regex_set!["^ERROR", "disk", "net"];
///
/// assert!(KINDS.matches("ERROR: disk full").iter().eq([0, 1]));
/// ```
///
/// ```bytes-example
/// use regc::bytes::{RegexSet, regex_set};
///
/// static FORMATS: &RegexSet = regex_set!["^GIF8", r"(?-u)^\x89PNG"];
///
/// assert!(FORMATS.matches(b"\x89PNG\r\n").iter().eq([1]));
/// ```
#[derive(Clone, Copy)]
pub struct RegexSet {
    compiled: &'static engine::Set,
}

static NO_MEMBERS: engine::Set = engine::Set {
    members: &[],
    search: engine::Search { aligns: false, next: |_, _| None },
    matches: |_, _, _| false,
};

impl RegexSet {
    // The result is `Self`, spelled so that rustc does not suggest this as a constructor.
    #[doc(hidden)]
    #[must_use]
    pub const fn from_engine(
        set: &'static engine::Set,
    ) -> <&'static Self as core::ops::Deref>::Target {
        let fits = fixed_list::fits(set.members.len().div_ceil(64), capacity::SET_WORDS);
        assert!(fits, "a set of more than 1,024 patterns needs the feature `alloc`");
        Self { compiled: set }
    }

    /// Returns the set of no patterns, which never matches.
    ///
    /// ```str-example
    /// let set = regc::RegexSet::empty();
    /// assert!(set.is_empty());
    /// assert!(!set.is_match(""));
    /// ```
    #[must_use]
    pub const fn empty() -> Self {
        Self { compiled: &NO_MEMBERS }
    }

    /// Returns whether any pattern matches in `haystack`. The search stops as soon as that is
    /// certain.
    ///
    /// ```str-example
    /// let pets = regc::regex_set!["cat", "dog"];
    /// assert!(pets.is_match("hot dog"));
    /// assert!(!pets.is_match("goldfish"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Like [`is_match`](Self::is_match), but searches from `start` on. Assertions still see the
    /// text before it.
    ///
    /// ```str-example
    /// assert!(!regc::regex_set!["a", "^b"].is_match_at("ab", 1));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        let input = bytes_of(haystack);
        let mut cursor = self.compiled.search.cursor_at(input, start, true);
        (self.compiled.matches)(input, &mut cursor, &mut [])
    }

    /// Returns which patterns match anywhere in `haystack`. Their matches may overlap.
    ///
    /// ```str-example
    /// let matches = regc::regex_set!["ab", "x", "bc"].matches("abc");
    /// assert!(matches.iter().eq([0, 2]));
    /// ```
    #[inline]
    #[must_use]
    pub fn matches(&self, haystack: &Text) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// Like [`matches`](Self::matches), but searches from `start` on. Assertions still see the text
    /// before it.
    ///
    /// ```str-example
    /// assert!(regc::regex_set!["a", "b"].matches_at("ab", 1).iter().eq([1]));
    /// ```
    #[inline]
    #[must_use]
    pub fn matches_at(&self, haystack: &Text, start: usize) -> SetMatches {
        let input = bytes_of(haystack);
        let mut bits = fixed_list::filled(0, self.len().div_ceil(64));
        let mut cursor = self.compiled.search.cursor_at(input, start, false);
        (self.compiled.matches)(input, &mut cursor, &mut bits);
        SetMatches { bits, len: self.len() }
    }

    /// Returns an iterator over the matches of all the patterns joined by `|`, from left to right,
    /// each with the index of its pattern. Of two that begin at one place, the earlier pattern
    /// wins.
    ///
    /// ```str-example
    /// let words = regc::regex_set!["if", "[a-z]+"].find_iter("x if");
    /// assert!(words.map(|(index, found)| (index, found.as_str())).eq([(1, "x"), (0, "if")]));
    /// ```
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Text) -> SetFindIter<'r, 'h> {
        SetFindIter { set: self, haystack, cursor: engine::cursor(0) }
    }

    /// Returns the number of patterns.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.compiled.members.len()
    }

    /// Returns whether the set has no patterns.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the patterns as they were written.
    ///
    /// ```str-example
    /// let set = regc::regex_set!["a+", "b"];
    /// assert_eq!(set.patterns(), ["a+", "b"]);
    /// assert_eq!(set.len(), 2);
    /// ```
    #[inline]
    #[must_use]
    pub fn patterns(&self) -> &'static [&'static str] {
        self.compiled.members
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

/// An iterator over matches, each with the index of its pattern, from [`RegexSet::find_iter`].
///
/// ```str-example
/// let mut tokens = regc::regex_set!["[a-z]+", "[0-9]+"].find_iter("42");
/// let (index, found) = tokens.next().unwrap();
/// assert_eq!(index, 1);
/// assert_eq!(found.as_str(), "42");
/// ```
///
/// ```bytes-example
/// let tokens = regc::bytes::regex_set!["a", "b"].find_iter(b"b\xFFa");
/// assert!(tokens.map(|(index, found)| (index, found.start())).eq([(1, 0), (0, 2)]));
/// ```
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
        let span = (self.set.compiled.search.next)(bytes_of(self.haystack), &mut self.cursor)?;
        Some((self.cursor.member, Match::new(self.haystack, span)))
    }
}

impl FusedIterator for SetFindIter<'_, '_> {}

/// Which patterns of a [`RegexSet`] have matched.
///
/// ```str-example
/// let matches = regc::regex_set!["[a-z]", "[0-9]"].matches("secret");
/// assert!(matches.matched_any());
/// assert!(!matches.matched_all());
/// assert_eq!(matches.len(), 2);
/// ```
///
/// ```bytes-example
/// let matches = regc::bytes::regex_set!["a", "b"].matches(b"\xFFb");
/// assert!(!matches.matched(0));
/// assert!(matches.matched(1));
/// ```
#[derive(Clone)]
pub struct SetMatches {
    /// A bit for each pattern.
    bits: fixed_list::FixedList<u64, { capacity::SET_WORDS }>,
    len: usize,
}

impl SetMatches {
    /// Returns whether any pattern has matched.
    ///
    /// ```str-example
    /// assert!(!regc::regex_set!["a", "b"].matches("c").matched_any());
    /// ```
    #[inline]
    #[must_use]
    pub fn matched_any(&self) -> bool {
        self.bits.iter().any(|&word| word != 0)
    }

    /// Returns whether every pattern has matched.
    ///
    /// ```str-example
    /// assert!(regc::regex_set!["a", "b"].matches("ba").matched_all());
    /// ```
    #[inline]
    #[must_use]
    pub fn matched_all(&self) -> bool {
        self.bits.iter().map(|word| word.count_ones() as usize).sum::<usize>() == self.len
    }

    /// Returns whether the pattern at `index` has matched.
    ///
    /// # Panics
    ///
    /// If the set has no pattern at `index`.
    ///
    /// ```str-example
    /// let matches = regc::regex_set!["a", "b"].matches("b");
    /// assert!(!matches.matched(0));
    /// assert!(matches.matched(1));
    /// ```
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn matched(&self, index: usize) -> bool {
        assert!(index < self.len, "the set has no pattern at index {index}");
        (self.bits[index / 64] >> (index % 64)) & 1 == 1
    }

    /// Returns the number of patterns in the set, whether they have matched or not.
    #[inline]
    #[must_use]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Returns an iterator over the indexes of the patterns that have matched, in ascending order.
    ///
    /// ```str-example
    /// assert!(regc::regex_set!["a", "b", "c"].matches("ca").iter().eq([0, 2]));
    /// ```
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter { matches: self, remaining: 0..self.len }
    }

    /// Returns the first index in `remaining` whose pattern has matched, and removes all up to it.
    #[inline]
    fn take_first(&self, remaining: &mut Range<usize>) -> Option<usize> {
        while remaining.start < remaining.end {
            match self.bits[remaining.start / 64] >> (remaining.start % 64) {
                // The rest of this word is empty, so go to the start of the next.
                0 => remaining.start = (remaining.start | 63) + 1,
                word => return remaining.nth(word.trailing_zeros() as usize),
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
        SetMatchesIntoIter { remaining: 0..self.len, matches: self }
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

/// An iterator over the indexes of the patterns that have matched, from [`SetMatches::iter`].
///
/// ```str-example
/// let matches = regc::regex_set!["a", "b", "c"].matches("ab");
/// assert!(matches.iter().rev().eq([1, 0]));
/// ```
///
/// ```bytes-example
/// let matches = regc::bytes::regex_set!["a", "b"].matches(b"b");
/// assert_eq!(matches.iter().next(), Some(1));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SetMatchesIter<'a> {
    matches: &'a SetMatches,
    remaining: Range<usize>,
}

/// Like [`SetMatchesIter`], but it owns the [`SetMatches`].
///
/// ```str-example
/// let indexes = regc::regex_set!["a", "b"].matches("ba").into_iter();
/// assert_eq!(indexes.collect::<Vec<_>>(), [0, 1]);
/// ```
///
/// ```bytes-example
/// let indexes = regc::bytes::regex_set!["a", "b"].matches(b"a").into_iter();
/// assert_eq!(indexes.collect::<Vec<_>>(), [0]);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SetMatchesIntoIter {
    matches: SetMatches,
    remaining: Range<usize>,
}

// The two iterators differ only in whether they own their `SetMatches`.
macro_rules! indexes {
    ($($type_name:ty),*) => {$(
        impl Iterator for $type_name {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                self.matches.take_first(&mut self.remaining)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.remaining.len()))
            }
        }

        impl DoubleEndedIterator for $type_name {
            #[inline]
            fn next_back(&mut self) -> Option<usize> {
                self.remaining.rfind(|&index| self.matches.matched(index))
            }
        }

        impl FusedIterator for $type_name {}
    )*};
}

indexes!(SetMatchesIter<'_>, SetMatchesIntoIter);
