//! Running the plan of a set by its own kernel, without a filter.

use regc_thompson::Unit;

use super::reader::Reader;
use super::simulation::Threads;
use crate::plan::search::Search;
use crate::plan::set::Set;
use crate::runtime::common::bits;
use crate::runtime::common::scan;
use crate::runtime::common::utf8;
use crate::runtime::search::sets;

/// The members of `set` that match in `input`.
pub(super) fn members(reader: Reader, set: &Set, search: &Search, input: &[u8]) -> Vec<usize> {
    let empty = |count: usize| vec![0; count.div_ceil(64)];
    let (mut found, mut members) = (empty(set.sizes.members), Vec::new());
    let room = [&mut empty(set.report_count)[..], &mut empty(set.sizes.members)];
    sets::matches(&Running(reader, set, search), Some, room, (input, 0, false), &mut found);
    bits::for_each(&found, |member| members.push(member));
    members
}

struct Running<'a>(Reader<'a>, &'a Set, &'a Search);

impl sets::Set for Running<'_> {
    fn sizes(&self) -> sets::Sizes {
        self.1.sizes
    }

    fn cell(&self, table: usize, index: usize) -> usize {
        self.1.tables[table].get(index) as usize
    }

    fn read(&self, input: &[u8], at: usize) -> Option<scan::Symbol> {
        self.0.after(input, at)
    }

    fn context(&self, symbol: Option<scan::Symbol>) -> usize {
        self.0.context_of(symbol)
    }

    fn behind(&self, input: &[u8], at: usize) -> usize {
        self.0.context_of(self.0.before(input, at))
    }

    fn aligned(&self, input: &[u8], at: usize) -> usize {
        if self.0.alphabet.unit() == Unit::Char { utf8::align(input, at) } else { at }
    }

    fn simulates(&self, start: usize, input: &[u8], at: usize) -> bool {
        self.2.pike.as_ref().is_some_and(|pike| Threads(self.0, pike).has_match(start, input, at))
    }
}
