//! The methods and types that give the groups of a match.

use core::iter::FusedIterator;

use super::flavor::{Text, bytes_of, debug};
use super::one_match::Match;
use super::regex::{Matches, Regex};
use crate::runtime::common::fixed_list;
use crate::runtime::re::{capacity, engine};

impl Regex {
    /// Returns the groups of the leftmost match.
    ///
    /// ```str-example
    /// let caps = regc::regex!("([a-z]+)=([0-9]+)").captures("set width=80").unwrap();
    /// assert_eq!(&caps[1], "width");
    /// assert_eq!(&caps[2], "80");
    /// ```
    #[inline]
    #[must_use]
    pub fn captures<'h>(&self, haystack: &'h Text) -> Option<Captures<'h>> {
        self.captures_at(haystack, 0)
    }

    /// Like [`captures`](Self::captures), but searches from `start` on.
    ///
    /// ```str-example
    /// let caps = regc::regex!("#([0-9])").captures_at("#1 #2", 1).unwrap();
    /// assert_eq!(&caps[1], "2");
    /// ```
    #[inline]
    #[must_use]
    pub fn captures_at<'h>(&self, haystack: &'h Text, start: usize) -> Option<Captures<'h>> {
        let input = bytes_of(haystack);
        // The cursor is dropped here. If it outlived the result, the groups would be copied twice.
        let kept = self
            .pattern
            .keep_next_groups(input, &mut self.pattern.search.cursor_at(input, start, false));
        Some(Captures { regex: *self, haystack, kept: kept? })
    }

    /// Returns an iterator over the groups of the matches that do not overlap, from left to right.
    ///
    /// ```str-example
    /// let tags = regc::regex!("<([a-z])>").captures_iter("<b><i>");
    /// assert!(tags.map(|caps| caps.get(1).unwrap().as_str()).eq(["b", "i"]));
    /// ```
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Text) -> CaptureMatches<'r, 'h> {
        CaptureMatches { matches: self.find_iter(haystack) }
    }

    /// Like `captures_iter`, but searches from `start` on. `regex` has no such method, and
    /// `regc::fancy` needs it.
    #[doc(hidden)]
    #[inline]
    pub fn captures_iter_at<'r, 'h>(
        &'r self,
        haystack: &'h Text,
        start: usize,
    ) -> CaptureMatches<'r, 'h> {
        CaptureMatches { matches: self.find_iter_at(haystack, start) }
    }

    /// Returns the leftmost match, and writes the spans of its groups into `locs`.
    ///
    /// ```str-example
    /// let pair = regc::regex!("(a+)(b+)");
    /// let mut locs = pair.capture_locations();
    /// assert_eq!(pair.captures_read(&mut locs, "aab").unwrap().range(), 0..3);
    /// assert_eq!(locs.get(2), Some((2, 3)));
    /// ```
    #[inline]
    pub fn captures_read<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Text,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locs, haystack, 0)
    }

    /// Like [`captures_read`](Self::captures_read), but searches from `start` on.
    ///
    /// ```str-example
    /// let pair = regc::regex!("a(b)");
    /// let mut locs = pair.capture_locations();
    /// pair.captures_read_at(&mut locs, "abab", 1);
    /// assert_eq!(locs.get(1), Some((3, 4)));
    /// ```
    #[inline]
    pub fn captures_read_at<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Text,
        start: usize,
    ) -> Option<Match<'h>> {
        let input = bytes_of(haystack);
        let mut cursor = self.pattern.search.cursor_at(input, start, false);
        let mut whole = None;
        locs.written = 0;
        self.pattern.visit_next_groups(input, &mut cursor, &mut |spans| {
            // `locs` may have been made for another pattern.
            locs.written = spans.len().min(locs.spans.len());
            locs.spans[..locs.written].copy_from_slice(&spans[..locs.written]);
            whole = engine::range(spans[0]);
        });
        Some(Match::new(haystack, whole?))
    }

    /// Returns a place for the groups of this pattern, for [`captures_read`](Self::captures_read).
    ///
    /// # Panics
    ///
    /// In `regc-static` without its feature `alloc`, if there are more than 32 groups.
    ///
    /// ```str-example
    /// let locs = regc::regex!("(a)(b)").capture_locations();
    /// assert_eq!(locs.len(), 3);
    /// assert_eq!(locs.get(0), None);
    /// ```
    #[inline]
    #[must_use]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations { spans: fixed_list::filled([0; 2], self.captures_len()), written: 0 }
    }

    /// Returns an iterator over the groups from group 0 on, with the name of each that has one.
    ///
    /// ```str-example
    /// let names = regc::regex!("(a)(?<last>b)").capture_names();
    /// assert!(names.eq([None, None, Some("last")]));
    /// ```
    #[inline]
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames { names: self.pattern.names.iter() }
    }

    /// Returns the number of groups, including group 0.
    ///
    /// ```str-example
    /// assert_eq!(regc::regex!("(a)(?:b)(c)").captures_len(), 3);
    /// ```
    #[inline]
    #[must_use]
    pub fn captures_len(&self) -> usize {
        self.pattern.names.len()
    }

    /// Returns the number of groups that take part in a match, including group 0, if it is the same
    /// for all matches.
    ///
    /// ```str-example
    /// assert_eq!(regc::regex!("(a)|(b)").static_captures_len(), Some(2));
    /// assert_eq!(regc::regex!("(a)?b").static_captures_len(), None);
    /// ```
    #[inline]
    #[must_use]
    pub fn static_captures_len(&self) -> Option<usize> {
        self.pattern.groups_in_each_match
    }
}

/// The groups of one match. `caps[1]` and `caps["name"]` give the text of a group, and panic if it
/// took no part in the match. A group inside a look-around may lie outside the match.
///
/// It stores 24 groups, from the first that took part. For a later one the match is run again,
/// which takes as long as it did the first time.
///
/// ```str-example
/// let caps = regc::regex!("(?<hour>[0-9]+):([0-9]+)").captures("at 9:30").unwrap();
/// assert_eq!(&caps[0], "9:30");
/// assert_eq!(&caps["hour"], "9");
/// assert_eq!(&caps[2], "30");
/// ```
///
/// ```bytes-example
/// let caps = regc::bytes::regex!("(?-u)<(?<body>.)>").captures(b"<\xFF>").unwrap();
/// assert_eq!(&caps["body"], b"\xFF");
/// ```
#[derive(Clone)]
pub struct Captures<'h> {
    regex: Regex,
    haystack: &'h Text,
    kept: engine::KeptGroups,
}

impl<'h> Captures<'h> {
    /// Returns group `i`, if it took part in the match. Group 0 is the whole match.
    ///
    /// ```str-example
    /// let caps = regc::regex!("(-)?([0-9])").captures("7").unwrap();
    /// assert_eq!(caps.get(1), None);
    /// assert_eq!(caps.get(2).unwrap().as_str(), "7");
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, i: usize) -> Option<Match<'h>> {
        let span = self.kept.get(self.regex.pattern, bytes_of(self.haystack), i)?;
        Some(Match::new(self.haystack, span))
    }

    /// Returns the whole match.
    ///
    /// ```str-example
    /// let caps = regc::regex!("b(c)").captures("abc").unwrap();
    /// assert_eq!(caps.get_match().as_str(), "bc");
    /// ```
    #[inline]
    #[must_use]
    pub fn get_match(&self) -> Match<'h> {
        Match::new(self.haystack, self.kept.span.clone())
    }

    /// Returns the group called `name`, if it took part in the match. The syntax of fancy-regex
    /// lets groups share a name, and then only the last of them counts.
    ///
    /// ```str-example
    /// let caps = regc::regex!("(?<yes>y)|(?<no>n)").captures("n").unwrap();
    /// assert!(caps.name("yes").is_none());
    /// assert!(caps.name("no").is_some());
    /// ```
    #[inline]
    #[must_use]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.named(name.as_bytes())
    }

    #[inline]
    pub(super) fn named(&self, name: &[u8]) -> Option<Match<'h>> {
        // Names are short, so this is quicker than a call of `memcmp`.
        let is_wanted = |other: &str| {
            other.len() == name.len() && other.bytes().zip(name).all(|(a, &b)| a == b)
        };
        self.get(self.regex.pattern.names.iter().rposition(|other| other.is_some_and(is_wanted))?)
    }

    /// Returns the text of the match, and that of each of the `N` groups that took part in it.
    ///
    /// # Panics
    ///
    /// Unless exactly `N` groups besides group 0 take part in every match of the pattern.
    ///
    /// ```str-example
    /// let caps = regc::regex!("([0-9]+)x([0-9]+)").captures("640x480").unwrap();
    /// let (whole, [width, height]) = caps.extract();
    /// assert_eq!([whole, width, height], ["640x480", "640", "480"]);
    /// ```
    #[inline]
    #[must_use]
    pub fn extract<const N: usize>(&self) -> (&'h Text, [&'h Text; N]) {
        let count =
            self.regex.static_captures_len().expect("matches differ in their number of groups") - 1;
        assert!(N == count, "asked for {N} groups, but a match has {count}");
        let whole = self.get_match();
        let mut groups = self.iter().skip(1).flatten();
        (whole.text(), core::array::from_fn(|_| groups.next().unwrap_or(whole).text()))
    }

    /// Returns an iterator over the groups from group 0 on, with `None` for one that took no part.
    ///
    /// ```str-example
    /// let caps = regc::regex!("(a)|(b)").captures("b").unwrap();
    /// assert!(caps.iter().map(|group| group.is_some()).eq([true, false, true]));
    /// ```
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h> {
        SubCaptureMatches { captures: self, groups: 0..self.len() }
    }

    /// Returns the number of groups of the pattern, including group 0.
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
struct Shown<F> {
    show: F,
}

impl<F: Fn(&mut core::fmt::Formatter<'_>) -> core::fmt::Result> core::fmt::Debug for Shown<F> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        (self.show)(f)
    }
}

/// Wraps `show`. The bound lets rustc infer the type of the parameter of a closure.
fn shown<F: Fn(&mut core::fmt::Formatter<'_>) -> core::fmt::Result>(show: F) -> Shown<F> {
    Shown { show }
}

impl core::fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let groups = shown(|f| {
            let mut map = f.debug_map();
            for (number, name) in self.regex.capture_names().enumerate() {
                let key = shown(|f| match name {
                    Some(name) => write!(f, "{number}/{name:?}"),
                    None => write!(f, "{number}"),
                });
                let value = shown(|f| match self.get(number) {
                    Some(group) => write!(f, "{:?}/{:?}", group.range(), debug(group.text())),
                    None => f.write_str("None"),
                });
                map.entry(&key, &value);
            }
            map.finish()
        });
        f.debug_tuple("Captures").field(&groups).finish()
    }
}

/// The spans of the groups of a match. Each call of [`Regex::captures_read`] overwrites them.
///
/// ```str-example
/// let number = regc::regex!("#([0-9]+)");
/// let mut locs = number.capture_locations();
/// number.captures_read(&mut locs, "no. #12");
/// assert_eq!(locs.get(1), Some((5, 7)));
/// number.captures_read(&mut locs, "none");
/// assert_eq!(locs.get(1), None);
/// ```
///
/// ```bytes-example
/// let number = regc::bytes::regex!("#([0-9]+)");
/// let mut locs = number.capture_locations();
/// number.captures_read(&mut locs, b"\xFF#12");
/// assert_eq!(locs.get(1), Some((2, 4)));
/// ```
#[derive(Clone)]
pub struct CaptureLocations {
    spans: fixed_list::FixedList<engine::GroupTags, { capacity::LOCATIONS }>,
    /// The number of `spans` that the last search has written. It is 0 if that found no match.
    written: usize,
}

impl CaptureLocations {
    /// Returns the start and the end of group `i`, if it took part in the last match.
    ///
    /// ```str-example
    /// let either = regc::regex!("(a)|(b)");
    /// let mut locs = either.capture_locations();
    /// either.captures_read(&mut locs, "b");
    /// assert_eq!(locs.get(1), None);
    /// assert_eq!(locs.get(2), Some((0, 1)));
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, i: usize) -> Option<(usize, usize)> {
        engine::range(*self.spans[..self.written].get(i)?).map(|span| (span.start, span.end))
    }

    /// Returns the number of groups of the pattern, including group 0.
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

/// An iterator over the groups of each match, from [`Regex::captures_iter`].
///
/// ```str-example
/// let mut moves = regc::regex!("([a-h])([1-8])").captures_iter("e4 c5");
/// assert_eq!(&moves.next().unwrap()[1], "e");
/// assert_eq!(&moves.next().unwrap()[2], "5");
/// assert!(moves.next().is_none());
/// ```
///
/// ```bytes-example
/// let moves = regc::bytes::regex!("[a-h]([1-8])").captures_iter(b"e4 c5");
/// assert!(moves.map(|caps| caps[1][0]).eq(*b"45"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct CaptureMatches<'r, 'h> {
    matches: Matches<'r, 'h>,
}

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline]
    fn next(&mut self) -> Option<Captures<'h>> {
        let Matches { regex: &regex, haystack, ref mut cursor } = self.matches;
        let kept = regex.pattern.keep_next_groups(bytes_of(haystack), cursor)?;
        Some(Captures { regex, haystack, kept })
    }

    #[inline]
    fn count(self) -> usize {
        // Counting needs no groups.
        self.matches.count()
    }
}

impl FusedIterator for CaptureMatches<'_, '_> {}

/// An iterator over the names of the groups of a pattern, from [`Regex::capture_names`].
///
/// ```str-example
/// let names = regc::regex!("(?<x>a)(b)(?<y>c)").capture_names();
/// assert!(names.flatten().eq(["x", "y"]));
/// ```
///
/// ```bytes-example
/// // Names are `str` for bytes too.
/// assert!(regc::bytes::regex!("(?<x>a)").capture_names().eq([None, Some("x")]));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct CaptureNames<'r> {
    names: core::slice::Iter<'r, Option<&'r str>>,
}

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.names.next().copied()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.names.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}

impl FusedIterator for CaptureNames<'_> {}

/// An iterator over the groups of one match, from [`Captures::iter`].
///
/// ```str-example
/// let caps = regc::regex!("(a)(b)?(c)").captures("ac").unwrap();
/// assert!(caps.iter().flatten().map(|group| group.as_str()).eq(["ac", "a", "c"]));
/// ```
///
/// ```bytes-example
/// let caps = regc::bytes::regex!("(a)(b)").captures(b"ab").unwrap();
/// assert!(caps.iter().flatten().map(|group| group.range()).eq([0..2, 0..1, 1..2]));
/// ```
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
