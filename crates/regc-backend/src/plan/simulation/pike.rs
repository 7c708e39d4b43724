//! The plan for the runtime module `pike`: its tables, and the size of its scratch space.
//!
//! The Pike VM allocates nothing, so all its threads are on the stack. A thread is a state and some
//! *slots*, each of which records one tag. Where the NFA has many states, a thread gets fewer slots
//! than there are tags, and the VM makes several passes over a match.

use regc_thompson::CollectVec;
use regc_thompson::{Interner, LimitError, Nfa};

use super::closures::Semantics;
use super::lists::{Lists, append_list};
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::runtime::simulation::nfa;

/// The bytes of stack that all threads together should fit in. They exceed it if they do so with
/// one slot each.
const STACK_BYTES: usize = 20 << 10;
/// The most slots of a thread, and so the most tags that one pass finds.
pub(in crate::plan) const MAX_SLOTS: usize = 16;
/// The size of a slot.
const SLOT_BYTES: usize = size_of::<u16>();
/// The bit sets of states that the estimate of the stack counts: the two of the scratch space, and
/// two more for the failure memo.
const STATE_SETS: usize = 4;
/// About the size of a cell of `first_edges` or of the lists of tags, in bytes.
const CELL_BYTES: usize = 2;

/// The plan of a Pike VM.
#[derive(Debug)]
pub(crate) struct Pike {
    pub(crate) lists: Lists,
    /// For each key, the list of those edges of the start that pass at that key.
    pub(crate) first_edges: Vec<usize>,
    /// The length of the array of threads, which also holds the stack of suspended lists.
    pub(crate) thread_capacity: usize,
    /// The size of the integer that holds the state of a thread.
    pub(crate) state_bytes: usize,
    /// The slots of a thread in a pass that finds groups. Every other pass needs one.
    pub(crate) slots: usize,
    /// The number of `u64`s in a bit set of states.
    pub(crate) words: usize,
}

impl Pike {
    pub(in crate::plan) fn new(
        planning: &mut Planning,
        automaton: &Nfa,
    ) -> Result<Self, LimitError> {
        let mut lists = Lists::new(planning, automaton, Semantics::LeftmostFirst)?;
        // No edge leads to the lists that are appended next, so they need no bits.
        let words = lists.words();
        let first_edges = append_first_edges(planning, &mut lists)?;
        let state_bytes = if u16::try_from(lists.edges.len()).is_ok() {
            size_of::<u16>()
        } else {
            size_of::<u32>()
        };
        let thread_capacity = lists.state_count + lists.extra_threads + lists.link_depth;
        let slots = slot_count(automaton.rules()[0].tag_count, thread_capacity, state_bytes);
        Ok(Self { lists, first_edges, thread_capacity, state_bytes, slots, words })
    }

    /// Describes the plan for `regc stats`. `why` says what the VM is there for.
    pub(in crate::plan) fn outline(&self, subject: &'static str, why: &str) -> Choice {
        let thread_bytes =
            (self.state_bytes + SLOT_BYTES * self.slots).next_multiple_of(self.state_bytes);
        let set_bytes = STATE_SETS * size_of::<u64>() * self.words;
        let stack = (self.thread_capacity * thread_bytes + set_bytes).div_ceil(1_024);
        let threads = self.lists.state_count;
        let reason = format!("{why}; up to {threads} threads, in {stack} KiB of stack");
        Choice::new(subject, "pike", reason)
    }

    /// About the size of the tables in the output.
    pub(in crate::plan) fn table_bytes(&self) -> usize {
        self.lists.bytes() + CELL_BYTES * (self.first_edges.len() + self.lists.tags.len())
    }
}

/// Appends to `lists` what is left of the start's list at each key, and returns where that is for
/// each key.
///
/// A search starts a thread at every position. The start of a large alternation has many edges, but
/// only a few of them pass at any one key.
fn append_first_edges(
    planning: &mut Planning,
    lists: &mut Lists,
) -> Result<Vec<usize>, LimitError> {
    let start_edges = lists.edges_of(lists.start).to_vec();
    planning.budget.spend(lists.key_count() * start_edges.len())?;
    // The distinct lists, and the position of each. The empty list is at 0 already.
    let mut distinct = Interner::starting_with(Vec::new());
    let mut positions = vec![0];
    let mut first_edges = Vec::new();
    for key in 0..lists.key_count() {
        let passing = start_edges.iter().filter(|&&edge| nfa::passes(&lists.nfa(), edge, key));
        let number = distinct.intern(passing.map(|edge| edge & !nfa::LAST).collect_vec());
        if number == positions.len() {
            positions.push(lists.edges.len());
            append_list(&mut lists.edges, &distinct.values()[number]);
        }
        first_edges.push(positions[number]);
    }
    Ok(first_edges)
}

/// Returns the fewest slots that need no more passes than the most slots that fit the stack.
fn slot_count(tag_count: usize, thread_capacity: usize, state_bytes: usize) -> usize {
    let tag_count = tag_count.max(1);
    let bytes_for_slots = (STACK_BYTES / thread_capacity).saturating_sub(state_bytes);
    let max_slots = (bytes_for_slots / SLOT_BYTES).clamp(1, MAX_SLOTS);
    let passes = tag_count.div_ceil(max_slots);
    tag_count.div_ceil(passes)
}
