//! Finding which members of a set of patterns match.
//!
//! # Problem
//!
//! To search for each member by itself reads the input once per member. One DFA for all of them
//! reads it once, but can have too many states to be built.
//!
//! # Idea
//!
//! The *main DFA* reads the input once. It has each member whole if that keeps it small. Of the
//! others it has only a *factor*: a short expression that occurs in every match of the member. Each
//! state has a *report*, which is the number of the list of the members or factors that end there.
//!
//! A whole member has matched when it is reported. A member with a factor is then *checked*: its
//! own DFA, or failing that its NFA, searches the rest of the input for it. Either way the member
//! is *decided*, and later reports of it are ignored.
//!
//! The loop over the input does not look at lists. It keeps a bit for each report that it has seen,
//! and is left only for a new one.
//!
//! # Example
//!
//! Let member 0 be `GET`, and member 1 be `error.*timeout` with the factor `timeout`.
//!
//! ```text
//! GET timeout GET error timeout
//!    ^ report [0]: member 0 has matched
//!            ^ report [1]: the check reads the whole line, and member 1 has matched
//! ```
//!
//! Both members are then decided, so the main DFA reads no further.
//!
//! # Invariants
//!
//! - A member is checked at most once, so the time is linear in the input for a given set.
//! - A check therefore reads on past the factor that caused it, until it has a match or can have
//!   none. It starts early enough for any match, since none ends before the first factor does.
//! - The reports `DEAD` and `IDLE` are never marked as seen.

use crate::runtime::common::bits;
use crate::runtime::common::scan;

/// The table with the *map* of each DFA, that of the main DFA first. A map has the column of each
/// class, then the column of the outcomes before each context, then the start state after each
/// context. An outcome is a report in the main DFA, and in a check the state at the end of the
/// input.
pub const MAPS: usize = 0;
/// The table with the cells of the main DFA. A cell is at `column * rows + state`.
pub const MAIN: usize = 1;
/// The table whose cells `r` and `r + 1` are the range, in that same table, of the members of the
/// report `r`.
pub const REPORTS: usize = 2;
/// The table with a record of `FIELDS` cells for each member, which describes its check.
pub const MEMBERS: usize = 3;
/// The table with the cells of the DFAs of all checks.
pub const CHECKS: usize = 4;

/// The field with the index in `MAPS` of the map of the member's DFA.
pub const MAP_START: usize = 0;
/// The field with the index in `CHECKS` of the cells of that DFA.
pub const CELLS_START: usize = 1;
/// The field with the number of rows of that DFA, or 0 if the member has no DFA.
pub const ROWS: usize = 2;
/// The field with the member's start state in the NFA, or 0 if it needs no simulation. If it has a
/// DFA too, that is a relaxed one, which can only rule a match out.
pub const NFA_START: usize = 3;
/// The field with one more than the bytes of the longest match, or 0 if there is no bound.
pub const REACH: usize = 4;
/// The number of fields of a record.
pub const FIELDS: usize = 5;

/// The report of a state in which nothing ends. It is also handled once before the DFA starts, and
/// lists the members whose factor is empty.
pub const INITIAL: usize = 0;
/// The report of the state from which nothing more can match.
pub const DEAD: usize = 1;
/// The report of a start state, from which the prefilter may skip ahead.
pub const IDLE: usize = 2;

/// The state in which a check has found a match. The state 0 is dead, and all others are higher.
pub const MATCHED: usize = 1;

/// The dimensions of the tables. They are constants, so the branches on them cost nothing.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// The number of members.
    pub members: usize,
    /// The number of classes of symbols.
    pub classes: usize,
    /// The number of contexts that assertions tell apart.
    pub contexts: usize,
    /// The number of states of the main DFA, with the dead one.
    pub rows: usize,
    /// Whether a report depends on the next symbol.
    pub looks_ahead: bool,
    /// Whether any member is checked.
    pub has_checks: bool,
}

/// The tables of one set, and its way of reading the input.
pub trait Set {
    /// Returns the dimensions of the tables.
    fn sizes(&self) -> Sizes;

    /// Returns the cell at `index` of the table with the number `table`.
    fn cell(&self, table: usize, index: usize) -> usize;

    /// Returns the symbol at `at`, or `None` at the end of the input.
    fn read(&self, input: &[u8], at: usize) -> Option<scan::Symbol>;

    /// Returns the context of `symbol`.
    fn context(&self, symbol: Option<scan::Symbol>) -> usize;

    /// Returns the context of the symbol before `at`.
    fn context_before(&self, input: &[u8], at: usize) -> usize;

    /// Returns the first position from `at` on where a symbol begins.
    fn aligned(&self, input: &[u8], at: usize) -> usize;

    /// Whether the NFA has a match from `at` on that begins in the state `start`.
    fn nfa_matches(&self, start: usize, input: &[u8], at: usize) -> bool;
}

/// What a search is asked.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    /// The whole input, which assertions can see.
    pub input: &'a [u8],
    /// The position before which no match may begin.
    pub from: usize,
    /// Whether it is enough to know that some member matches.
    pub is_earliest: bool,
}

/// Two bit sets for a search to work in. They must be empty at first.
pub struct Scratch<'a> {
    /// The reports that have been handled.
    pub seen_reports: &'a mut [u64],
    /// The members that are known to match or not to match.
    pub decided: &'a mut [u64],
}

/// Adds to `matched` the members that match, and returns whether there are any. An earliest query
/// stops at the first, and leaves `matched` alone.
///
/// `candidate` returns the first position, from a given one on, at which a match may begin.
#[inline(always)]
pub fn matches(
    set: &impl Set,
    mut candidate: impl FnMut(usize) -> Option<usize>,
    scratch: Scratch<'_>,
    query: Query<'_>,
    matched: &mut [u64],
) -> bool {
    let Some(first) = candidate(query.from) else { return false };
    let mut main = MainDfa::at_candidate(set, query.input, first);
    let mut report = INITIAL;
    let mut undecided = set.sizes().members;
    let mut has_match = false;
    loop {
        for index in set.cell(REPORTS, report)..set.cell(REPORTS, report + 1) {
            let member = set.cell(REPORTS, index);
            if !bits::insert(scratch.decided, member) {
                continue;
            }
            undecided -= 1;
            if !set.sizes().has_checks || check(set, member, query.input, first, main.at) {
                if query.is_earliest {
                    return true;
                }
                has_match |= bits::insert(matched, member);
            }
        }
        if undecided == 0 {
            return has_match;
        }
        bits::insert(scratch.seen_reports, report);
        match main.next_new_report(scratch.seen_reports, &mut candidate) {
            Some(next) => report = next,
            None => return has_match,
        }
    }
}

/// The main DFA on its way through the input.
struct MainDfa<'a, S> {
    set: &'a S,
    input: &'a [u8],
    /// The position of the next symbol.
    at: usize,
    state: usize,
    /// The candidate at which the DFA was started. The prefilter is not asked about it again.
    started_at: usize,
}

impl<'a, S: Set> MainDfa<'a, S> {
    /// The DFA in its start state at `at`.
    #[inline(always)]
    fn at_candidate(set: &'a S, input: &'a [u8], at: usize) -> Self {
        Self { set, input, at, state: start_state(set, 0, input, at), started_at: at }
    }

    /// Runs up to a report that is not in `seen`, and returns it. Returns `None` if there is no
    /// more.
    #[inline(always)]
    fn next_new_report(
        &mut self,
        seen: &[u64],
        candidate: &mut impl FnMut(usize) -> Option<usize>,
    ) -> Option<usize> {
        let sizes = self.set.sizes();
        loop {
            let symbol = self.set.read(self.input, self.at);
            let context = if sizes.looks_ahead { self.set.context(symbol) } else { 0 };
            let report = self.cell(sizes.classes + context);
            if !bits::contains(seen, report) {
                match report {
                    DEAD => return None,
                    IDLE if self.may_skip() => {
                        *self = Self::at_candidate(self.set, self.input, candidate(self.at)?);
                        continue;
                    }
                    IDLE => {}
                    _ => return Some(report),
                }
            }
            let scan::Symbol { class, width } = symbol?;
            self.state = self.cell(class);
            self.at += width;
        }
    }

    /// Whether the DFA has moved, and yet is as it would be if it were started here. The report
    /// `IDLE` alone does not show that, since each context has a start state of its own.
    #[inline(always)]
    fn may_skip(&self) -> bool {
        self.at != self.started_at && self.state == start_state(self.set, 0, self.input, self.at)
    }

    /// Returns the cell of the current state in the column that the map has at `index`.
    #[inline(always)]
    fn cell(&self, index: usize) -> usize {
        self.set.cell(MAIN, self.set.cell(MAPS, index) * self.set.sizes().rows + self.state)
    }
}

/// Returns the state in which a DFA starts at `at`. Its map begins at `map_start`.
#[inline(always)]
fn start_state(set: &impl Set, map_start: usize, input: &[u8], at: usize) -> usize {
    let starts = map_start + set.sizes().classes + set.sizes().contexts;
    set.cell(MAPS, starts + set.context_before(input, at))
}

/// Whether `member` matches from `first` on, given that its first factor ends at `factor_end`. A
/// whole member has neither a DFA nor an NFA here, and so passes.
#[inline(never)]
fn check(set: &impl Set, member: usize, input: &[u8], first: usize, factor_end: usize) -> bool {
    let from = match field(set, member, REACH) {
        0 => first,
        reach => first.max(set.aligned(input, factor_end.saturating_sub(reach))),
    };
    if field(set, member, ROWS) != 0 && !dfa_matches(set, member, input, from) {
        return false;
    }
    let nfa_start = field(set, member, NFA_START);
    nfa_start == 0 || set.nfa_matches(nfa_start, input, from)
}

/// Whether the DFA of `member` finds a match from `at` on.
#[inline(always)]
fn dfa_matches(set: &impl Set, member: usize, input: &[u8], mut at: usize) -> bool {
    let map_start = field(set, member, MAP_START);
    let cells_start = field(set, member, CELLS_START);
    let rows = field(set, member, ROWS);
    // The column after those of the classes leads to `MATCHED` or to the dead state.
    let end_of_input = scan::Symbol { class: set.sizes().classes, width: 0 };
    let mut state = start_state(set, map_start, input, at);
    while state > MATCHED {
        let scan::Symbol { class, width } = set.read(input, at).unwrap_or(end_of_input);
        let column = set.cell(MAPS, map_start + class);
        state = set.cell(CHECKS, cells_start + column * rows + state);
        at += width;
    }
    state == MATCHED
}

/// Returns the field with this `number` of the record of `member`.
#[inline(always)]
fn field(set: &impl Set, member: usize, number: usize) -> usize {
    set.cell(MEMBERS, FIELDS * member + number)
}
