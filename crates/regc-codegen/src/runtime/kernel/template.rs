//! Skips a beginning of fixed form, such as the date of a timestamp, a word at a time.

use super::swar::TOPS;

/// A range of ASCII for each of the first `LENGTH` bytes, which are eight at least.
pub struct Template<const LENGTH: usize> {
    /// What carries a byte into its top bit if it is at least the lowest, and if it is too high.
    addends: [[u8; LENGTH]; 2],
}

impl<const LENGTH: usize> Template<LENGTH> {
    /// The template of the `lowest` and the `highest` bytes.
    pub const fn new(lowest: &[u8; LENGTH], highest: &[u8; LENGTH]) -> Self {
        let (mut addends, mut at) = ([[0; LENGTH]; 2], 0);
        while at < LENGTH {
            (addends[0][at], addends[1][at]) = (0x80 - lowest[at], 0x7F - highest[at]);
            at += 1;
        }
        Self { addends }
    }

    /// The rest of `input`, if it begins as the template says.
    #[inline(always)]
    pub fn skip<'a>(&self, input: &'a [u8]) -> Option<&'a [u8]> {
        let (head, rest) = input.split_first_chunk::<LENGTH>()?;
        let mut faults = 0;
        for number in 0..LENGTH.div_ceil(8) {
            let at = (8 * number).min(LENGTH - 8);
            let word = |bytes: &[u8; LENGTH]| {
                bytes[at..].first_chunk().map_or(0, |&word| u64::from_le_bytes(word))
            };
            // Only a byte beyond ASCII carries into its neighbour, and it is a fault by itself.
            let sum = |addends| word(head).wrapping_add(word(addends));
            faults |= word(head) | !sum(&self.addends[0]) | sum(&self.addends[1]);
        }
        (faults & TOPS == 0).then_some(rest)
    }
}
