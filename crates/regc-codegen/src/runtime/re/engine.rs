//! What lets one type stand for all patterns: the functions of each behind pointers, and a cursor and
//! groups that have the same size for all.

use core::ops::Range;

use crate::runtime::common::{failure_memo, utf8};
use crate::runtime::lexer::runs;
use crate::runtime::re::capacity;
use crate::runtime::search::{back_off, run_cache};

/// Where a series of searches has come to. Each pattern uses the fields that it needs.
#[derive(Clone, Debug)]
#[allow(dead_code)]
pub struct Cursor {
    /// Where the next search begins.
    pub at: usize,
    /// The end of the last match.
    pub last_end: usize,
    /// How far a DFA has failed to rule a match out.
    pub unsure_end: usize,
    /// How far the DFA without bounds has read and had no answer.
    pub bounded_end: usize,
    /// The member of a set that the last match is of.
    pub member: usize,
    /// Whether any match will do, and not only the leftmost.
    pub is_earliest: bool,
    /// Whether the NFA found the groups of the last match.
    pub are_groups_by_nfa: bool,
    /// That of the filter.
    pub back_off: back_off::BackOff,
    /// The run of bytes that scans have overrun, and can now skip.
    pub run_cache: run_cache::RunCache,
    /// What keeps the series linear.
    pub memo: Packed<{ capacity::MEMO_WORDS }>,
}

/// FailureMemo states as the first `N` words of their set that are not 0, each with its index.
pub type Packed<const N: usize> = failure_memo::FailureMemo<Option<[(usize, u64); N]>>;

/// What a derived lexer remembers of earlier scans.
pub type LexerMemory = Packed<8>;

/// Nothing.
pub const NO_LEXER_MEMORY: LexerMemory =
    failure_memo::FailureMemo { states: None, at: 0, horizon: 0 };

/// What a derived lexer knows of the input ahead.
pub type LexerWindow = runs::Window;

/// Nothing.
pub const NO_LEXER_WINDOW: LexerWindow = runs::NO_WINDOW;

/// A cursor from `at` on.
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
    }
}

/// `packed` as a scan takes it.
#[inline(always)]
pub fn unpack<const WORDS: usize, const N: usize>(
    packed: &Packed<N>,
) -> failure_memo::FailureMemo<[u64; WORDS]> {
    let mut states = [0; WORDS];
    spread(packed.states.as_ref().map_or(&[], |words| words), &mut states);
    failure_memo::FailureMemo { states, at: packed.at, horizon: packed.horizon }
}

fn spread(words: &[(usize, u64)], states: &mut [u64]) {
    words.iter().for_each(|&(index, word)| states[index] |= word);
}

/// The reverse. To forget states changes no answer.
#[inline(always)]
pub fn pack<const WORDS: usize, const N: usize>(
    known: &failure_memo::FailureMemo<[u64; WORDS]>,
    packed: &mut Packed<N>,
) {
    *packed = failure_memo::FailureMemo { states: None, at: known.at, horizon: known.horizon };
    if known.horizon > known.at {
        gather(&known.states, packed.states.insert([(0, 0); N]));
    }
}

fn gather(states: &[u64], room: &mut [(usize, u64)]) {
    let words = states.iter().copied().enumerate().filter(|word| word.1 != 0);
    room.iter_mut().zip(words).for_each(|(place, word)| *place = word);
}

/// The search of a pattern or of a set.
#[derive(Debug)]
pub struct Search {
    /// Whether it must not begin inside a character.
    pub aligns: bool,
    /// The span of the next match. For a earliest cursor only its end is right.
    pub next: fn(&[u8], &mut Cursor) -> Option<Range<usize>>,
}

impl Search {
    /// A cursor for it from `at` on.
    #[inline]
    pub fn cursor_at(&self, input: &[u8], at: usize, is_earliest: bool) -> Cursor {
        let at = if at > 0 && self.aligns { utf8::align(input, at) } else { at };
        Cursor { is_earliest, ..cursor(at) }
    }
}

/// What is shown the two ends of each group, which are `usize::MAX` if it took no part.
pub type Viewer<'a> = &'a mut dyn FnMut(&[[usize; 2]]);

/// What shows the groups of a match once more, found as they were the first time: by the NFA or by
/// the DFA. That reads no more than it did then.
pub type Replay = fn(&[u8], &Kept, Viewer<'_>);

/// The ways to the groups of a match.
#[derive(Debug)]
pub struct Groups {
    /// Those of the next match that fit.
    pub some: fn(&[u8], &mut Cursor) -> Option<Kept>,
    /// All those of the next match.
    pub all: fn(&[u8], &mut Cursor, Viewer<'_>),
    /// For a pattern with more groups than fit, whose search is linear only by what its cursor knows.
    pub replay: Option<Replay>,
}

/// One pattern.
#[derive(Debug)]
pub struct Pattern {
    /// As it was written.
    pub text: &'static str,
    /// The name of each group.
    pub names: &'static [Option<&'static str>],
    /// The number of groups that take part in a match, if it is the same for all.
    pub groups_in_each_match: Option<usize>,
    /// Its search.
    pub search: Search,
    /// Its groups, unless it has only group 0.
    pub groups: Option<Groups>,
}

impl Pattern {
    /// The groups of the next match.
    #[inline]
    pub fn some_groups(&self, input: &[u8], cursor: &mut Cursor) -> Option<Kept> {
        match &self.groups {
            Some(groups) => (groups.some)(input, cursor),
            None => {
                (self.search.next)(input, cursor).map(|span| keep(&[[span.start, span.end]], false))
            }
        }
    }

    /// Shows all the groups of the next match to `viewer`, if there is one.
    #[inline]
    pub fn all_groups(&self, input: &[u8], cursor: &mut Cursor, viewer: Viewer<'_>) {
        match &self.groups {
            Some(groups) => (groups.all)(input, cursor, viewer),
            None => (self.search.next)(input, cursor)
                .iter()
                .for_each(|span| viewer(&[[span.start, span.end]])),
        }
    }
}

/// A match, and its groups from the first that took part, as offsets into it.
#[derive(Clone, Debug)]
pub struct Kept {
    /// The match.
    pub span: Range<usize>,
    /// Whether the NFA found the groups.
    #[allow(dead_code)] // Only a replay reads it.
    pub is_by_nfa: bool,
    first: usize,
    /// From this group on they are not known.
    forgotten: usize,
    offsets: [[u32; 2]; capacity::KEPT_GROUPS],
}

/// As many of `spans` as fit.
#[inline]
pub fn keep(spans: &[[usize; 2]], is_by_nfa: bool) -> Kept {
    let [start, end] = spans[0];
    let (first, forgotten) =
        if spans.len() <= capacity::KEPT_GROUPS + 1 { (1, usize::MAX) } else { window(spans) };
    let mut offsets = [[u32::MAX; 2]; capacity::KEPT_GROUPS];
    for (pair, span) in offsets.iter_mut().zip(&spans[first..]) {
        if let Some(span) = range(*span) {
            *pair = [(span.start - start) as u32, (span.end - start) as u32];
        }
    }
    let forgotten = if end - start < u32::MAX as usize { forgotten } else { 1 };
    Kept { span: start..end, is_by_nfa, first, forgotten, offsets }
}

/// The first group that took part, and the first that did and does not fit after it.
fn window(spans: &[[usize; 2]]) -> (usize, usize) {
    let next = |from: usize| (from..spans.len()).find(|&group| range(spans[group]).is_some());
    let first = next(1).unwrap_or(1);
    (first, next(first + capacity::KEPT_GROUPS).unwrap_or(usize::MAX))
}

/// The span of a group with these ends.
#[inline]
pub fn range([start, end]: [usize; 2]) -> Option<Range<usize>> {
    (start != usize::MAX && end != usize::MAX).then_some(start..end)
}

impl Kept {
    /// The span of `group`, where this is a match of `pattern` in `input`.
    #[inline]
    pub fn get(&self, pattern: &Pattern, input: &[u8], group: usize) -> Option<Range<usize>> {
        if group == 0 {
            return Some(self.span.clone());
        }
        if group >= self.forgotten {
            return self.find_again(pattern, input, group);
        }
        let &[start, end] = self.offsets.get(group.wrapping_sub(self.first))?;
        (start != u32::MAX)
            .then(|| self.span.start + start as usize..self.span.start + end as usize)
    }

    #[cold]
    fn find_again(&self, pattern: &Pattern, input: &[u8], group: usize) -> Option<Range<usize>> {
        let mut found = None;
        let viewer =
            &mut |spans: &[[usize; 2]]| found = spans.get(group).and_then(|&span| range(span));
        match pattern.groups.as_ref().and_then(|groups| groups.replay) {
            Some(replay) => replay(input, self, viewer),
            None => pattern.all_groups(input, &mut cursor(self.span.start), viewer),
        }
        found
    }
}

/// One set of patterns.
#[derive(Debug)]
pub struct Set {
    /// As they were written.
    pub members: &'static [&'static str],
    /// The search for any of them.
    pub search: Search,
    /// Sets a bit for each that matches, and tells whether there are any. A earliest cursor needs no bits.
    pub matches: fn(&[u8], &mut Cursor, &mut [u64]) -> bool,
}
