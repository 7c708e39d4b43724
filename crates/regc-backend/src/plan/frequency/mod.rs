//! A rough model of text: how often each byte occurs, and how often a pattern matches.
//!
//! # Problem
//!
//! The best prefilter looks for the rarest bytes, but the planner never sees the text.
//!
//! # Idea
//!
//! Assume that a pattern is run on the kind of text that it can match: English if it can match
//! ASCII, and otherwise prose in the script of its characters. `bytes.rs` has a share for each byte
//! in each kind, and bytes are taken to be independent. The chance of a match then follows by
//! running the anchored DFA as a Markov chain.
//!
//! # Example
//!
//! ```text
//! Text::Ascii    chance of [e] = 0.084    of [a-z] = 0.68    of [0-9] = 0.02
//! ```
//!
//! # Invariants
//!
//! Nothing here can change an answer. A wrong guess only costs speed, and a prefilter that hits too
//! often backs off at run time.

mod bytes;

use std::collections::BTreeMap;

use regc_subset::VerdictId;
use regc_thompson::CollectVec;
use regc_thompson::{Alphabet, ClassId, ContextId, Id, Interner, Symbol, SymbolSet, Unit};

pub(super) use self::bytes::Script;
use self::bytes::{in_code, in_prose};
use super::tables::bytes::{ByteSet, Path, exact_spellings, union_at};
use crate::dfa::{MinDfa, MinId};

/// The first character after those of the Latin script, and the start of Greek.
const FIRST_NON_LATIN: Symbol = 0x370;
/// The weight of the bytes beyond ASCII in ASCII text, which has a stray character now and then.
const FOREIGN_WEIGHT: f64 = 0.02;
/// The weight of ASCII in another script, for its spaces, digits and punctuation.
const ASCII_WEIGHT: f64 = 0.35;
/// The mean bytes of a symbol in another script.
const BYTES_PER_SYMBOL: f64 = 1.8;
/// The highest chance of any set of bytes, and the highest to which that of a symbol is scaled.
const MAX_CHANCE: f64 = 0.99;
const MAX_SCALED_CHANCE: f64 = 0.8;
/// The symbols for which the DFA is followed. A try that is still alive then counts as a match.
const SYMBOLS_FOLLOWED: usize = 48;
/// The chance of being in a state up to which that state is not followed.
const NEGLIGIBLE: f64 = 1e-4;

/// The kind of text that a pattern is likely to be run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Text {
    Ascii,
    /// Prose in the script that the pattern asks for.
    Other(Script),
}

/// What is expected of the assertions of a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Assertions {
    /// They hold wherever the rest matches, as they mostly do around rare bytes.
    Hold,
    /// They hold as often as they do anywhere in a text.
    AtRandom,
}

impl Text {
    /// Returns `Ascii` if some match of the anchored `dfa` is ASCII, and otherwise the script of
    /// the first class on its edges that lies beyond Latin.
    pub(super) fn for_matches_of(dfa: &MinDfa, alphabet: &Alphabet) -> Self {
        if can_match_below(0x80, dfa, alphabet) {
            return Self::Ascii;
        }
        let edges = dfa.states().flat_map(|state| dfa.edges(state));
        let mut first_members = edges.filter_map(|edge| alphabet.members(edge.class).iter().next());
        let character =
            first_members.find(|&first| first >= FIRST_NON_LATIN && alphabet.unit() == Unit::Char);
        Self::Other(character.map_or(Script::Cyrillic, Script::of))
    }

    /// Returns the chance that a byte of prose is in `set`.
    pub(super) fn chance(self, set: ByteSet) -> f64 {
        self.sum_of_shares(set, in_prose)
    }

    /// Returns the chance that a byte is in `set`, in text that is half prose and half source code
    /// or logs. A prefilter must suit both.
    pub(super) fn mixed_chance(self, set: ByteSet) -> f64 {
        self.sum_of_shares(set, |byte| in_prose(byte).midpoint(in_code(byte)))
    }

    fn sum_of_shares(self, set: ByteSet, ascii_share: impl Fn(u8) -> f64) -> f64 {
        let share = |byte: u8| match self {
            Self::Ascii if byte < 0x80 => ascii_share(byte),
            Self::Ascii => FOREIGN_WEIGHT * Script::Cyrillic.share(byte),
            Self::Other(_) if byte < 0x80 => ASCII_WEIGHT * ascii_share(byte),
            Self::Other(script) => script.share(byte),
        };
        set.iter().map(share).sum::<f64>().min(MAX_CHANCE)
    }

    /// Returns the chance that a symbol begins with a byte of `set`.
    pub(super) fn symbol_chance(self, set: ByteSet) -> f64 {
        self.per_symbol(self.chance(set))
    }

    /// Turns the `chance` of an event at a byte into its chance at a symbol.
    fn per_symbol(self, chance: f64) -> f64 {
        match self {
            Self::Ascii => chance,
            Self::Other(_) => (BYTES_PER_SYMBOL * chance).min(MAX_SCALED_CHANCE).max(chance),
        }
    }

    /// Returns the chance that a character has only bytes of `set`.
    pub(super) fn character_chance(self, set: ByteSet) -> f64 {
        let continuations = ByteSet::of(0x80..0xC0);
        let ascii_chance = self.chance(set & ByteSet::of(0..0x80));
        let lead_chance = self.chance(set & ByteSet::of(0xC0..=0xFF));
        let wide_chance =
            lead_chance * self.chance(set & continuations) / self.chance(continuations);
        self.per_symbol(ascii_chance + wide_chance)
    }

    /// Returns the chance that a symbol is one of `members`.
    fn class_chance(self, members: &SymbolSet, unit: Unit) -> f64 {
        let paths = exact_spellings(members, unit);
        let any_continuation = self.chance(ByteSet::of(0x80..0xC0));
        let path_chance = |path: &Path| {
            let mut chance = self.chance(path[0]);
            for &continuations in &path[1..] {
                chance = chance * self.chance(continuations) / any_continuation;
            }
            chance
        };
        let first_bytes = union_at(&paths, 0);
        // The share that the members have of all symbols with those first bytes.
        let share = paths.iter().map(path_chance).sum::<f64>()
            / self.chance(first_bytes).max(f64::MIN_POSITIVE);
        self.symbol_chance(first_bytes) * share.min(1.0)
    }

    /// Returns the chance that a match of the anchored `dfa` begins at a position.
    pub(super) fn match_chance(
        self,
        dfa: &MinDfa,
        alphabet: &Alphabet,
        assertions: Assertions,
    ) -> f64 {
        let mut chain = MarkovChain::new(self, dfa, alphabet, assertions);
        for _ in 0..SYMBOLS_FOLLOWED {
            for (state, chance) in std::mem::take(&mut chain.alive) {
                if chance > NEGLIGIBLE {
                    chain.step(state, chance);
                }
            }
        }
        chain.matched + chain.alive.values().sum::<f64>()
    }
}

/// An anchored DFA that reads random symbols, up to its first match.
struct MarkovChain<'a> {
    text: Text,
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    assertions: Assertions,
    /// The chance that a symbol has each context.
    context_chances: Vec<f64>,
    /// The chances of the classes that were needed so far.
    class_chances: Vec<Option<f64>>,
    /// The chance of being in each state, with no match so far.
    alive: BTreeMap<MinId, f64>,
    /// The chance of having matched.
    matched: f64,
}

impl<'a> MarkovChain<'a> {
    fn new(text: Text, dfa: &'a MinDfa, alphabet: &'a Alphabet, assertions: Assertions) -> Self {
        let context_chances = context_chances(alphabet);
        let starts = &dfa.starts()[0];
        let mut alive = BTreeMap::new();
        if assertions == Assertions::Hold {
            alive.extend(starts.iter().flatten().take(1).map(|&start| (start, 1.0)));
        } else {
            for (start, chance) in starts.iter().zip(&context_chances) {
                if let Some(start) = *start {
                    *alive.entry(start).or_default() += chance;
                }
            }
        }
        let class_chances = vec![None; alphabet.class_count()];
        Self {
            text,
            dfa,
            alphabet,
            assertions,
            context_chances,
            class_chances,
            alive,
            matched: 0.0,
        }
    }

    /// Divides the `chance` of being in `state` among a match and the states after one more symbol.
    fn step(&mut self, state: MinId, chance: f64) {
        let contexts = ContextId::first(self.context_chances.len()).zip(&self.context_chances);
        self.matched += contexts
            .filter(|&(context, _)| self.matches_before(state, context))
            .map(|(_, context_chance)| chance * context_chance)
            .sum::<f64>();
        let edges = self.dfa.edges(state);
        // Classes that share a lead byte can add up to more than 1, and are then scaled down.
        let total = edges.iter().map(|edge| self.class_chance(edge.class)).sum::<f64>().max(1.0);
        for edge in edges {
            if !self.matches_before(state, self.alphabet.context_of(edge.class)) {
                let edge_chance = chance * self.class_chance(edge.class) / total;
                *self.alive.entry(edge.to).or_default() += edge_chance;
            }
        }
    }

    /// Returns whether a match ends in `state` if the next symbol has `context`.
    fn matches_before(&self, state: MinId, context: ContextId) -> bool {
        match self.assertions {
            Assertions::Hold => self.dfa.verdict_id(state) != VerdictId::REJECT,
            Assertions::AtRandom => self.dfa.verdict(state).before(context).is_some(),
        }
    }

    fn class_chance(&mut self, class: ClassId) -> f64 {
        let compute = || self.text.class_chance(self.alphabet.members(class), self.alphabet.unit());
        *self.class_chances[class.index()].get_or_insert_with(compute)
    }
}

/// Returns the chance that a symbol of English prose has each context of `alphabet`.
fn context_chances(alphabet: &Alphabet) -> Vec<f64> {
    let mut shares = vec![0.0; alphabet.contexts().len()];
    for byte in 0..0x80 {
        shares[alphabet.context_of(alphabet.class_of(byte.into())).index()] += in_prose(byte);
    }
    let total: f64 = shares.iter().sum();
    shares.iter().map(|share| share / total).collect_vec()
}

/// Returns whether some match of the anchored `dfa` has only symbols below `bound`.
pub(super) fn can_match_below(bound: Symbol, dfa: &MinDfa, alphabet: &Alphabet) -> bool {
    // The states in the order in which they were reached, which is also the queue.
    let mut reached = Interner::default();
    for &start in dfa.starts()[0].iter().flatten() {
        reached.intern(start);
    }
    let mut next = 0;
    while let Some(&state) = reached.values().get(next) {
        if dfa.verdict_id(state) != VerdictId::REJECT {
            return true;
        }
        for edge in dfa.edges(state) {
            if alphabet.members(edge.class).iter().next().is_some_and(|lowest| lowest < bound) {
                reached.intern(edge.to);
            }
        }
        next += 1;
    }
    false
}
