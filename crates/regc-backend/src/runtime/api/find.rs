//! The `find` API, which wraps the generated function `next_match`.
use super::{Cursor, cursor, earliest, next_match};

/// Whether `input` holds a match.
#[inline]
#[must_use]
pub fn is_match(input: impl AsRef<[u8]>) -> bool {
    let input = input.as_ref();
    next_match(input, &mut earliest(cursor(input, 0))).is_some()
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
    let input = input.as_ref();
    next_match(input, &mut cursor(input, start))
}

/// The spans of all the matches that do not overlap, from left to right.
#[inline]
pub fn find_iter(input: &(impl AsRef<[u8]> + ?Sized)) -> Matches<'_> {
    let input = input.as_ref();
    Matches { input, cursor: cursor(input, 0) }
}

/// The iterator of [`find_iter`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Matches<'a> {
    input: &'a [u8],
    cursor: Cursor,
}

impl Iterator for Matches<'_> {
    type Item = core::ops::Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        next_match(self.input, &mut self.cursor)
    }
}

impl core::iter::FusedIterator for Matches<'_> {}
