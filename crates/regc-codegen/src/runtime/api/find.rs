//! The `find` API.
use super::{Machine, search};

/// Whether `input` holds a match.
#[inline]
#[must_use]
pub fn is_match(input: impl AsRef<[u8]>) -> bool {
    find(input).is_some()
}

/// The span of the leftmost match.
#[inline]
#[must_use]
pub fn find(input: impl AsRef<[u8]>) -> Option<core::ops::Range<usize>> {
    find_at(input, 0)
}

/// The span of the leftmost match from `start` on. Assertions see the input before `start`.
#[inline]
#[must_use]
pub fn find_at(input: impl AsRef<[u8]>, start: usize) -> Option<core::ops::Range<usize>> {
    Matches::new(input.as_ref(), start).next()
}

/// The spans of all the matches that do not overlap, from left to right.
#[inline]
pub fn find_iter(input: &(impl AsRef<[u8]> + ?Sized)) -> Matches<'_> {
    Matches::new(input.as_ref(), 0)
}

/// The iterator of [`find_iter`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Matches<'a> {
    input: &'a [u8],
    cursor: search::Cursor,
}

impl<'a> Matches<'a> {
    #[inline]
    fn new(input: &'a [u8], start: usize) -> Self {
        Self { input, cursor: search::Cursor::new(&Machine, input, start) }
    }
}

impl Iterator for Matches<'_> {
    type Item = core::ops::Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (input, mut cursor) = (self.input, self.cursor.clone());
        let found = cursor.next(&Machine, input, |cursor| cursor.find(&Machine, input));
        self.cursor = cursor;
        found
    }
}

impl core::iter::FusedIterator for Matches<'_> {}
