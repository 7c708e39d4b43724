//! The search loop: skip to where a match can begin, run the automaton, and go on where it died.

use core::ops::Range;

use super::scan::{Scan, Symbols};
use super::{script, swar, utf8};

/// The label of a match that began where its scan began.
pub const FROM_START: usize = 1;

/// The parts of one pattern's search.
pub trait Search: Symbols {
    /// Runs the automaton from `at`.
    fn scan(&self, input: &[u8], at: usize) -> Scan;

    /// Whether a scan tries only the position it begins at.
    fn is_anchored(&self) -> bool {
        false
    }

    /// The start, from `floor` on, of a match that is not [`FROM_START`].
    fn start_of(&self, _input: &[u8], floor: usize, _end: usize) -> usize {
        floor
    }

    /// Whether a match can begin with `byte` and `next`; `None` if one can be empty.
    fn can_begin(&self, _byte: u8, _next: u8) -> Option<bool> {
        None
    }

    /// A bit for each context after which no match begins, if such text is worth passing over, and
    /// the blocks of it as `script::over` takes them.
    fn barred(&self) -> (u32, u16) {
        (0, 0)
    }

    /// The next positions from `at` on that may begin a match. None before them does.
    fn filter(&self, input: &[u8], at: usize) -> Option<Range<usize>> {
        Some(at..input.len() + 1)
    }

    /// A linear search from `at`, for anchored scans that can fail after any distance.
    fn fall_back(&self, _input: &[u8], _at: usize) -> Option<Option<Range<usize>>> {
        None
    }
}

/// The position of a series of searches.
#[derive(Clone, Debug)]
pub struct Cursor {
    at: usize,
    last_end: usize,
    /// The filter is not asked again before this position.
    unfiltered_end: usize,
    /// How much more the filter has skipped of late than it costs.
    credit: usize,
}

impl Cursor {
    /// What a call of the filter costs, in bytes that the plain loop could have read instead.
    const FILTER_COST: usize = 6;
    /// What it costs on top if it takes a character beyond ASCII for another, where the plain loop
    /// would not even have stopped.
    const FUTILE_COST: usize = 32;
    const FULL_CREDIT: usize = 32 * Self::FILTER_COST;
    /// The bytes for which a filter that fires too often is left out.
    const BACK_OFF: usize = 2_048;

    /// A cursor that finds matches from `at` on.
    #[inline(always)]
    pub fn new(search: &impl Search, input: &[u8], at: usize) -> Self {
        let at = if search.is_utf8() { utf8::align(input, at) } else { at };
        Self { at, last_end: usize::MAX, unfiltered_end: 0, credit: Self::FULL_CREDIT }
    }

    /// Moves to the next position where a match may begin.
    #[inline(always)]
    pub fn candidate(&mut self, search: &impl Search, input: &[u8]) -> Option<usize> {
        while self.at <= input.len() {
            let is_fresh = self.at >= self.unfiltered_end;
            if is_fresh {
                let Some(region) = search.filter(input, self.at) else { break };
                self.credit = (self.credit + (region.end - self.at))
                    .min(Self::FULL_CREDIT)
                    .saturating_sub(Self::FILTER_COST);
                (self.at, self.unfiltered_end) = (region.start, region.end);
                if self.credit == 0 {
                    (self.credit, self.unfiltered_end) =
                        (Self::FULL_CREDIT / 4, region.end + Self::BACK_OFF);
                }
            }
            if search.can_begin(0, 0).is_none() {
                return Some(self.at);
            }
            let region = &input[..self.unfiltered_end.min(input.len())];
            let begins = |byte: u8, next: u8| search.can_begin(byte, next) == Some(true);
            while let Some(bytes) = region.get(self.at..).and_then(<[u8]>::first_chunk::<9>) {
                if let Some(offset) =
                    (0..8).find(|&offset| begins(bytes[offset], bytes[offset + 1]))
                {
                    self.at += offset;
                    return Some(self.at);
                }
                self.at += 8;
            }
            while let Some(&byte) = region.get(self.at) {
                if begins(byte, input.get(self.at + 1).map_or(0, |&next| next)) {
                    return Some(self.at);
                }
                self.at += 1;
            }
            self.at = self.unfiltered_end;
            if is_fresh && region.last().is_some_and(|byte| !byte.is_ascii()) {
                self.credit = self.credit.saturating_sub(Self::FUTILE_COST);
            }
        }
        self.at = input.len() + 1;
        None
    }

    /// The leftmost match from the cursor on.
    #[inline(always)]
    pub fn find(&mut self, search: &impl Search, input: &[u8]) -> Option<Range<usize>> {
        let (origin, mut wasted) = (self.at, 0usize);
        loop {
            let at = self.candidate(search, input)?;
            let scan = search.scan(input, at);
            match scan.label {
                0 => {}
                FROM_START => return Some(at..scan.end),
                _ => return Some(search.start_of(input, at, scan.end)..scan.end),
            }
            if search.is_anchored() {
                wasted = wasted.saturating_add(scan.stop - at);
                if wasted / 32 > scan.stop - origin + 32 {
                    match search.fall_back(input, at) {
                        Some(found) => return found,
                        None => wasted = 0,
                    }
                }
            }
            self.at = if scan.stop > at && !search.is_anchored() {
                scan.stop
            } else {
                step(search, input, at)
            };
            self.at = pass_barred(search, input, self.at);
        }
    }

    /// The next match that `find` gives, leaving out an empty one where the last one ended.
    #[inline(always)]
    pub fn next(
        &mut self,
        search: &impl Search,
        input: &[u8],
        mut find: impl FnMut(&mut Self) -> Option<Range<usize>>,
    ) -> Option<Range<usize>> {
        loop {
            let Some(found) = find(self) else {
                self.at = input.len() + 1;
                return None;
            };
            if search.can_begin(0, 0).is_some() || found.end != self.last_end {
                (self.at, self.last_end) = (found.end, found.end);
                return Some(found);
            }
            self.at = step(search, input, found.end);
        }
    }

    /// [`find`](Self::find) with the groups, which `groups` records in a scan from the start of a match.
    #[inline(always)]
    pub fn capture(
        &mut self,
        search: &impl Search,
        input: &[u8],
        mut groups: impl FnMut(usize) -> Scan,
    ) -> Option<Range<usize>> {
        // Where matches follow each other closely, the first try succeeds and is the only pass.
        let mut start = self.candidate(search, input)?;
        loop {
            let scan = groups(start);
            if scan.label != 0 {
                return Some(start..scan.end);
            }
            self.at = step(search, input, start);
            start = self.find(search, input)?.start;
        }
    }
}

/// The first position from `at` on that comes after no barred context, such as the end of a word
/// for a pattern that begins with `\b\w`. It saves a try at each symbol on the way.
#[inline(always)]
fn pass_barred(search: &impl Search, input: &[u8], mut at: usize) -> usize {
    let (contexts, blocks) = search.barred();
    let bars = |symbol| contexts >> search.context_of(symbol) & 1 == 1;
    if contexts != 0 && bars(search.before(input, at)) {
        while let symbol @ Some((_, width)) = search.after(input, at) {
            if !bars(symbol) {
                return at + width;
            }
            at = script::over(blocks, input[at], width, input, at);
        }
    }
    at
}

/// The position after the symbol at `at`.
#[inline(always)]
fn step(search: &impl Search, input: &[u8], at: usize) -> usize {
    if search.is_utf8() { utf8::align(input, at + 1) } else { at + 1 }
}

/// The position `symbols` symbols before `end`.
#[inline(always)]
pub fn step_back(search: &impl Search, input: &[u8], end: usize, symbols: usize) -> usize {
    if !search.is_utf8() {
        return end.saturating_sub(symbols);
    }
    (0..end)
        .rev()
        .filter(|&at| !utf8::is_continuation(input[at]))
        .take(symbols)
        .last()
        .unwrap_or(end)
}

/// The positions that may begin a match which has its filtered part at `found`. Before that part,
/// a match has at most `longest` bytes, all of which pass `leads_in`. `ranges` has those bytes, or
/// is empty if they are too scattered to be tested a word at a time.
#[inline(always)]
pub fn lead_in(
    leads_in: impl Fn(u8) -> bool,
    ranges: &[(u8, u8)],
    longest: usize,
    input: &[u8],
    floor: usize,
    found: usize,
) -> Range<usize> {
    let floor = floor.max(found.saturating_sub(longest));
    if let Some(word) = input[..found].last_chunk().filter(|_| !ranges.is_empty()) {
        let stops = swar::within(ranges, word) ^ swar::TOPS;
        if stops != 0 {
            return floor.max(found - stops.leading_zeros() as usize / 8)..found + 1;
        }
    }
    found - input[floor..found].iter().rev().take_while(|&&byte| leads_in(byte)).count()..found + 1
}
