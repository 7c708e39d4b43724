//! Helpers for tables that are written as ranges or as byte strings.
//!
//! Ranges are short and easy to read, and rustc reads a byte string far faster than a long array of
//! numbers. A cell that is wider than a byte is stored little-endian. Each function that reads one
//! first asserts that its index is in bounds, which lets the compiler make one load of its bytes.

/// Makes a table begin a cache line, so that none of its cells straddles two.
#[repr(align(64))]
pub struct Aligned<T>(pub T);

/// Builds a table from `ranges`. Each `(first, last, value)` puts `value` at the indexes
/// `first..=last`, and all other cells are `default`.
pub const fn by_ranges<T: Copy, const N: usize>(default: T, mut ranges: &[(u8, u8, T)]) -> [T; N] {
    let mut table = [default; N];
    while let [(first, last, value), rest @ ..] = ranges {
        let mut at = *first as usize;
        while at <= *last as usize {
            table[at] = *value;
            at += 1;
        }
        ranges = rest;
    }
    table
}

/// Returns cell `index` of a byte string that has 2 bytes to a cell.
#[inline(always)]
pub const fn u16_at<const N: usize>(bytes: &[u8; N], index: usize) -> u16 {
    assert!(index < N / 2);
    let at = 2 * index;
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}

/// Returns cell `index` of a byte string that has 4 bytes to a cell.
#[inline(always)]
pub const fn u32_at<const N: usize>(bytes: &[u8; N], index: usize) -> u32 {
    assert!(index < N / 4);
    let at = 4 * index;
    u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}

/// Returns cell `index` of a byte string that has 8 bytes to a cell.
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
