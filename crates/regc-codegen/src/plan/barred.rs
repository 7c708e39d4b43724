//! The text after which no match begins, as the letters of a word are for `\b\w`.

use regc_thompson::{Alphabet, Id, Symbol};

use super::Reach;
use super::arms::whole_blocks;
use crate::dfa::MinDfa;

/// As `runtime/kernel/search.rs` passes over it.
#[derive(Debug)]
pub(crate) struct Barred {
    /// A bit for each context.
    pub(crate) contexts: u32,
    /// A bit for each block of 128 two-byte characters that all give one of those.
    pub(crate) blocks: u16,
}

impl Barred {
    /// What bars the matches of the `anchored` DFA, if letters do and `reach` would stop at each.
    pub(super) fn of(
        anchored: &MinDfa,
        alphabet: &Alphabet,
        reach: &Reach,
        is_utf8: bool,
    ) -> Option<Self> {
        let starts = &anchored.starts()[0];
        let bars = |symbol: Symbol| {
            starts[alphabet.context_of(alphabet.class_of(symbol)).index()].is_none()
        };
        let contexts = (0..starts.len()).filter(|&context| starts[context].is_none());
        (reach.stops_inside_words() && bars('a'.into())).then(|| Self {
            contexts: contexts.map(|context| 1 << context).sum(),
            blocks: if is_utf8 { whole_blocks(bars) } else { 0 },
        })
    }
}
