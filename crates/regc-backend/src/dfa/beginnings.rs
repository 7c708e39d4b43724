//! The texts that lead a lexer to each of its start states, for examples in messages and notes.

use regc_subset::path_to;
use regc_thompson::{Alphabet, ClassId, ContextId, History, Id, Interner};

/// A way for a scan to begin.
#[derive(Debug)]
pub struct Beginning {
    /// The entry that the history selects, within a mode.
    pub entry: usize,
    /// The context of the last symbol before the scan.
    pub context: ContextId,
    /// A shortest text after which a scan begins so.
    pub before: Vec<ClassId>,
}

/// All that a text tells about the scan after it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Past {
    /// The state of the history.
    state: usize,
    context: ContextId,
}

/// Returns each pair of an entry and a context that some text leads to, those with short texts
/// first. The first is the start of the input.
pub fn beginnings(history: Option<&History>, alphabet: &Alphabet) -> Vec<Beginning> {
    let classes = alphabet.class_count();
    // A breadth-first search. The interner is both the queue and the set of visited pasts.
    let mut pasts = Interner::starting_with(Past { state: 0, context: ContextId::EDGE });
    let mut last_edges = vec![None];
    let mut seen = Interner::default();
    let mut beginnings = Vec::new();
    let mut next = 0;
    while let Some(&Past { state, context }) = pasts.values().get(next) {
        let entry = history.map_or(0, |history| history.entries[state]);
        if seen.intern([entry, context.index()]) == beginnings.len() {
            beginnings.push(Beginning {
                entry,
                context,
                before: path_to(next, |at| last_edges[at]),
            });
        }
        for class in ClassId::first(classes) {
            let state =
                history.map_or(0, |history| history.transitions[state * classes + class.index()]);
            if pasts.intern(Past { state, context: alphabet.context_of(class) }) == last_edges.len()
            {
                last_edges.push(Some((next, class)));
            }
        }
        next += 1;
    }
    beginnings
}
