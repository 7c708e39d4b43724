//! The `captures` API.
use super::{GROUP_NAMES, GROUPS, Machine, scan_groups, search};

/// The spans of the groups of one match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Captures([[usize; 2]; GROUPS]);

impl Captures {
    /// The span of group `index`, if it took part in the match. Group 0 is the whole match.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<core::ops::Range<usize>> {
        self.0.get(index).filter(|span| !span.contains(&usize::MAX)).map(|&[start, end]| start..end)
    }

    /// The span of the group called `name`, if it took part in the match.
    #[must_use]
    pub fn by_name(&self, name: &str) -> Option<core::ops::Range<usize>> {
        self.get(GROUP_NAMES.iter().find(|group| group.0 == name)?.1)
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
    CaptureMatches::new(input.as_ref(), start).next()
}

/// The groups of all the matches that do not overlap, from left to right.
#[inline]
pub fn captures_iter(input: &(impl AsRef<[u8]> + ?Sized)) -> CaptureMatches<'_> {
    CaptureMatches::new(input.as_ref(), 0)
}

/// The iterator of [`captures_iter`].
#[derive(Clone, Debug)]
#[must_use]
pub struct CaptureMatches<'a> {
    input: &'a [u8],
    cursor: search::Cursor,
}

impl<'a> CaptureMatches<'a> {
    #[inline]
    fn new(input: &'a [u8], start: usize) -> Self {
        Self { input, cursor: search::Cursor::new(&Machine, input, start) }
    }
}

impl Iterator for CaptureMatches<'_> {
    type Item = Captures;

    #[inline]
    fn next(&mut self) -> Option<Captures> {
        let (input, mut cursor) = (self.input, self.cursor.clone());
        let mut spans = [[usize::MAX; 2]; GROUPS];
        let found = cursor.next(&Machine, input, |cursor| {
            cursor.capture(&Machine, input, |start| {
                scan_groups(input, start, spans[1..].as_flattened_mut())
            })
        });
        self.cursor = cursor;
        spans[0] = found.map(|span| [span.start, span.end])?;
        Some(Captures(spans))
    }
}

impl core::iter::FusedIterator for CaptureMatches<'_> {}
