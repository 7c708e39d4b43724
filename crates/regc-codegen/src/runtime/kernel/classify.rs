//! Vector classification: the classes of many bytes are found at once and each four are combined
//! into one row number, so the automaton takes four bytes in a step.

use core::arch::x86_64::*;

use super::{cpu, shift};

const BLOCK: usize = 128;

/// A shift DFA with a table for four bytes.
pub trait Quads {
    /// The classes that the table has.
    const CLASSES: usize;
    /// Whether those are only the classes of ASCII.
    const ASCII_ONLY: bool;
    /// Bit `n` says that one of the bytes `16n..16n + 16` has a class other than 0.
    const ROWS: u16;

    /// The row for four bytes, whose classes are the digits of `number`.
    fn row(number: usize) -> i64;

    /// Runs over bytes that the table does not serve.
    fn run_scalar(state: i64, input: &[u8]) -> i64;
}

/// Runs over `input`.
#[inline(always)]
pub fn run<Q: Quads>(max_level: u8, classes: &[u8; 256], state: i64, input: &[u8]) -> i64 {
    match if input.len() < BLOCK { cpu::SSE2 } else { cpu::level().min(max_level) } {
        // SAFETY: the processor has the features of the AVX-512 level.
        cpu::AVX512 => unsafe { run_avx512::<Q>(classes, state, input) },
        // SAFETY: the processor has the features of the AVX2 level.
        cpu::AVX2 => unsafe { run_avx2::<Q>(classes, state, input) },
        _ => Q::run_scalar(state, input),
    }
}

#[target_feature(enable = "avx2,bmi2")]
fn run_avx2<Q: Quads>(classes: &[u8; 256], state: i64, input: &[u8]) -> i64 {
    let pair_weights = _mm256_set1_epi16(Q::CLASSES as i16 | 1 << 8);
    let quad_weights = _mm256_set1_epi32((Q::CLASSES * Q::CLASSES) as i32 | 1 << 16);
    walk::<Q, 32, 8>(state, input, |bytes, rows| {
        // SAFETY: `bytes` is 32 bytes long, and the load needs no alignment.
        let bytes = unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) };
        let mut found = _mm256_setzero_si256();
        for (row, table) in classes.as_chunks::<16>().0.iter().enumerate() {
            if Q::ROWS >> row & 1 == 1 {
                // SAFETY: `table` is 16 bytes long, and the load needs no alignment.
                let table =
                    _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(table.as_ptr().cast()) });
                // A byte of another row gets its top bit set, for which the shuffle gives 0.
                let column = _mm256_xor_si256(bytes, _mm256_set1_epi8((row << 4) as i8));
                let column = _mm256_adds_epu8(column, _mm256_set1_epi8(0x70));
                found = _mm256_or_si256(found, _mm256_shuffle_epi8(table, column));
            }
        }
        let combined = _mm256_madd_epi16(_mm256_maddubs_epi16(found, pair_weights), quad_weights);
        // SAFETY: `rows` is 32 bytes long, and the store needs no alignment.
        unsafe { _mm256_storeu_si256(rows.as_mut_ptr().cast(), combined) };
        _mm256_movemask_epi8(bytes) != 0
    })
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi2")]
fn run_avx512<Q: Quads>(classes: &[u8; 256], state: i64, input: &[u8]) -> i64 {
    // SAFETY: `bytes` is 64 bytes long, and the load needs no alignment.
    let load = |bytes: &[u8; 64]| unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) };
    let quarter = |number: usize| load(&classes.as_chunks().0[number]);
    let pair_weights = _mm512_set1_epi16(Q::CLASSES as i16 | 1 << 8);
    let quad_weights = _mm512_set1_epi32((Q::CLASSES * Q::CLASSES) as i32 | 1 << 16);
    walk::<Q, 64, 16>(state, input, |bytes, rows| {
        let (bytes, is_high) = (load(bytes), _mm512_movepi8_mask(load(bytes)));
        let mut found = _mm512_permutex2var_epi8(quarter(0), bytes, quarter(1));
        if !Q::ASCII_ONLY {
            let high = if Q::ROWS > 0xFF {
                _mm512_permutex2var_epi8(quarter(2), bytes, quarter(3))
            } else {
                _mm512_setzero_si512()
            };
            found = _mm512_mask_blend_epi8(is_high, found, high);
        }
        let combined = _mm512_madd_epi16(_mm512_maddubs_epi16(found, pair_weights), quad_weights);
        // SAFETY: `rows` is 64 bytes long, and the store needs no alignment.
        unsafe { _mm512_storeu_si512(rows.as_mut_ptr().cast(), combined) };
        is_high != 0
    })
}

/// `classify` writes the row numbers of `WIDTH` bytes, and tells whether one of them is not ASCII.
#[inline(always)]
fn walk<Q: Quads, const WIDTH: usize, const QUADS: usize>(
    mut state: i64,
    input: &[u8],
    classify: impl Fn(&[u8; WIDTH], &mut [u32; QUADS]) -> bool,
) -> i64 {
    #[repr(align(64))]
    struct Rows([u32; BLOCK / 4]);

    let (blocks, rest) = input.as_chunks::<BLOCK>();
    let classify = |block: &[u8; BLOCK], rows: &mut Rows| {
        let parts = block.as_chunks().0.iter().zip(rows.0.as_chunks_mut().0);
        parts.fold(false, |any, (bytes, rows)| any | classify(bytes, rows)) && Q::ASCII_ONLY
    };
    // Classification is one block ahead, because a number that was just stored is slow to load.
    let mut rows = [Rows([0; BLOCK / 4]), Rows([0; BLOCK / 4])];
    let mut is_next_unserved = blocks.first().is_some_and(|block| classify(block, &mut rows[0]));
    for (number, block) in blocks.iter().enumerate() {
        let is_unserved = is_next_unserved;
        is_next_unserved =
            blocks.get(number + 1).is_some_and(|next| classify(next, &mut rows[(number + 1) % 2]));
        state = if is_unserved {
            Q::run_scalar(state, block)
        } else {
            // Loading the numbers from memory is quicker than taking them out of the vectors.
            core::hint::black_box(&rows[number % 2].0)
                .iter()
                .fold(state, |state, &row| shift::apply(Q::row(row as usize), state))
        };
        if shift::is_dead(state) {
            return state;
        }
    }
    Q::run_scalar(state, rest)
}
