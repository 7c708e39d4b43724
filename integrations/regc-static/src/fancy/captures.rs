//! The methods and types that give the groups of a match.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::{Index, Range};

use super::error::Result;
use super::input::{Input, RegexInput};
use super::one_match::Match;
use super::regex::Regex;
use crate::CaptureNames;

impl Regex {
    /// Returns the groups of the leftmost match.
    ///
    /// ```
    /// let caps = regc::fancy::regex!(r#"(["'])(.*?)\1"#).captures(r#"say "it's""#)?.unwrap();
    /// assert_eq!(&caps[2], "it's");
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn captures<'t, S: Input + ?Sized>(&self, text: &'t S) -> Result<Option<Captures<'t, S>>> {
        self.captures_input(RegexInput::new(text))
    }

    /// Like [`captures`](Self::captures), but searches from the byte offset `pos` on, as
    /// [`RegexInput::from_pos`] says.
    ///
    /// ```
    /// let caps = regc::fancy::regex!(r"#(\d)").captures_from_pos("#1 #2", 1)?.unwrap();
    /// assert_eq!(&caps[1], "2");
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn captures_from_pos<'t, S: Input + ?Sized>(
        &self,
        text: &'t S,
        pos: usize,
    ) -> Result<Option<Captures<'t, S>>> {
        self.captures_input(RegexInput::new(text).from_pos(pos))
    }

    /// Like [`captures`](Self::captures), but searches from the start of `input` on.
    ///
    /// ```
    /// use regc::fancy::{RegexInput, regex};
    ///
    /// let caps = regex!(r"#(\d)").captures_input(RegexInput::new("#1 #2").from_pos(1))?;
    /// assert_eq!(&caps.unwrap()[1], "2");
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn captures_input<'t, S: Input + ?Sized>(
        &self,
        input: RegexInput<'t, S>,
    ) -> Result<Option<Captures<'t, S>>> {
        let text = input.text();
        Ok(self.plain.captures_at(text, input.start()).map(|plain| Captures::new(text, plain)))
    }

    /// Returns an iterator over the groups of the matches that do not overlap, from left to right.
    ///
    /// ```
    /// // The matches are empty, so the groups may overlap.
    /// let pairs = regc::fancy::regex!("(?=(..))").captures_iter("abc");
    /// assert!(pairs.map(|caps| caps.unwrap().get(1).unwrap().as_str()).eq(["ab", "bc"]));
    /// ```
    #[inline]
    pub fn captures_iter<'r, 't, S: Input + ?Sized>(
        &'r self,
        text: &'t S,
    ) -> CaptureMatches<'r, 't, S> {
        self.captures_iter_input(RegexInput::new(text))
    }

    /// Like [`captures_iter`](Self::captures_iter), but searches from the start of `input` on.
    ///
    /// ```
    /// use regc::fancy::{RegexInput, regex};
    ///
    /// let input = RegexInput::new("#1 #2 #3").from_pos(1);
    /// assert_eq!(regex!(r"#(\d)").captures_iter_input(input).count(), 2);
    /// ```
    #[inline]
    pub fn captures_iter_input<'r, 't, S: Input + ?Sized>(
        &'r self,
        input: RegexInput<'t, S>,
    ) -> CaptureMatches<'r, 't, S> {
        let text = input.text();
        let plain = self.plain.captures_iter_at(text, input.start());
        CaptureMatches { regex: self, haystack: input.haystack(), text, plain }
    }

    /// Returns the number of groups, including group 0.
    ///
    /// ```
    /// assert_eq!(regc::fancy::regex!("(a)(?=(b))").captures_len(), 3);
    /// ```
    #[inline]
    pub fn captures_len(&self) -> usize {
        self.plain.captures_len()
    }

    /// Returns an iterator over the groups from group 0 on, with the name of each that has one.
    ///
    /// ```
    /// let names = regc::fancy::regex!("(a)(?<last>b)").capture_names();
    /// assert!(names.eq([None, None, Some("last")]));
    /// ```
    #[inline]
    pub fn capture_names(&self) -> CaptureNames<'_> {
        self.plain.capture_names()
    }
}

/// The groups of one match. `caps[1]` and `caps["name"]` give the text of a group, and panic if it
/// took no part in the match. A group inside a look-around may lie outside the match.
///
/// It stores 24 groups, as [`regc::Captures`](crate::Captures) does.
///
/// ```
/// let price = regc::fancy::regex!(r"(?<=(?<currency>[$€]))\d+");
/// let caps = price.captures("for $30")?.unwrap();
/// assert_eq!(&caps[0], "30");
/// assert_eq!(&caps["currency"], "$");
/// assert_eq!(caps.len(), 2);
/// assert_eq!(caps.input_as_bytes(), b"for $30");
/// # Ok::<(), regc::fancy::Error>(())
/// ```
pub struct Captures<'t, S: Input + ?Sized = str> {
    text: &'t str,
    pub(super) plain: crate::Captures<'t>,
    /// Programs name the type that `text` came from, as in `Captures<'_, str>`.
    haystack: PhantomData<&'t S>,
}

impl<'t, S: Input + ?Sized> Captures<'t, S> {
    #[inline]
    fn new(text: &'t str, plain: crate::Captures<'t>) -> Self {
        Self { text, plain, haystack: PhantomData }
    }

    /// Returns group `i`, if it took part in the match. Group 0 is the whole match.
    ///
    /// ```
    /// let caps = regc::fancy::regex!(r"(-)?(\d)").captures("7")?.unwrap();
    /// assert_eq!(caps.get(1), None);
    /// assert_eq!(caps.get(2).unwrap().as_str(), "7");
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn get(&self, i: usize) -> Option<S::Match<'t>> {
        self.plain.get(i).map(|group| Match::new(self.text, group).into())
    }

    /// Returns the group called `name`, if it took part in the match. Of several groups with that
    /// name, only the last counts.
    ///
    /// ```
    /// let caps = regc::fancy::regex!("(?<yes>y)|(?<no>n)").captures("n")?.unwrap();
    /// assert!(caps.name("yes").is_none());
    /// assert!(caps.name("no").is_some());
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn name(&self, name: &str) -> Option<S::Match<'t>> {
        self.plain.name(name).map(|group| Match::new(self.text, group).into())
    }

    /// Returns an iterator over the groups from group 0 on, with `None` for one that took no part.
    ///
    /// ```
    /// let caps = regc::fancy::regex!("(a)|(b)").captures("b")?.unwrap();
    /// assert!(caps.iter().map(|group| group.is_some()).eq([true, false, true]));
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 't, S> {
        SubCaptureMatches { captures: self, groups: 0..self.len() }
    }

    /// Returns the number of groups of the pattern, including group 0.
    #[inline]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.plain.len()
    }

    /// Returns all of the text that was searched.
    #[inline]
    pub fn input_as_bytes(&self) -> &'t [u8] {
        self.text.as_bytes()
    }
}

impl<S: Input + ?Sized> Index<usize> for Captures<'_, S> {
    type Output = str;

    #[inline]
    #[track_caller]
    fn index(&self, i: usize) -> &str {
        &self.plain[i]
    }
}

impl<S: Input + ?Sized> Index<&str> for Captures<'_, S> {
    type Output = str;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &str {
        &self.plain[name]
    }
}

impl<S: Input + ?Sized> fmt::Debug for Captures<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.plain.fmt(f)
    }
}

/// An iterator over the groups of each match, from [`Regex::captures_iter`].
///
/// ```
/// let mut moves = regc::fancy::regex!("([a-h])([1-8])").captures_iter("e4 c5");
/// assert_eq!(moves.regex().captures_len(), 3);
/// assert_eq!(moves.text(), "e4 c5");
/// assert_eq!(&moves.next().unwrap()?[1], "e");
/// assert_eq!(&moves.next().unwrap()?[2], "5");
/// assert!(moves.next().is_none());
/// # Ok::<(), regc::fancy::Error>(())
/// ```
#[derive(Debug)]
pub struct CaptureMatches<'r, 't, S: Input + ?Sized = str> {
    regex: &'r Regex,
    haystack: &'t S,
    /// The `str` of `haystack`.
    text: &'t str,
    plain: crate::CaptureMatches<'r, 't>,
}

impl<'r, 't, S: Input + ?Sized> CaptureMatches<'r, 't, S> {
    /// Returns the pattern that is searched for.
    #[inline]
    pub fn regex(&self) -> &'r Regex {
        self.regex
    }

    /// Returns the text that is searched.
    #[inline]
    pub fn text(&self) -> &'t S {
        self.haystack
    }
}

impl<'t, S: Input + ?Sized> Iterator for CaptureMatches<'_, 't, S> {
    type Item = Result<Captures<'t, S>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.plain.next().map(|plain| Ok(Captures::new(self.text, plain)))
    }

    #[inline]
    fn count(self) -> usize {
        // That counts without finding the groups.
        self.plain.count()
    }
}

impl<S: Input + ?Sized> FusedIterator for CaptureMatches<'_, '_, S> {}

/// An iterator over the groups of one match, from [`Captures::iter`].
///
/// ```
/// let caps = regc::fancy::regex!("(a)(b)?(?=(c))").captures("ac")?.unwrap();
/// assert!(caps.iter().flatten().map(|group| group.as_str()).eq(["a", "a", "c"]));
/// # Ok::<(), regc::fancy::Error>(())
/// ```
#[derive(Debug)]
pub struct SubCaptureMatches<'c, 't, S: Input + ?Sized = str> {
    captures: &'c Captures<'t, S>,
    groups: Range<usize>,
}

impl<'t, S: Input + ?Sized> Iterator for SubCaptureMatches<'_, 't, S> {
    type Item = Option<S::Match<'t>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.groups.next().map(|group| self.captures.get(group))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.groups.size_hint()
    }
}

impl<S: Input + ?Sized> ExactSizeIterator for SubCaptureMatches<'_, '_, S> {}

impl<S: Input + ?Sized> FusedIterator for SubCaptureMatches<'_, '_, S> {}
