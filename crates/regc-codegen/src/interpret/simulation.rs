//! Running the plans of an NFA, by their own kernels.

use std::ops::Range;

use super::reader::Reader;
use crate::plan::simulation::lists::Lists;
use crate::plan::simulation::{BitSet, Pike};
use crate::runtime::common::bits;
use crate::runtime::common::failure_memo::FailureMemo;
use crate::runtime::common::scan;
use crate::runtime::simulation::{bit_set, nfa, pike};

fn context(reader: Reader, lists: &Lists, symbol: Option<scan::Symbol>) -> usize {
    if lists.looks_behind { lists.columns * reader.context_of(symbol) } else { 0 }
}

pub(super) fn accepts(reader: Reader, plan: &BitSet, input: &[u8]) -> bool {
    let (lists, words) = (&plan.lists, plan.chain.len());
    let (mut set, mut behind, mut at) = (vec![0; words], 0, 0);
    bits::insert(&mut set, plan.start);
    loop {
        let (symbol, mut next) = (reader.after(input, at), vec![0; words]);
        let class = symbol.map_or(lists.columns - 1, |symbol| symbol.class);
        let masks = [&plan.chain[..], &plan.passing[words * class..]];
        let accepts = bit_set::step(&lists.nfa(), masks, &mut set, behind + class, &mut next);
        let Some(scan::Symbol { width, .. }) = symbol else { return accepts };
        (set, behind, at) = (next, context(reader, lists, symbol), at + width);
    }
}

pub(super) struct Threads<'a>(pub(super) Reader<'a>, pub(super) &'a Pike);

impl Threads<'_> {
    fn with_room<T>(&self, work: impl FnOnce(pike::Room<u32, 1>) -> T) -> T {
        let sets = [&mut vec![0; self.1.words][..], &mut vec![0; self.1.words][..]];
        work((&mut vec![(0, [0]); self.1.thread_capacity], sets))
    }

    pub(super) fn find(
        &self,
        known: &mut FailureMemo<Vec<u64>>,
        input: &[u8],
        at: usize,
    ) -> Result<Range<usize>, usize> {
        self.with_room(|room| pike::find(self, room, known, input, at, false))
    }

    pub(super) fn has_match(&self, entry: usize, input: &[u8], at: usize) -> bool {
        self.with_room(|room| pike::has_match(self, room, entry, input, at))
    }

    pub(super) fn resolve(&self, input: &[u8], span: Range<usize>, tags: &mut [usize]) {
        self.with_room(|room| pike::resolve(self, room, input, span, tags));
    }
}

impl pike::Pattern for Threads<'_> {
    fn automaton(&self) -> nfa::Nfa<'_> {
        self.1.lists.nfa()
    }

    fn depth(&self) -> usize {
        self.1.lists.link_depth
    }

    fn first_edges(&self, key: usize) -> usize {
        self.1.first_edges[key]
    }

    fn tag(&self, index: usize) -> usize {
        self.1.lists.tags[index]
    }

    fn behind(&self, input: &[u8], at: usize) -> usize {
        context(self.0, &self.1.lists, self.0.before(input, at))
    }

    fn ahead(&self, input: &[u8], at: usize) -> (usize, usize, usize) {
        let symbol = self.0.after(input, at);
        let scan::Symbol { class, width } =
            symbol.unwrap_or(scan::Symbol { class: self.1.lists.columns - 1, width: 0 });
        (class, width, context(self.0, &self.1.lists, symbol))
    }
}
