//! Skips through a state's loop on two-byte characters, which come in runs from one script.

/// Advances over the character at `at`, which is `width` bytes long and begins with `lead`, and
/// over up to eight more from its block of 128 if the loop takes that whole block. Bit `n` of
/// `blocks` says that it takes the one that begins at `128 * n`.
#[inline(always)]
pub fn over(blocks: u16, lead: u8, width: usize, input: &[u8], at: usize) -> usize {
    const EACH: u128 = u128::MAX / 0xFFFF;
    let next = at + width;
    match input.get(next..).and_then(<[u8]>::first_chunk) {
        Some(&bytes) if width == 2 && blocks >> (lead / 2 % 16) & 1 == 1 => {
            let expected = u64::from(0x8000 | u16::from(lead & 0xFE)) * EACH as u64;
            let differences = u128::from_le_bytes(bytes) & (0xC0FE * EACH)
                ^ (u128::from(expected) << 64 | u128::from(expected));
            next + differences.trailing_zeros() as usize / 16 * 2
        }
        _ => next,
    }
}
