//! Builds the tables with which the runtime module `narrowing` classifies characters of two and
//! three bytes.
//!
//! # Problem
//!
//! A vector can look 64 bytes up at once, but only in a table of 64 entries. The class of a
//! character depends on up to three bytes together.
//!
//! # Idea
//!
//! A *box* is a set of lead bytes, a set of second bytes and a set of third bytes, such that every
//! combination is a character of the same column. Whether a character is in a box can be tested one
//! byte at a time, and the low six bits of each byte are enough. With a bit for each box, three
//! look-ups test a *group* of eight boxes.
//!
//! The characters of each column are cut into few boxes, by merging first the second bytes that
//! have the same lead and thirds, and then the leads that have the same seconds and thirds. The
//! boxes are then sorted so that a text in one script needs few groups.
//!
//! # Example
//!
//! ```text
//! characters      leads   seconds   thirds
//! [а-п]           D0      B0-BF     any
//! [р-я]           D1      80-8F     any
//! U+5000-U+8FFF   E5-E8   80-BF     80-BF
//! ```
//!
//! # Invariants
//!
//! - No character is in two boxes. `narrowing` relies on that to turn a box's bit into its column.
//! - A box holds only valid characters, given that its later bytes are continuation bytes.
//! - A character need not be in any box. `narrowing` then decodes it, which is only slower.

use std::collections::BTreeMap;

use regc_thompson::{Alphabet, ClassId, ClassRun, Symbol};

use crate::plan::tables::cells::Cells;

const BOXES_IN_GROUP: usize = 8;
/// `narrowing` keeps a set of groups in a `u64`.
const MAX_GROUPS: usize = 64;
/// The unused bytes that make a group 256 long, so that each of its tables is one cache line.
const GROUP_PADDING: usize = 56;
/// One character from each of the blocks that texts use most. Their boxes share the first groups.
const COMMON_CHARACTERS: &str = "д的中’。，é«のンー한가♪€→";

/// A box. In each set, bit `n` stands for the byte whose low six bits are `n`.
#[derive(Clone, Copy, Default)]
struct CharBox {
    leads: u64,
    seconds: u64,
    thirds: u64,
    /// The byte that its characters are narrowed to: `0x80` plus their column.
    narrowed: usize,
}

impl CharBox {
    /// The sets in the order of a character's bytes.
    fn sets(self) -> [u64; 3] {
        [self.leads, self.seconds, self.thirds]
    }

    fn contains(self, character: char) -> bool {
        let mut bytes = [0; 4];
        character.encode_utf8(&mut bytes);
        self.sets().into_iter().zip(bytes).all(|(set, byte)| set >> (byte % 64) & 1 == 1)
    }
}

/// The members of one column, by block of 64 characters. Bit `n` of the value for `block` stands
/// for the character `64 * block + n`.
type Members = BTreeMap<Symbol, u64>;

/// Returns `narrowing::Boxes::GROUPS`. The characters of a class for which `column_of` gives `None`
/// are in no box, and neither are those whose boxes would come after the last group.
pub(super) fn groups(alphabet: &Alphabet, column_of: impl Fn(ClassId) -> Option<usize>) -> Cells {
    let mut boxes = Vec::new();
    for (column, members) in members_by_column(alphabet, column_of) {
        boxes.extend(boxes_of(&members, column));
    }
    // The boxes of common characters come first, and the others beside their neighbours.
    boxes.sort_by_cached_key(|char_box| {
        let common = COMMON_CHARACTERS.chars().position(|character| char_box.contains(character));
        (common.unwrap_or(usize::MAX), char_box.sets().map(u64::trailing_zeros))
    });
    let group_count = boxes.len().div_ceil(BOXES_IN_GROUP).clamp(1, MAX_GROUPS);
    boxes.resize(group_count * BOXES_IN_GROUP, CharBox::default());
    let cells: Vec<_> = boxes.chunks(BOXES_IN_GROUP).flat_map(group_cells).collect();
    Cells::new(cells.into_iter())
}

/// Returns the 256 bytes of one group, in the layout that `narrowing::Boxes::GROUPS` describes.
fn group_cells(group: &[CharBox]) -> Vec<usize> {
    let mut cells = Vec::new();
    for place in 0..3 {
        for byte in 0..64 {
            cells.push(boxes_where(group, |char_box| char_box.sets()[place] >> byte & 1 == 1));
        }
    }
    cells.extend([0; GROUP_PADDING]);
    for bit in (0..8).rev() {
        cells.push(boxes_where(group, |char_box| char_box.narrowed >> bit & 1 == 1));
    }
    cells
}

/// Returns a bit for each box of `group` that passes `test`. The first box has the lowest bit.
fn boxes_where(group: &[CharBox], test: impl Fn(CharBox) -> bool) -> usize {
    group.iter().rfold(0, |bits, &char_box| bits << 1 | usize::from(test(char_box)))
}

/// Returns the characters of two and three bytes that each column has.
fn members_by_column(
    alphabet: &Alphabet,
    column_of: impl Fn(ClassId) -> Option<usize>,
) -> BTreeMap<usize, Members> {
    let mut members: BTreeMap<usize, Members> = BTreeMap::new();
    let ends = alphabet.runs().iter().skip(1).map(|next| next.start).chain([Symbol::MAX]);
    for (&ClassRun { start, class }, end) in alphabet.runs().iter().zip(ends) {
        let Some(column) = column_of(class) else { continue };
        let start = start.max(0x80);
        let end = end.min(0x1_0000);
        for block in start / 64..end.div_ceil(64) {
            let is_surrogate = (0xD800..0xE000).contains(&(64 * block));
            if !is_surrogate {
                let bits = bits_below(end, block) & !bits_below(start, block);
                *members.entry(column).or_default().entry(block).or_default() |= bits;
            }
        }
    }
    members
}

/// Returns a bit for each character of `block` that is below `symbol`.
fn bits_below(symbol: Symbol, block: Symbol) -> u64 {
    let count = symbol.saturating_sub(64 * block).min(64);
    ((1u128 << count) - 1) as u64
}

/// Returns few boxes that hold exactly `members`.
fn boxes_of(members: &Members, column: usize) -> Vec<CharBox> {
    // The low six bits of `E0`, the first lead of three bytes. Those of a lead of two bytes are the
    // number of its block.
    const FIRST_LONG_LEAD: Symbol = 0x20;
    let mut seconds_by_lead_and_thirds = BTreeMap::new();
    for (&block, &last_bytes) in members {
        if block < FIRST_LONG_LEAD {
            // Any byte can come after a character of two.
            *seconds_by_lead_and_thirds.entry((block, u64::MAX)).or_insert(0) |= last_bytes;
        } else {
            let lead = FIRST_LONG_LEAD | block >> 6;
            *seconds_by_lead_and_thirds.entry((lead, last_bytes)).or_insert(0) |= 1 << (block % 64);
        }
    }
    let mut boxes = BTreeMap::new();
    for ((lead, thirds), seconds) in seconds_by_lead_and_thirds {
        let without_leads = CharBox { leads: 0, seconds, thirds, narrowed: 0x80 + column };
        boxes.entry((seconds, thirds)).or_insert(without_leads).leads |= 1 << lead;
    }
    boxes.into_values().collect()
}
