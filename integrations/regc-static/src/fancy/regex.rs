//! The type of a pattern, with the methods that find matches without their groups.

use core::fmt;
use core::iter::FusedIterator;

use super::error::Result;
use super::input::{Input, RegexInput};
use super::one_match::Match;

/// A pattern that was compiled with the program, by [`regex!`](super::regex!). It has the methods
/// of `fancy_regex::Regex`, and none of them returns an error.
///
/// ```
/// use regc::fancy::{Regex, regex};
///
/// // All patterns have this one type, and need no initialization.
/// static RULES: [&Regex; 2] = [regex!(r"^(?=.*\d)"), regex!("^(?!.*password)")];
///
/// assert_eq!(RULES.map(|rule| rule.is_match("password1").unwrap()), [true, false]);
/// ```
#[derive(Clone, Copy)]
pub struct Regex {
    pub(super) plain: crate::Regex,
}

impl Regex {
    // The result is `Self`, spelled so that rustc does not suggest this as a constructor.
    #[doc(hidden)]
    pub const fn from_plain(plain: &crate::Regex) -> <&'static Self as core::ops::Deref>::Target {
        Self { plain: *plain }
    }

    /// Returns the pattern as it was written. `Display` and `Debug` show the same.
    ///
    /// ```
    /// assert_eq!(regc::fancy::regex!("a(?=b)").as_str(), "a(?=b)");
    /// ```
    #[inline]
    pub fn as_str(&self) -> &'static str {
        self.plain.as_str()
    }

    /// Returns whether `text` has a match. The search stops as soon as that is certain.
    ///
    /// ```
    /// let lone_q = regc::fancy::regex!("q(?!u)");
    /// assert!(lone_q.is_match("Iraq")?);
    /// assert!(!lone_q.is_match("quay")?);
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn is_match<S: Input + ?Sized>(&self, text: &S) -> Result<bool> {
        self.is_match_input(RegexInput::new(text))
    }

    /// Like [`is_match`](Self::is_match), but searches from the start of `input` on.
    ///
    /// ```
    /// use regc::fancy::{RegexInput, regex};
    ///
    /// assert!(!regex!("a").is_match_input(RegexInput::new("ab").from_pos(1))?);
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn is_match_input<S: Input + ?Sized>(&self, input: RegexInput<'_, S>) -> Result<bool> {
        Ok(self.plain.is_match_at(input.text(), input.start()))
    }

    /// Returns the leftmost match. Of those that begin there, it is the one that the pattern
    /// prefers.
    ///
    /// ```
    /// let found = regc::fancy::regex!(r"\w+(?=!)").find("well, hello!")?;
    /// assert_eq!(found.unwrap().as_str(), "hello");
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn find<'t, S: Input + ?Sized>(&self, text: &'t S) -> Result<Option<S::Match<'t>>> {
        self.find_input(RegexInput::new(text))
    }

    /// Like [`find`](Self::find), but searches from the byte offset `pos` on, as
    /// [`RegexInput::from_pos`] says.
    ///
    /// ```
    /// let after_a = regc::fancy::regex!("(?<=a)b");
    /// assert_eq!(after_a.find_from_pos("ab", 1)?.unwrap().range(), 1..2);
    /// // Unlike an offset, a slice hides the text before it.
    /// assert_eq!(after_a.find(&"ab"[1..])?, None);
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn find_from_pos<'t, S: Input + ?Sized>(
        &self,
        text: &'t S,
        pos: usize,
    ) -> Result<Option<S::Match<'t>>> {
        self.find_input(RegexInput::new(text).from_pos(pos))
    }

    /// Like [`find`](Self::find), but searches from the start of `input` on.
    ///
    /// ```
    /// use regc::fancy::{RegexInput, regex};
    ///
    /// let found = regex!("a").find_input(RegexInput::new("aba").from_pos(1))?;
    /// assert_eq!(found.unwrap().start(), 2);
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn find_input<'t, S: Input + ?Sized>(
        &self,
        input: RegexInput<'t, S>,
    ) -> Result<Option<S::Match<'t>>> {
        let text = input.text();
        Ok(self.plain.find_at(text, input.start()).map(|found| Match::new(text, found).into()))
    }

    /// Returns an iterator over the matches that do not overlap, from left to right.
    ///
    /// ```
    /// let sizes = regc::fancy::regex!(r"\d+(?=px)").find_iter("3px 4em 50px");
    /// assert!(sizes.map(|size| size.unwrap().as_str()).eq(["3", "50"]));
    /// ```
    #[inline]
    pub fn find_iter<'r, 't, S: Input + ?Sized>(&'r self, text: &'t S) -> Matches<'r, 't, S> {
        self.find_iter_input(RegexInput::new(text))
    }

    /// Like [`find_iter`](Self::find_iter), but searches from the start of `input` on.
    ///
    /// ```
    /// use regc::fancy::{RegexInput, regex};
    ///
    /// assert_eq!(regex!("a").find_iter_input(RegexInput::new("aaa").from_pos(1)).count(), 2);
    /// ```
    #[inline]
    pub fn find_iter_input<'r, 't, S: Input + ?Sized>(
        &'r self,
        input: RegexInput<'t, S>,
    ) -> Matches<'r, 't, S> {
        let text = input.text();
        let plain = self.plain.find_iter_at(text, input.start());
        Matches { regex: self, haystack: input.haystack(), text, plain }
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// An iterator over matches, from [`Regex::find_iter`].
///
/// ```
/// let mut matches = regc::fancy::regex!("a(?=a)").find_iter("aaa");
/// assert_eq!(matches.regex().as_str(), "a(?=a)");
/// assert_eq!(matches.text(), "aaa");
/// assert_eq!(matches.next().unwrap()?.range(), 0..1);
/// assert_eq!(matches.next().unwrap()?.range(), 1..2);
/// assert!(matches.next().is_none());
/// # Ok::<(), regc::fancy::Error>(())
/// ```
#[derive(Debug)]
pub struct Matches<'r, 't, S: Input + ?Sized = str> {
    regex: &'r Regex,
    haystack: &'t S,
    /// The `str` of `haystack`.
    text: &'t str,
    plain: crate::Matches<'r, 't>,
}

impl<'r, 't, S: Input + ?Sized> Matches<'r, 't, S> {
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

impl<'t, S: Input + ?Sized> Iterator for Matches<'_, 't, S> {
    type Item = Result<S::Match<'t>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.plain.next().map(|found| Ok(Match::new(self.text, found).into()))
    }
}

impl<S: Input + ?Sized> FusedIterator for Matches<'_, '_, S> {}
