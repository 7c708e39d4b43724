//! The plan of direct code: the arms of each state, how it picks one, and which loops it skips through.

use std::ops::RangeInclusive;

use regc_subset::{AcceptId, ProgramId};
use regc_thompson::{Alphabet, ClassId, Id, Interner, LimitError, Symbol};

use super::Load;
use crate::base::text::counted;
use crate::dfa::{MinDfa, MinId, surely_accepts};
use crate::plan::Planning;
use crate::plan::frequency::Text;
use crate::plan::outline::Choice;
use crate::plan::tables::bytes::ByteSet;
use crate::plan::tables::cells::Cells;
use crate::runtime::arch::Target;
use crate::runtime::registry;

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
    /// Each has the arm of each byte that is a symbol, and then that of each class.
    pub(crate) tables: Vec<Cells>,
    /// The levels that skip through loops in place of safe code.
    pub(crate) skip_targets: Vec<Target>,
    /// Whether skips through long runs are inlined too. A call keeps the states small.
    pub(crate) inlines_skips: bool,
    /// The loops that leap over a run which an earlier scan has read in vain.
    pub(crate) leaping: Vec<Skip>,
}

impl Direct {
    pub(super) fn new(
        planning: &mut Planning,
        dfa: &MinDfa,
        load: Load,
    ) -> Result<Self, LimitError> {
        let (alphabet, options) = (planning.program.alphabet(), planning.options);
        planning.budget.spend(dfa.state_count() * (256 + 8 * alphabet.class_count()))?;
        let mut tables = Tables::default();
        let expects_wide =
            load == Load::Heavy || Text::for_matches_of(dfa, alphabet) != Text::Ascii;
        let setting = Setting { alphabet, is_utf8: planning.reads_utf8, load, expects_wide };
        let dispatches =
            dfa.states().map(|state| Dispatch::new(dfa, state, setting, &mut tables)).collect();
        let cells =
            |table: &Vec<Option<usize>>| Cells::new(table.iter().map(|cell| cell.unwrap_or(0)));
        let mut skip_targets = registry::targets("vector_skip", options.max_isa);
        skip_targets.retain(|_| options.simd);
        Ok(Self {
            dispatches,
            tables: tables.0.iter().map(cells).collect(),
            skip_targets,
            inlines_skips: load == Load::Heavy,
            leaping: Vec::new(),
        })
    }

    /// Lets the loops leap that a scan can be in after a match, and before it has the next.
    pub(super) fn allow_leaps(&mut self, dfa: &MinDfa) {
        let after_match = |arm: &Arm| arm.outcome.accept.and(arm.outcome.edge).map(|edge| edge.0);
        let mut pending: Vec<_> = self.arms().filter_map(after_match).collect();
        let mut seen = vec![false; dfa.state_count()];
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut seen[state.index()], true) || dfa.is_accepting(state) {
                continue;
            }
            for arm in &self.dispatches[state.index()].arms {
                pending.extend(arm.outcome.edge.map(|edge| edge.0));
                let new = arm.skip.as_ref().filter(|&skip| !self.leaping.contains(skip));
                self.leaping.extend(new.cloned());
            }
        }
    }

    fn arms(&self) -> impl Iterator<Item = &Arm> {
        self.dispatches.iter().flat_map(|dispatch| &dispatch.arms)
    }

    /// The milliseconds that an optimizing rustc is expected to take over the code of `dfa`. The
    /// weights are a fit to 139 real patterns, which it predicts within a factor of two.
    pub(super) fn build_time(&self, dfa: &MinDfa) -> usize {
        let look_ups = self.dispatches.iter().filter(|dispatch| dispatch.table.is_some()).count();
        let skips = self.arms().filter_map(|arm| arm.skip.as_ref());
        let inlined_skips = skips.filter(|skip| self.inlines_skips || !skip.is_long).count();
        let (arms, registers) = (self.arms().count(), dfa.actions().register_count);
        look_ups + 9 * inlined_skips + arms * (20 + registers) / 32 + arms * arms / 25_000
    }

    pub(super) fn has_long_loops(&self) -> bool {
        self.arms().any(|arm| arm.skip.as_ref().is_some_and(|skip| skip.is_long))
    }

    pub(super) fn table_bytes(&self) -> usize {
        self.tables.iter().map(|table| table.bytes.len()).sum()
    }

    pub(super) fn outline(&self, dfa: &MinDfa) -> impl Iterator<Item = Choice> {
        let loops = self.arms().filter(|arm| arm.skip.is_some()).count();
        let name = if self.skip_targets.is_empty() { "skip" } else { "vector_skip" };
        let skips = Choice::new(
            "loops",
            name,
            format!("{} read several bytes at once", counted(loops, "state")),
        );
        let time = Choice::new(
            "build time",
            "estimate",
            format!("about {} ms of rustc", self.build_time(dfa)),
        );
        (loops > 0).then_some(skips).into_iter().chain([time])
    }
}

/// What the dispatch of every state depends on.
#[derive(Clone, Copy)]
struct Setting<'a> {
    alphabet: &'a Alphabet,
    is_utf8: bool,
    load: Load,
    /// Whether characters beyond ASCII are worth code of their own in a state.
    expects_wide: bool,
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
    /// Its classes that have characters beyond ASCII.
    pub(crate) wide_classes: Vec<usize>,
    /// The symbols that are one byte.
    pub(crate) bytes: ByteSet,
    /// How its bytes are skipped through, if it only loops.
    pub(crate) skip: Option<Skip>,
    /// If it only loops, a bit for each block of 128 two-byte characters that it takes whole.
    pub(crate) whole_blocks: u16,
}

/// As the kernel `skip` takes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Skip {
    pub(crate) is_long: bool,
    pub(crate) is_inside: bool,
    pub(crate) ranges: Vec<RangeInclusive<u8>>,
}

impl Arm {
    pub(crate) fn has_wide_symbols(&self) -> bool {
        !self.wide_classes.is_empty()
    }

    fn plan_skips(&mut self, Setting { alphabet, load, expects_wide, .. }: Setting) {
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
        let is_worth_it = is_long || load == Load::Heavy;
        self.skip = (is_worth_it && self.bytes != ByteSet::default() && skip.ranges.len() <= most)
            .then_some(skip);

        let takes =
            |symbol| self.wide_classes.binary_search(&alphabet.class_of(symbol).index()).is_ok();
        self.whole_blocks =
            if expects_wide && self.has_wide_symbols() { whole_blocks(takes) } else { 0 };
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

/// The tables of arms. States share one wherever both can.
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
    fn new(dfa: &MinDfa, state: MinId, setting: Setting, tables: &mut Tables) -> Self {
        let Setting { alphabet, is_utf8, expects_wide, .. } = setting;
        let mut arms = arms(dfa, state, alphabet, is_utf8);
        let only_loops = Outcome { accept: None, edge: Some((state, ProgramId::EMPTY)) };
        arms.iter_mut()
            .filter(|arm| arm.outcome == only_loops)
            .for_each(|arm| arm.plan_skips(setting));
        let is_common =
            |(to, _): (MinId, _)| to == state || dfa.state_count() <= MOST_DECODING_STATES;
        let decodes_in_place = expects_wide
            && arms
                .iter()
                .any(|arm| arm.has_wide_symbols() && arm.outcome.edge.is_some_and(is_common));
        let named = &arms[..arms.len() - 1];
        let comparisons =
            |arms: &[Arm]| arms.iter().map(|arm| arm.bytes.ranges().len()).sum::<usize>();
        let consumes_wide =
            arms.iter().any(|arm| arm.has_wide_symbols() && arm.outcome.edge.is_some());
        if !consumes_wide
            && comparisons(named) <= MOST_COMPARISONS
            && named.iter().all(|arm| !arm.has_wide_symbols() && arm.bytes != ByteSet::default())
        {
            return Self { compared: named.len(), table: None, decodes_in_place, arms };
        }
        // The states inside keywords then differ only in their comparisons, and share a table.
        let single_bytes = named
            .iter()
            .take_while(|arm| !arm.has_wide_symbols() && arm.bytes.iter().count() == 1)
            .count();
        let compared = if single_bytes <= MOST_COMPARISONS { single_bytes } else { 0 };
        let mut cells = vec![None; if is_utf8 { 0x80 + alphabet.class_count() } else { 0x100 }];
        for (number, arm) in arms[compared..].iter().enumerate() {
            let wide = arm.wide_classes.iter().map(|class| 0x80 + class);
            arm.bytes.iter().map(usize::from).chain(wide).for_each(|at| cells[at] = Some(number));
        }
        Self { table: Some(tables.add(cells)), compared, decodes_in_place, arms }
    }
}

/// A bit for each block of 128 two-byte characters that all pass, as the kernel `block_skip` takes them.
fn whole_blocks(passes: impl Fn(Symbol) -> bool) -> u16 {
    let whole = (1..16).filter(|block| (128 * block..128 * (block + 1)).all(&passes));
    whole.map(|block| 1 << block).sum()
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
                wide_classes: Vec::new(),
                bytes: ByteSet::default(),
                skip: None,
                whole_blocks: 0,
            });
        }
        let (arm, members) = (&mut arms[number], alphabet.members(class));
        let end = if is_utf8 { 0x80 } else { 0x100 };
        arm.bytes = arm.bytes
            | ByteSet::of(
                members.iter().take_while(|&symbol| symbol < end).map(|symbol| symbol as u8),
            );
        let is_wide = is_utf8 && members.ranges().last().is_some_and(|range| range.1 >= 0x80);
        arm.wide_classes.extend(is_wide.then_some(class.index()));
    }
    // Single bytes come first, and what ends the scan comes last.
    arms.sort_by_key(|arm| {
        (
            arm.has_wide_symbols() || arm.bytes.iter().count() > 1,
            arm.has_wide_symbols(),
            arm.outcome.edge.is_none(),
        )
    });
    arms
}
