//! A filter that tests a few bytes at fixed offsets, written so that the compiler vectorizes it.

use crate::runtime::search::prefilter::rare_byte_loop;

const BLOCK: usize = 128;
/// The block at the end of the input.
const SHORT_BLOCK: usize = 16;
/// Above every position that `locate` gives.
const MISSED: u8 = 128;

/// The bytes that a match can have at some offsets.
pub trait Probes {
    /// The largest offset, and that of the probe whose loads are to be aligned.
    const OFFSETS: (usize, usize);

    /// The number of probes, four at most.
    const COUNT: usize;
    /// Whether two of them are side by side.
    const HAS_NEIGHBOURS: bool;

    /// Zero if `at` passes. Each probe has a copy of the input. Arithmetic is vectorized more surely
    /// than comparisons are.
    fn distance(inputs: [&[u8]; 4], at: usize) -> u8;
}

/// Zero if `byte` is from `low` to `high`.
#[inline(always)]
pub fn gap(byte: u8, low: u8, high: u8) -> u8 {
    byte.wrapping_sub(low).saturating_sub(high - low)
}

/// The first position from `at` on that passes. `pass_over` passes over blocks without a hit.
#[inline(always)]
pub fn find<P: Probes>(
    pass_over: impl Fn(&[u8]) -> &[u8],
    input: &[u8],
    mut at: usize,
) -> Option<usize> {
    let (reach, aligned) = P::OFFSETS;
    // Where hits are close, the first `locate` finds most of them, with no mispredicted branch.
    while let Some(window) = input.get(at..)?.get(..reach + BLOCK) {
        if let found @ ..MISSED = locate::<P>(window) {
            return Some(at + found as usize);
        }
        at += BLOCK - (window.as_ptr() as usize + aligned) % SHORT_BLOCK;
        at = input.len() - pass_over(&input[at..]).len();
    }
    find_near::<P>(input, at)
}

/// The first position from `at` on that passes, by less code, which suits short inputs.
#[inline(always)]
pub fn find_near<P: Probes>(input: &[u8], mut at: usize) -> Option<usize> {
    let end = input.len().checked_sub(P::OFFSETS.0)?;
    if let Some(last) = end.checked_sub(SHORT_BLOCK) {
        let inputs = copies::<P>(true, input);
        // The last block overlaps the one before.
        while !any_passes::<P, SHORT_BLOCK>(inputs, at.min(last)) {
            if at >= last {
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

/// `input` from its first block with a hit, or from after the last whole one.
#[inline(always)]
pub fn skip<P: Probes>(input: &[u8]) -> &[u8] {
    rare_byte_loop::until(
        |window| any_passes::<P, BLOCK>(copies::<P>(false, window), 0),
        (BLOCK, P::OFFSETS.0),
        input,
    )
}

/// `input` from its first block with a hit, where `P` waits for its rare probe `G`.
#[inline(always)]
pub fn skip_gated<G: Probes, P: Probes>(input: &[u8]) -> &[u8] {
    rare_byte_loop::gated(
        #[inline(always)]
        |window: &[u8]| any_passes::<G, BLOCK>([window; 4], 0),
        #[inline(always)]
        |window: &[u8]| any_passes::<P, BLOCK>(copies::<P>(false, window), 0),
        (BLOCK, P::OFFSETS.0),
        input,
    )
}

/// `input` for each probe. A compiler that sees their loads overlap builds vectors out of pieces, so
/// the copies are opaque where it could: for neighbours, and in a loop that `is_unrolled`.
#[inline(always)]
fn copies<P: Probes>(is_unrolled: bool, input: &[u8]) -> [&[u8]; 4] {
    let opaque = is_unrolled || P::HAS_NEIGHBOURS;
    let copy = |probe| {
        if opaque && probe < P::COUNT {
            &core::hint::black_box(input)[..input.len()]
        } else {
            input
        }
    };
    [input, copy(1), copy(2), copy(3)]
}

#[inline(always)]
fn any_passes<P: Probes, const COUNT: usize>([a, b, c, d]: [&[u8]; 4], start: usize) -> bool {
    let (length, mut any) = (P::OFFSETS.0 + COUNT, false);
    let windows = [
        &a[start..][..length],
        &b[start..][..length],
        &c[start..][..length],
        &d[start..][..length],
    ];
    for at in 0..COUNT {
        any |= P::distance(windows, at) == 0;
    }
    any
}

/// The first position of a block that passes, or at least `MISSED`.
#[inline(always)]
fn locate<P: Probes>(window: &[u8]) -> u8 {
    let (windows, mut first) = (copies::<P>(false, &window[..P::OFFSETS.0 + BLOCK]), u8::MAX);
    for at in 0..BLOCK {
        first = first.min(P::distance(windows, at).saturating_add(MISSED - 1) & MISSED | at as u8);
    }
    first
}
