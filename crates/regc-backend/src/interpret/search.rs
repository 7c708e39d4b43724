//! Runs the plan of a search, without its prefilter. Where the plan has the NFA for any purpose,
//! that does all the work, which keeps the interpreter linear with no guard.

use std::ops::Range;

use super::reader::Reader;
use super::simulation::PikeVm;
use crate::plan::scan::FROM_START;
use crate::plan::search::candidates::Candidates;
use crate::plan::search::groups::Groups;
use crate::plan::search::{Search, Start};
use crate::runtime::common::failure_memo::FailureMemo;

/// Returns the spans of all the matches that do not overlap.
pub(super) fn spans(reader: Reader, search: &Search, input: &[u8]) -> Vec<Range<usize>> {
    let mut spans = Vec::<Range<usize>>::new();
    let mut at = 0;
    let words = search.pike.as_ref().map_or(0, |pike| pike.words);
    let mut memo = FailureMemo { states: vec![0; words], at: 0, horizon: 0 };
    while at <= input.len() {
        let outcome = match &search.pike {
            Some(pike) => PikeVm { reader, plan: pike }.find(&mut memo, input, at),
            None => by_dfa(reader, search, input, at),
        };
        match outcome {
            Err(stop) => {
                at = stop;
                memo.horizon = 0;
            }
            // An empty match at the end of the last match does not count.
            Ok(span) if spans.last().is_some_and(|last| last.end == span.end) => {
                at = after_symbol(reader, input, at)
            }
            Ok(span) => {
                at = span.end;
                spans.push(span);
            }
        }
    }
    spans
}

/// Writes the `tags` of the match at `span`.
pub(super) fn resolve(
    reader: Reader,
    search: &Search,
    input: &[u8],
    span: Range<usize>,
    tags: &mut [usize],
) {
    match (&search.pike, &search.groups) {
        (Some(pike), _) => PikeVm { reader, plan: pike }.resolve(input, span, tags),
        (None, Some(Groups::Tagged(scanner))) => {
            _ = reader.scan(&scanner.dfa, 0, input, span.start, tags)
        }
        (None, _) => {}
    }
}

/// Returns the position after the symbol at `at`, or one beyond the end of the input.
fn after_symbol(reader: Reader, input: &[u8], at: usize) -> usize {
    at + reader.after(input, at).map_or(1, |symbol| symbol.width)
}

/// Runs one scan from `at`. Returns its match, or as an error the position from which to go on.
fn by_dfa(
    reader: Reader,
    search: &Search,
    input: &[u8],
    mut at: usize,
) -> Result<Range<usize>, usize> {
    if let Candidates::InputEnd(reverse) = &search.candidates {
        at = reader.scan_back(&reverse.dfa, input, at, input.len()).ok_or(usize::MAX)?;
    }
    let scan = reader.scan(&search.forward.dfa, 0, input, at, &mut []);
    let start = match (scan.label, &search.start) {
        (0, Start::Tried(_)) => return Err(after_symbol(reader, input, at)),
        (0, _) => return Err(scan.stop.max(after_symbol(reader, input, at))),
        (label, _) if label % 2 == FROM_START => at,
        (_, Start::Length(count)) => reader.back(input, scan.end, *count),
        (_, Start::Reverse(reverse)) => {
            reader.scan_back(&reverse.dfa, input, at, scan.end).unwrap_or(at)
        }
        _ => at,
    };
    Ok(start..scan.end)
}
