//! A filter for many short alternatives, in safe code: a shift-or on pairs of bytes, for eight buckets
//! of alternatives at once. Each bucket has a byte of the state, and a bit there for each offset.

/// The offsets that are tested.
pub const OFFSETS: usize = 5;
/// The low bits of the second byte of a pair that count.
pub const SECOND_BITS: usize = 4;
/// The values of those bits.
pub const SECONDS: usize = 1 << SECOND_BITS;

/// For each pair, the offsets at which each bucket rules it out.
pub type Masks = [u64; 256 * SECONDS];

/// The masks, from the `classes` of first bytes and a row of `cells` for each class.
pub const fn masks(classes: &[u8; 256], cells: &[u64]) -> Masks {
    let (mut masks, mut pair) = ([0; 256 * SECONDS], 0);
    while pair < masks.len() {
        (masks[pair], pair) =
            (cells[classes[pair % 256] as usize * SECONDS + pair / 256], pair + 1);
    }
    masks
}

/// The first position from `at` on where a bucket passes at every offset.
#[inline(always)]
pub fn find(masks: &Masks, input: &[u8], mut at: usize) -> Option<usize> {
    const EACH: u64 = u64::MAX / 0xFF;
    const LOW: u64 = 0x0F * EACH;
    let mask = |pair: &[u8]| {
        masks[pair.first_chunk().map_or(0, |&pair| u16::from_le_bytes(pair)) as usize % masks.len()]
    };
    // After a block, the low half of each byte is for tries under way and the high half for ended ones.
    let (mut state, mut rest) = (u64::MAX, input.get(at..)?);
    while let Some(bytes) = rest.first_chunk::<9>() {
        let block = |at: usize| (at..at + 4).fold(0, |block, at| block << 1 | mask(&bytes[at..]));
        let near = (state & LOW) << 4 | block(0);
        (state, rest) = ((near & LOW) << 4 | block(4), &rest[8..]);
        if near & state | LOW != u64::MAX {
            let passed = |state: u64| {
                let halves = !(state | LOW) | !(state | LOW) >> 32;
                (halves | halves >> 8 | halves >> 16 | halves >> 24) & 0xF0
            };
            return Some(
                input.len() - rest.len() - 1 - (passed(near) << 4 | passed(state)).ilog2() as usize,
            );
        }
    }
    at = input.len() - rest.len();
    while let Some(&first) = input.get(at) {
        state = (state & LOW) << 1 | mask(&[first, input.get(at + 1).map_or(0, |&next| next)]);
        at += 1;
        if !state & (0x10 * EACH) != 0 {
            return Some(at - OFFSETS);
        }
    }
    None
}
