//! The plan for the runtime module `bit_set`: the tables of an NFA, and the masks of the states
//! that move by a shift.

use regc_thompson::LimitError;

use super::closures::Semantics;
use super::lists::Lists;
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::runtime::common::bits;
use crate::runtime::simulation::nfa;

/// The plan of an `accepts` that keeps a bit for each state of the NFA.
#[derive(Debug)]
pub(crate) struct BitSet {
    pub(crate) lists: Lists,
    /// The one state that is active at first.
    pub(crate) start: usize,
    /// The set of the *chain states*. Such a state has one edge, which reads a symbol whatever the
    /// context, and leads to the state with the next number.
    pub(crate) chain: Vec<u64>,
    /// For each class, the set of the chain states whose edge reads it.
    pub(crate) passing: Vec<u64>,
}

impl BitSet {
    pub(in crate::plan) fn new(planning: &mut Planning) -> Result<Self, LimitError> {
        let lists = Lists::new(planning, &planning.program.nfa, Semantics::AllMatches)?;
        planning.budget.spend(lists.key_count() * lists.edges.len())?;
        let words = lists.words();
        let mut chain = vec![0; words];
        let mut passing = vec![0; words * lists.columns];
        for state in (1..lists.edges.len()).filter(|&index| is_chain_state(&lists, index)) {
            bits::insert(&mut chain, state);
            for class in 0..lists.columns {
                if nfa::passes(&lists.nfa(), lists.edges[state], class) {
                    bits::insert(&mut passing[class * words..], state);
                }
            }
        }
        Ok(Self { start: lists.start, lists, chain, passing })
    }

    /// Describes the plan for `regc stats`.
    pub(in crate::plan) fn outline(&self) -> Choice {
        let states = self.lists.state_count;
        let bytes = size_of_val(&self.chain[..]);
        let reason = format!(
            "the DFA would be too large, so a set of {states} NFA states is kept in {bytes} bytes"
        );
        Choice::new("accepts", "bit_set", reason)
            .sized(self.lists.bytes() + bytes + size_of_val(&self.passing[..]))
    }
}

/// Whether the edge at `index` is the whole list of a chain state.
fn is_chain_state(lists: &Lists, index: usize) -> bool {
    let edge = lists.edges[index];
    let is_whole_list = lists.edges[index - 1] & nfa::LAST != 0 && edge & nfa::LAST != 0;
    let passes = |key| nfa::passes(&lists.nfa(), edge, key);
    let ignores_context = |key| passes(key) == passes(key % lists.columns);
    is_whole_list
        && edge & nfa::LINK == 0
        && nfa::target(edge) == index + 1
        && (0..lists.key_count()).all(ignores_context)
}
