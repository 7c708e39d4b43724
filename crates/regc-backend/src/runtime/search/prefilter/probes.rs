//! A prefilter that tests a few bytes at fixed offsets, written so that the compiler vectorizes it.
//!
//! # Problem
//!
//! Vector instructions test 16 bytes or more at once, but calling them takes `unsafe`. The compiler
//! uses them by itself only for a loop of fixed length with no early exit.
//!
//! # Idea
//!
//! A *probe* tests the byte at one offset from a position. The probes are written as arithmetic
//! that gives 0 where all of them pass, and that is computed for a whole block of positions with no
//! branch. One loop only asks whether a block has a hit. A second, slower one finds the first hit
//! of a block, as a minimum.
//!
//! # Example
//!
//! ```text
//! probes for `a` at offset 0 and `c` at offset 2
//!
//! input      a    a    b    c
//! distance   255  0                 position 1 is the hit
//! ```
//!
//! # Invariants
//!
//! A block of `n` positions is read through a *window* of `n + MAX_OFFSET` bytes. A position that
//! has no byte at `MAX_OFFSET` is too near the end for a match, and never passes.

use crate::runtime::search::prefilter::rare_byte_loop;

/// The positions of a block.
const BLOCK: usize = 128;
/// The positions of a block in a short input or near the end, which are those of one vector.
const SHORT_BLOCK: usize = 16;
/// A bit above every position in a block.
const MISSED: u8 = 128;

/// The bytes that a match can have at some offsets.
pub trait Probes {
    /// The largest offset of a probe.
    const MAX_OFFSET: usize;
    /// The offset of the probe whose loads are to be aligned.
    #[allow(dead_code)] // `find_near` does not align its loads.
    const ALIGNED_OFFSET: usize;
    /// The number of probes, four at most.
    const COUNT: usize;
    /// Whether two of them are side by side.
    const HAS_NEIGHBOURS: bool;

    /// Returns 0 if `at` passes every probe. `inputs` has the same bytes once for each probe.
    /// Arithmetic is vectorized more surely than comparisons are.
    fn distance(inputs: [&[u8]; 4], at: usize) -> u8;
}

/// Returns 0 if `byte` is from `low` to `high`.
#[inline(always)]
pub fn gap(byte: u8, low: u8, high: u8) -> u8 {
    byte.wrapping_sub(low).saturating_sub(high - low)
}

/// Returns the first position from `at` on that passes.
#[inline(always)]
pub fn find<P: Probes>(input: &[u8], at: usize) -> Option<usize> {
    find_with::<P>(
        #[inline(always)]
        |rest: &[u8]| skip::<P>(rest),
        input,
        at,
    )
}

/// Returns the first position from `at` on that passes `P`. Those probes are made only on blocks
/// that pass `Gate`, which is a rare one of them.
#[inline(always)]
pub fn find_gated<P: Probes, Gate: Probes>(input: &[u8], at: usize) -> Option<usize> {
    find_with::<P>(
        #[inline(always)]
        |rest: &[u8]| skip_gated::<P, Gate>(rest),
        input,
        at,
    )
}

/// Returns the first position from `at` on that passes. `skip_blocks` drops the blocks with no hit
/// from the front of a slice.
#[inline(always)]
fn find_with<P: Probes>(
    skip_blocks: impl Fn(&[u8]) -> &[u8],
    input: &[u8],
    mut at: usize,
) -> Option<usize> {
    // Where hits are close, the first `locate` finds most of them, with no mispredicted branch.
    while let Some(window) = input.get(at..)?.get(..P::MAX_OFFSET + BLOCK) {
        if let position @ ..MISSED = locate::<P>(window) {
            return Some(at + position as usize);
        }
        // This goes a little less than a block, to where the loads of one probe are aligned.
        at += BLOCK - (window.as_ptr() as usize + P::ALIGNED_OFFSET) % SHORT_BLOCK;
        at = input.len() - skip_blocks(&input[at..]).len();
    }
    find_near::<P>(input, at)
}

/// Returns the first position from `at` on that passes. It has less code, and suits short inputs.
#[inline(always)]
pub fn find_near<P: Probes>(input: &[u8], mut at: usize) -> Option<usize> {
    let end = input.len().checked_sub(P::MAX_OFFSET)?;
    if let Some(last_block) = end.checked_sub(SHORT_BLOCK) {
        let inputs = copies::<P>(true, input);
        // The last block overlaps the one before.
        while !any_passes::<P, SHORT_BLOCK>(inputs, at.min(last_block)) {
            if at >= last_block {
                return None;
            }
            at += SHORT_BLOCK;
        }
    }
    while at < end {
        if P::distance([input; 4], at) == 0 {
            return Some(at);
        }
        at += 1;
    }
    None
}

/// Returns `input` from its first block with a hit, or from after its last whole block.
#[inline(always)]
fn skip<P: Probes>(input: &[u8]) -> &[u8] {
    rare_byte_loop::until(
        |window| any_passes::<P, BLOCK>(copies::<P>(false, window), 0),
        rare_byte_loop::Blocks { length: BLOCK, reach: P::MAX_OFFSET },
        input,
    )
}

/// Returns what `skip` does, and tests `Gate` first.
#[inline(always)]
fn skip_gated<P: Probes, Gate: Probes>(input: &[u8]) -> &[u8] {
    rare_byte_loop::gated(
        #[inline(always)]
        |window: &[u8]| any_passes::<Gate, BLOCK>([window; 4], 0),
        #[inline(always)]
        |window: &[u8]| any_passes::<P, BLOCK>(copies::<P>(false, window), 0),
        rare_byte_loop::Blocks { length: BLOCK, reach: P::MAX_OFFSET },
        input,
    )
}

/// Returns `input` once for each probe.
///
/// A compiler that sees that the loads of two probes overlap builds their vectors out of pieces,
/// which is slow. So the copies are made opaque where it could see that: for probes that are
/// neighbours, and in a loop that `is_unrolled`.
#[inline(always)]
fn copies<P: Probes>(is_unrolled: bool, input: &[u8]) -> [&[u8]; 4] {
    let is_opaque = is_unrolled || P::HAS_NEIGHBOURS;
    let copy = |probe| {
        if is_opaque && probe < P::COUNT {
            &core::hint::black_box(input)[..input.len()]
        } else {
            input
        }
    };
    [input, copy(1), copy(2), copy(3)]
}

/// Returns whether any of the `POSITIONS` from `start` on passes.
#[inline(always)]
fn any_passes<P: Probes, const POSITIONS: usize>(inputs: [&[u8]; 4], start: usize) -> bool {
    // Windows of a constant length leave the loop with no bounds check.
    let length = P::MAX_OFFSET + POSITIONS;
    let windows = [
        &inputs[0][start..][..length],
        &inputs[1][start..][..length],
        &inputs[2][start..][..length],
        &inputs[3][start..][..length],
    ];
    let mut has_hit = false;
    for at in 0..POSITIONS {
        has_hit |= P::distance(windows, at) == 0;
    }
    has_hit
}

/// Returns the first position of a block that passes, or at least `MISSED` if none does.
#[inline(always)]
fn locate<P: Probes>(window: &[u8]) -> u8 {
    let windows = copies::<P>(false, &window[..P::MAX_OFFSET + BLOCK]);
    let mut first = u8::MAX;
    for at in 0..BLOCK {
        // The sum reaches the bit `MISSED` unless the distance is 0.
        let missed = P::distance(windows, at).saturating_add(MISSED - 1) & MISSED;
        first = first.min(missed | at as u8);
    }
    first
}
