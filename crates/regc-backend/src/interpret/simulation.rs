//! Running the plans that simulate an NFA, by the same runtime modules as their generated code.

use std::ops::Range;

use super::reader::Reader;
use crate::plan::simulation::lists::Lists;
use crate::plan::simulation::{BitSet, Pike};
use crate::runtime::common::bits;
use crate::runtime::common::failure_memo::FailureMemo;
use crate::runtime::common::scan;
use crate::runtime::simulation::{bit_set, nfa, pike};

/// Returns what the context of `symbol` adds to the key of the position after it.
fn key_offset_after(reader: Reader, lists: &Lists, symbol: Option<scan::Symbol>) -> usize {
    if lists.looks_behind { lists.columns * reader.context_of(symbol) } else { 0 }
}

/// Whether the NFA of `plan` matches all of `input`.
pub(super) fn accepts(reader: Reader, plan: &BitSet, input: &[u8]) -> bool {
    let lists = &plan.lists;
    let words = lists.words();
    let mut active = vec![0; words];
    bits::insert(&mut active, plan.start);
    let mut key_offset = 0;
    let mut at = 0;
    loop {
        let symbol = reader.after(input, at);
        let class = symbol.map_or(lists.end_class(), |symbol| symbol.class);
        let masks = bit_set::Masks { chain: &plan.chain, passing: &plan.passing[words * class..] };
        let mut next = vec![0; words];
        let has_match =
            bit_set::step(&lists.nfa(), masks, &mut active, key_offset + class, &mut next);
        let Some(scan::Symbol { width, .. }) = symbol else { return has_match };
        active = next;
        key_offset = key_offset_after(reader, lists, symbol);
        at += width;
    }
}

/// The Pike VM on the tables of a plan. Its methods are those of the runtime module `pike`.
pub(super) struct PikeVm<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) plan: &'a Pike,
}

impl PikeVm<'_> {
    /// Calls `work` with new scratch space. A thread has one slot, whatever the plan says, since
    /// the number is a constant of the type.
    fn with_scratch<T>(&self, work: impl FnOnce(pike::Scratch<u32, 1>) -> T) -> T {
        work(pike::Scratch {
            threads: &mut vec![pike::Thread { state: 0, slots: [0] }; self.plan.thread_capacity],
            reached: &mut vec![0; self.plan.words],
            linked: &mut vec![0; self.plan.words],
        })
    }

    pub(super) fn find(
        &self,
        memo: &mut FailureMemo<Vec<u64>>,
        input: &[u8],
        at: usize,
    ) -> Result<Range<usize>, usize> {
        self.with_scratch(|scratch| pike::find(self, scratch, memo, input, at, false))
    }

    pub(super) fn has_match(&self, start: usize, input: &[u8], at: usize) -> bool {
        self.with_scratch(|scratch| pike::has_match(self, scratch, start, input, at))
    }

    pub(super) fn resolve(&self, input: &[u8], span: Range<usize>, tags: &mut [usize]) {
        self.with_scratch(|scratch| pike::resolve(self, scratch, input, span, tags));
    }
}

impl pike::Pattern for PikeVm<'_> {
    fn automaton(&self) -> nfa::Nfa<'_> {
        self.plan.lists.nfa()
    }

    fn link_depth(&self) -> usize {
        self.plan.lists.link_depth
    }

    fn first_edges(&self, key: usize) -> usize {
        self.plan.first_edges[key]
    }

    fn tag_cell(&self, index: usize) -> usize {
        self.plan.lists.tags[index]
    }

    fn key_offset(&self, input: &[u8], at: usize) -> usize {
        key_offset_after(self.reader, &self.plan.lists, self.reader.before(input, at))
    }

    fn symbol(&self, input: &[u8], at: usize) -> pike::Symbol {
        let lists = &self.plan.lists;
        let symbol = self.reader.after(input, at);
        let scan::Symbol { class, width } =
            symbol.unwrap_or(scan::Symbol { class: lists.end_class(), width: 0 });
        pike::Symbol { class, width, next_key_offset: key_offset_after(self.reader, lists, symbol) }
    }
}
