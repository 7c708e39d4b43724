//! What a lexer reads: text or bytes.

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// The input of a lexer. It is implemented for `str`, `[u8]`, and all that dereferences to one of
/// them.
///
/// ```
/// use regc::logos::Source;
///
/// fn first_two<S: Source + ?Sized>(source: &S) -> Option<S::Slice<'_>> {
///     source.slice(0..2)
/// }
///
/// assert_eq!(first_two("abc"), Some("ab"));
/// assert_eq!(first_two(&vec![1u8, 2, 3]), Some(&[1, 2][..]));
/// ```
#[allow(clippy::len_without_is_empty)]
pub trait Source {
    /// A part of the source: `&str` or `&[u8]`.
    type Slice<'a>: Eq + Debug
    where
        Self: 'a;

    /// Returns the length in bytes.
    ///
    /// ```
    /// use regc::logos::Source;
    ///
    /// assert_eq!(Source::len("aé"), 3);
    /// ```
    fn len(&self) -> usize;

    /// Returns the bytes from `offset` on as a `u8` or a `&[u8; N]`, if there are enough.
    ///
    /// ```
    /// use regc::logos::Source;
    ///
    /// assert_eq!("abc".read::<u8>(0), Some(b'a'));
    /// assert_eq!("abc".read::<&[u8; 2]>(1), Some(b"bc"));
    /// assert_eq!("abc".read::<&[u8; 2]>(2), None);
    /// ```
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C>;

    /// Returns the part at `range`, if that is inside the source and cuts no character of a `str`.
    ///
    /// ```
    /// use regc::logos::Source;
    ///
    /// assert_eq!("aé".slice(1..3), Some("é"));
    /// assert_eq!("aé".slice(1..2), None);
    /// ```
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// Like [`slice`](Self::slice), for a `range` that is known to be valid.
    ///
    /// # Safety
    ///
    /// `slice` must give `Some` for `range`. The sources of this crate test that all the same, and
    /// panic.
    #[allow(unsafe_code)]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("the range is a part of the source")
    }

    /// Returns true if a part can begin or end at `index`.
    ///
    /// ```
    /// use regc::logos::Source;
    ///
    /// assert!(!"é".is_boundary(1));
    /// assert!("é".as_bytes().is_boundary(1));
    /// ```
    fn is_boundary(&self, index: usize) -> bool;

    /// Returns the first boundary from `index` on, or `index` itself if that is beyond the end.
    ///
    /// ```
    /// use regc::logos::Source;
    ///
    /// assert_eq!("éa".find_boundary(1), 2);
    /// ```
    fn find_boundary(&self, index: usize) -> usize {
        (index..=self.len()).find(|&at| self.is_boundary(at)).unwrap_or(index)
    }
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn len(&self) -> usize {
        str::len(self)
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        self.as_bytes().read(offset)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn len(&self) -> usize {
        <[u8]>::len(self)
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::from_slice(self.get(offset..)?)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= <[u8]>::len(self)
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    #[inline]
    fn len(&self) -> usize {
        T::Target::len(self)
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        T::Target::read(self, offset)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        T::Target::slice(self, range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        T::Target::is_boundary(self, index)
    }
}

/// A fixed number of bytes that [`Source::read`] can give: `u8` or `&[u8; N]`.
///
/// ```
/// use regc::logos::source::Chunk;
///
/// assert_eq!(<&[u8; 2]>::SIZE, 2);
/// assert_eq!(<&[u8; 2]>::from_slice(b"abc"), Some(b"ab"));
/// ```
pub trait Chunk<'source>: Copy + Eq {
    /// The number of its bytes.
    const SIZE: usize;

    /// Returns the chunk that `bytes` begin with, if there are enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;

    /// Returns the chunk at `pointer`. It is for a [`Source`] that was written for logos, and no
    /// lexer calls it.
    ///
    /// # Safety
    ///
    /// `pointer` must point to [`SIZE`](Self::SIZE) bytes that stay valid and unchanged for
    /// `'source`.
    #[allow(unsafe_code)]
    #[inline]
    unsafe fn from_ptr(pointer: *const u8) -> Self {
        // SAFETY: The caller vouches for these bytes.
        let bytes = unsafe { core::slice::from_raw_parts(pointer, Self::SIZE) };
        Self::from_slice(bytes).expect("a chunk has `SIZE` bytes")
    }
}

impl Chunk<'_> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn from_slice(bytes: &[u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}
