//! What a search takes: a text, and where to begin in it.

use core::ops::Range;

use super::one_match::Match;

/// A text that can be searched: a `str`, a `String`, or any other type that is `AsRef<str>`.
///
/// fancy-regex has this trait to search bytes as well. For those, see [`bytes`](crate::bytes).
///
/// ```
/// use regc::fancy::{Input, regex};
///
/// fn has_digit<S: Input + ?Sized>(text: &S) -> bool {
///     regex!(r"\d").is_match(text).unwrap()
/// }
///
/// assert!(has_digit("a1") && has_digit(&String::from("2")));
/// ```
pub trait Input: AsRef<str> {
    /// The type of a match in this text. It is always [`Match`].
    type Match<'t>: From<Match<'t>>
    where
        Self: 't;
}

impl<S: AsRef<str> + ?Sized> Input for S {
    type Match<'t>
        = Match<'t>
    where
        Self: 't;
}

/// A text with the offset at which a search begins, for the methods whose names end in `_input`.
/// Look-behind and other assertions still see the text before that offset.
///
/// ```
/// use regc::fancy::{RegexInput, regex};
///
/// let input = RegexInput::new("#1 #2 #3").from_pos(4);
/// assert_eq!(input.haystack(), "#1 #2 #3");
/// assert_eq!(input.start(), 4);
/// assert_eq!(input.get_range(), 0..8);
/// assert_eq!(regex!(r"(?<=#)\d").find_iter_input(input).count(), 2);
/// ```
#[derive(Debug)]
pub struct RegexInput<'h, S: Input + ?Sized = str> {
    haystack: &'h S,
    start: usize,
}

impl<'h, S: Input + ?Sized> RegexInput<'h, S> {
    /// Returns the input for a search of all of `haystack`.
    #[inline]
    pub fn new(haystack: &'h S) -> Self {
        Self { haystack, start: 0 }
    }

    /// Moves the start of the search to the byte offset `start`. From inside a character the search
    /// goes on at the end of that character, and from past the end of the text it finds nothing.
    #[inline]
    #[must_use]
    #[allow(clippy::wrong_self_convention)] // The name is that of fancy-regex.
    pub fn from_pos(self, start: usize) -> Self {
        Self { start, ..self }
    }

    /// Returns the whole text.
    #[inline]
    pub fn haystack(&self) -> &'h S {
        self.haystack
    }

    /// Returns the offset at which the search begins.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Returns the offsets of the whole text.
    #[inline]
    pub fn get_range(&self) -> Range<usize> {
        0..self.text().len()
    }

    #[inline]
    pub(super) fn text(&self) -> &'h str {
        self.haystack.as_ref()
    }
}

// A derive would ask for `S: Clone`, which `str` is not.
impl<S: Input + ?Sized> Clone for RegexInput<'_, S> {
    #[inline]
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'h, S: Input + ?Sized> From<&'h S> for RegexInput<'h, S> {
    #[inline]
    fn from(haystack: &'h S) -> Self {
        Self::new(haystack)
    }
}
