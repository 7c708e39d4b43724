//! Shuffle kernels. A vector holds the state that each possible start state has come to, and one
//! shuffle moves them all. Four parts of the input run at once, and are composed at the end.

use core::arch::x86_64::*;

use super::cpu;

const PART: usize = 128;
const IDENTITY: [u8; 64] = {
    let mut lanes = [0; 64];
    let mut lane = 0;
    while lane < 64 {
        lanes[lane] = lane as u8;
        lane += 1;
    }
    lanes
};

/// For each byte, the successor of each state.
#[repr(align(64))]
pub struct Rows<const LANES: usize>([[u8; LANES]; 256]);

impl<const LANES: usize> Rows<LANES> {
    /// The rows for bytes, from the rows for their classes.
    pub const fn new<const STATES: usize>(classes: &[u8; 256], singles: &[[u8; STATES]]) -> Self {
        let mut rows = [[0; LANES]; 256];
        let mut byte = 0;
        while byte < 256 {
            rows[byte].split_at_mut(STATES).0.copy_from_slice(&singles[classes[byte] as usize]);
            byte += 1;
        }
        Self(rows)
    }
}

impl Rows<16> {
    /// Runs over the whole blocks of `input`, and gives the state and the rest.
    #[inline(always)]
    pub fn run<'a>(&self, max_level: u8, dead: u8, state: u8, input: &'a [u8]) -> (u8, &'a [u8]) {
        if input.len() < 4 * PART || cpu::level().min(max_level) < cpu::AVX2 {
            return (state, input);
        }
        // SAFETY: the processor has the features of the AVX2 level.
        unsafe { self.run_avx2(dead, state, input) }
    }

    #[target_feature(enable = "avx2")]
    fn run_avx2<'a>(&self, dead: u8, state: u8, input: &'a [u8]) -> (u8, &'a [u8]) {
        // SAFETY: it is given `IDENTITY` and rows, of 16 bytes or more, and needs no alignment.
        let load = |lanes: &[u8]| unsafe { _mm_loadu_si128(lanes.as_ptr().cast()) };
        let step = |states, byte: u8| _mm_shuffle_epi8(load(&self.0[byte as usize]), states);
        let pick = |states, state: u8| {
            _mm_cvtsi128_si32(_mm_shuffle_epi8(states, _mm_set1_epi8(state as i8))) as u8
        };
        compose(load(&IDENTITY), step, pick, dead, state, input)
    }
}

impl Rows<64> {
    /// Runs over the whole blocks of `input`, and gives the state and the rest.
    #[inline(always)]
    pub fn run<'a>(&self, max_level: u8, dead: u8, state: u8, input: &'a [u8]) -> (u8, &'a [u8]) {
        if input.len() < 4 * PART || cpu::level().min(max_level) < cpu::AVX512 {
            return (state, input);
        }
        // SAFETY: the processor has the features of the AVX-512 level.
        unsafe { self.run_avx512(dead, state, input) }
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn run_avx512<'a>(&self, dead: u8, state: u8, input: &'a [u8]) -> (u8, &'a [u8]) {
        // SAFETY: `lanes` is 64 bytes long, and the load needs no alignment.
        let load = |lanes: &[u8; 64]| unsafe { _mm512_loadu_si512(lanes.as_ptr().cast()) };
        let step = |states, byte: u8| _mm512_permutexvar_epi8(states, load(&self.0[byte as usize]));
        let pick = |states, state: u8| {
            _mm512_cvtsi512_si32(_mm512_permutexvar_epi8(_mm512_set1_epi8(state as i8), states))
                as u8
        };
        compose(load(&IDENTITY), step, pick, dead, state, input)
    }
}

#[inline(always)]
fn compose<V: Copy>(
    identity: V,
    step: impl Fn(V, u8) -> V,
    pick: impl Fn(V, u8) -> u8,
    dead: u8,
    mut state: u8,
    input: &[u8],
) -> (u8, &[u8]) {
    let (blocks, rest) = input.as_chunks::<{ 4 * PART }>();
    for block in blocks {
        let mut parts = [identity; 4];
        for at in 0..PART {
            for (number, part) in parts.iter_mut().enumerate() {
                *part = step(*part, block[number * PART + at]);
            }
        }
        for part in parts {
            state = pick(part, state);
        }
        if state == dead {
            return (dead, &[]);
        }
    }
    (state, rest)
}
