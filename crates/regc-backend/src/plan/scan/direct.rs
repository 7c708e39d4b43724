//! Plans direct code: the arms of each state, how it picks one, and which loops it accelerates.
//!
//! # Problem
//!
//! In direct code, a state reads a symbol and branches on it. A branch for each class would be too
//! much code, a chain of comparisons is slow once it is long, and a state that loops on itself
//! through a comment or a string should not take one branch for each byte.
//!
//! # Idea
//!
//! The classes on which a state does the same thing are merged into an [`Arm`]. A state with few
//! and simple arms picks one by comparing the byte. Any other looks the number of the arm up in a
//! table, and states share a table wherever the cells that they read agree.
//!
//! An arm that only loops gets a [`Skip`], which finds the end of a run of its bytes by words or
//! vectors (the runtime modules `skip` and `vector_skip`). regex-automata calls this
//! *acceleration*. Runs of two-byte characters are skipped by the runtime module `block_skip`.
//!
//! Under [`Load::Light`] the code is kept small. Only loops with long runs are skipped, by a call,
//! and characters beyond ASCII get no code of their own unless the pattern is made for them.
//!
//! # Example
//!
//! After the opening quote of `"[^"\\]*"`, on bytes, the state has three arms:
//!
//! ```text
//! bytes        outcome             picked by
//! "            go to the match     a comparison
//! \            end the scan        a comparison
//! all others   loop                being the last; it skips to the next " or \
//! ```
//!
//! # Invariants
//!
//! - The arms of a state partition the symbols, so there is at least one.
//! - Only an arm that records no match and makes no move is skipped through, since the skip does
//!   nothing but advance the position.
//! - A skip takes only bytes of its arm. It need not take all, because the state runs again after
//!   it.

use std::ops::RangeInclusive;

use regc_subset::{AcceptId, ProgramId};
use regc_thompson::CollectVec;
use regc_thompson::order;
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

/// The most byte ranges that a state compares with. With more, it uses a table.
const MOST_COMPARISONS: usize = 3;
/// The most byte ranges that a skip tests, in a loop with short runs and in one with long runs.
const MOST_SKIP_RANGES: usize = 4;
const MOST_LONG_SKIP_RANGES: usize = 7;
/// A loop that takes more than this share of the bytes of ASCII text has long runs. It stays on
/// letters and on spaces, so it is likely to be that of a string or a comment.
const LONG_RUN_SHARE: f64 = 0.85;
/// If spaces are more than this share of what a loop takes, its skip tests only for spaces.
const MOSTLY_SPACES_SHARE: f64 = 0.8;
/// In a DFA of up to this many states, any state may decode two-byte characters without a call. In
/// a larger one, only those that loop on such characters do.
const MOST_DECODING_STATES: usize = 48;
/// The steps of work that planning takes for each state, and for each class of each state.
const STEPS_PER_STATE: usize = 256;
const STEPS_PER_CLASS: usize = 8;
/// In a table of arms for UTF-8, the cell of class 0. The cells before it are those of ASCII.
const FIRST_CLASS_CELL: usize = 0x80;

/// The plan of direct code for one DFA.
#[derive(Debug)]
pub(crate) struct Direct {
    /// The plan of each state.
    pub(crate) dispatches: Vec<Dispatch>,
    /// The tables of arms. Each has a cell for each byte that is a symbol, and for UTF-8 then one
    /// for each class.
    pub(crate) tables: Vec<Cells>,
    /// The targets on which loops are skipped by vectors. All others skip by words.
    pub(crate) skip_targets: Vec<Target>,
    /// Whether skips through long runs are inlined, as the others always are. A call keeps the
    /// states small.
    pub(crate) inlines_skips: bool,
    /// The loops that consult the runtime module `run_cache` before they read.
    pub(crate) cached_loops: Vec<Skip>,
}

/// The plan of one state: its arms, and how it picks one.
#[derive(Debug)]
pub(crate) struct Dispatch {
    /// The last one takes what the others leave.
    pub(crate) arms: Vec<Arm>,
    /// How many of the first arms are picked by comparing the byte.
    pub(crate) compared: usize,
    /// The index in [`Direct::tables`] of the table that numbers the other arms from 0. Without
    /// one, only the last arm is left after the comparisons.
    pub(crate) table: Option<usize>,
    /// Whether two-byte characters are expected here, and so are decoded without a call.
    pub(crate) decodes_in_place: bool,
}

/// All the symbols on which a state has one outcome. A *wide* symbol is one beyond ASCII in UTF-8.
#[derive(Debug)]
pub(crate) struct Arm {
    pub(crate) outcome: Outcome,
    /// Its classes that have wide symbols, in ascending order.
    pub(crate) wide_classes: Vec<usize>,
    /// Its symbols that are not wide.
    pub(crate) bytes: ByteSet,
    /// How a run of `bytes` is skipped, if the arm only loops and a skip pays.
    pub(crate) skip: Option<Skip>,
    /// If the arm only loops, the mask that the runtime module `block_skip` takes. Bit `n` says
    /// that the arm has all the 128 two-byte characters from `128 * n` on.
    pub(crate) whole_blocks: u16,
}

/// What a state does on a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Outcome {
    /// The match that it records, which ends before the symbol.
    pub(crate) accept: Option<AcceptId>,
    /// The edge that it takes, or `None` if the scan ends.
    pub(crate) edge: Option<Transition>,
}

/// An edge of the DFA, without its class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Transition {
    pub(crate) to: MinId,
    /// The moves of registers that it makes.
    pub(crate) program: ProgramId,
}

/// The arguments with which the runtime module `skip` accelerates a self-loop.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Skip {
    /// Whether runs are expected to be longer than a word of a text.
    pub(crate) is_long: bool,
    /// Whether `ranges` are the bytes of a run. Otherwise they are the bytes that end it.
    pub(crate) is_inside: bool,
    pub(crate) ranges: Vec<RangeInclusive<u8>>,
}

/// What the plans of all states depend on.
#[derive(Clone, Copy)]
struct Setting<'a> {
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    is_utf8: bool,
    load: Load,
    /// Whether wide symbols are worth code of their own in a state.
    expects_wide: bool,
}

impl Direct {
    pub(super) fn new(
        planning: &mut Planning,
        dfa: &MinDfa,
        load: Load,
    ) -> Result<Self, LimitError> {
        let alphabet = planning.program.alphabet();
        let steps_per_state = STEPS_PER_STATE + STEPS_PER_CLASS * alphabet.class_count();
        planning.budget.spend(dfa.state_count() * steps_per_state)?;
        let expects_wide =
            load == Load::Heavy || Text::for_matches_of(dfa, alphabet) != Text::Ascii;
        let setting = Setting { dfa, alphabet, is_utf8: planning.reads_utf8, load, expects_wide };
        let mut tables = SharedTables::default();
        let dispatches =
            dfa.states().map(|state| Dispatch::new(state, setting, &mut tables)).collect_vec();
        let skip_targets = if planning.options.simd {
            registry::targets("vector_skip", planning.options.max_isa)
        } else {
            Vec::new()
        };
        Ok(Self {
            dispatches,
            tables: tables.finish(),
            skip_targets,
            inlines_skips: load == Load::Heavy,
            cached_loops: Vec::new(),
        })
    }

    /// Fills [`Self::cached_loops`] with the loops that an overrun can pass through: those that a
    /// scan can reach after it has recorded a match, and before it has another.
    pub(super) fn use_run_cache(&mut self, dfa: &MinDfa) {
        let matching_arms = self.arms().filter(|arm| arm.outcome.accept.is_some());
        let mut pending = matching_arms.filter_map(Arm::target).collect_vec();
        let mut is_seen = vec![false; dfa.state_count()];
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut is_seen[state.index()], true) || dfa.is_accepting(state) {
                continue;
            }
            for arm in &self.dispatches[state.index()].arms {
                pending.extend(arm.target());
                if let Some(skip) = &arm.skip
                    && !self.cached_loops.contains(skip)
                {
                    self.cached_loops.push(skip.clone());
                }
            }
        }
    }

    /// Returns the arms of all states.
    pub(super) fn arms(&self) -> impl Iterator<Item = &Arm> {
        self.dispatches.iter().flat_map(|dispatch| &dispatch.arms)
    }

    /// Returns the skip of each state that has one.
    pub(crate) fn skips(&self) -> impl Iterator<Item = &Skip> {
        self.arms().filter_map(|arm| arm.skip.as_ref())
    }

    pub(super) fn table_bytes(&self) -> usize {
        self.tables.iter().map(|table| table.bytes.len()).sum()
    }

    /// Returns the choice of how loops are skipped, if any is.
    pub(super) fn outline(&self) -> Option<Choice> {
        let loops = self.skips().count();
        if loops == 0 {
            return None;
        }
        let name = if self.skip_targets.is_empty() { "skip" } else { "vector_skip" };
        let reason = format!("{} read several bytes at once", counted(loops, "state"));
        Some(Choice::new("loops", name, reason))
    }
}

impl Dispatch {
    fn new(state: MinId, setting: Setting, tables: &mut SharedTables) -> Self {
        let mut arms = group_into_arms(state, setting);
        let self_loop = Transition { to: state, program: ProgramId::EMPTY };
        let only_loops = Outcome { accept: None, edge: Some(self_loop) };
        if let Some(arm) = arms.iter_mut().find(|arm| arm.outcome == only_loops) {
            arm.accelerate(setting);
        }
        let is_small = setting.dfa.state_count() <= MOST_DECODING_STATES;
        let is_worth_decoding =
            |arm: &Arm| arm.consumes_wide_symbols() && (is_small || arm.target() == Some(state));
        let decodes_in_place = setting.expects_wide && arms.iter().any(is_worth_decoding);
        if can_pick_by_comparisons(&arms) {
            return Self { compared: arms.len() - 1, table: None, decodes_in_place, arms };
        }
        // Single bytes are compared even before a table. The states inside a lexer's keywords then
        // differ only in their comparisons, and share one table.
        let all_but_last = &arms[..arms.len() - 1];
        let single_bytes = all_but_last.iter().take_while(|arm| arm.is_single_byte()).count();
        let compared = if single_bytes <= MOST_COMPARISONS { single_bytes } else { 0 };
        let table = tables.add(table_of_arms(&arms[compared..], setting));
        Self { table: Some(table), compared, decodes_in_place, arms }
    }
}

/// Returns true if a few comparisons of the first byte of a symbol are enough to pick one of
/// `arms`. All wide symbols must then be left to the last arm, and end the scan, as their width is
/// unknown.
fn can_pick_by_comparisons(arms: &[Arm]) -> bool {
    let all_but_last = &arms[..arms.len() - 1];
    let comparisons: usize = all_but_last.iter().map(|arm| arm.bytes.ranges().len()).sum();
    comparisons <= MOST_COMPARISONS
        && !arms.iter().any(Arm::consumes_wide_symbols)
        && all_but_last.iter().all(|arm| !arm.has_wide_symbols() && arm.bytes != ByteSet::default())
}

/// Merges the classes on which `state` has the same outcome, and sorts the arms that result.
fn group_into_arms(state: MinId, setting: Setting) -> Vec<Arm> {
    let mut outcomes = Interner::default();
    let mut arms = Vec::new();
    for class in ClassId::first(setting.alphabet.class_count()) {
        let outcome = Outcome::new(state, class, setting);
        let number = outcomes.intern(outcome);
        if number == arms.len() {
            arms.push(Arm::empty(outcome));
        }
        arms[number].add_class(class, setting);
    }
    // Single bytes come first, then sets of bytes, then the arms with wide symbols. Within each of
    // those groups, what ends the scan comes last.
    order::sort_by_key(&mut arms, |arm| {
        let has_several_symbols = arm.has_wide_symbols() || arm.bytes.iter().count() > 1;
        (has_several_symbols, arm.has_wide_symbols(), arm.outcome.edge.is_none())
    });
    arms
}

impl Outcome {
    fn new(state: MinId, class: ClassId, Setting { dfa, alphabet, .. }: Setting) -> Self {
        let edge =
            dfa.edge(state, class).map(|edge| Transition { to: edge.to, program: edge.program });
        // A match need not be recorded if a longer one is certain.
        if edge.is_some_and(|edge| surely_accepts(dfa, edge.to, alphabet)) {
            return Self { accept: None, edge };
        }
        Self { accept: dfa.verdict(state).before(alphabet.context_of(class)), edge }
    }
}

impl Arm {
    fn empty(outcome: Outcome) -> Self {
        let bytes = ByteSet::default();
        Self { outcome, wide_classes: Vec::new(), bytes, skip: None, whole_blocks: 0 }
    }

    fn add_class(&mut self, class: ClassId, setting: Setting) {
        let members = setting.alphabet.members(class);
        let end_of_bytes = if setting.is_utf8 { 0x80 } else { 0x100 };
        let bytes = members.iter().take_while(|&symbol| symbol < end_of_bytes);
        self.bytes = self.bytes | ByteSet::of(bytes.map(|symbol| symbol as u8));
        if setting.is_utf8 && members.ranges().last().is_some_and(|&(_, last)| last >= 0x80) {
            self.wide_classes.push(class.index());
        }
    }

    /// Returns the state that the arm leads to, or `None` if it ends the scan.
    pub(crate) fn target(&self) -> Option<MinId> {
        self.outcome.edge.map(|edge| edge.to)
    }

    pub(crate) fn has_wide_symbols(&self) -> bool {
        !self.wide_classes.is_empty()
    }

    /// Returns true if the arm steps over wide symbols, and so needs their width.
    pub(crate) fn consumes_wide_symbols(&self) -> bool {
        self.has_wide_symbols() && self.outcome.edge.is_some()
    }

    fn is_single_byte(&self) -> bool {
        !self.has_wide_symbols() && self.bytes.iter().count() == 1
    }

    /// Plans the skips of an arm that only loops.
    fn accelerate(&mut self, setting: Setting) {
        self.skip = Skip::for_loop(self.bytes, setting.load);
        if setting.expects_wide && self.has_wide_symbols() {
            let class_of = |symbol| setting.alphabet.class_of(symbol).index();
            self.whole_blocks =
                whole_blocks(|symbol| self.wide_classes.binary_search(&class_of(symbol)).is_ok());
        }
    }
}

impl Skip {
    /// Returns the skip for a loop on `bytes`, or `None` if it would not pay.
    fn for_loop(bytes: ByteSet, load: Load) -> Option<Self> {
        let share = Text::Ascii.chance(bytes);
        let is_long = share > LONG_RUN_SHARE;
        if bytes == ByteSet::default() || (load == Load::Light && !is_long) {
            return None;
        }
        // White space is mostly spaces, and a single byte is the cheapest test.
        let space = ByteSet::of([b' ']);
        let is_mostly_spaces =
            bytes.contains(b' ') && Text::Ascii.chance(space) > MOSTLY_SPACES_SHARE * share;
        let skipped = if is_mostly_spaces { space } else { bytes };

        // The shorter list of ranges is tested. A long run prefers the bytes that end it, even at
        // one range more, because `skip` has faster loops for those.
        let inside = skipped.ranges();
        let outside = skipped.complement().ranges();
        let is_inside =
            if is_long { inside.len() + 1 < outside.len() } else { inside.len() <= outside.len() };
        let ranges = if is_inside { inside } else { outside };
        let most_ranges = if is_long { MOST_LONG_SKIP_RANGES } else { MOST_SKIP_RANGES };
        (ranges.len() <= most_ranges).then_some(Self { is_long, is_inside, ranges })
    }
}

/// Returns the mask for [`Arm::whole_blocks`] of an arm that `takes` these characters. Block 0 is
/// ASCII, and the characters of two bytes end with block 15.
fn whole_blocks(takes: impl Fn(Symbol) -> bool) -> u16 {
    let whole = (1..16).filter(|block| (128 * block..128 * (block + 1)).all(&takes));
    whole.map(|block| 1 << block).sum()
}

/// A table of arms, with `None` in the cells that no state reads so far.
type PartialTable = Vec<Option<usize>>;

/// Returns the table that gives each symbol of `arms` the index of its arm.
fn table_of_arms(arms: &[Arm], setting: Setting) -> PartialTable {
    let length =
        if setting.is_utf8 { FIRST_CLASS_CELL + setting.alphabet.class_count() } else { 0x100 };
    let mut cells = vec![None; length];
    for (number, arm) in arms.iter().enumerate() {
        for byte in arm.bytes.iter() {
            cells[usize::from(byte)] = Some(number);
        }
        for class in &arm.wide_classes {
            cells[FIRST_CLASS_CELL + class] = Some(number);
        }
    }
    cells
}

/// The tables of arms of all states.
#[derive(Default)]
struct SharedTables {
    tables: Vec<PartialTable>,
}

impl SharedTables {
    /// Merges `cells` into the first table that does not contradict them, or else adds them as a
    /// new one. Returns the index of that table.
    fn add(&mut self, cells: PartialTable) -> usize {
        let agrees = |table: &PartialTable| {
            table.iter().zip(&cells).all(|(old, new)| old.is_none() || new.is_none() || old == new)
        };
        let Some(number) = self.tables.iter().position(agrees) else {
            self.tables.push(cells);
            return self.tables.len() - 1;
        };
        for (old, new) in self.tables[number].iter_mut().zip(cells) {
            *old = old.or(new);
        }
        number
    }

    fn finish(self) -> Vec<Cells> {
        let filled = |table: &PartialTable| Cells::new(table.iter().map(|cell| cell.unwrap_or(0)));
        self.tables.iter().map(filled).collect_vec()
    }
}
