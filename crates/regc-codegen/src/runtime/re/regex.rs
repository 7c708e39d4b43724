//! One pattern, and its matches.

use core::iter::FusedIterator;

use super::flavor::{Text, bytes_of};
use super::found::Match;
use crate::runtime::re::engine;

/// A pattern that was compiled with the program. It has the methods and the answers of `regex::Regex`.
///
/// The forms that end in `_at` search from a byte offset on, and assertions still see the text before
/// it. From an offset past the end they find nothing.
#[derive(Clone, Copy)]
pub struct Regex(pub(super) &'static engine::Pattern);

impl Regex {
    #[doc(hidden)]
    #[must_use]
    pub const fn from_engine(pattern: &'static engine::Pattern) -> Self {
        Self(pattern)
    }

    /// The pattern as it was written.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'static str {
        self.0.text
    }

    /// Whether `haystack` holds a match. It stops at the first sign of one.
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// [`is_match`](Self::is_match) from `start` on.
    #[inline]
    #[must_use]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        self.shortest_match_at(haystack, start).is_some()
    }

    /// Where [`is_match`](Self::is_match) has seen a match end. That is never after the end of the
    /// leftmost match.
    #[inline]
    #[must_use]
    pub fn shortest_match(&self, haystack: &Text) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// [`shortest_match`](Self::shortest_match) from `start` on.
    #[inline]
    #[must_use]
    pub fn shortest_match_at(&self, haystack: &Text, start: usize) -> Option<usize> {
        let (search, input) = (&self.0.search, bytes_of(haystack));
        (search.next)(input, &mut search.cursor_at(input, start, true)).map(|span| span.end)
    }

    /// The leftmost match.
    #[inline]
    #[must_use]
    pub fn find<'h>(&self, haystack: &'h Text) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// [`find`](Self::find) from `start` on.
    #[inline]
    #[must_use]
    pub fn find_at<'h>(&self, haystack: &'h Text, start: usize) -> Option<Match<'h>> {
        let (search, input) = (&self.0.search, bytes_of(haystack));
        let span = (search.next)(input, &mut search.cursor_at(input, start, false))?;
        Some(Match::new(haystack, span))
    }

    /// All the matches that do not overlap, from left to right.
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Text) -> Matches<'r, 'h> {
        Matches { regex: self, haystack, cursor: engine::cursor(0) }
    }

    /// The pieces of `haystack` before, between and after the matches.
    #[inline]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Text) -> Split<'r, 'h> {
        Split { matches: self.find_iter(haystack), from: Some(0) }
    }

    /// [`split`](Self::split) into at most `limit` pieces, of which the last is all that is left.
    #[inline]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Text, limit: usize) -> SplitN<'r, 'h> {
        SplitN { pieces: self.split(haystack), left: limit }
    }
}

impl core::fmt::Display for Regex {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(self.as_str())
    }
}

impl core::fmt::Debug for Regex {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Regex").field(&self.as_str()).finish()
    }
}

/// The iterator of [`Regex::find_iter`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Matches<'r, 'h> {
    pub(super) regex: &'r Regex,
    pub(super) haystack: &'h Text,
    pub(super) cursor: engine::Cursor,
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[inline]
    fn next(&mut self) -> Option<Match<'h>> {
        let span = (self.regex.0.search.next)(bytes_of(self.haystack), &mut self.cursor)?;
        Some(Match::new(self.haystack, span))
    }
}

impl FusedIterator for Matches<'_, '_> {}

/// The iterator of [`Regex::split`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Split<'r, 'h> {
    matches: Matches<'r, 'h>,
    /// Where the next piece begins, if there is one.
    from: Option<usize>,
}

impl<'h> Split<'_, 'h> {
    #[inline]
    fn rest(&mut self) -> Option<&'h Text> {
        Some(&self.matches.haystack[self.from.take()?..])
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h Text;

    #[inline]
    fn next(&mut self) -> Option<&'h Text> {
        let from = self.from?;
        let Some(found) = self.matches.next() else { return self.rest() };
        self.from = Some(found.end());
        Some(&self.matches.haystack[from..found.start()])
    }
}

impl FusedIterator for Split<'_, '_> {}

/// The iterator of [`Regex::splitn`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SplitN<'r, 'h> {
    pieces: Split<'r, 'h>,
    left: usize,
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = &'h Text;

    #[inline]
    fn next(&mut self) -> Option<&'h Text> {
        self.left = self.left.checked_sub(1)?;
        if self.left == 0 { self.pieces.rest() } else { self.pieces.next() }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.left))
    }
}

impl FusedIterator for SplitN<'_, '_> {}
