//! Cuts an input into blocks of eight bytes, with few branches that depend on its length.

const TOP_BITS: u64 = 0x8080_8080_8080_8080;

/// Runs over `input`, and tells whether what it read was ASCII. `block` reads the given number of
/// its first bytes. The run may end early in a state that `stops`.
#[inline(always)]
pub fn run<S: Copy>(
    block: impl Fn(S, &[u8; 8], usize) -> S,
    stops: impl Fn(S) -> bool,
    mut state: S,
    input: &[u8],
) -> (S, bool) {
    let mut seen = 0;
    if let Some(first) = input.first_chunk() {
        // The first block overlaps the next. It runs while the branch on the length is decided.
        let (head, blocks) = input[1..].as_rchunks();
        (state, seen) = (block(state, first, 1 + head.len()), u64::from_ne_bytes(*first));
        for bytes in blocks {
            if stops(state) {
                break;
            }
            (state, seen) = (block(state, bytes, 8), seen | u64::from_ne_bytes(*bytes));
        }
    } else if let Some(last) = input.len().checked_sub(1) {
        let bytes = core::array::from_fn(|at| input[at.min(last)]);
        state = block(state, &bytes, input.len());
        seen = bytes.iter().fold(0, |any, byte| any | byte).into();
    }
    (state, seen & TOP_BITS == 0)
}
