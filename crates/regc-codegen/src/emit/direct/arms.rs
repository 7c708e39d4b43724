//! How a state of direct code picks its arm: by comparing the byte, or from a table.

use regc_subset::{AcceptId, ProgramId};
use regc_thompson::{Alphabet, ClassId, Id, Interner};

use crate::minimize::{MinDfa, MinId};
use crate::plan::{ByteSet, Cells, surely_accepts};

/// The most byte ranges that a state compares with.
const MOST_COMPARISONS: usize = 3;

/// What a state does on a symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Outcome {
    pub(super) accept: Option<AcceptId>,
    pub(super) edge: Option<(MinId, ProgramId)>,
}

pub(super) struct Arm {
    pub(super) outcome: Outcome,
    classes: Vec<usize>,
    /// The symbols that are one byte.
    pub(super) bytes: ByteSet,
    pub(super) has_wide_symbols: bool,
}

impl Arm {
    /// A bit for each block of 128 two-byte characters that the arm takes whole.
    pub(super) fn whole_blocks(&self, alphabet: &Alphabet) -> u16 {
        let takes = |symbol| self.classes.binary_search(&alphabet.class_of(symbol).index()).is_ok();
        (1..16)
            .filter(|block| self.has_wide_symbols && (128 * block..128 * (block + 1)).all(takes))
            .map(|block| 1 << block)
            .sum()
    }
}

pub(super) struct Dispatch {
    /// The last one takes what the others leave.
    pub(super) arms: Vec<Arm>,
    /// How many of the first arms are picked by comparing the byte.
    pub(super) compared: usize,
    /// The table that numbers the other arms from 0, unless only the last is left.
    pub(super) table: Option<usize>,
}

/// The tables, as `Symbols::arm` reads them. States share one wherever both can.
#[derive(Default)]
pub(super) struct Tables(Vec<Vec<Option<usize>>>);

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

    pub(super) fn cells(&self) -> impl Iterator<Item = Cells> {
        self.0.iter().map(|table| Cells::new(table.iter().map(|cell| cell.unwrap_or(0))))
    }
}

impl Dispatch {
    pub(super) fn new(
        dfa: &MinDfa,
        state: MinId,
        alphabet: &Alphabet,
        is_utf8: bool,
        tables: &mut Tables,
    ) -> Self {
        let arms = arms(dfa, state, alphabet, is_utf8);
        let named = &arms[..arms.len() - 1];
        let comparisons =
            |arms: &[Arm]| arms.iter().map(|arm| arm.bytes.ranges().len()).sum::<usize>();
        let consumes_wide =
            arms.iter().any(|arm| arm.has_wide_symbols && arm.outcome.edge.is_some());
        if !consumes_wide
            && comparisons(named) <= MOST_COMPARISONS
            && named.iter().all(|arm| !arm.has_wide_symbols && arm.bytes != ByteSet::default())
        {
            return Self { compared: named.len(), table: None, arms };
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
        Self { table: Some(tables.add(cells)), compared, arms }
    }
}

fn is_wide(alphabet: &Alphabet, class: ClassId, is_utf8: bool) -> bool {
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
