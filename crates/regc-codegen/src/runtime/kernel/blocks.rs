//! Cuts an input into blocks of eight bytes, with few branches that depend on its length.

const TOP_BITS: u64 = 0x8080_8080_8080_8080;

/// Runs over `input`, and tells whether what it read was ASCII. `block` reads the given number of
/// its first bytes, one at least. The run may end early in a state that `stops`.
#[inline(always)]
pub fn run<S: Copy>(
    block: impl Fn(S, &[u8; 8], usize) -> S,
    stops: impl Fn(S) -> bool,
    mut state: S,
    input: &[u8],
) -> (S, bool) {
    let Some(first) = input.first_chunk() else { return run_tiny(block, state, input) };
    // The first block overlaps the next. It runs while the branch on the length is decided.
    let (head, blocks) = input[1..].as_rchunks();
    let mut seen = 0;
    state = block(state, first, 1 + head.len());
    for bytes in blocks {
        if stops(state) {
            break;
        }
        (state, seen) = (block(state, bytes, 8), seen | u64::from_ne_bytes(*bytes));
    }
    // Had `first` been loaded as a word before, the block would take its bytes apart by shifts.
    (state, (seen | u64::from_ne_bytes(*first)) & TOP_BITS == 0)
}

/// The same for less than a block. It is a call, so that the code which callers inline stays small.
#[inline(never)]
fn run_tiny<S>(block: impl Fn(S, &[u8; 8], usize) -> S, state: S, input: &[u8]) -> (S, bool) {
    let last @ ..7 = input.len().wrapping_sub(1) else { return (state, true) };
    let bytes = core::array::from_fn(|at| input[at.min(last)]);
    (block(state, &bytes, input.len()), bytes.iter().fold(0, |any, byte| any | byte) < 0x80)
}
