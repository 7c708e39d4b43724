//! The boxes of the kernel `narrowing`: characters of two and three bytes, by class.

use std::collections::BTreeMap;

use regc_thompson::{Alphabet, ClassId, Symbol};

use crate::plan::tables::cells::Cells;

const BOXES_IN_GROUP: usize = 8;
const MOST_GROUPS: usize = 64;
/// One character from each of the blocks that texts use most. Their boxes share the first groups.
const COMMON: &str = "д的中’。，é«のンー한가♪€→";

/// The lead, second and third bytes of a box, as bits by their low six.
#[derive(Clone, Copy)]
struct Sides([u64; 3]);

impl Sides {
    /// Orders boxes so that one text needs few groups: first the common ones, and then the others
    /// beside their neighbours.
    fn rank(self) -> (usize, [u32; 3]) {
        let holds = |c: char| {
            let mut bytes = [0; 4];
            c.encode_utf8(&mut bytes);
            self.0.iter().zip(bytes).all(|(side, byte)| side >> (byte % 64) & 1 == 1)
        };
        (COMMON.chars().position(holds).unwrap_or(usize::MAX), self.0.map(u64::trailing_zeros))
    }
}

/// The kernel's `GROUPS`, for the classes that `number` gives a number. If there are too many
/// boxes, the kernel looks the characters of the last ones up one by one.
pub(super) fn groups(alphabet: &Alphabet, number: impl Fn(ClassId) -> Option<usize>) -> Cells {
    let mut boxes = Vec::new();
    for (number, blocks) in members(alphabet, number) {
        boxes.extend(cover(&blocks).into_iter().map(|sides| (sides, 0x80 + number)));
    }
    boxes.sort_by_cached_key(|(sides, _)| sides.rank());
    let group_count = boxes.len().div_ceil(BOXES_IN_GROUP).clamp(1, MOST_GROUPS);
    boxes.resize(group_count * BOXES_IN_GROUP, (Sides([0; 3]), 0));
    let mut cells = Vec::new();
    for group in boxes.chunks(BOXES_IN_GROUP) {
        let bits = |has: &dyn Fn(Sides, usize) -> bool| {
            group
                .iter()
                .rfold(0, |bits, &(sides, symbol)| bits << 1 | usize::from(has(sides, symbol)))
        };
        cells
            .extend((0..3 * 64).map(|at| bits(&|sides, _| sides.0[at / 64] >> (at % 64) & 1 == 1)));
        // The padding keeps each table in one cache line.
        cells.extend([0; 56]);
        cells.extend((0..8).rev().map(|bit| bits(&|_, symbol| symbol >> bit & 1 == 1)));
    }
    Cells::new(cells.into_iter())
}

/// For each number and each block of 64 characters of two or three bytes, the members.
fn members(
    alphabet: &Alphabet,
    number: impl Fn(ClassId) -> Option<usize>,
) -> BTreeMap<usize, BTreeMap<Symbol, u64>> {
    let mut members: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
    let ends = alphabet.runs().iter().skip(1).map(|run| run.0).chain([Symbol::MAX]);
    for (&(start, class), end) in alphabet.runs().iter().zip(ends) {
        let Some(number) = number(class) else { continue };
        let (start, end) = (start.max(0x80), end.min(0x1_0000));
        let is_surrogate = |block: &Symbol| (0xD800..0xE000).contains(&(64 * block));
        for block in (start / 64..end.div_ceil(64)).filter(|block| !is_surrogate(block)) {
            let below = |symbol: Symbol| (1u128 << symbol.saturating_sub(64 * block).min(64)) - 1;
            *members.entry(number).or_default().entry(block).or_default() |=
                (below(end) & !below(start)) as u64;
        }
    }
    members
}

/// Few boxes that hold exactly the members of `blocks`.
fn cover(blocks: &BTreeMap<Symbol, u64>) -> Vec<Sides> {
    let mut seconds: BTreeMap<(Symbol, u64), u64> = BTreeMap::new();
    for (&block, &members) in blocks {
        // Any byte can come after a character of two.
        let (lead, second, third) = match block {
            ..0x20 => (block, members, u64::MAX),
            _ => (0x20 | block >> 6, 1 << (block % 64), members),
        };
        *seconds.entry((lead, third)).or_default() |= second;
    }
    let mut leads: BTreeMap<(u64, u64), u64> = BTreeMap::new();
    for ((lead, thirds), seconds) in seconds {
        *leads.entry((seconds, thirds)).or_default() |= 1 << lead;
    }
    leads.into_iter().map(|((seconds, thirds), leads)| Sides([leads, seconds, thirds])).collect()
}
