//! Splitting a text at the matches.

use core::iter::FusedIterator;

use super::error::Result;
use super::regex::Regex;

impl Regex {
    /// Returns an iterator over the pieces of `text` before, between and after the matches.
    ///
    /// ```
    /// let fields = regc::fancy::regex!(r"(?<!\\),").split(r"a\,b,c");
    /// assert!(fields.map(Result::unwrap).eq([r"a\,b", "c"]));
    /// ```
    #[inline]
    pub fn split<'r, 'h>(&'r self, text: &'h str) -> Split<'r, 'h> {
        Split { plain: self.plain.split(text) }
    }

    /// Like [`split`](Self::split), but with at most `limit` pieces. The last is all that is left.
    ///
    /// ```
    /// let words = regc::fancy::regex!("(?=[A-Z])").splitn("toDoList", 2);
    /// assert!(words.map(Result::unwrap).eq(["to", "DoList"]));
    /// ```
    #[inline]
    pub fn splitn<'r, 'h>(&'r self, text: &'h str, limit: usize) -> SplitN<'r, 'h> {
        SplitN { plain: self.plain.splitn(text, limit) }
    }
}

/// An iterator over the text between matches, from [`Regex::split`].
///
/// ```
/// // A match at either end has an empty piece beside it.
/// let pieces = regc::fancy::regex!("/").split("/usr/");
/// assert!(pieces.map(Result::unwrap).eq(["", "usr", ""]));
/// ```
#[derive(Debug)]
pub struct Split<'r, 'h> {
    plain: crate::Split<'r, 'h>,
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = Result<&'h str>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.plain.next().map(Ok)
    }
}

impl FusedIterator for Split<'_, '_> {}

/// An iterator over a limited number of pieces, from [`Regex::splitn`].
///
/// ```
/// let pieces = regc::fancy::regex!("=").splitn("query=a=b", 2);
/// assert!(pieces.map(Result::unwrap).eq(["query", "a=b"]));
/// ```
#[derive(Debug)]
pub struct SplitN<'r, 'h> {
    plain: crate::SplitN<'r, 'h>,
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = Result<&'h str>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.plain.next().map(Ok)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.plain.size_hint()
    }
}

impl FusedIterator for SplitN<'_, '_> {}
