//! A filter that tests a few bytes at fixed offsets, written so that the compiler vectorizes it.

use super::gate;

const BLOCK: usize = 128;
/// The block at the end of the input.
const SHORT_BLOCK: usize = 16;
/// Above every position that `locate` gives.
const MISSED: u8 = 128;

/// An offset with its byte ranges.
pub type Probe = (usize, &'static [(u8, u8)]);

/// The bytes that a match can have at some offsets.
pub trait Probes {
    /// The probes, the largest offset last.
    const PROBES: &'static [Probe];
    /// A probe that so seldom passes that the others wait for it.
    const GATE: Option<usize>;
    /// The largest offset.
    const REACH: usize = Self::PROBES[Self::PROBES.len() - 1].0;
}

/// The gate of `P` alone.
struct Gate<P>(P);

impl<P: Probes> Probes for Gate<P> {
    const PROBES: &'static [Probe] = match P::GATE {
        Some(gate) => core::slice::from_ref(&P::PROBES[gate]),
        None => P::PROBES,
    };
    const GATE: Option<usize> = None;
}

/// The first position from `at` on that passes every probe.
#[inline(never)]
pub fn find<P: Probes>(input: &[u8], mut at: usize) -> Option<usize> {
    // Where hits are close, this finds most of them in one pass and with no mispredicted branch.
    if let Some(window) = input.get(at..at + P::REACH + BLOCK) {
        match locate::<P, BLOCK>(window) {
            // From here on, the loads of one probe are aligned.
            MISSED.. => {
                at += BLOCK - (window.as_ptr() as usize + Gate::<P>::PROBES[0].0) % SHORT_BLOCK
            }
            found => return Some(at + found as usize),
        }
    }
    let opens = P::GATE.and(Some(
        #[inline(always)]
        |window: &[u8]| any_passes::<Gate<P>>(window),
    ));
    let rest = gate::skip(
        opens,
        #[inline(always)]
        |window: &[u8]| any_passes::<P>(window),
        (BLOCK, P::REACH),
        input.get(at..)?,
    );
    at = input.len() - rest.len();
    if let Some(window) = rest.get(..P::REACH + BLOCK) {
        return Some(at + locate::<P, BLOCK>(window) as usize);
    }
    while let Some(window) = input.get(at..at + P::REACH + SHORT_BLOCK) {
        match locate::<P, SHORT_BLOCK>(window) {
            MISSED.. => at += SHORT_BLOCK,
            found => return Some(at + found as usize),
        }
    }
    (at..input.len().saturating_sub(P::REACH)).find(|&at| distance::<P>(input, at) == 0)
}

/// Whether one of `BLOCK` positions passes.
#[inline(always)]
fn any_passes<P: Probes>(window: &[u8]) -> bool {
    let window = &window[..P::REACH + BLOCK];
    (0..BLOCK).fold(false, |any, at| any | (distance::<P>(window, at) == 0))
}

/// Zero if `at` passes. Arithmetic is vectorized more surely than comparisons are.
#[inline(always)]
fn distance<P: Probes>(input: &[u8], at: usize) -> u8 {
    P::PROBES.iter().fold(0, |all, &(offset, ranges)| {
        let from = |&(low, high): &(u8, u8)| {
            input[at + offset].wrapping_sub(low).saturating_sub(high - low)
        };
        all | ranges.iter().fold(u8::MAX, |least, range| least.min(from(range)))
    })
}

/// The first of `COUNT` positions that passes, or at least `MISSED`.
#[inline(always)]
fn locate<P: Probes, const COUNT: usize>(window: &[u8]) -> u8 {
    let (window, mut first) = (&window[..P::REACH + COUNT], u8::MAX);
    for at in 0..COUNT {
        let missed = distance::<P>(window, at).saturating_add(MISSED - 1) & MISSED;
        first = first.min(missed | at as u8);
    }
    first
}
