//! What replacing needs to know of a haystack of `str`.

extern crate alloc;

/// The type of a haystack in which matches have been replaced.
pub(super) type Owned = alloc::string::String;

#[inline]
pub(super) fn append(owned: &mut Owned, text: &str) {
    owned.push_str(text);
}
