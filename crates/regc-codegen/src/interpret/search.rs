//! Running the plan of a search, without its filter.

use std::ops::Range;

use regc_thompson::{ClassId, ContextId, Id};

use super::reader::Reader;
use crate::dfa::{MinDfa, MinId};
use crate::plan::scan::FROM_START;
use crate::plan::search::candidates::Candidates;
use crate::plan::search::{Search, Start};
use crate::runtime::search::lockstep;

/// The spans of all the matches that do not overlap.
pub(super) fn spans(reader: Reader, search: &Search, input: &[u8]) -> Vec<Range<usize>> {
    let (mut spans, mut at) = (Vec::<Range<usize>>::new(), 0);
    while let Some(span) = leftmost(reader, search, input, at) {
        if spans.last().is_some_and(|last| last.end == span.end) {
            at = step(reader, input, at);
        } else {
            at = span.end;
            spans.push(span);
        }
    }
    spans
}

fn step(reader: Reader, input: &[u8], at: usize) -> usize {
    at + reader.after(input, at).map_or(1, |(_, width)| width)
}

fn leftmost(reader: Reader, search: &Search, input: &[u8], mut at: usize) -> Option<Range<usize>> {
    let dfa = &search.forward.dfa;
    while at <= input.len() {
        if let Candidates::InputEnd(reverse) = &search.candidates {
            at = reader.scan_back(&reverse.dfa, input, at, input.len())?;
        }
        if let Start::Lockstep = search.start {
            let states = dfa.state_count() + 1;
            let (runs, taken) = (&mut vec![[0; 2]; states], &mut vec![0; states.div_ceil(64)]);
            return lockstep::find(&Anchored(reader, dfa), runs, taken, input, at);
        }
        let scan = reader.scan(dfa, 0, input, at, &mut []);
        let start = match (scan.label, &search.start) {
            (0, Start::Tried(_)) => {
                at = step(reader, input, at);
                continue;
            }
            (0, _) => {
                at = scan.stop.max(step(reader, input, at));
                continue;
            }
            (FROM_START, _) => at,
            (_, Start::Length(count)) => reader.back(input, scan.end, *count),
            (_, Start::Reverse(reverse)) => reader.scan_back(&reverse.dfa, input, at, scan.end)?,
            _ => at,
        };
        return Some(start..scan.end);
    }
    None
}

struct Anchored<'a>(Reader<'a>, &'a MinDfa);

fn number(state: Option<MinId>) -> usize {
    state.map_or(0, |state| state.index() + 1)
}

impl lockstep::Anchored for Anchored<'_> {
    fn start(&self, input: &[u8], at: usize) -> usize {
        number(self.0.start(self.1, 0, input, at))
    }

    fn read(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        self.0.after(input, at)
    }

    fn step(&self, state: usize, symbol: Option<(usize, usize)>) -> (usize, bool) {
        let (Self(reader, dfa), state) = (self, MinId::new(state - 1));
        let next = symbol.and_then(|(class, _)| dfa.delta(state, ClassId::new(class)));
        (
            number(next),
            dfa.verdict(state).before(ContextId::new(reader.context_of(symbol))).is_some(),
        )
    }
}
