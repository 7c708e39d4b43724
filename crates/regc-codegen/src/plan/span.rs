//! The automata whose short inputs `runtime/kernel/span.rs` reads.

use std::ops::RangeInclusive;

use regc_thompson::Alphabet;

use super::template::only_step;
use crate::dfa::MinDfa;
use crate::runtime::kernel::span::SHORT;

/// With more ranges in a set, or with no longer inputs than these, tables are as quick.
const MOST_RANGES: usize = 8;
const FEW_BYTES: usize = 8;

/// Short ASCII inputs are accepted only as one byte of `first` and then bytes of `rest`.
#[derive(Debug)]
pub(crate) struct Span {
    pub(crate) first: Vec<RangeInclusive<u8>>,
    pub(crate) rest: Vec<RangeInclusive<u8>>,
    /// The lengths from 1 at which those are accepted.
    pub(crate) lengths: RangeInclusive<usize>,
}

impl Span {
    /// The span of `dfa`, if it has one.
    pub(super) fn of(dfa: &MinDfa, alphabet: &Alphabet) -> Option<Self> {
        let step = |state| only_step(dfa, alphabet, state);
        let (first, mut end) = step(dfa.start()?)?;
        let (rest, _) = step(end?)?;
        let mut accepted = Vec::new();
        for length in 1..=SHORT {
            let Some(state) = end else { break };
            if dfa.is_accepting(state) {
                accepted.push(length);
            }
            end = step(state).filter(|&(bytes, next)| bytes == rest || next.is_none())?.1;
        }
        let (lengths, rest) = (*accepted.first()?..=*accepted.last()?, rest.ranges());
        let fits =
            lengths.clone().eq(accepted) && *lengths.end() > FEW_BYTES && rest.len() <= MOST_RANGES;
        fits.then(|| Self { first: first.ranges(), rest, lengths })
    }
}
