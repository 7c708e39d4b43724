//! Tables in forms that are short to print and quick for rustc to read.

/// Keeps the cells of a table from straddling cache lines.
#[repr(align(64))]
pub struct Aligned<T>(pub T);

/// The table that has each value from its first index to its last, and otherwise `default`.
pub const fn by_ranges<T: Copy, const N: usize>(default: T, mut ranges: &[(u8, u8, T)]) -> [T; N] {
    let mut table = [default; N];
    while let [(first, last, value), rest @ ..] = ranges {
        let mut at = *first as usize;
        while at <= *last as usize {
            (table[at], at) = (*value, at + 1);
        }
        ranges = rest;
    }
    table
}

/// Cell `index` of a byte string that has 2 bytes to a cell.
#[inline(always)]
pub const fn u16_at<const N: usize>(bytes: &[u8; N], index: usize) -> u16 {
    assert!(index < N / 2);
    let at = 2 * index;
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}

/// Cell `index` of a byte string that has 4 bytes to a cell.
#[inline(always)]
pub const fn u32_at<const N: usize>(bytes: &[u8; N], index: usize) -> u32 {
    assert!(index < N / 4);
    let at = 4 * index;
    u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}

/// Cell `index` of a byte string that has 8 bytes to a cell.
#[inline(always)]
pub const fn u64_at<const N: usize>(bytes: &[u8; N], index: usize) -> u64 {
    assert!(index < N / 8);
    let at = 8 * index;
    u64::from_le_bytes([
        bytes[at],
        bytes[at + 1],
        bytes[at + 2],
        bytes[at + 3],
        bytes[at + 4],
        bytes[at + 5],
        bytes[at + 6],
        bytes[at + 7],
    ])
}
