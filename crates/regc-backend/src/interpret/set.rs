//! Running the plan of a set by the runtime module `sets`, without a prefilter.

use regc_thompson::Unit;

use super::reader::Reader;
use super::simulation::PikeVm;
use crate::plan::search::Search;
use crate::plan::set::Set;
use crate::runtime::common::bits;
use crate::runtime::common::scan;
use crate::runtime::common::utf8;
use crate::runtime::search::sets;

/// Returns the members of `set` that match in `input`, in ascending order.
pub(super) fn members(reader: Reader, set: &Set, search: &Search, input: &[u8]) -> Vec<usize> {
    let empty_set = |capacity: usize| vec![0; capacity.div_ceil(64)];
    let scratch = sets::Scratch {
        seen_reports: &mut empty_set(set.report_count),
        decided: &mut empty_set(set.sizes.members),
    };
    let query = sets::Query { input, from: 0, is_earliest: false };
    let mut matched = empty_set(set.sizes.members);
    // Every position is a candidate.
    sets::matches(&Tables { reader, set, search }, Some, scratch, query, &mut matched);
    let mut members = Vec::new();
    bits::for_each(&matched, |member| members.push(member));
    members
}

/// Gives the runtime the tables of a plan, as generated code gives it its statics.
struct Tables<'a> {
    reader: Reader<'a>,
    set: &'a Set,
    search: &'a Search,
}

impl sets::Set for Tables<'_> {
    fn sizes(&self) -> sets::Sizes {
        self.set.sizes
    }

    fn cell(&self, table: usize, index: usize) -> usize {
        self.set.tables[table].get(index) as usize
    }

    fn read(&self, input: &[u8], at: usize) -> Option<scan::Symbol> {
        self.reader.after(input, at)
    }

    fn context(&self, symbol: Option<scan::Symbol>) -> usize {
        self.reader.context_of(symbol)
    }

    fn context_before(&self, input: &[u8], at: usize) -> usize {
        self.reader.context_of(self.reader.before(input, at))
    }

    fn aligned(&self, input: &[u8], at: usize) -> usize {
        if self.reader.alphabet.unit() == Unit::Char { utf8::align(input, at) } else { at }
    }

    fn nfa_matches(&self, start: usize, input: &[u8], at: usize) -> bool {
        let Some(plan) = &self.search.pike else { return false };
        PikeVm { reader: self.reader, plan }.has_match(start, input, at)
    }
}
