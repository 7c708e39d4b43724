//! Typed indices, which keep a state of one stage from being used in another, and an interner that
//! gives values such indices.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

/// A position in one kind of table.
pub trait Id: Copy + Ord + Hash + std::fmt::Debug + 'static {
    /// The id at `index`. The budget keeps every table far below 2³² entries.
    fn new(index: usize) -> Self;

    /// The position that this id stands for.
    fn index(self) -> usize;

    /// Returns the ids from 0 up to, but not including, `count`.
    fn first(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (0..count).map(Self::new)
    }
}

/// Declares an [`Id`] type.
#[macro_export]
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                debug_assert!(u32::try_from(index).is_ok());
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

/// Numbers distinct values in the order in which they are first seen.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: Vec<T>,
    /// Positions in `values`, filed under the hash of the value there.
    positions: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), positions: HashTable::new(), hasher: Default::default() }
    }
}

impl<T: Hash + Eq> Interner<T> {
    /// Creates an interner in which `first` has the number 0.
    pub fn starting_with(first: T) -> Self {
        let mut interner = Self::default();
        interner.intern(first);
        interner
    }

    /// Returns the number of `value`. A new value gets the next number, which is the length that
    /// [`values`](Self::values) had before.
    pub fn intern(&mut self, value: T) -> usize {
        let Self { values, positions, hasher } = self;
        let hash = hasher.hash_one(&value);
        if let Some(&position) = positions.find(hash, |&at| values[at as usize] == value) {
            return position as usize;
        }
        values.push(value);
        let position = values.len() - 1;
        positions.insert_unique(hash, position as u32, |&at| hasher.hash_one(&values[at as usize]));
        position
    }

    /// Returns the number of `value`, if it has been interned.
    pub fn position<Q: Hash + Eq + ?Sized>(&self, value: &Q) -> Option<usize>
    where
        T: std::borrow::Borrow<Q>,
    {
        let hash = self.hasher.hash_one(value);
        let position =
            self.positions.find(hash, |&at| self.values[at as usize].borrow() == value)?;
        Some(*position as usize)
    }

    /// Returns the distinct values, by number.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// Returns the distinct values, by number, and drops the hash table.
    pub fn into_values(self) -> Vec<T> {
        self.values
    }
}
