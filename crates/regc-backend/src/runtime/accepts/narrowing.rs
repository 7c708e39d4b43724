//! Narrows each character to one byte, so that a vector kernel for bytes can read any script.
//!
//! # Problem
//!
//! The kernels that run a DFA with vectors (`classify` and `shuffle`) need one byte for each symbol.
//! Decoding characters one by one would take far longer than those kernels do.
//!
//! # Idea
//!
//! Rewrite the input into a buffer, a *block* of 64 bytes at a time. ASCII stays as it is, and any
//! other character of class `n` becomes `0x80 + n`. For each block:
//!
//! 1. Load it three times, at the offsets 0, 1 and 2. A *lane* is one byte's place in a vector, and
//!    a *lead* the first byte of a character beyond ASCII. The lane of a lead then has the first
//!    three bytes of its character, one in each vector.
//! 2. Find the class at each lead. A *box* is a set of leads, a set of second bytes and a set of
//!    third bytes, all of whose combinations begin with a character of one class. A box of two-byte
//!    characters allows any third byte. Three table lookups in vectors test a *group* of eight
//!    boxes. A text needs few groups, so only the first and those that were needed recently are
//!    tried, unless that leaves a lead without a class. A character that is in no box, such as one
//!    of four bytes, is decoded.
//! 3. Check that the continuation bytes are exactly where the leads call for them.
//! 4. Put the narrowed bytes in place of the leads, and store the block without its continuations.
//!
//! # Example
//!
//! With the class 1 for letters and 2 for `€`:
//!
//! ```text
//! input           61  C3  A9  E2  82  AC  62
//! leads               x       x
//! continuations           x       x   x
//! output          61  81      82          62
//! ```
//!
//! # Invariants
//!
//! - In every `u64` that is a set of lanes, bit `n` stands for byte `n` of the block.
//! - A character belongs to the block of its lead. Continuation bytes that it needs from the next
//!   block are carried over in `Narrower::carried`.
//! - A character is in at most one box, so the results of several groups can be joined with "or".
//! - Classes are below 128. The planner narrows only for kernels that have fewer.
//! - Every state dies on an invalid byte. So on finding one, or a character of that same class,
//!   narrowing may reject the whole input at once.

use crate::runtime::arch::vector;
use crate::runtime::common::utf8;

/// The shortest input that repays finding its groups. The caller of `run` tests for it.
pub const SHORTEST_INPUT: usize = 256;

/// The bytes in a block, and in a vector.
const BLOCK: usize = 64;
/// A block, and the two bytes that its last character may need for a box.
const WINDOW: usize = BLOCK + 2;
/// The symbols that are narrowed before the automaton runs over them. There are few at first, so
/// that an early rejection is quick, and then twice as many each time.
const FIRST_CHUNK: usize = 512;
const LONGEST_CHUNK: usize = 8_192;
/// The bytes of input after which the recent groups are forgotten, so that a rare character does
/// not slow down all that follows. It is a power of two.
const FORGET_AFTER: usize = 2_048;
/// The bytes of a group in `Boxes::GROUPS`.
const GROUP_BYTES: usize = 256;

/// The classes of the characters beyond ASCII.
pub trait Boxes {
    /// From one to 64 groups of 256 bytes. In each byte, bit `n` stands for the group's box `n`.
    ///
    /// ```text
    /// 0..64      the boxes that have a lead, by its low six bits
    /// 64..128    the boxes that have a second byte, likewise
    /// 128..192   the boxes that have a third byte, likewise
    /// 192..248   unused
    /// 248..256   for each bit of a narrowed byte, highest first, the boxes for which it is set
    /// ```
    const GROUPS: &'static [u8];
    /// The class of an invalid byte, on which every state dies.
    const DEAD_CLASS: usize;

    /// Returns the class of a character that is in no box, or `DEAD_CLASS` for `utf8::INVALID`.
    fn class(scalar: u32) -> usize;
}

/// Runs from `state` over `input`, and returns the state after it.
///
/// `run_narrowed` runs the automaton over narrowed bytes. `run_bytes` runs it over the input
/// itself. It is given chunks of ASCII, and the pieces of characters at both ends of an input that
/// arrives in parts. The state remembers such a piece.
#[inline(always)]
pub fn run<B: Boxes, V: vector::Compress, S: Copy + PartialEq>(
    vector: V,
    run_bytes: impl Fn(S, &[u8]) -> S,
    run_narrowed: impl Fn(S, &[u8]) -> S,
    dead: S,
    mut state: S,
    input: &[u8],
) -> S {
    const { assert!(V::LANES == BLOCK) };
    let start = input.iter().take(3).take_while(|&&byte| utf8::is_continuation(byte)).count();
    let (whole, unfinished) = input.split_at(utf8::finished_length(input));
    state = run_bytes(state, &whole[..start]);

    let mut rest = &whole[start..];
    // The buffer is zeroed only once it is needed.
    let mut buffer = None;
    let mut chunk = FIRST_CHUNK;
    while !rest.is_empty() && state != dead {
        let ahead = &rest[..chunk.min(rest.len())];
        if is_ascii(vector, ahead) {
            state = run_bytes(state, ahead);
            rest = &rest[ahead.len()..];
        } else {
            let buffer = buffer.get_or_insert([0; LONGEST_CHUNK + BLOCK]);
            let Some(progress) = fill::<B, V>(vector, rest, &mut buffer[..chunk + BLOCK]) else {
                return dead;
            };
            state = run_narrowed(state, &buffer[..progress.written]);
            rest = &rest[progress.read..];
        }
        chunk = LONGEST_CHUNK.min(2 * chunk);
    }
    run_bytes(state, unfinished)
}

#[inline(always)]
fn is_ascii<V: vector::Compress>(vector: V, mut bytes: &[u8]) -> bool {
    while let Some((blocks, rest)) = bytes.split_first_chunk::<{ 4 * BLOCK }>() {
        let front = vector.or(vector.load(blocks), vector.load(&blocks[BLOCK..]));
        let back = vector.or(vector.load(&blocks[2 * BLOCK..]), vector.load(&blocks[3 * BLOCK..]));
        if vector.at_least(vector.or(front, back), 0x80) != 0 {
            return false;
        }
        bytes = rest;
    }
    bytes.is_ascii()
}

/// How far `fill` came.
struct Progress {
    /// The bytes of the input that were narrowed. They end between two characters.
    read: usize,
    /// The bytes of the buffer that they became.
    written: usize,
}

/// Narrows the first characters of `input` until `buffer` is full. Its last `BLOCK` bytes do not
/// count, since a store always writes a whole vector.
///
/// Returns `None` if the automaton would die on `input`.
#[inline(always)]
fn fill<B: Boxes, V: vector::Compress>(
    vector: V,
    input: &[u8],
    buffer: &mut [u8],
) -> Option<Progress> {
    let capacity = buffer.len() - BLOCK;
    let mut narrower = Narrower { carried: 0, recent_groups: 0 };
    let mut read = 0;
    let mut written = 0;
    // The loop goes on into the padding, which is ASCII, so a character that the end of the input
    // cuts short is found to be invalid.
    while read < input.len() + 3 {
        let rest = input.get(read..).unwrap_or_default();
        let Narrowed { bytes, starts } = narrower.narrow_block::<B, V>(vector, rest, read)?;
        vector.store_only(bytes, starts, &mut buffer[written..]);
        let count = starts.count_ones() as usize;
        if written + count > capacity {
            // Clear the lowest bit once for each character that fits.
            let left_out = (written..capacity).fold(starts, |starts, _| starts & (starts - 1));
            read += left_out.trailing_zeros() as usize;
            return Some(Progress { read, written: capacity });
        }
        read += BLOCK;
        written += count;
    }
    Some(Progress { read: input.len(), written })
}

/// A block whose characters have been narrowed in place.
struct Narrowed<Bytes> {
    bytes: Bytes,
    /// The lanes at which a character begins. The other lanes are to be dropped.
    starts: u64,
}

/// What one block passes on to the next.
struct Narrower {
    /// The lanes of the next block that must be continuation bytes.
    carried: u64,
    /// A bit for each group, other than the first, that had a character of a recent block.
    recent_groups: u64,
}

impl Narrower {
    /// Narrows the first block of `input`, which begins `offset` bytes into its chunk. Returns
    /// `None` if the automaton would die on it.
    #[inline(always)]
    fn narrow_block<B: Boxes, V: vector::Compress>(
        &mut self,
        vector: V,
        input: &[u8],
        offset: usize,
    ) -> Option<Narrowed<V::Bytes>> {
        let mut padded;
        let mut in_input = u64::MAX;
        let window = match input.first_chunk::<WINDOW>() {
            Some(window) => window,
            None => {
                padded = [0; WINDOW];
                padded[..input.len()].copy_from_slice(input);
                in_input = !u64::MAX.checked_shl(input.len() as u32).unwrap_or(0);
                &padded
            }
        };
        if offset & (FORGET_AFTER - 1) == 0 {
            self.recent_groups = 0;
        }
        let bytes = [vector.load(window), vector.load(&window[1..]), vector.load(&window[2..])];
        let non_ascii = vector.at_least(bytes[0], 0x80);
        if non_ascii | self.carried == 0 {
            return Some(Narrowed { bytes: bytes[0], starts: in_input });
        }

        // Every lead calls for a continuation one lane on, and one from 0xE0 up for another.
        let leads = vector.at_least(bytes[0], 0xC0);
        let leads_of_three = vector.at_least(bytes[0], 0xE0);
        let mut continuations = self.carried | leads << 1 | leads_of_three << 2;
        self.carried = leads >> 63 | leads_of_three >> 62;

        let mut symbols = self.look_up_recent::<B, V>(vector, bytes);
        let mut missing = leads & !vector.at_least(symbols, 0x80);
        if missing != 0 {
            mark_as_rare();
            // Characters of four bytes are in no box, so only this slow path can meet them.
            let leads_of_four = vector.at_least(bytes[0], 0xF0);
            continuations |= leads_of_four << 3;
            self.carried |= leads_of_four >> 61;
            for group in 1..B::GROUPS.len() / GROUP_BYTES {
                if missing & !leads_of_four == 0 {
                    break;
                }
                let in_group = look_up::<B, V>(vector, group, bytes);
                let resolved = missing & vector.at_least(in_group, 0x80);
                self.recent_groups |= u64::from(resolved != 0) << group;
                symbols = vector.or(symbols, in_group);
                missing &= !resolved;
            }
            symbols = decode_lanes::<B, V>(vector, symbols, missing, input)?;
        }
        if non_ascii & !leads != continuations {
            return None;
        }
        let bytes = vector.blend(bytes[0], leads, symbols);
        Some(Narrowed { bytes, starts: in_input & !continuations })
    }

    /// Joins the results of `look_up` for the first group and the recent ones.
    #[inline(always)]
    fn look_up_recent<B: Boxes, V: vector::Compress>(
        &self,
        vector: V,
        bytes: [V::Bytes; 3],
    ) -> V::Bytes {
        let mut symbols = look_up::<B, V>(vector, 0, bytes);
        let mut untried = self.recent_groups;
        while untried != 0 {
            let group = untried.trailing_zeros() as usize;
            symbols = vector.or(symbols, look_up::<B, V>(vector, group, bytes));
            untried &= untried - 1;
        }
        symbols
    }
}

/// Tells the compiler that the branch which calls this is seldom taken, so that it gives the
/// registers to the other one.
#[cold]
#[inline(always)]
fn mark_as_rare() {}

/// Returns, in the lane of each lead, the narrowed byte of its character if that is in a box of
/// `group`, and otherwise 0. The lanes of other bytes may hold anything.
#[inline(always)]
fn look_up<B: Boxes, V: vector::Compress>(
    vector: V,
    group: usize,
    bytes: [V::Bytes; 3],
) -> V::Bytes {
    let group = &B::GROUPS[GROUP_BYTES * group..][..GROUP_BYTES];
    // `common_bits` looks the three bytes up and "and"s the results, which leaves the bit of the one
    // box that has the character, or none. `times_matrix` multiplies that by a matrix of bits, and
    // so picks the column for that box, which is its narrowed byte.
    let matrix = core::array::from_fn(|bit| group[GROUP_BYTES - 8 + bit]);
    vector.times_matrix(vector.common_bits(group, bytes), matrix)
}

/// Decodes the characters that begin at `lanes` of `input`, and puts their narrowed bytes into
/// `symbols`. Returns `None` if the automaton would die on one of them.
#[inline(always)]
fn decode_lanes<B: Boxes, V: vector::Compress>(
    vector: V,
    mut symbols: V::Bytes,
    mut lanes: u64,
    input: &[u8],
) -> Option<V::Bytes> {
    while lanes != 0 {
        let lane = lanes.trailing_zeros() as usize;
        let class = B::class(utf8::decode(&input[lane..]).scalar);
        if class == B::DEAD_CLASS {
            return None;
        }
        symbols = vector.with_lane(symbols, lane, (0x80 + class) as u8);
        lanes &= lanes - 1;
    }
    Some(symbols)
}
