//! The search for a pattern that is only tables, and has no code of its own.
//!
//! # Problem
//!
//! A pattern's own code is quick only once it is optimized. In an editor's check or a debug build it
//! is not, and yet rustc must read hundreds of lines for each pattern after each edit.
//!
//! # Idea
//!
//! There, a macro expands to a few byte strings, and this one search runs them all. It has three
//! automata, each slower than the one before:
//!
//! 1. The *filter* is a DFA that searches for the earliest end of anything that may be a match. No
//!    match begins in the text that it rules out. It may be a relaxed DFA.
//! 2. In the other text, the anchored DFA is tried at each candidate. Its tags give the groups.
//! 3. The Pike VM does what the anchored DFA cannot: all of it if that DFA is too large, and the
//!    groups if only the one with tags is.
//!
//! Tries may read the same text again and again, so they count their work. Past an allowance, the
//! Pike VM takes their place, until the search has come far enough to earn more.
//!
//! # Example
//!
//! This is `[0-9]{2}%` on `a1 234%`.
//!
//! ```text
//! candidate   filter                 try
//! 1           dies at 2
//! 3           may match, up to 7     fails
//! 4                                  matches 4..7
//! ```
//!
//! # Invariants
//!
//! - The matches and the groups are those of the pattern's own code.
//! - A series of searches takes linear time. The filter goes on from where it stopped, the tries have
//!   their allowance, and the Pike VM has as much of its failure memo as a cursor has room for.
//! - Nothing here is generic, so it is compiled once for a whole program.
//! - The loops over bytes index their slices and use no iterator, since that would be several calls
//!   for each byte in unoptimized code.

use core::ops::Range;

use crate::runtime::common::utf8;
use crate::runtime::look_around::tries;
use crate::runtime::re::engine;
use crate::runtime::table_driven::{table_dfa, table_nfa, table_symbols};

/// The bytes that the tries may read for each byte that the filter has. A step of the Pike VM takes
/// about as long as this many of a DFA.
const WORK_PER_BYTE: u64 = 32;

/// The tables of one pattern.
#[allow(dead_code)] // A pattern with no groups does not read every field.
pub struct Tables {
    /// Its classes.
    pub symbols: table_symbols::Symbols,
    /// For each byte, 1 if a match can begin with it. It is empty if a match can be empty.
    pub first_bytes: &'static [u8],
    /// Whether a match can begin only at the start of the input.
    pub is_at_input_start: bool,
    /// The DFA that rules text out. It dies as soon as no match is under way.
    pub filter: table_dfa::Dfa,
    /// Whether each match of the filter is one of the pattern.
    pub is_filter_exact: bool,
    /// The anchored DFA, unless it is too large.
    pub anchored: Option<table_dfa::Dfa>,
    /// Whether that DFA has the tags of the groups.
    pub is_tagged: bool,
    /// The NFA.
    pub nfa: table_nfa::Nfa,
}

/// What came of one round of the search, which has moved the cursor unless it found a match.
enum Round {
    Match(Range<usize>),
    Again,
    InputIsOver,
}

/// The function of `engine::Groups::keep_next`. `spans` has an unset span for each group.
pub fn keep_next(
    tables: &Tables,
    input: &[u8],
    cursor: &mut engine::Cursor,
    spans: &mut [engine::GroupTags],
) -> Option<engine::KeptGroups> {
    let span = next(tables, input, cursor)?;
    find_groups(tables, input, span, spans);
    Some(engine::keep(spans, false))
}

/// The function of `engine::Groups::visit_next`. `spans` is as for `keep_next`.
pub fn visit_next(
    tables: &Tables,
    input: &[u8],
    cursor: &mut engine::Cursor,
    spans: &mut [engine::GroupTags],
    visit: engine::Visitor<'_>,
) {
    if let Some(span) = next(tables, input, cursor) {
        find_groups(tables, input, span, spans);
        visit(spans);
    }
}

/// The function of `engine::Groups::replay`. `spans` is as for `keep_next`.
pub fn replay(
    tables: &Tables,
    input: &[u8],
    kept: &engine::KeptGroups,
    spans: &mut [engine::GroupTags],
    visit: engine::Visitor<'_>,
) {
    find_groups(tables, input, kept.span.clone(), spans);
    visit(spans);
}

/// The function of `engine::Search::next`: returns the next match, and moves the cursor past it.
pub fn next(tables: &Tables, input: &[u8], cursor: &mut engine::Cursor) -> Option<Range<usize>> {
    loop {
        // Up to the horizon, the NFA knows of states that fail, and the DFAs do not.
        let round = if cursor.at < cursor.memo.horizon && cursor.at <= input.len() {
            by_nfa(tables, input, cursor)
        } else {
            from_next_candidate(tables, input, cursor)
        };
        match round {
            // An empty match at the end of the last one does not count.
            Round::Match(span) if span.end == cursor.last_end => {
                cursor.at = next_position(tables, input, span.end);
            }
            Round::Match(span) => {
                cursor.at = span.end;
                cursor.last_end = span.end;
                return Some(span);
            }
            Round::Again => {}
            Round::InputIsOver => return None,
        }
    }
}

fn from_next_candidate(tables: &Tables, input: &[u8], cursor: &mut engine::Cursor) -> Round {
    let Some(at) = candidate(tables, input, cursor.at) else { return Round::InputIsOver };
    cursor.at = at;
    if at >= cursor.unsure_end {
        let scan = table_dfa::run(&tables.filter, &tables.symbols, input, at, true);
        if scan.label == 0 {
            cursor.at = if scan.stop > at { scan.stop } else { next_position(tables, input, at) };
            return Round::Again;
        }
        if cursor.is_earliest && tables.is_filter_exact {
            return Round::Match(at..scan.end);
        }
        cursor.unsure_end = scan.end;
    }
    match &tables.anchored {
        Some(dfa) if cursor.tries.work < allowance(input, cursor) => {
            by_try(tables, dfa, input, cursor)
        }
        _ => by_nfa(tables, input, cursor),
    }
}

/// Returns the work that the tries may have done by now. It grows with the text that the filter has
/// read, and not with the whole input, since a program may begin a new search for each match.
fn allowance(input: &[u8], cursor: &engine::Cursor) -> u64 {
    // This search never moves `continued_at` from where the cursor began.
    let first = cursor.tries.continued_at.min(cursor.unsure_end);
    let input = &input[first..cursor.unsure_end];
    tries::allowance(WORK_PER_BYTE, input)
}

/// Returns the first position from `at` on at which a match may begin.
fn candidate(tables: &Tables, input: &[u8], mut at: usize) -> Option<usize> {
    if tables.is_at_input_start {
        return if at == 0 { Some(0) } else { None };
    }
    if tables.first_bytes.is_empty() {
        return if at <= input.len() { Some(at) } else { None };
    }
    let first_bytes = tables.first_bytes;
    let length = input.len();
    while at < length {
        if first_bytes[input[at] as usize] != 0 {
            return Some(at);
        }
        at += 1;
    }
    None
}

/// Tries the anchored `dfa` at the cursor.
fn by_try(
    tables: &Tables,
    dfa: &table_dfa::Dfa,
    input: &[u8],
    cursor: &mut engine::Cursor,
) -> Round {
    let at = cursor.at;
    let scan = table_dfa::run(dfa, &tables.symbols, input, at, cursor.is_earliest);
    cursor.tries.work += (scan.stop - at) as u64;
    if scan.label != 0 {
        return Round::Match(at..scan.end);
    }
    cursor.at = next_position(tables, input, at);
    Round::Again
}

fn by_nfa(tables: &Tables, input: &[u8], cursor: &mut engine::Cursor) -> Round {
    match table_nfa::find(&simulation(tables), input, cursor) {
        Ok(span) => Round::Match(span),
        Err(stop) => {
            cursor.at = stop;
            cursor.memo.horizon = 0;
            Round::Again
        }
    }
}

/// Writes the groups of the match at `span` into `spans`. Either way reads only the match itself.
fn find_groups(tables: &Tables, input: &[u8], span: Range<usize>, spans: &mut [engine::GroupTags]) {
    spans[0] = [span.start, span.end];
    let tags = spans[1..].as_flattened_mut();
    match &tables.anchored {
        Some(dfa) if tables.is_tagged => {
            table_dfa::find_tags(dfa, &tables.symbols, input, span, tags)
        }
        _ => table_nfa::find_tags(&simulation(tables), input, span, tags),
    }
}

fn simulation(tables: &Tables) -> table_nfa::Simulation<'_> {
    table_nfa::Simulation { tables: &tables.nfa, symbols: &tables.symbols }
}

/// Returns the first position after `at` that is not inside a symbol.
fn next_position(tables: &Tables, input: &[u8], at: usize) -> usize {
    let is_wide = at < input.len() && input[at] >= 0x80 && table_symbols::is_utf8(&tables.symbols);
    if is_wide { utf8::align(input, at + 1) } else { at + 1 }
}
