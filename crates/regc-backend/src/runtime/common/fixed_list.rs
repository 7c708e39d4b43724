//! A list whose length is fixed when it is made, and whose items are stored inline.

/// A list of up to `N` items.
#[derive(Clone, Debug)]
pub struct FixedList<T, const N: usize> {
    inline: [T; N],
    length: usize,
}

/// Whether a list with an inline capacity of `capacity` items can have this `length`.
pub const fn fits(length: usize, capacity: usize) -> bool {
    length <= capacity
}

/// Returns a list of `length` copies of `value`. Panics if they do not fit.
#[inline]
pub fn filled<T: Copy, const N: usize>(value: T, length: usize) -> FixedList<T, N> {
    // All other lengths were checked when their pattern was compiled.
    assert!(fits(length, N), "more than {N} capture locations need the feature `alloc`");
    FixedList { inline: [value; N], length }
}

impl<T, const N: usize> core::ops::Deref for FixedList<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.inline[..self.length]
    }
}

impl<T, const N: usize> core::ops::DerefMut for FixedList<T, N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.inline[..self.length]
    }
}
