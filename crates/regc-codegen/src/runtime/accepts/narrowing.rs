//! Narrows each character to one byte, 64 bytes of input at a time, so that a kernel for bytes can
//! read any script. ASCII stays as it is, and a character of class `n` becomes `0x80 + n`.
//!
//! A box is a set of lead bytes, of second bytes and of third bytes, all of whose combinations are
//! characters of one class. Three shuffles test eight boxes at once. A text needs few such groups,
//! and only those that it has needed of late are tried.

use crate::runtime::arch::vector;
use crate::runtime::common::utf8;

/// The symbols that are narrowed in one go: few at first, so that a rejection is quick.
const FIRST_CHUNK: usize = 512;
const LONGEST_CHUNK: usize = 8_192;
/// A block, and the two bytes that its last character may need for a box.
const WINDOW: usize = 66;
/// The bytes after which a group has to be found again.
const MEMORY: usize = 2_048;
const GROUP: usize = 256;
/// The shortest input that repays finding its groups.
pub const SHORTEST_INPUT: usize = 256;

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

/// Runs over `input`. `run_bytes` is given ASCII and the pieces of characters at either end, and
/// `run_narrowed` the rest.
#[inline(always)]
pub fn run<B: Boxes, V: vector::Compress, S: Copy + PartialEq>(
    vector: V,
    run_bytes: impl Fn(S, &[u8]) -> S,
    run_narrowed: impl Fn(S, &[u8]) -> S,
    dead: S,
    mut state: S,
    input: &[u8],
) -> S {
    const { assert!(V::LANES == 64) };
    let inside = input.iter().take(3).take_while(|&&byte| utf8::is_continuation(byte)).count();
    let (mut input, unfinished) = utf8::split_unfinished(input);
    (state, input) = (run_bytes(state, &input[..inside]), &input[inside..]);
    let (mut buffer, mut chunk) = (None, FIRST_CHUNK);
    while !input.is_empty() && state != dead {
        let ahead = &input[..chunk.min(input.len())];
        if is_ascii(vector, ahead) {
            (state, input) = (run_bytes(state, ahead), &input[ahead.len()..]);
        } else {
            let buffer = buffer.get_or_insert([0; LONGEST_CHUNK + 64]);
            let Some((read, written)) = fill::<B, V>(vector, input, &mut buffer[..chunk + 64])
            else {
                return dead;
            };
            (state, input) = (run_narrowed(state, &buffer[..written]), &input[read..]);
        }
        chunk = LONGEST_CHUNK.min(2 * chunk);
    }
    run_bytes(state, unfinished)
}

#[inline(always)]
fn is_ascii<V: vector::Compress>(vector: V, mut bytes: &[u8]) -> bool {
    while let Some((block, rest)) = bytes.split_first_chunk::<256>() {
        let near = vector.or(vector.load(block), vector.load(&block[64..]));
        let far = vector.or(vector.load(&block[128..]), vector.load(&block[192..]));
        if vector.at_least(vector.or(near, far), 0x80) != 0 {
            return false;
        }
        bytes = rest;
    }
    bytes.is_ascii()
}

/// Narrows the first characters of `input` into all but 64 bytes of `buffer`, and gives the bytes
/// read and written. `None` says that the automaton would die on `input`.
#[inline(always)]
fn fill<B: Boxes, V: vector::Compress>(
    vector: V,
    input: &[u8],
    buffer: &mut [u8],
) -> Option<(usize, usize)> {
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
                (&padded, !u64::MAX.checked_shl(rest.len() as u32).unwrap_or(0))
            }
        };
        groups = if read % MEMORY == 0 { 0 } else { groups };
        let bytes = [vector.load(window), vector.load(&window[1..]), vector.load(&window[2..])];
        let (high, mut narrowed, mut starts) = (vector.at_least(bytes[0], 0x80), bytes[0], present);
        if high | owed != 0 {
            let (leads, long_leads) =
                (vector.at_least(bytes[0], 0xC0), vector.at_least(bytes[0], 0xE0));
            let mut expected = owed | leads << 1 | long_leads << 2;
            owed = leads >> 63 | long_leads >> 62;

            let (mut symbols, mut untried) = (look_up::<B, V>(vector, 0, bytes), groups);
            while untried != 0 {
                symbols = vector
                    .or(symbols, look_up::<B, V>(vector, untried.trailing_zeros() as usize, bytes));
                untried &= untried - 1;
            }
            if leads & !vector.at_least(symbols, 0x80) != 0 {
                let longest_leads = vector.at_least(bytes[0], 0xF0);
                (expected, owed) = (expected | longest_leads << 3, owed | longest_leads >> 61);
                symbols = complete::<B, V>(
                    vector,
                    symbols,
                    &mut groups,
                    bytes,
                    [leads, longest_leads],
                    rest,
                )?;
            }
            if high & !leads != expected {
                return None;
            }
            starts &= !expected;
            narrowed = vector.blend(narrowed, leads, symbols);
        }
        vector.store_only(narrowed, starts, &mut buffer[written..]);
        if written + starts.count_ones() as usize > room {
            let left_out = (written..room).fold(starts, |starts, _| starts & (starts - 1));
            return Some((read + left_out.trailing_zeros() as usize, room));
        }
        (read, written) = (read + 64, written + starts.count_ones() as usize);
    }
    Some((input.len(), written))
}

/// The symbol of each character of `group`, where it begins; 0 at other lead bytes.
#[inline(always)]
fn look_up<B: Boxes, V: vector::Compress>(
    vector: V,
    group: usize,
    bytes: [V::Bytes; 3],
) -> V::Bytes {
    let group = &B::GROUPS[GROUP * group..][..GROUP];
    // A character is in one box at most, so a product with a bit matrix gives that box's symbol.
    let symbols = core::array::from_fn(|bit| group[GROUP - 8 + bit]);
    vector.times_matrix(vector.common_bits(group, bytes), symbols)
}

/// Adds the symbols that are missing at `leads`, and notes in `groups` where it found them.
#[inline(always)]
fn complete<B: Boxes, V: vector::Compress>(
    vector: V,
    mut symbols: V::Bytes,
    groups: &mut u64,
    bytes: [V::Bytes; 3],
    [leads, longest_leads]: [u64; 2],
    input: &[u8],
) -> Option<V::Bytes> {
    let mut unknown = leads & !vector.at_least(symbols, 0x80);
    for group in 1..B::GROUPS.len() / GROUP {
        if unknown & !longest_leads == 0 {
            break;
        }
        let more = look_up::<B, V>(vector, group, bytes);
        let found = unknown & vector.at_least(more, 0x80);
        *groups |= u64::from(found != 0) << group;
        (symbols, unknown) = (vector.or(symbols, more), unknown & !found);
    }
    while unknown != 0 {
        let at = unknown.trailing_zeros() as usize;
        let class = Some(B::class(utf8::decode(&input[at..]).scalar))
            .filter(|&class| class != B::DEAD_CLASS)?;
        symbols = vector.with_lane(symbols, at, (0x80 + class) as u8);
        unknown &= unknown - 1;
    }
    Some(symbols)
}
