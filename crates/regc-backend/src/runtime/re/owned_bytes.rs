//! What replacing needs to know of a haystack of bytes.

extern crate alloc;

use super::captures::Captures;
use super::replace::{Replacer, without_references};

/// The type of a haystack in which matches have been replaced.
pub(super) type Owned = alloc::vec::Vec<u8>;

#[inline]
pub(super) fn append(owned: &mut Owned, text: &[u8]) {
    owned.extend_from_slice(text);
}

impl<const N: usize> Replacer for [u8; N] {
    #[inline]
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        caps.expand(self, dst);
    }

    #[inline]
    fn no_expansion(&mut self) -> Option<alloc::borrow::Cow<'_, [u8]>> {
        without_references(self)
    }
}

impl<const N: usize> Replacer for &[u8; N] {
    #[inline]
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        caps.expand(*self, dst);
    }

    #[inline]
    fn no_expansion(&mut self) -> Option<alloc::borrow::Cow<'_, [u8]>> {
        without_references(*self)
    }
}
