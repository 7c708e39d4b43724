//! The `captures` API, which wraps the generated function `next_groups`.
use super::{Cursor, GROUP_NAMES, GROUPS, cursor, next_groups};

/// The spans of the groups of one match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Captures([[usize; 2]; GROUPS]);

impl Captures {
    /// The span of group `index`, if it took part in the match. Group 0 is the whole match.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<core::ops::Range<usize>> {
        let Self(spans) = self;
        let &[start, end] = spans.get(index)?;
        // A group that took no part has `usize::MAX` at one end or both.
        if start == usize::MAX || end == usize::MAX { None } else { Some(start..end) }
    }

    /// The span of the group called `name`, if it took part in the match.
    #[must_use]
    pub fn by_name(&self, name: &str) -> Option<core::ops::Range<usize>> {
        let &(_, index) = GROUP_NAMES.iter().find(|&&(group_name, _)| group_name == name)?;
        self.get(index)
    }
}

/// The groups of the leftmost match.
#[inline]
#[must_use]
pub fn captures(input: impl AsRef<[u8]>) -> Option<Captures> {
    captures_at(input, 0)
}

/// The groups of the leftmost match from `start` on. Assertions see the input before `start`.
#[inline]
#[must_use]
pub fn captures_at(input: impl AsRef<[u8]>, start: usize) -> Option<Captures> {
    let input = input.as_ref();
    CaptureMatches { input, cursor: cursor(input, start) }.next()
}

/// The groups of all the matches that do not overlap, from left to right.
#[inline]
pub fn captures_iter(input: &(impl AsRef<[u8]> + ?Sized)) -> CaptureMatches<'_> {
    let input = input.as_ref();
    CaptureMatches { input, cursor: cursor(input, 0) }
}

/// The iterator of [`captures_iter`].
#[derive(Clone, Debug)]
#[must_use]
pub struct CaptureMatches<'a> {
    input: &'a [u8],
    cursor: Cursor,
}

impl Iterator for CaptureMatches<'_> {
    type Item = Captures;

    #[inline]
    fn next(&mut self) -> Option<Captures> {
        next_groups(self.input, &mut self.cursor).map(Captures)
    }
}

impl core::iter::FusedIterator for CaptureMatches<'_> {}
