//! The groups of a match.

use core::iter::FusedIterator;

use super::flavor::{Text, bytes_of, debug};
use super::found::Match;
use super::regex::{Matches, Regex};
use crate::runtime::re::{capacity, engine, room};

impl Regex {
    /// The groups of the leftmost match.
    #[inline]
    #[must_use]
    pub fn captures<'h>(&self, haystack: &'h Text) -> Option<Captures<'h>> {
        self.captures_at(haystack, 0)
    }

    /// [`captures`](Self::captures) from `start` on.
    #[inline]
    #[must_use]
    pub fn captures_at<'h>(&self, haystack: &'h Text, start: usize) -> Option<Captures<'h>> {
        self.next_captures(haystack, &mut self.0.search.cursor_at(bytes_of(haystack), start, false))
    }

    #[inline]
    fn next_captures<'h>(
        &self,
        haystack: &'h Text,
        cursor: &mut engine::Cursor,
    ) -> Option<Captures<'h>> {
        let kept = self.0.some_groups(bytes_of(haystack), cursor)?;
        Some(Captures { regex: *self, haystack, kept })
    }

    /// The groups of all the matches that do not overlap, from left to right.
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Text) -> CaptureMatches<'r, 'h> {
        CaptureMatches(self.find_iter(haystack))
    }

    /// The leftmost match. The spans of its groups go into `locs`.
    #[inline]
    pub fn captures_read<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Text,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locs, haystack, 0)
    }

    /// [`captures_read`](Self::captures_read) from `start` on.
    #[inline]
    pub fn captures_read_at<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Text,
        start: usize,
    ) -> Option<Match<'h>> {
        let (input, mut found) = (bytes_of(haystack), None);
        locs.written = 0;
        self.0.all_groups(input, &mut self.0.search.cursor_at(input, start, false), &mut |spans| {
            locs.written = spans.len().min(locs.spans.len());
            locs.spans[..locs.written].copy_from_slice(&spans[..locs.written]);
            found = engine::range(spans[0]);
        });
        Some(Match::new(haystack, found?))
    }

    /// Room for the groups of this pattern, for [`captures_read`](Self::captures_read).
    ///
    /// # Panics
    ///
    /// In `regc-static` without its feature `alloc`, if there are more than 32 groups.
    #[inline]
    #[must_use]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations { spans: room::filled([0; 2], self.captures_len()), written: 0 }
    }

    /// The name of each group that has one, from group 0 on.
    #[inline]
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(self.0.names.iter())
    }

    /// The number of groups, with group 0.
    #[inline]
    #[must_use]
    pub fn captures_len(&self) -> usize {
        self.0.names.len()
    }

    /// The number of groups that take part in a match, with group 0, if it is the same for all.
    #[inline]
    #[must_use]
    pub fn static_captures_len(&self) -> Option<usize> {
        self.0.groups_in_each_match
    }
}

/// The groups of one match. `caps[1]` and `caps["name"]` give the text of one, and panic if it took no
/// part.
///
/// It holds 24 groups, from the first that took part. For a later one, the match is run again,
/// which takes as long as it did the first time.
#[derive(Clone)]
pub struct Captures<'h> {
    regex: Regex,
    haystack: &'h Text,
    kept: engine::Kept,
}

impl<'h> Captures<'h> {
    /// Group `i`, if it took part in the match. Group 0 is the whole match.
    #[inline]
    #[must_use]
    pub fn get(&self, i: usize) -> Option<Match<'h>> {
        let span = self.kept.get(self.regex.0, bytes_of(self.haystack), i)?;
        Some(Match::new(self.haystack, span))
    }

    /// The whole match.
    #[inline]
    #[must_use]
    pub fn get_match(&self) -> Match<'h> {
        Match::new(self.haystack, self.kept.span.clone())
    }

    /// The group called `name`, if it took part in the match.
    #[inline]
    #[must_use]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.named(name.as_bytes())
    }

    #[inline]
    pub(super) fn named(&self, name: &[u8]) -> Option<Match<'h>> {
        // Names are short, so this is quicker than a call of `memcmp`.
        let is_it =
            |own: &str| own.len() == name.len() && own.bytes().zip(name).all(|(a, &b)| a == b);
        self.get(self.regex.0.names.iter().position(|own| own.is_some_and(is_it))?)
    }

    /// The text of the match, and that of each of the `N` groups that took part in it.
    ///
    /// # Panics
    ///
    /// Unless exactly `N` groups beside group 0 take part in every match of the pattern.
    #[inline]
    #[must_use]
    pub fn extract<const N: usize>(&self) -> (&'h Text, [&'h Text; N]) {
        let count =
            self.regex.static_captures_len().expect("matches differ in their number of groups") - 1;
        assert!(N == count, "asked for {N} groups, but a match has {count}");
        let (whole, mut groups) = (self.get_match(), self.iter().skip(1).flatten());
        (whole.text(), core::array::from_fn(|_| groups.next().unwrap_or(whole).text()))
    }

    /// Each group from group 0 on, or `None` for one that took no part.
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h> {
        SubCaptureMatches { captures: self, groups: 0..self.len() }
    }

    /// The number of groups of the pattern, with group 0.
    #[inline]
    #[must_use]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.regex.captures_len()
    }
}

impl core::ops::Index<usize> for Captures<'_> {
    type Output = Text;

    #[inline]
    #[track_caller]
    fn index(&self, i: usize) -> &Text {
        let Some(group) = self.get(i) else { panic!("no group at index '{i}'") };
        group.text()
    }
}

impl core::ops::Index<&str> for Captures<'_> {
    type Output = Text;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &Text {
        let Some(group) = self.name(name) else { panic!("no group named '{name}'") };
        group.text()
    }
}

/// A value whose `Debug` is a closure.
struct Shown<F>(F);

impl<F: Fn(&mut core::fmt::Formatter<'_>) -> core::fmt::Result> core::fmt::Debug for Shown<F> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        (self.0)(f)
    }
}

fn shown<F: Fn(&mut core::fmt::Formatter<'_>) -> core::fmt::Result>(show: F) -> Shown<F> {
    Shown(show)
}

impl core::fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let entry = |(number, name): (usize, Option<&'static str>)| {
            let key = shown(move |f| match name {
                Some(name) => write!(f, "{number}/{name:?}"),
                None => write!(f, "{number}"),
            });
            let value = shown(move |f| match self.get(number) {
                Some(group) => write!(f, "{:?}/{:?}", group.range(), debug(group.text())),
                None => f.write_str("None"),
            });
            (key, value)
        };
        let entries = || self.regex.0.names.iter().copied().enumerate().map(entry);
        f.debug_tuple("Captures")
            .field(&shown(|f| f.debug_map().entries(entries()).finish()))
            .finish()
    }
}

/// The spans of the groups of a match, which [`Regex::captures_read`] writes again and again.
#[derive(Clone)]
pub struct CaptureLocations {
    spans: room::Room<[usize; 2], { capacity::LOCATIONS }>,
    /// How many of them are of the last search.
    written: usize,
}

impl CaptureLocations {
    /// The start and the end of group `i`, if it took part in the last match.
    #[inline]
    #[must_use]
    pub fn get(&self, i: usize) -> Option<(usize, usize)> {
        engine::range(*self.spans[..self.written].get(i)?).map(|span| (span.start, span.end))
    }

    /// The number of groups of the pattern, with group 0.
    #[inline]
    #[must_use]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.spans.len()
    }
}

impl core::fmt::Debug for CaptureLocations {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let spans =
            shown(|f| f.debug_list().entries((0..self.len()).map(|i| self.get(i))).finish());
        f.debug_tuple("CaptureLocations").field(&spans).finish()
    }
}

/// The iterator of [`Regex::captures_iter`].
#[derive(Clone, Debug)]
#[must_use]
pub struct CaptureMatches<'r, 'h>(Matches<'r, 'h>);

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline]
    fn next(&mut self) -> Option<Captures<'h>> {
        self.0.regex.next_captures(self.0.haystack, &mut self.0.cursor)
    }

    #[inline]
    fn count(self) -> usize {
        self.0.count()
    }
}

impl FusedIterator for CaptureMatches<'_, '_> {}

/// The iterator of [`Regex::capture_names`].
#[derive(Clone, Debug)]
#[must_use]
pub struct CaptureNames<'r>(core::slice::Iter<'r, Option<&'r str>>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().copied()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}

impl FusedIterator for CaptureNames<'_> {}

/// The iterator of [`Captures::iter`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SubCaptureMatches<'c, 'h> {
    captures: &'c Captures<'h>,
    groups: core::ops::Range<usize>,
}

impl<'h> Iterator for SubCaptureMatches<'_, 'h> {
    type Item = Option<Match<'h>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.groups.next().map(|group| self.captures.get(group))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.groups.size_hint()
    }
}

impl ExactSizeIterator for SubCaptureMatches<'_, '_> {}

impl FusedIterator for SubCaptureMatches<'_, '_> {}
