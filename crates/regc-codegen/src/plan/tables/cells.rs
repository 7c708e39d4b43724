//! The numbers of a table.

/// Unsigned numbers of the narrowest width that holds them all.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cells {
    /// 1, 2, 4 or 8.
    pub(crate) width: usize,
    /// Little-endian.
    pub(crate) bytes: Vec<u8>,
}

impl Cells {
    pub(crate) fn new(values: impl Iterator<Item = usize> + Clone) -> Self {
        let mut cells =
            Self::zeros(values.clone().count(), values.clone().max().unwrap_or(0) as u64);
        values.enumerate().for_each(|(at, value)| cells.set(at, value as u64));
        cells
    }

    /// Cells of 64 bits, whatever they hold.
    pub(crate) fn words(values: impl Iterator<Item = u64>) -> Self {
        Self { width: 8, bytes: values.flat_map(u64::to_le_bytes).collect() }
    }

    pub(super) fn width_for(max: u64) -> usize {
        (max.checked_ilog2().unwrap_or(0) as usize / 8 + 1).next_power_of_two()
    }

    pub(super) fn zeros(count: usize, max: u64) -> Self {
        let width = Self::width_for(max);
        Self { width, bytes: vec![0; count * width] }
    }

    pub(super) fn set(&mut self, at: usize, value: u64) {
        self.bytes[at * self.width..][..self.width]
            .copy_from_slice(&value.to_le_bytes()[..self.width]);
    }

    pub(crate) fn len(&self) -> usize {
        self.bytes.len() / self.width
    }

    pub(crate) fn get(&self, at: usize) -> u64 {
        number(&self.bytes[at * self.width..][..self.width])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = u64> + '_ {
        self.bytes.chunks(self.width).map(number)
    }
}

fn number(cell: &[u8]) -> u64 {
    cell.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
}
