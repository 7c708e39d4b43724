//! The plan of direct code: the arms of each state, how it picks one, and which loops it skips through.

use std::ops::RangeInclusive;

use regc_subset::{AcceptId, ProgramId};
use regc_thompson::{Alphabet, ClassId, Id, Interner, Symbol};

use super::{ByteSet, Cells, Text, surely_accepts};
use crate::dfa::{MinDfa, MinId};

/// The most byte ranges that a state compares with.
const MOST_COMPARISONS: usize = 3;
/// The most byte ranges of a loop that is skipped through.
const MOST_SKIP_RANGES: usize = 4;
const MOST_LONG_SKIP_RANGES: usize = 7;
/// The most states that all decode two-byte characters in place.
const MOST_DECODING_STATES: usize = 48;

#[derive(Debug)]
pub(crate) struct Direct {
    /// By state.
    pub(crate) dispatches: Vec<Dispatch>,
    pub(crate) tables: Vec<Cells>,
}

impl Direct {
    pub(super) fn new(dfa: &MinDfa, alphabet: &Alphabet, is_utf8: bool) -> Self {
        let mut tables = Tables::default();
        let dispatches = dfa
            .states()
            .map(|state| Dispatch::new(dfa, state, alphabet, is_utf8, &mut tables))
            .collect();
        let cells =
            |table: &Vec<Option<usize>>| Cells::new(table.iter().map(|cell| cell.unwrap_or(0)));
        Self { dispatches, tables: tables.0.iter().map(cells).collect() }
    }
}

/// What a state does on a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Outcome {
    pub(crate) accept: Option<AcceptId>,
    pub(crate) edge: Option<(MinId, ProgramId)>,
}

#[derive(Debug)]
pub(crate) struct Arm {
    pub(crate) outcome: Outcome,
    classes: Vec<usize>,
    /// The symbols that are one byte.
    pub(crate) bytes: ByteSet,
    pub(crate) has_wide_symbols: bool,
    /// How its bytes are skipped through, if it only loops.
    pub(crate) skip: Option<Skip>,
    /// If it only loops, a bit for each block of 128 two-byte characters that it takes whole.
    pub(crate) whole_blocks: u16,
}

/// As `runtime/kernel/skip.rs` takes it.
#[derive(Debug)]
pub(crate) struct Skip {
    pub(crate) is_long: bool,
    pub(crate) is_inside: bool,
    pub(crate) ranges: Vec<RangeInclusive<u8>>,
}

impl Arm {
    fn plan_skips(&mut self, alphabet: &Alphabet) {
        // What stays in the loop on a space and on letters is a string or a comment.
        let is_long = Text::Ascii.chance(self.bytes) > 0.85;
        // White space is mostly spaces, and a skip may stop early.
        let space = ByteSet::of([b' ']);
        let is_space = self.bytes.contains(b' ')
            && Text::Ascii.chance(space) > 0.8 * Text::Ascii.chance(self.bytes);
        let skipped = if is_space { space } else { self.bytes };
        let (inside, outside) = (skipped.ranges(), skipped.complement().ranges());
        let is_inside =
            if is_long { inside.len() + 1 < outside.len() } else { inside.len() <= outside.len() };
        let skip = Skip { is_long, is_inside, ranges: if is_inside { inside } else { outside } };
        let most = if is_long { MOST_LONG_SKIP_RANGES } else { MOST_SKIP_RANGES };
        self.skip = (self.bytes != ByteSet::default() && skip.ranges.len() <= most).then_some(skip);

        let takes = |symbol| self.classes.binary_search(&alphabet.class_of(symbol).index()).is_ok();
        self.whole_blocks = if self.has_wide_symbols { whole_blocks(takes) } else { 0 };
    }
}

#[derive(Debug)]
pub(crate) struct Dispatch {
    /// The last one takes what the others leave.
    pub(crate) arms: Vec<Arm>,
    /// How many of the first arms are picked by comparing the byte.
    pub(crate) compared: usize,
    /// The table that numbers the other arms from 0, unless only the last is left.
    pub(crate) table: Option<usize>,
    /// Whether characters beyond ASCII are expected, and so are decoded in place.
    pub(crate) decodes_in_place: bool,
}

/// The tables, as `Symbols::arm` reads them. States share one wherever both can.
#[derive(Default)]
struct Tables(Vec<Vec<Option<usize>>>);

impl Tables {
    fn add(&mut self, cells: Vec<Option<usize>>) -> usize {
        let fits = |known: &Vec<Option<usize>>| {
            known.iter().zip(&cells).all(|(a, b)| a.is_none() || b.is_none() || a == b)
        };
        let Some(number) = self.0.iter().position(fits) else {
            self.0.push(cells);
            return self.0.len() - 1;
        };
        self.0[number].iter_mut().zip(cells).for_each(|(known, cell)| *known = known.or(cell));
        number
    }
}

impl Dispatch {
    fn new(
        dfa: &MinDfa,
        state: MinId,
        alphabet: &Alphabet,
        is_utf8: bool,
        tables: &mut Tables,
    ) -> Self {
        let mut arms = arms(dfa, state, alphabet, is_utf8);
        let only_loops = Outcome { accept: None, edge: Some((state, ProgramId::EMPTY)) };
        arms.iter_mut()
            .filter(|arm| arm.outcome == only_loops)
            .for_each(|arm| arm.plan_skips(alphabet));
        let is_common =
            |(to, _): (MinId, _)| to == state || dfa.state_count() <= MOST_DECODING_STATES;
        let decodes_in_place =
            arms.iter().any(|arm| arm.has_wide_symbols && arm.outcome.edge.is_some_and(is_common));
        let named = &arms[..arms.len() - 1];
        let comparisons =
            |arms: &[Arm]| arms.iter().map(|arm| arm.bytes.ranges().len()).sum::<usize>();
        let consumes_wide =
            arms.iter().any(|arm| arm.has_wide_symbols && arm.outcome.edge.is_some());
        if !consumes_wide
            && comparisons(named) <= MOST_COMPARISONS
            && named.iter().all(|arm| !arm.has_wide_symbols && arm.bytes != ByteSet::default())
        {
            return Self { compared: named.len(), table: None, decodes_in_place, arms };
        }
        // The states inside keywords then differ only in their comparisons, and share a table.
        let single_bytes = named
            .iter()
            .take_while(|arm| !arm.has_wide_symbols && arm.bytes.iter().count() == 1)
            .count();
        let compared = if single_bytes <= MOST_COMPARISONS { single_bytes } else { 0 };
        let mut cells = vec![None; if is_utf8 { 0x80 + alphabet.class_count() } else { 0x100 }];
        for (number, arm) in arms[compared..].iter().enumerate() {
            let wide = arm
                .classes
                .iter()
                .filter(|&&class| is_wide(alphabet, ClassId::new(class), is_utf8))
                .map(|class| 0x80 + class);
            arm.bytes.iter().map(usize::from).chain(wide).for_each(|at| cells[at] = Some(number));
        }
        Self { table: Some(tables.add(cells)), compared, decodes_in_place, arms }
    }
}

/// A bit for each block of 128 two-byte characters that all pass, as `runtime/kernel/script.rs` takes them.
pub(super) fn whole_blocks(passes: impl Fn(Symbol) -> bool) -> u16 {
    let whole = (1..16).filter(|block| (128 * block..128 * (block + 1)).all(&passes));
    whole.map(|block| 1 << block).sum()
}

/// Whether `class` has a symbol of several bytes.
pub(super) fn is_wide(alphabet: &Alphabet, class: ClassId, is_utf8: bool) -> bool {
    is_utf8 && alphabet.members(class).ranges().last().is_some_and(|range| range.1 >= 0x80)
}

fn arms(dfa: &MinDfa, state: MinId, alphabet: &Alphabet, is_utf8: bool) -> Vec<Arm> {
    let (mut outcomes, mut arms) = (Interner::default(), Vec::new());
    for class in ClassId::first(alphabet.class_count()) {
        let edge = dfa.edge(state, class).map(|edge| (edge.to, edge.program));
        // A match need not be recorded if a longer one is certain.
        let is_overtaken = edge.is_some_and(|(to, _)| surely_accepts(dfa, to, alphabet));
        let outcome = Outcome {
            accept: dfa.verdict(state).before(alphabet.context_of(class)).filter(|_| !is_overtaken),
            edge,
        };
        let number = outcomes.intern(outcome);
        if number == arms.len() {
            arms.push(Arm {
                outcome,
                classes: Vec::new(),
                bytes: ByteSet::default(),
                has_wide_symbols: false,
                skip: None,
                whole_blocks: 0,
            });
        }
        let (arm, members) = (&mut arms[number], alphabet.members(class));
        let end = if is_utf8 { 0x80 } else { 0x100 };
        arm.classes.push(class.index());
        arm.bytes = arm.bytes
            | ByteSet::of(
                members.iter().take_while(|&symbol| symbol < end).map(|symbol| symbol as u8),
            );
        arm.has_wide_symbols |= is_wide(alphabet, class, is_utf8);
    }
    // Single bytes come first, and what ends the scan comes last.
    arms.sort_by_key(|arm| {
        (
            arm.has_wide_symbols || arm.bytes.iter().count() > 1,
            arm.has_wide_symbols,
            arm.outcome.edge.is_none(),
        )
    });
    arms
}
