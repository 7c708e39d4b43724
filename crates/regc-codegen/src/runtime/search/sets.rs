//! Which members of a set match. One DFA reads the input and reports members. Where it knows only a
//! factor of one, that member is checked by itself, at most once.

use crate::runtime::common::bits;
use crate::runtime::common::scan;

/// The table with, for each DFA: the column of each class, that of the report before each context,
/// and the start state after each context.
pub const MAPS: usize = 0;
/// That with the cells of the pass, by column and then by state.
pub const PASS: usize = 1;
/// That with where the members of each report begin in it, and then those members.
pub const LISTS: usize = 2;
/// That with the fields of each member. The first three are where its map and its cells begin and
/// its number of rows, which is 0 if it has no DFA.
pub const MEMBERS: usize = 3;
/// That with the cells of those DFAs.
pub const CHECKS: usize = 4;

/// The field with the start of a member in the NFA, or 0 if its DFA is exact.
pub const NFA_START: usize = 3;
/// The field with one more than its longest match, or 0 if there is none.
pub const REACH: usize = 4;
/// The number of fields.
pub const FIELDS: usize = 5;

/// The report that nothing more can match. The report 0 is none.
pub const DEAD: usize = 1;
/// The report that no match may be under way.
pub const IDLE: usize = 2;
/// The state in which a check has found a match. The state 0 is dead.
pub const MATCHED: usize = 1;

/// The measures of the tables.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// The members.
    pub members: usize,
    /// The classes of symbols.
    pub classes: usize,
    /// The contexts of assertions.
    pub contexts: usize,
    /// The states of the pass.
    pub rows: usize,
    /// Whether a report depends on the next symbol.
    pub looks_ahead: bool,
    /// Whether any member is checked.
    pub has_checks: bool,
}

/// The parts of one set. A symbol is a class and a length.
pub trait Set {
    /// Its measures.
    fn sizes(&self) -> Sizes;

    /// A cell of one of its tables.
    fn cell(&self, table: usize, index: usize) -> usize;

    /// The symbol at `at`.
    fn read(&self, input: &[u8], at: usize) -> Option<scan::Symbol>;

    /// The context of `symbol`.
    fn context(&self, symbol: Option<scan::Symbol>) -> usize;

    /// The context before `at`.
    fn behind(&self, input: &[u8], at: usize) -> usize;

    /// The first position from `at` on where a symbol begins.
    fn aligned(&self, input: &[u8], at: usize) -> usize;

    /// Whether the NFA has a match from `at` on that begins in the state `start`.
    fn simulates(&self, start: usize, input: &[u8], at: usize) -> bool;
}

/// Adds to `found` the members that match from `first` on, and tells whether there are any. If it
/// `is_earliest`, it stops at one. `candidate` gives the next position where a match may begin. `seen`
/// and `settled` are empty sets, of reports and of members.
#[inline(always)]
pub fn matches(
    set: &impl Set,
    mut candidate: impl FnMut(usize) -> Option<usize>,
    [seen, settled]: [&mut [u64]; 2],
    (input, first, is_earliest): (&[u8], usize, bool),
    found: &mut [u64],
) -> bool {
    let Sizes { members, classes, rows, looks_ahead, .. } = set.sizes();
    let Some(first) = candidate(first) else { return false };
    let (mut at, mut state, mut asked) = (first, start(set, 0, input, first), first);
    let (mut report, mut open, mut any) = (0, members, false);
    loop {
        for index in set.cell(LISTS, report)..set.cell(LISTS, report + 1) {
            let member = set.cell(LISTS, index);
            if bits::insert(settled, member) {
                open -= 1;
                if !set.sizes().has_checks || check(set, member, input, first, at) {
                    if is_earliest {
                        return true;
                    }
                    any |= bits::insert(found, member);
                }
            }
        }
        if open == 0 {
            return any;
        }
        bits::insert(seen, report);
        loop {
            let symbol = set.read(input, at);
            let context = if looks_ahead { set.context(symbol) } else { 0 };
            report = set.cell(PASS, set.cell(MAPS, classes + context) * rows + state);
            if (seen[report / 64] >> (report % 64)) & 1 == 0 {
                match report {
                    DEAD => return any,
                    IDLE if at != asked && state == start(set, 0, input, at) => {
                        let Some(next) = candidate(at) else { return any };
                        (at, state, asked) = (next, start(set, 0, input, next), next);
                        continue;
                    }
                    IDLE => {}
                    _ => break,
                }
            }
            let Some(scan::Symbol { class, width }) = symbol else { return any };
            (state, at) = (set.cell(PASS, set.cell(MAPS, class) * rows + state), at + width);
        }
    }
}

/// The state in which the DFA whose map begins at `map` starts at `at`.
#[inline(always)]
fn start(set: &impl Set, map: usize, input: &[u8], at: usize) -> usize {
    set.cell(MAPS, map + set.sizes().classes + set.sizes().contexts + set.behind(input, at))
}

/// Whether `member` matches from `first` on, where its first factor ends at `hit`.
#[inline(never)]
fn check(set: &impl Set, member: usize, input: &[u8], first: usize, hit: usize) -> bool {
    let field = |number: usize| set.cell(MEMBERS, FIELDS * member + number);
    let (map, cells, rows, nfa_start) = (field(0), field(1), field(2), field(NFA_START));
    let from = match field(REACH) {
        0 => first,
        reach => first.max(set.aligned(input, hit.saturating_sub(reach))),
    };
    if rows != 0 {
        let (mut at, mut state) = (from, start(set, map, input, from));
        while state > MATCHED {
            let scan::Symbol { class, width } = set
                .read(input, at)
                .unwrap_or(scan::Symbol { class: set.sizes().classes, width: 0 });
            (state, at) =
                (set.cell(CHECKS, cells + set.cell(MAPS, map + class) * rows + state), at + width);
        }
        if state != MATCHED {
            return false;
        }
    }
    nfa_start == 0 || set.simulates(nfa_start, input, from)
}
