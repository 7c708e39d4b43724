//! The prefilter `prefix_hash`: a bit map of the hashes of all the ways that a match can begin.
//!
//! # Problem
//!
//! A list of thousands of words has every common letter, and every common pair, at every offset.
//! Only several bytes together tell its words from other text.
//!
//! # Idea
//!
//! The *prefixes* of the matches, of three to eight bytes, are read off the anchored DFA, and the
//! bit of the hash of each is set in a map: a Bloom filter with one hash function.
//!
//! If all matches are long, not every position needs a look-up. A *gram* is a row of a few bytes.
//! The map also gets the grams at the first `stride` offsets of every match. Then it is enough to
//! sample one position in `stride`, and to look for a prefix only before a sample that passes.
//! Longer grams are rarer but leave a shorter stride, so several layouts are weighed.
//!
//! # Example
//!
//! ```text
//! Sherlock    prefix: sherlock    grams of 4 bytes, stride 5: sher herl erlo rloc lock
//! ```
//!
//! Wherever the word is in a text, one of those five grams is at a sampled position.
//!
//! # Invariants
//!
//! - Every match has at least `gram + stride - 1` bytes, and at least those of a prefix.
//! - Bytes are listed and hashed with their bit 0x20 set, so both cases of a letter are one entry.

use hashbrown::HashSet;
use regc_subset::VerdictId;
use regc_thompson::Alphabet;
use regc_thompson::CollectVec;
use regc_thompson::order;

use super::call::{Call, Field, Table, TableForm, Value};
use super::correlation::joint_hit_rate;
use super::proposal::{Estimate, Proposal};
use super::site::Site;
use crate::base::text::spell;
use crate::dfa::{MinDfa, MinId};
use crate::plan::costs;
use crate::plan::frequency::Text;
use crate::plan::search::cost_model::cheapest_by;
use crate::plan::tables::bytes::ByteSet;
use crate::plan::tables::cells::Cells;
use crate::runtime::search::prefilter::prefix_hash::{Shape, hash};

/// The bytes of a prefix. The longest is a `u64`.
const MIN_PREFIX: usize = 3;
const MAX_PREFIX: usize = 8;
/// The bytes of the grams that are tried.
const GRAM_LENGTHS: [usize; 4] = [4, 5, 6, 8];
const MAX_STRIDE: usize = 16;
/// The bit in which the two cases of an ASCII letter differ.
const CASE_BIT: u8 = 0x20;

/// The most symbols of a class that are listed one by one.
const MAX_CLASS_SIZE: usize = 12;
/// The most steps that listing prefixes or grams may take.
const MAX_STEPS: usize = 400_000;
/// A lower limit on those steps, for each edge of the DFA, where less is to be gained.
const STEPS_PER_EDGE: usize = 100;
/// The cycles for a byte that the other prefilters must exceed for prefixes to get `MAX_STEPS`.
const COST_WORTH_MAX_STEPS: f64 = 1.0;

/// The bits of a map for each entry. In a sparse map, a whole byte is tested in place of a bit.
const DENSE_BITS_PER_ENTRY: usize = 256;
const SPARSE_BITS_PER_ENTRY: usize = 512;
/// The bounds on the bits of a map. A sparse one must fit the first level of the cache.
const MIN_BITS: usize = 1 << 12;
const MAX_SPARSE_BITS: usize = 1 << 17;
const MAX_BITS: usize = 1 << 20;

pub(super) fn propose(site: &Site) -> Vec<Proposal> {
    let Some(dfa) = site.anchored else { return Vec::new() };
    let lister = Lister { dfa, alphabet: site.alphabet };
    let listable = lister.listable_bytes();
    let may_win = |stride: usize| {
        let lowest_cost =
            costs::PREFIX_HASH_LOOP + costs::PREFIX_HASH_SPARSE_SAMPLE / stride as f64;
        lowest_cost < site.cost_to_beat
    };
    if listable < MIN_PREFIX || !may_win(widest_stride(listable, MIN_PREFIX)) {
        return Vec::new();
    }

    let few_steps = STEPS_PER_EDGE * dfa.edge_count();
    let max_steps = if site.cost_to_beat > COST_WORTH_MAX_STEPS { MAX_STEPS } else { few_steps };
    let mut lengths = (MIN_PREFIX..=listable.min(MAX_PREFIX)).rev();
    let Some(prefixes) = lengths.find_map(|length| lister.grams(length, 1, max_steps)) else {
        return Vec::new();
    };

    // With a stride of 1 the samples are the prefixes, so the map needs no more entries.
    let mut samplings = vec![Grams { length: prefixes.length, stride: 1, words: Vec::new() }];
    for length in GRAM_LENGTHS.into_iter().filter(|&length| length < listable) {
        let widest = widest_stride(listable, length);
        let mut strides = vec![widest];
        // A narrower stride keeps the map of many literals thin.
        if prefixes.words.len() * widest * DENSE_BITS_PER_ENTRY > MAX_BITS {
            strides.push(widest / 2);
        }
        for stride in strides.into_iter().filter(|&stride| stride > 1 && may_win(stride)) {
            samplings.extend(lister.grams(length, stride, few_steps));
        }
    }

    // Only the layout with the cheapest loop is proposed, since a map takes long to fill.
    let chances = ByteChances::new(site.text);
    let layouts = samplings.iter().map(|samples| Layout::new(&prefixes, samples, &chances));
    let best = cheapest_by(layouts, |layout| layout.estimate.loop_cost);
    best.iter().map(|best| best.value.proposal()).collect_vec()
}

/// Returns the widest stride at which `listable` bytes have a gram of `length` at each offset.
fn widest_stride(listable: usize, length: usize) -> usize {
    (listable - length + 1).min(MAX_STRIDE)
}

/// The rows of `length` bytes that a match can have at an offset below `stride`.
struct Grams {
    length: usize,
    stride: usize,
    /// Each as a little-endian number, in ascending order.
    words: Vec<u64>,
}

/// The chance of each byte, in either case.
struct ByteChances(Vec<f64>);

impl ByteChances {
    fn new(text: Text) -> Self {
        Self(
            (0..=255)
                .map(|byte| text.mixed_chance(ByteSet::of([byte, byte ^ CASE_BIT])))
                .collect_vec(),
        )
    }

    /// Returns the chance that one of `grams` is at a position, if bytes were independent.
    fn of(&self, grams: &Grams) -> f64 {
        let Self(chances) = self;
        let of_word = |word: &u64| -> f64 {
            let bytes = word.to_le_bytes().into_iter().take(grams.length);
            bytes.map(|byte| chances[usize::from(byte)]).product()
        };
        grams.words.iter().map(of_word).sum()
    }
}

/// One way to fill the map and to sample the text.
struct Layout<'a> {
    prefixes: &'a Grams,
    samples: &'a Grams,
    bits: usize,
    is_sparse: bool,
    estimate: Estimate,
}

impl<'a> Layout<'a> {
    fn new(prefixes: &'a Grams, samples: &'a Grams, chances: &ByteChances) -> Self {
        let entries = prefixes.words.len() + samples.words.len();
        let is_sparse = entries * SPARSE_BITS_PER_ENTRY <= MAX_SPARSE_BITS;
        let bits_per_entry = if is_sparse { SPARSE_BITS_PER_ENTRY } else { DENSE_BITS_PER_ENTRY };
        let bits = (bits_per_entry * entries).next_power_of_two().clamp(MIN_BITS, MAX_BITS);
        let density = entries as f64 / bits as f64;

        // A sample passes because it is one of the grams, or because its hash collides with one.
        let is_strided = samples.stride > 1;
        let gram_rate =
            if is_strided { joint_hit_rate(chances.of(samples), samples.length) } else { 0.0 };
        let collision_rate = if is_sparse { f64::from(u8::BITS) * density } else { density };
        let look_up_cost = if is_sparse {
            costs::PREFIX_HASH_SPARSE_SAMPLE
        } else {
            costs::PREFIX_HASH_DENSE_SAMPLE
        };
        let stride = samples.stride as f64;
        let sample_cost = look_up_cost
            + (gram_rate + collision_rate) * costs::PREFIX_HASH_PASSED_SAMPLE
            + gram_rate * costs::PREFIX_HASH_RECHECK * stride;
        // A position passes because it has a prefix, or collides when it is looked up as one.
        let look_up_rate = if is_strided { gram_rate } else { 1.0 };
        let estimate = Estimate {
            loop_cost: costs::PREFIX_HASH_LOOP + sample_cost / stride,
            hit_rate: chances.of(prefixes) + density * look_up_rate,
        };
        Self { prefixes, samples, bits, is_sparse, estimate }
    }

    fn proposal(&self) -> Proposal {
        let shape = Shape {
            length: self.prefixes.length,
            gram: self.samples.length,
            stride: self.samples.stride,
            is_sparse: self.is_sparse,
        };
        let fields = vec![
            Field { name: "length", value: Value::Number(shape.length) },
            Field { name: "gram", value: Value::Number(shape.gram) },
            Field { name: "stride", value: Value::Number(shape.stride) },
            Field { name: "is_sparse", value: Value::Bool(shape.is_sparse) },
        ];
        let call = Call::new("prefix_hash", "find")
            .argument(Value::Table(self.map()))
            .argument(Value::Struct { path: "prefix_hash::Shape", fields });
        let mut description = format!("the hash of {} bytes", shape.gram);
        if shape.stride > 1 {
            description += &format!(", one position in {},", shape.stride);
        }
        Proposal::new(description, self.estimate, call)
    }

    fn map(&self) -> Table {
        let mut map = vec![0; self.bits / 8];
        for grams in [self.prefixes, self.samples] {
            for &word in &grams.words {
                let bit = hash(word, grams.length, self.bits);
                map[bit / 8] |= 1 << (bit % 8);
            }
        }
        Table {
            name: "PREFIXES",
            doc: "A bit for the hash of each way that a match can begin.",
            form: TableForm::Bytes,
            cells: Cells::new(map.into_iter()),
        }
    }
}

/// Lists the first bytes of the matches of an anchored DFA.
struct Lister<'a> {
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
}

/// A path from a start of the DFA, as far as it matters for the grams that follow.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Trail {
    state: MinId,
    /// The last bytes that were read, as many as a gram has. The latest is the highest.
    window: u64,
    bytes_read: usize,
}

impl Lister<'_> {
    fn starts(&self) -> impl Iterator<Item = MinId> {
        self.dfa.starts()[0].iter().flatten().copied()
    }

    /// Returns how many bytes every match has before its end and before any large class, up to the
    /// most that a stride can use.
    fn listable_bytes(&self) -> usize {
        let Self { dfa, alphabet } = *self;
        let mut states_after = vec![HashSet::new(); MAX_STRIDE + MAX_PREFIX - 1];
        states_after[0].extend(self.starts());
        for length in 0..states_after.len() {
            for state in std::mem::take(&mut states_after[length]) {
                let is_large = |class| alphabet.members(class).len() > MAX_CLASS_SIZE;
                if dfa.verdict_id(state) != VerdictId::REJECT
                    || dfa.edges(state).iter().any(|edge| is_large(edge.class))
                {
                    return length;
                }
                for edge in dfa.edges(state) {
                    for symbol in alphabet.members(edge.class).iter() {
                        let width = spell([symbol], alphabet.unit()).len();
                        if let Some(states) = states_after.get_mut(length + width) {
                            states.insert(edge.to);
                        }
                    }
                }
            }
        }
        states_after.len()
    }

    /// Returns the grams of all matches, unless listing them takes more than `max_steps`. All the
    /// `length + stride - 1` bytes that they span must be listable.
    fn grams(&self, length: usize, stride: usize, max_steps: usize) -> Option<Grams> {
        let span = length + stride - 1;
        let mut pending =
            self.starts().map(|state| Trail { state, window: 0, bytes_read: 0 }).collect_vec();
        let mut seen = HashSet::new();
        let mut words = Vec::new();
        while let Some(trail) = pending.pop() {
            if seen.len() + words.len() > max_steps.min(MAX_STEPS) {
                return None;
            }
            for edge in self.dfa.edges(trail.state) {
                for symbol in self.alphabet.members(edge.class).iter() {
                    let mut next = Trail { state: edge.to, ..trail };
                    let bytes = spell([symbol], self.alphabet.unit());
                    for byte in bytes.into_iter().take(span - trail.bytes_read) {
                        let latest = u64::from(byte | CASE_BIT) << (8 * (length - 1));
                        next.window = next.window >> 8 | latest;
                        next.bytes_read += 1;
                        if next.bytes_read >= length {
                            words.push(next.window);
                        }
                    }
                    if next.bytes_read < span && seen.insert(next) {
                        pending.push(next);
                    }
                }
            }
        }
        order::sort(&mut words);
        words.dedup();
        Some(Grams { length, stride, words })
    }
}
