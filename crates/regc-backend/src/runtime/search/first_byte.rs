//! The search for a candidate where there is no prefilter: a test of each byte in turn.

/// Returns the first position from `at` on at which a match `begins`. That test is given the byte
/// there and the next one, which is 0 at the end of the input.
#[inline(always)]
pub fn find(begins: impl Fn(u8, u8) -> bool, input: &[u8], mut at: usize) -> Option<usize> {
    // Eight positions share one bounds check.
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
