//! Searches for a shortest text on which lexers give some outcome.
//!
//! # Problem
//!
//! With look-around, a state of the DFA does not tell which rule wins. The text before the token
//! chooses the start state, and a match that has waited for its look-ahead can displace an earlier
//! one.
//!
//! # Idea
//!
//! The winner is the last match of a scan that has run to the end of the input. So the search runs
//! scans side by side over all texts, from each way to begin, and keeps the last match of each.
//!
//! # Example
//!
//! ```text
//! rules: A = (?<=x)a(?=bc)   B = a      wanted: A wins
//! found: "x" before the token, and "abc" from there on
//! ```
//!
//! # Invariants
//!
//! - The DFAs have the entries of one history, and the same number of modes.

use regc_subset::path_to;
use regc_thompson::{
    Alphabet, Budget, ClassId, ContextId, History, Id, Interner, LimitError, RuleId,
};

use super::EXCERPT_BYTES;
use crate::base::text::quote_excerpt;
use crate::dfa::beginnings::beginnings;
use crate::dfa::paths::spell_classes;
use crate::dfa::{MinDfa, MinId};

/// The steps of work to move one scan over one class.
const STEPS_PER_EDGE: usize = 10;

/// Lexers that are run side by side in one mode.
pub(super) struct Lexers<'a, const N: usize> {
    pub(super) dfas: [&'a MinDfa; N],
    pub(super) history: Option<&'a History>,
    pub(super) alphabet: &'a Alphabet,
    pub(super) mode: usize,
}

/// A text, and the rule that wins on it in each lexer.
pub(super) struct Outcome<const N: usize> {
    pub(super) winners: [Option<RuleId>; N],
    pub(super) text: Text,
}

/// A whole input, which is cut where a token begins.
pub(super) struct Text {
    pub(super) before: Vec<u8>,
    pub(super) from_token: Vec<u8>,
}

impl Text {
    /// Quotes it for a message.
    pub(super) fn quoted(&self) -> String {
        let from_token = quote_excerpt(&self.from_token, EXCERPT_BYTES);
        if self.before.is_empty() {
            return from_token;
        }
        format!("{from_token} after {}", quote_excerpt(&self.before, EXCERPT_BYTES))
    }
}

/// A scan under way.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Scan {
    state: Option<MinId>,
    /// The rule of its last match.
    winner: Option<RuleId>,
}

impl Scan {
    /// Returns the rule of its last match, once a symbol of `context` is known to come next.
    fn winner_before(self, context: ContextId, dfa: &MinDfa) -> Option<RuleId> {
        let accept = self.state.and_then(|state| dfa.verdict(state).before(context));
        accept.map(|accept| dfa.actions().accepts[accept.index()].rule).or(self.winner)
    }
}

impl<const N: usize> Lexers<'_, N> {
    /// Returns a shortest text for each array of winners that `is_wanted` and can occur.
    pub(super) fn outcomes(
        &self,
        is_wanted: impl Fn([Option<RuleId>; N]) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<Outcome<N>>, LimitError> {
        let alphabet = self.alphabet;
        let first_entry = self.mode * self.history.map_or(1, |history| history.entry_count);
        // A breadth-first search. The interner is both the queue and the set of visited scans.
        let mut reached = Interner::default();
        let mut last_edges = Vec::new();
        // For each of the first of `reached`, the text before it. The others have that of their
        // source.
        let mut befores = Vec::new();
        let mut origins = Vec::new();
        for beginning in beginnings(self.history, alphabet) {
            let entry = first_entry + beginning.entry;
            let start = |dfa: &MinDfa| dfa.starts()[entry][beginning.context.index()];
            let scans = self.dfas.map(|dfa| Scan { state: start(dfa), winner: None });
            if reached.intern(scans) == last_edges.len() {
                last_edges.push(None);
                origins.push(befores.len());
                befores.push(beginning.before);
            }
        }

        let mut reported = Interner::default();
        let mut outcomes = Vec::new();
        let mut next = 0;
        while let Some(&scans) = reached.values().get(next) {
            budget.spend(STEPS_PER_EDGE * N * alphabet.class_count())?;
            let winners =
                std::array::from_fn(|at| scans[at].winner_before(ContextId::EDGE, self.dfas[at]));
            if is_wanted(winners) && reported.intern(winners) == outcomes.len() {
                let before = spell_classes(&befores[origins[next]], alphabet);
                let from_token = spell_classes(&path_to(next, |at| last_edges[at]), alphabet);
                outcomes.push(Outcome { winners, text: Text { before, from_token } });
            }
            for class in ClassId::first(alphabet.class_count()) {
                if reached.intern(self.step(scans, class)) == last_edges.len() {
                    last_edges.push(Some((next, class)));
                    origins.push(origins[next]);
                }
            }
            next += 1;
        }
        Ok(outcomes)
    }

    fn step(&self, scans: [Scan; N], class: ClassId) -> [Scan; N] {
        std::array::from_fn(|at| Scan {
            state: scans[at].state.and_then(|state| self.dfas[at].delta(state, class)),
            winner: scans[at].winner_before(self.alphabet.context_of(class), self.dfas[at]),
        })
    }
}
