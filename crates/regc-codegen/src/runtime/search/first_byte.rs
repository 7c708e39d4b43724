//! The search for a candidate where there is no filter.

/// The first position from `at` on whose byte and the next, or 0, are such that a match `begins`.
#[inline(always)]
pub fn find(begins: impl Fn(u8, u8) -> bool, input: &[u8], mut at: usize) -> Option<usize> {
    while let Some(bytes) = input.get(at..)?.first_chunk::<9>() {
        for offset in 0..8 {
            if begins(bytes[offset], bytes[offset + 1]) {
                return Some(at + offset);
            }
        }
        at += 8;
    }
    while !begins(*input.get(at)?, input.get(at + 1).map_or(0, |&next| next)) {
        at += 1;
    }
    Some(at)
}
