//! A list whose length is fixed when it is made. A short one is stored inline, and a long one on
//! the heap. This is the module `fixed_list` where the heap may be used.

extern crate alloc;

/// A list that allocates only for more than `N` items.
#[derive(Clone, Debug)]
pub struct FixedList<T, const N: usize> {
    inline: [T; N],
    length: usize,
    /// All the items if there are more than `N`, and otherwise empty.
    heap: alloc::boxed::Box<[T]>,
}

/// Whether a list with an inline capacity of `_capacity` items can have this `_length`. Any can.
pub const fn fits(_length: usize, _capacity: usize) -> bool {
    true
}

/// Returns a list of `length` copies of `value`.
#[inline]
pub fn filled<T: Copy, const N: usize>(value: T, length: usize) -> FixedList<T, N> {
    let heap = if length > N { alloc::vec![value; length] } else { alloc::vec::Vec::new() };
    FixedList { inline: [value; N], length, heap: heap.into_boxed_slice() }
}

impl<T, const N: usize> core::ops::Deref for FixedList<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.inline.get(..self.length).unwrap_or(&self.heap)
    }
}

impl<T, const N: usize> core::ops::DerefMut for FixedList<T, N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        self.inline.get_mut(..self.length).unwrap_or(&mut self.heap)
    }
}
