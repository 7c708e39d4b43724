//! What replacing gives for `str`.

extern crate alloc;

pub(super) type Owned = alloc::string::String;

#[inline]
pub(super) fn append(owned: &mut Owned, text: &str) {
    owned.push_str(text);
}
