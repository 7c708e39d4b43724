//! The cells of a table, stored as the bytes that the generated code will hold.

use regc_thompson::CollectVec;

/// A list of unsigned numbers, all of one width.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cells {
    /// The bytes in a cell: 1, 2, 4 or 8.
    pub(crate) width: usize,
    /// The cells one after another, each little-endian.
    pub(crate) bytes: Vec<u8>,
}

impl Cells {
    /// Stores `values` in cells of the narrowest width that holds them all.
    pub(crate) fn new(values: impl Iterator<Item = usize> + Clone) -> Self {
        let max = values.clone().max().unwrap_or(0);
        let mut cells = Self::zeros(values.clone().count(), max as u64);
        for (at, value) in values.enumerate() {
            cells.set(at, value as u64);
        }
        cells
    }

    /// Stores `values` in cells of 64 bits, however small they are.
    pub(crate) fn words(values: impl Iterator<Item = u64>) -> Self {
        Self { width: 8, bytes: values.flat_map(u64::to_le_bytes).collect_vec() }
    }

    /// Returns the narrowest width that holds `max`.
    pub(super) fn width_for(max: u64) -> usize {
        match max {
            ..=0xFF => 1,
            0x100..=0xFFFF => 2,
            0x1_0000..=0xFFFF_FFFF => 4,
            _ => 8,
        }
    }

    /// Returns `count` cells of 0 that can hold values up to `max`.
    pub(super) fn zeros(count: usize, max: u64) -> Self {
        let width = Self::width_for(max);
        Self { width, bytes: vec![0; count * width] }
    }

    /// Stores `value`, which must fit the width.
    pub(super) fn set(&mut self, at: usize, value: u64) {
        self.bytes[at * self.width..][..self.width]
            .copy_from_slice(&value.to_le_bytes()[..self.width]);
    }

    pub(crate) fn len(&self) -> usize {
        self.bytes.len() / self.width
    }

    pub(crate) fn get(&self, at: usize) -> u64 {
        from_little_endian(&self.bytes[at * self.width..][..self.width])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = u64> + '_ {
        self.bytes.chunks(self.width).map(from_little_endian)
    }
}

fn from_little_endian(cell: &[u8]) -> u64 {
    cell.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
}
