//! The beginning of fixed form that `runtime/kernel/template.rs` skips.

use std::ops::RangeInclusive;

use regc_thompson::Alphabet;

use super::ByteSet;
use crate::dfa::{MinDfa, MinId};

/// A shorter template saves no block, and short inputs are no longer.
const LENGTHS: RangeInclusive<usize> = 10..=64;

/// Bytes that lead from the start to one state. Others may too, and take the usual way.
#[derive(Debug)]
pub(crate) struct Template {
    pub(crate) ranges: Vec<RangeInclusive<u8>>,
    pub(crate) end: MinId,
}

impl Template {
    /// The template of `dfa`, if all of its ASCII inputs begin with one that is long enough.
    pub(super) fn of(dfa: &MinDfa, alphabet: &Alphabet) -> Option<Self> {
        let mut template = Self { ranges: Vec::new(), end: dfa.start()? };
        while template.ranges.len() < *LENGTHS.end() && !dfa.is_accepting(template.end) {
            let Some((live, Some(end))) = only_step(dfa, alphabet, template.end) else { break };
            let [range] = &live.ranges()[..] else { break };
            template.ranges.push(range.clone());
            template.end = end;
        }
        LENGTHS.contains(&template.ranges.len()).then_some(template)
    }
}

/// The bytes of ASCII that `state` lives on and where they lead, if that is one state or none.
pub(super) fn only_step(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    state: MinId,
) -> Option<(ByteSet, Option<MinId>)> {
    let next = |byte: u8| dfa.delta(state, alphabet.class_of(byte.into()));
    let live = ByteSet::of((0..0x80).filter(|&byte| next(byte).is_some()));
    let end = live.iter().find_map(next);
    live.iter().all(|byte| next(byte) == end).then_some((live, end))
}
