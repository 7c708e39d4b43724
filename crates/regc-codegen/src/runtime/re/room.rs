//! A list whose length is fixed when it is made, with no heap.

/// Up to `N` cells.
#[derive(Clone, Debug)]
pub struct Room<T, const N: usize>([T; N], usize);

/// Whether a room for `inline` cells can have `length`.
pub const fn fits(length: usize, inline: usize) -> bool {
    length <= inline
}

/// A room with `length` times `value`.
#[inline]
pub fn filled<T: Copy, const N: usize>(value: T, length: usize) -> Room<T, N> {
    assert!(fits(length, N), "more than {N} capture locations need the feature `alloc`");
    Room([value; N], length)
}

impl<T, const N: usize> core::ops::Deref for Room<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0[..self.1]
    }
}

impl<T, const N: usize> core::ops::DerefMut for Room<T, N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0[..self.1]
    }
}
