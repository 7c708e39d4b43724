//! What lets one type, `Regex` or `RegexSet`, stand for every pattern.
//!
//! # Problem
//!
//! Each pattern is compiled to functions of its own, and needs its own amount of memory for groups
//! and for what one search tells the next. But a program wants to put different patterns into one
//! array, and pass any of them to one function. And a search must not allocate.
//!
//! # Idea
//!
//! The compiler writes a static `Pattern` or `Set` for each, which is a table of pointers to its
//! functions, and a `Regex` is a reference to that. A search is one indirect call, and all within
//! it is specialized. What passes through those calls has one size for all patterns:
//!
//! - The `Cursor` has every field that any search needs. `is_match` is the same function as `find`,
//!   with a flag in the cursor that stops it at the first match that it sees.
//! - The failure memo of a pattern is a bit set of any size, but is mostly zero. The cursor holds
//!   it *packed*, as a fixed number of its nonzero words.
//! - `KeptGroups` stores the spans of a fixed number of groups, from the first that took part in
//!   the match. If another is asked for, the match is run again.
//!
//! # Example
//!
//! A pattern is an alternation of 100 groups, and group 70 matches.
//!
//! ```text
//! get(3)    None, since it is before the first group that took part
//! get(70)   from the 24 stored spans, which are those of the groups 70 to 93
//! get(99)   None, since no group after those took part
//! ```
//!
//! Only if group 70 and a group from 94 on took part in one match would it be run again.
//!
//! # Invariants
//!
//! - A cursor belongs to one pattern and one input.
//! - What does not fit costs time, and never changes an answer. A memo that has lost states is
//!   still true, and a match that is run again has the same groups.

use core::ops::Range;

use crate::runtime::common::{failure_memo, fixed_list, utf8};
use crate::runtime::lexer::{looking_ahead, looking_behind, runs};
use crate::runtime::look_around::tries;
use crate::runtime::re::capacity;
use crate::runtime::search::{back_off, run_cache};

/// Where a series of searches has come to, and what it has learnt of the input.
#[derive(Clone, Debug)]
#[allow(dead_code)] // Each pattern uses only the fields that it needs.
pub struct Cursor {
    /// Where the next search begins.
    pub at: usize,
    /// The end of the last match, or `usize::MAX`. An empty match there does not count.
    pub last_end: usize,
    /// The end of the text in which the relaxed DFA could not rule a match out.
    pub unsure_end: usize,
    /// The end of the text in which the DFA without large bounds has no answer for the groups.
    pub bounded_end: usize,
    /// In a set, the member that the last match belongs to.
    pub member: usize,
    /// Whether any match will do, and not only the leftmost.
    pub is_earliest: bool,
    /// Whether the NFA, and not the tagged DFA, found the groups of the last match.
    pub are_groups_by_nfa: bool,
    /// How well the prefilter has done of late.
    pub back_off: back_off::BackOff,
    /// The run of bytes that scans have overrun, and can now skip.
    pub run_cache: run_cache::RunCache,
    /// The states of the NFA that are known to lead to no match. A pattern with look-around has no
    /// such memo, and keeps its checkpoints in these words.
    pub memo: PackedMemo<{ capacity::MEMO_WORDS }>,
    /// What the tries of a pattern with look-around remember.
    pub tries: tries::Memory<{ capacity::CHECKPOINT_WORDS }>,
}

/// A failure memo that holds only the first `N` nonzero words of its set of states. The empty set
/// is `None`, so that a new cursor need not write the array.
pub type PackedMemo<const N: usize> = failure_memo::FailureMemo<Option<[MemoWord; N]>>;

/// One word of a set of states: its index in the set, and its bits. An unused one has no bits. It
/// is an array so that the words of a memo can be lent as one flat slice.
pub type MemoWord = [u64; 2];

/// What a derived lexer carries from one token to the next, to stay linear. Few lexers use more
/// than the first field, and the others cost nothing while they are `None`.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code)] // Each lexer uses only the fields that it needs.
pub struct LexerMemory {
    /// The memo of the guard `backing_up`.
    pub failures: LexerFailures,
    /// The memo of the guard `looking_ahead`.
    pub scans: Option<LexerScans>,
    /// How far the DFAs for look-behinds have come. Only this outlasts a `morph`.
    pub turns: looking_behind::Turns,
}

/// The type of `LexerMemory::failures`.
pub type LexerFailures = PackedMemo<8>;

/// The type in `LexerMemory::scans`.
pub type LexerScans =
    looking_ahead::ScanMemo<[looking_ahead::EarlierScan; looking_ahead::SHARED_SLOTS]>;

/// The failure memo of a lexer that has read nothing.
pub const NO_LEXER_FAILURES: LexerFailures =
    failure_memo::FailureMemo { states: None, at: 0, horizon: 0 };

/// The memory of a lexer that has read nothing.
pub const NO_LEXER_MEMORY: LexerMemory =
    LexerMemory { failures: NO_LEXER_FAILURES, scans: None, turns: None };

/// What a derived lexer knows of the input ahead.
pub type LexerWindow = runs::Window;

/// The window of a lexer that has read nothing.
pub const NO_LEXER_WINDOW: LexerWindow = runs::NO_WINDOW;

/// Returns the cursor for a first search from `at` on.
#[inline]
pub fn cursor(at: usize) -> Cursor {
    let memo = failure_memo::FailureMemo { states: None, at: 0, horizon: 0 };
    Cursor {
        at,
        last_end: usize::MAX,
        unsure_end: 0,
        bounded_end: 0,
        member: 0,
        is_earliest: false,
        are_groups_by_nfa: false,
        back_off: back_off::FRESH,
        run_cache: run_cache::EMPTY,
        memo,
        tries: tries::fresh(at),
    }
}

/// Returns `packed` with its states as a plain bit set, which is how a scan takes it.
#[inline(always)]
pub fn unpack<const WORDS: usize, const N: usize>(
    packed: &PackedMemo<N>,
) -> failure_memo::FailureMemo<[u64; WORDS]> {
    let mut states = [0; WORDS];
    scatter(packed.states.as_ref().map_or(&[], |words| words), &mut states);
    failure_memo::FailureMemo { states, at: packed.at, horizon: packed.horizon }
}

/// Adds `words` to the set `states`. It is not generic, so all patterns share one copy.
fn scatter(words: &[MemoWord], states: &mut [u64]) {
    for &[index, bits] in words {
        states[index as usize] |= bits;
    }
}

/// Stores `memo` in `packed`, without the states that do not fit.
#[inline(always)]
pub fn pack<const WORDS: usize, const N: usize>(
    memo: &failure_memo::FailureMemo<[u64; WORDS]>,
    packed: &mut PackedMemo<N>,
) {
    *packed = failure_memo::FailureMemo { states: None, at: memo.at, horizon: memo.horizon };
    // At the horizon or beyond, the next scan would discard the states.
    if memo.horizon > memo.at {
        gather(&memo.states, packed.states.insert([[0; 2]; N]));
    }
}

/// Fills `words` with the first nonzero words of the set `states`.
fn gather(states: &[u64], words: &mut [MemoWord]) {
    let nonzero = states.iter().copied().enumerate().filter(|&(_, bits)| bits != 0);
    for (word, (index, bits)) in words.iter_mut().zip(nonzero) {
        *word = [index as u64, bits];
    }
}

/// Returns the `words` of memory for the sweeps, which are all 0 the first time. They take the place
/// of the failure memo if they fit there.
#[inline]
pub fn checkpoints(cursor: &mut Cursor, words: usize) -> &mut [u64] {
    if words > 2 * capacity::MEMO_WORDS {
        return tries::checkpoints(&mut cursor.tries, words);
    }
    cursor.memo.states.get_or_insert([[0; 2]; capacity::MEMO_WORDS]).as_flattened_mut()
}

/// Whether `checkpoints` can return this many `words`.
pub const fn has_room_for_checkpoints(words: usize) -> bool {
    words <= 2 * capacity::MEMO_WORDS || fixed_list::fits(words, capacity::CHECKPOINT_WORDS)
}

/// The search of a pattern, or of the union of the members of a set.
#[derive(Debug)]
pub struct Search {
    /// Whether a start inside a character must be moved to the end of that character.
    pub aligns: bool,
    /// Returns the span of the next match, and moves the cursor past it. For an earliest cursor,
    /// only the end of the span is right.
    pub next: fn(&[u8], &mut Cursor) -> Option<Range<usize>>,
}

impl Search {
    /// Returns the cursor for a first search from `at` on, which may be any offset.
    #[inline]
    pub fn cursor_at(&self, input: &[u8], at: usize, is_earliest: bool) -> Cursor {
        let at = if at > 0 && self.aligns { utf8::align(input, at) } else { at };
        Cursor { is_earliest, ..cursor(at) }
    }
}

/// The two tags of a group: its start and its end, which are `usize::MAX` if it took no part in the
/// match. It is an array because the automata write the tags of all groups as one flat slice.
pub type GroupTags = [usize; 2];

/// Returns the span of the group with these tags, if it took part in the match.
#[inline]
pub fn range([start, end]: GroupTags) -> Option<Range<usize>> {
    (start != usize::MAX && end != usize::MAX).then_some(start..end)
}

/// A callback that gets all the groups of a match, from group 0 on. Their number differs between
/// patterns, so a function behind a pointer can lend them from its stack, but not return them.
pub type Visitor<'a> = &'a mut dyn FnMut(&[GroupTags]);

/// A function that finds the groups of a match again, by the automaton that found them the first
/// time. It therefore reads no more of the input than it did then.
pub type Replay = fn(&[u8], &KeptGroups, Visitor<'_>);

/// The functions of a pattern that find groups.
#[derive(Debug)]
pub struct Groups {
    /// Returns the next match, with as many of its groups as fit.
    pub keep_next: fn(&[u8], &mut Cursor) -> Option<KeptGroups>,
    /// Calls the visitor with all the groups of the next match, if there is one.
    pub visit_next: fn(&[u8], &mut Cursor, Visitor<'_>),
    /// Set for a pattern that has more groups than fit, and an NFA. Its searches are linear only by
    /// what their cursor has learnt, so a new search for each match could take quadratic time.
    pub replay: Option<Replay>,
}

/// One compiled pattern.
#[derive(Debug)]
pub struct Pattern {
    /// The pattern as it was written.
    pub text: &'static str,
    /// The name of each group, from group 0 on.
    pub names: &'static [Option<&'static str>],
    /// The number of groups that take part in a match, if it is the same for all matches.
    pub groups_in_each_match: Option<usize>,
    /// The search for matches without their groups.
    pub search: Search,
    /// The search for groups, unless the pattern has only group 0.
    pub groups: Option<Groups>,
}

impl Pattern {
    /// Returns the next match, with as many of its groups as fit.
    #[inline]
    pub fn keep_next_groups(&self, input: &[u8], cursor: &mut Cursor) -> Option<KeptGroups> {
        if let Some(groups) = &self.groups {
            return (groups.keep_next)(input, cursor);
        }
        let span = (self.search.next)(input, cursor)?;
        Some(keep(&[[span.start, span.end]], false))
    }

    /// Calls `visit` with all the groups of the next match, if there is one.
    #[inline]
    pub fn visit_next_groups(&self, input: &[u8], cursor: &mut Cursor, visit: Visitor<'_>) {
        if let Some(groups) = &self.groups {
            (groups.visit_next)(input, cursor, visit);
        } else if let Some(span) = (self.search.next)(input, cursor) {
            visit(&[[span.start, span.end]]);
        }
    }
}

/// A match, with as many of its groups as fit a fixed size. Those are the *kept* groups.
#[derive(Clone, Debug)]
pub struct KeptGroups {
    /// The span of the whole match.
    pub span: Range<usize>,
    /// Whether the NFA, and not the tagged DFA, found the groups.
    #[allow(dead_code)] // Only a replay reads it.
    pub is_by_nfa: bool,
    /// A search that finds this match first.
    origin: Origin,
    window: GroupWindow,
    /// The spans of the groups from `window.first` on.
    offsets: [Offsets; capacity::KEPT_GROUPS],
}

/// All that a cursor holds that decides which match is next.
#[derive(Clone, Copy, Debug)]
struct Origin {
    at: usize,
    last_end: usize,
    continued_at: usize,
}

/// Returns the next match by `keep_next`, for a pattern with `\K` or `\G`. A search from the start
/// of such a match need not find it again, so it notes where this search began.
#[inline(always)]
pub fn keep_with_origin(
    input: &[u8],
    cursor: &mut Cursor,
    keep_next: impl FnOnce(&[u8], &mut Cursor) -> Option<KeptGroups>,
) -> Option<KeptGroups> {
    let origin = Origin {
        at: cursor.at,
        last_end: cursor.last_end,
        continued_at: cursor.tries.continued_at,
    };
    Some(KeptGroups { origin, ..keep_next(input, cursor)? })
}

/// Returns a cursor that has learnt nothing, and whose next match is the first from `origin`.
fn cursor_from(origin: Origin) -> Cursor {
    let mut cursor = Cursor { last_end: origin.last_end, ..cursor(origin.at) };
    cursor.tries.continued_at = origin.continued_at;
    cursor
}

/// Which groups of a match are kept.
#[derive(Clone, Copy, Debug)]
struct GroupWindow {
    /// The first kept group. Of those before it, only group 0 took part.
    first: u32,
    /// The first group that took part and is not kept, or `u32::MAX`. Nothing is known of it or of
    /// any later one.
    first_unknown: u32,
}

/// The span of a group, from the start of its match. That takes half the space of two positions. A
/// group in a look-behind begins before its match, so the offsets have a sign.
#[derive(Clone, Copy, Debug)]
struct Offsets {
    start: i32,
    end: i32,
}

/// The offsets of a group that took no part in the match.
const ABSENT: Offsets = Offsets { start: i32::MIN, end: i32::MIN };

/// Keeps as many as fit of the `groups` of a match, which begin with group 0.
#[inline(always)]
pub fn keep(groups: &[GroupTags], is_by_nfa: bool) -> KeptGroups {
    let [start, end] = groups[0];
    let mut window = if groups.len() <= capacity::KEPT_GROUPS + 1 {
        GroupWindow { first: 1, first_unknown: u32::MAX }
    } else {
        choose_window(groups)
    };
    let mut offsets = [ABSENT; capacity::KEPT_GROUPS];
    for (kept, tags) in offsets.iter_mut().zip(&groups[window.first as usize..]) {
        if let Some(span) = range(*tags) {
            let offset = |position: usize| position.wrapping_sub(start) as isize as i32;
            *kept = Offsets { start: offset(span.start), end: offset(span.end) };
        }
    }
    // In a match of 2 GiB the offsets overflow, so no group is known.
    if (end - start) as u64 > i32::MAX as u64 {
        window.first_unknown = 1;
    }
    let origin = Origin { at: start, last_end: usize::MAX, continued_at: usize::MAX };
    KeptGroups { span: start..end, is_by_nfa, origin, window, offsets }
}

/// As `keep`, for a pattern whose groups can lie outside its match, and so at any distance from it.
#[inline]
pub fn keep_outside(groups: &[GroupTags], is_by_nfa: bool) -> KeptGroups {
    let mut kept = keep(groups, is_by_nfa);
    let is_far =
        |tag: usize| tag != usize::MAX && tag.abs_diff(kept.span.start) as u64 > i32::MAX as u64;
    if groups.as_flattened().iter().any(|&tag| is_far(tag)) {
        kept.window.first_unknown = 1;
    }
    kept
}

/// Returns the window that begins at the first group, after group 0, that took part.
fn choose_window(groups: &[GroupTags]) -> GroupWindow {
    let next_present =
        |from: usize| (from..groups.len()).find(|&group| range(groups[group]).is_some());
    let first = next_present(1).unwrap_or(1);
    let first_unknown = next_present(first + capacity::KEPT_GROUPS);
    GroupWindow {
        first: first as u32,
        first_unknown: first_unknown.map_or(u32::MAX, |group| group as u32),
    }
}

impl KeptGroups {
    /// Returns the span of `group`, if it took part. This must be a match of `pattern` in `input`.
    #[inline]
    pub fn get(&self, pattern: &Pattern, input: &[u8], group: usize) -> Option<Range<usize>> {
        if group == 0 {
            return Some(self.span.clone());
        }
        if group >= self.window.first_unknown as usize {
            return self.find_again(pattern, input, group);
        }
        // A group before the window wraps around, and so is out of range like one after it.
        let index = group.wrapping_sub(self.window.first as usize);
        let &Offsets { start, end } = self.offsets.get(index)?;
        if start == ABSENT.start {
            return None;
        }
        let position = |offset: i32| self.span.start.wrapping_add_signed(offset as isize);
        Some(position(start)..position(end))
    }

    /// Runs the match again, for a group that was not kept.
    #[cold]
    fn find_again(&self, pattern: &Pattern, input: &[u8], group: usize) -> Option<Range<usize>> {
        let mut span = None;
        let visit =
            &mut |groups: &[GroupTags]| span = groups.get(group).and_then(|&tags| range(tags));
        match pattern.groups.as_ref().and_then(|groups| groups.replay) {
            Some(replay) => replay(input, self, visit),
            None => pattern.visit_next_groups(input, &mut cursor_from(self.origin), visit),
        }
        span
    }
}

/// One compiled set of patterns.
#[derive(Debug)]
pub struct Set {
    /// The patterns as they were written.
    pub members: &'static [&'static str],
    /// The search for their union, which notes in the cursor which member has matched.
    pub search: Search,
    /// Sets a bit for each member that matches, and returns whether there are any. With an earliest
    /// cursor it sets none, so the slice may be empty.
    pub matches: fn(&[u8], &mut Cursor, &mut [u64]) -> bool,
}
