//! Vector classification: AVX2 finds the classes of 32 bytes at once and combines each four into
//! one row number, so the automaton takes four bytes in a step.

use core::arch::x86_64::*;

use super::cpu;

const BLOCK: usize = 128;

/// Runs over the whole blocks of `input`, and gives the state and the rest. Bit `n` of `ROWS`
/// says that one of the bytes `16n..16n + 16` has a class other than 0.
#[inline(always)]
pub fn run<'a, const ROWS: u16, const CLASSES: usize, S: Copy>(
    max_level: u8,
    classes: &[u8; 256],
    leap: impl Fn(S, usize) -> S,
    is_dead: impl Fn(S) -> bool,
    state: S,
    input: &'a [u8],
) -> (S, &'a [u8]) {
    if input.len() < BLOCK || cpu::level().min(max_level) < cpu::AVX2 {
        return (state, input);
    }
    // SAFETY: the processor has the features of the AVX2 level.
    unsafe { run_avx2::<ROWS, CLASSES, S>(classes, leap, is_dead, state, input) }
}

#[target_feature(enable = "avx2,bmi2")]
fn run_avx2<'a, const ROWS: u16, const CLASSES: usize, S: Copy>(
    classes: &[u8; 256],
    leap: impl Fn(S, usize) -> S,
    is_dead: impl Fn(S) -> bool,
    mut state: S,
    input: &'a [u8],
) -> (S, &'a [u8]) {
    let pair_weights = _mm256_set1_epi16(CLASSES as i16 | 1 << 8);
    let quad_weights = _mm256_set1_epi32((CLASSES * CLASSES) as i32 | 1 << 16);
    let (blocks, rest) = input.as_chunks::<BLOCK>();
    for block in blocks {
        let mut rows = [[0u32; 8]; BLOCK / 32];
        for (rows, bytes) in rows.iter_mut().zip(block.as_chunks::<32>().0) {
            // SAFETY: `bytes` is 32 bytes long, and the load needs no alignment.
            let bytes = unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) };
            let mut found = _mm256_setzero_si256();
            for (row, table) in classes.as_chunks::<16>().0.iter().enumerate() {
                if ROWS >> row & 1 == 1 {
                    // SAFETY: `table` is 16 bytes long, and the load needs no alignment.
                    let table = _mm256_broadcastsi128_si256(unsafe {
                        _mm_loadu_si128(table.as_ptr().cast())
                    });
                    // A byte of another row gets its top bit set, for which the shuffle gives 0.
                    let column = _mm256_xor_si256(bytes, _mm256_set1_epi8((row << 4) as i8));
                    let column = _mm256_adds_epu8(column, _mm256_set1_epi8(0x70));
                    found = _mm256_or_si256(found, _mm256_shuffle_epi8(table, column));
                }
            }
            let combined =
                _mm256_madd_epi16(_mm256_maddubs_epi16(found, pair_weights), quad_weights);
            // SAFETY: `rows` is 32 bytes long, and the store needs no alignment.
            unsafe { _mm256_storeu_si256(rows.as_mut_ptr().cast(), combined) };
        }
        // Loading the numbers from memory is quicker than taking them out of the vectors.
        for &row in core::hint::black_box(&rows).as_flattened() {
            state = leap(state, row as usize);
        }
        if is_dead(state) {
            return (state, &[]);
        }
    }
    (state, rest)
}
