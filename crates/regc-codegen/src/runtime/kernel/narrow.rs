//! Narrows each character to one byte, 64 bytes of input at a time, so that a kernel for bytes can
//! read any script. ASCII stays as it is, and a character of class `n` becomes `0x80 + n`.
//!
//! A box is a set of lead bytes, of second bytes and of third bytes, all of whose combinations are
//! characters of one class. Three shuffles test eight boxes at once. A text needs few such groups,
//! and only those that it has needed of late are tried.

use core::arch::x86_64::*;

use super::{cpu, utf8};

/// The symbols that are narrowed in one go: few at first, so that a rejection is quick.
const FIRST_CHUNK: usize = 512;
const LONGEST_CHUNK: usize = 8_192;
/// A block, and the two bytes that its last character may need for a box.
const WINDOW: usize = 66;
/// The bytes after which a group has to be found again.
const MEMORY: usize = 2_048;
const GROUP: usize = 256;
/// The shortest input that repays finding its groups.
const SHORTEST_INPUT: usize = 256;

/// The classes of the characters beyond ASCII.
pub trait Boxes {
    /// From one to 64 groups. Each has, for each of three bytes by its low six bits, a bit for each box
    /// that has it. The last eight of its bytes go from the highest bit of a symbol to the lowest, and have a
    /// bit for each box whose symbol has it.
    const GROUPS: &'static [u8];
    /// The class of an invalid byte, on which every state dies.
    const DEAD_CLASS: usize;

    /// The class of a character that is in no box.
    fn class(scalar: u32) -> usize;
}

/// Runs over `input`, or gives `None` if other kernels are to. `run_bytes` is given ASCII and
/// the pieces of characters at either end, and `run_narrowed` the rest.
#[inline(always)]
pub fn run<B: Boxes, S: Copy + PartialEq>(
    max_level: u8,
    run_bytes: impl Fn(S, &[u8]) -> S,
    run_narrowed: impl Fn(S, &[u8]) -> S,
    dead: S,
    state: S,
    input: &[u8],
) -> Option<S> {
    if input.len() < SHORTEST_INPUT || cpu::level().min(max_level) < cpu::AVX512 {
        return None;
    }
    // SAFETY: the processor has the features of the AVX-512 level.
    Some(unsafe { run_avx512::<B, S>(run_bytes, run_narrowed, dead, state, input) })
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,gfni,bmi1,bmi2,popcnt")]
fn run_avx512<B: Boxes, S: Copy + PartialEq>(
    run_bytes: impl Fn(S, &[u8]) -> S,
    run_narrowed: impl Fn(S, &[u8]) -> S,
    dead: S,
    mut state: S,
    input: &[u8],
) -> S {
    let inside = input.iter().take(3).take_while(|&&byte| utf8::is_continuation(byte)).count();
    let (mut input, unfinished) = utf8::split_unfinished(input);
    (state, input) = (run_bytes(state, &input[..inside]), &input[inside..]);
    let (mut buffer, mut chunk) = (None, FIRST_CHUNK);
    while !input.is_empty() && state != dead {
        let ahead = &input[..chunk.min(input.len())];
        if is_ascii(ahead) {
            (state, input) = (run_bytes(state, ahead), &input[ahead.len()..]);
        } else {
            let buffer = buffer.get_or_insert([0; LONGEST_CHUNK + 64]);
            let Some((read, written)) = fill::<B>(input, &mut buffer[..chunk + 64]) else {
                return dead;
            };
            (state, input) = (run_narrowed(state, &buffer[..written]), &input[read..]);
        }
        chunk = LONGEST_CHUNK.min(2 * chunk);
    }
    run_bytes(state, unfinished)
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(bytes: &[u8]) -> __m512i {
    // SAFETY: the slice is cut to 64 bytes, and the load needs no alignment.
    unsafe { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn is_ascii(bytes: &[u8]) -> bool {
    let (blocks, rest) = bytes.as_chunks::<256>();
    let is_ascii = |block: &[u8; 256]| {
        let any = |all, bytes: &[u8; 64]| _mm512_or_si512(all, load(bytes));
        _mm512_movepi8_mask(block.as_chunks().0.iter().fold(_mm512_setzero_si512(), any)) == 0
    };
    blocks.iter().all(is_ascii) && rest.is_ascii()
}

/// Narrows the first characters of `input` into all but 64 bytes of `buffer`, and gives the bytes
/// read and written. `None` says that the automaton would die on `input`.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,gfni,bmi1,bmi2,popcnt")]
fn fill<B: Boxes>(input: &[u8], buffer: &mut [u8]) -> Option<(usize, usize)> {
    let room = buffer.len() - 64;
    // `owed` has the continuation bytes that the block before calls for.
    let (mut read, mut written, mut owed) = (0, 0, 0);
    let mut groups = 0u64;
    // Padding is ASCII, so a character that the input cuts short is found to be invalid.
    while read < input.len() + 3 {
        let rest = input.get(read..).unwrap_or_default();
        let mut padded;
        let (window, present) = match rest.first_chunk::<WINDOW>() {
            Some(window) => (window, u64::MAX),
            None => {
                padded = [0; WINDOW];
                padded[..rest.len()].copy_from_slice(rest);
                (&padded, _bzhi_u64(u64::MAX, rest.len() as u32))
            }
        };
        groups = if read % MEMORY == 0 { 0 } else { groups };
        let bytes = [load(window), load(&window[1..]), load(&window[2..])];
        let (high, mut narrowed, mut starts) = (_mm512_movepi8_mask(bytes[0]), bytes[0], present);
        if high | owed != 0 {
            let at_least =
                |byte: u8| _mm512_cmpge_epu8_mask(bytes[0], _mm512_set1_epi8(byte as i8));
            let (leads, long_leads) = (at_least(0xC0), at_least(0xE0));
            let mut expected = owed | leads << 1 | long_leads << 2;
            owed = leads >> 63 | long_leads >> 62;

            let (mut symbols, mut untried) = (look_up::<B>(0, bytes), groups);
            while untried != 0 {
                symbols = _mm512_or_si512(
                    symbols,
                    look_up::<B>(untried.trailing_zeros() as usize, bytes),
                );
                untried &= untried - 1;
            }
            if leads & !_mm512_movepi8_mask(symbols) != 0 {
                let longest_leads = at_least(0xF0);
                (expected, owed) = (expected | longest_leads << 3, owed | longest_leads >> 61);
                symbols = complete::<B>(symbols, &mut groups, bytes, [leads, longest_leads], rest)?;
            }
            if high & !leads != expected {
                return None;
            }
            starts &= !expected;
            narrowed =
                _mm512_maskz_compress_epi8(starts, _mm512_mask_mov_epi8(narrowed, leads, symbols));
        }
        // SAFETY: the slice is cut to 64 bytes, and the store needs no alignment.
        unsafe { _mm512_storeu_si512(buffer[written..][..64].as_mut_ptr().cast(), narrowed) };
        if written + starts.count_ones() as usize > room {
            let first_left_out = _pdep_u64(1 << (room - written), starts).trailing_zeros();
            return Some((read + first_left_out as usize, room));
        }
        (read, written) = (read + 64, written + starts.count_ones() as usize);
    }
    Some((input.len(), written))
}

/// The symbol of each character of `group`, where it begins; 0 at other lead bytes.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,gfni")]
fn look_up<B: Boxes>(group: usize, bytes: [__m512i; 3]) -> __m512i {
    let group = &B::GROUPS.as_chunks::<GROUP>().0[group];
    let boxes = |place: usize| _mm512_permutexvar_epi8(bytes[place], load(&group[64 * place..]));
    let symbols = i64::from_le_bytes(core::array::from_fn(|bit| group[GROUP - 8 + bit]));
    // A character is in one box at most, so a product with a bit matrix gives that box's symbol.
    let found = _mm512_and_si512(_mm512_and_si512(boxes(0), boxes(1)), boxes(2));
    _mm512_gf2p8affine_epi64_epi8::<0>(found, _mm512_set1_epi64(symbols))
}

/// Adds the symbols that are missing at `leads`, and notes in `groups` where it found them.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,gfni,bmi1")]
fn complete<B: Boxes>(
    mut symbols: __m512i,
    groups: &mut u64,
    bytes: [__m512i; 3],
    [leads, longest_leads]: [u64; 2],
    input: &[u8],
) -> Option<__m512i> {
    let mut unknown = leads & !_mm512_movepi8_mask(symbols);
    for group in 1..B::GROUPS.len() / GROUP {
        if unknown & !longest_leads == 0 {
            break;
        }
        let more = look_up::<B>(group, bytes);
        let found = unknown & _mm512_movepi8_mask(more);
        *groups |= u64::from(found != 0) << group;
        (symbols, unknown) = (_mm512_or_si512(symbols, more), unknown & !found);
    }
    while unknown != 0 {
        let at = unknown.trailing_zeros() as usize;
        let class =
            Some(B::class(utf8::decode(&input[at..]).0)).filter(|&class| class != B::DEAD_CLASS)?;
        symbols = _mm512_mask_set1_epi8(symbols, 1 << at, (0x80 + class) as i8);
        unknown &= unknown - 1;
    }
    Some(symbols)
}
