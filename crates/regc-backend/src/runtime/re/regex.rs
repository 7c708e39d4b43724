//! The type of a pattern, with the methods that need no groups.

use core::iter::FusedIterator;

use super::flavor::{Text, bytes_of};
use super::one_match::Match;
use crate::runtime::re::engine;

/// A pattern that was compiled with the program. It has the methods of `regex::Regex`, and gives
/// the same answers.
///
/// The methods whose names end in `_at` search from a byte offset on, and assertions still see the
/// text before it. From an offset past the end they find nothing.
///
/// ```str-example
/// use regc::{Regex, regex};
///
/// // All patterns have this one type, and need no initialization.
/// static RULES: [&Regex; 2] = [regex!("^#"), regex!("[0-9]$")];
///
/// assert_eq!(RULES.map(|rule| rule.is_match("step 2")), [false, true]);
/// ```
///
/// ```bytes-example
/// use regc::bytes::{Regex, regex};
///
/// // Without the flag `u`, a pattern can match bytes that are not UTF-8.
/// static JPEG: &Regex = regex!(r"(?-u)^\xFF\xD8");
///
/// assert!(JPEG.is_match(b"\xFF\xD8\xFF\xE0"));
/// assert!(!JPEG.is_match(b"GIF89a"));
/// ```
#[derive(Clone, Copy)]
pub struct Regex {
    pub(super) pattern: &'static engine::Pattern,
}

impl Regex {
    // The result is `Self`, spelled so that rustc does not suggest this as a constructor.
    #[doc(hidden)]
    #[must_use]
    pub const fn from_engine(
        pattern: &'static engine::Pattern,
    ) -> <&'static Self as core::ops::Deref>::Target {
        Self { pattern }
    }

    /// Returns the pattern as it was written.
    ///
    /// ```str-example
    /// assert_eq!(regc::regex!("a|b").as_str(), "a|b");
    /// ```
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'static str {
        self.pattern.text
    }

    /// Returns whether `haystack` has a match. The search stops as soon as that is certain.
    ///
    /// ```str-example
    /// let digit = regc::regex!("[0-9]");
    /// assert!(digit.is_match("route 66"));
    /// assert!(!digit.is_match("high street"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Like [`is_match`](Self::is_match), but searches from `start` on.
    ///
    /// ```str-example
    /// let first = regc::regex!("^b");
    /// assert!(first.is_match(&"ab"[1..]));
    /// // Unlike a slice, an offset does not move the start of the text.
    /// assert!(!first.is_match_at("ab", 1));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        self.shortest_match_at(haystack, start).is_some()
    }

    /// Returns the offset at which [`is_match`](Self::is_match) has seen a match end. That is never
    /// after the end of the leftmost match.
    ///
    /// ```str-example
    /// let end = regc::regex!("b+").shortest_match("abbb").unwrap();
    /// assert!((2..=4).contains(&end));
    /// ```
    #[inline]
    #[must_use]
    pub fn shortest_match(&self, haystack: &Text) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// Like [`shortest_match`](Self::shortest_match), but searches from `start` on.
    ///
    /// ```str-example
    /// assert_eq!(regc::regex!("ab").shortest_match_at("abab", 1), Some(4));
    /// ```
    #[inline]
    #[must_use]
    pub fn shortest_match_at(&self, haystack: &Text, start: usize) -> Option<usize> {
        let search = &self.pattern.search;
        let input = bytes_of(haystack);
        (search.next)(input, &mut search.cursor_at(input, start, true)).map(|span| span.end)
    }

    /// Returns the leftmost match. Of those that begin there, it is the one that the pattern
    /// prefers.
    ///
    /// ```str-example
    /// let found = regc::regex!("in|int").find("print").unwrap();
    /// assert_eq!(found.range(), 2..4);
    /// ```
    #[inline]
    #[must_use]
    pub fn find<'h>(&self, haystack: &'h Text) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// Like [`find`](Self::find), but searches from `start` on. Offsets still count from the start
    /// of `haystack`.
    ///
    /// ```str-example
    /// let found = regc::regex!("ab").find_at("ab ab", 1).unwrap();
    /// assert_eq!(found.range(), 3..5);
    /// ```
    #[inline]
    #[must_use]
    pub fn find_at<'h>(&self, haystack: &'h Text, start: usize) -> Option<Match<'h>> {
        let search = &self.pattern.search;
        let input = bytes_of(haystack);
        let span = (search.next)(input, &mut search.cursor_at(input, start, false))?;
        Some(Match::new(haystack, span))
    }

    /// Returns an iterator over the matches that do not overlap, from left to right.
    ///
    /// ```str-example
    /// let numbers = regc::regex!("[0-9]+").find_iter("3 by 40");
    /// assert!(numbers.map(|number| number.as_str()).eq(["3", "40"]));
    /// ```
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Text) -> Matches<'r, 'h> {
        Matches { regex: self, haystack, cursor: engine::cursor(0) }
    }

    /// Like `find_iter`, but searches from `start` on. `regex` has no such method, and
    /// `regc::fancy` needs it.
    #[doc(hidden)]
    #[inline]
    pub fn find_iter_at<'r, 'h>(&'r self, haystack: &'h Text, start: usize) -> Matches<'r, 'h> {
        let cursor = self.pattern.search.cursor_at(bytes_of(haystack), start, false);
        Matches { regex: self, haystack, cursor }
    }

    /// Returns an iterator over the pieces of `haystack` before, between and after the matches.
    ///
    /// ```str-example
    /// assert!(regc::regex!(", *").split("a, b,,c").eq(["a", "b", "", "c"]));
    /// ```
    #[inline]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Text) -> Split<'r, 'h> {
        Split { matches: self.find_iter(haystack), from: Some(0) }
    }

    /// Like [`split`](Self::split), but with at most `limit` pieces. The last is all that is left.
    ///
    /// ```str-example
    /// assert!(regc::regex!(" +").splitn("say  it twice", 2).eq(["say", "it twice"]));
    /// ```
    #[inline]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Text, limit: usize) -> SplitN<'r, 'h> {
        SplitN { pieces: self.split(haystack), remaining: limit }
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

/// An iterator over matches, from [`Regex::find_iter`].
///
/// ```str-example
/// let mut matches = regc::regex!("aa").find_iter("aaaaa");
/// assert_eq!(matches.next().unwrap().range(), 0..2);
/// assert_eq!(matches.next().unwrap().range(), 2..4);
/// assert!(matches.next().is_none());
/// ```
///
/// ```bytes-example
/// let matches = regc::bytes::regex!("a").find_iter(b"a\xFFa");
/// assert!(matches.map(|found| found.start()).eq([0, 2]));
/// ```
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
        let span = (self.regex.pattern.search.next)(bytes_of(self.haystack), &mut self.cursor)?;
        Some(Match::new(self.haystack, span))
    }
}

impl FusedIterator for Matches<'_, '_> {}

/// An iterator over the text between matches, from [`Regex::split`].
///
/// ```str-example
/// // A match at either end has an empty piece beside it.
/// assert!(regc::regex!("/").split("/usr/").eq(["", "usr", ""]));
/// ```
///
/// ```bytes-example
/// assert!(regc::bytes::regex!(";").split(b"a;\xFF").eq([b"a", b"\xFF"]));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Split<'r, 'h> {
    matches: Matches<'r, 'h>,
    /// Where the next piece begins, if there is one.
    from: Option<usize>,
}

impl<'h> Split<'_, 'h> {
    /// Returns all that is left as the last piece.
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

/// An iterator over a limited number of pieces, from [`Regex::splitn`].
///
/// ```str-example
/// let mut pieces = regc::regex!("=").splitn("query=a=b", 2);
/// assert_eq!(pieces.next(), Some("query"));
/// assert_eq!(pieces.next(), Some("a=b"));
/// assert_eq!(pieces.next(), None);
/// ```
///
/// ```bytes-example
/// assert!(regc::bytes::regex!("=").splitn(b"key=a=b", 2).eq([b"key", b"a=b"]));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SplitN<'r, 'h> {
    pieces: Split<'r, 'h>,
    /// The most pieces that may still be returned.
    remaining: usize,
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = &'h Text;

    #[inline]
    fn next(&mut self) -> Option<&'h Text> {
        self.remaining = self.remaining.checked_sub(1)?;
        if self.remaining == 0 { self.pieces.rest() } else { self.pieces.next() }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.remaining))
    }
}

impl FusedIterator for SplitN<'_, '_> {}
