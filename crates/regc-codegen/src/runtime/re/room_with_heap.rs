//! A list whose length is fixed when it is made. Only a long one is on the heap.

extern crate alloc;

/// Up to `N` cells in place, or more in the vector.
#[derive(Clone, Debug)]
pub struct Room<T, const N: usize>([T; N], usize, alloc::vec::Vec<T>);

/// Whether a room for `inline` cells can have `length`.
pub const fn fits(_length: usize, _inline: usize) -> bool {
    true
}

/// A room with `length` times `value`.
#[inline]
pub fn filled<T: Copy, const N: usize>(value: T, length: usize) -> Room<T, N> {
    let heap = if length > N { alloc::vec![value; length] } else { alloc::vec::Vec::new() };
    Room([value; N], length, heap)
}

impl<T, const N: usize> core::ops::Deref for Room<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.0.get(..self.1).unwrap_or(&self.2)
    }
}

impl<T, const N: usize> core::ops::DerefMut for Room<T, N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        self.0.get_mut(..self.1).unwrap_or(&mut self.2)
    }
}
