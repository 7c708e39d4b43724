//! Chooses the tokens that a lexer finds without its automaton, for the runtime module `runs`.
//!
//! # Problem
//!
//! Most tokens of a program are a word, a stretch of white space or a single sign. In a DFA each
//! costs a jump on its first byte and a loop over the rest, and the processor predicts neither. The
//! runtime can find the ends of such stretches for 64 bytes at once. It must be told when a stretch
//! is exactly the token that the DFA would find, and which token that is.
//!
//! # Idea
//!
//! The planner picks two disjoint sets of bytes among those on which a state loops, typically the
//! bytes of words and those of white space. The *run* at a byte is the longest stretch from there
//! within that byte's set, or the byte alone if it is in neither set.
//!
//! A first byte *qualifies* if one and the same rule wins on every run that begins with it. To
//! check that, the planner visits all the states that the DFA can reach on such a run. An edge that
//! leaves one of them on a byte outside the set could lead to a longer match, so that byte is an
//! *extender* of the run. At run time, a run is the token unless the byte after it is one of its
//! extenders. A byte is also passed over where its runs visit many states, or are mostly extended.
//!
//! A set of extenders for each first byte would be large. So each distinct set gets one of seven
//! bits. One table gives the bit of a first byte, and another the bits of the sets that a byte is
//! in, which makes the test a single AND.
//!
//! # Example
//!
//! ```text
//! rules: Name = [a-z]+   Space = " "+   Assign = "="   Equal = "=="   String = "[^"]*"
//! sets:  [a-z] and [ ]
//!
//! first byte   its run           label    extenders
//! a to z       the whole word    Name     none
//! space        all the spaces    Space    none
//! =            that byte alone   Assign   =
//! "            does not qualify, because no rule matches a lone quote
//! ```
//!
//! In `x == y`, the byte after the first `=` is an extender, so the DFA reads that token. It reads
//! none of the others, but for the last of the input, which has no byte after it to test.
//!
//! A lexer may have several *modes*, like the start conditions of flex, each with its own rules.
//! The sets are chosen for the first mode and serve all. The tables are made for each.
//!
//! # Invariants
//!
//! - If a byte qualifies and its run is not followed by an extender, the run is the longest match
//!   there and has that byte's label, whatever comes before and after it.
//! - Too many extenders, or too few bytes that qualify, only send more tokens to the DFA. So the
//!   limits and estimates here decide the speed, and never a token.
//! - On UTF-8 a run is ASCII. If a character beyond ASCII can follow, every byte from 0x80 on is an
//!   extender.

use std::ops::Range;

use hashbrown::HashMap;
use regc_thompson::CollectVec;
use regc_thompson::order;
use regc_thompson::{Alphabet, ClassId, Id, Interner, LimitError};

use super::keywords::Keywords;
use crate::base::text::counted;
use crate::dfa::paths::starts_of_mode;
use crate::dfa::{MinDfa, MinId, looks_ahead};
use crate::plan::Planning;
use crate::plan::frequency::Text;
use crate::plan::outline::Choice;
use crate::plan::scan::label;
use crate::plan::tables::bytes::ByteSet;
use crate::plan::tables::cells::Cells;
use crate::runtime::arch::Target;
use crate::runtime::lexer::runs::NO_RUN;
use crate::runtime::registry;
use crate::source::{Lexer, LexerRule};

/// The number of bits that can stand for a set of extenders. They are those below `NO_RUN`.
const EXTENDER_BITS: usize = NO_RUN.ilog2() as usize;
/// The first bytes of `ſ` and of the kelvin sign, which keywords may have for an `s` and a `k`.
const FOLDED_LEAD_BYTES: [u8; 2] = [0xC5, 0xE2];

/// The most ranges of bytes in a set. Each range is a comparison of every block of the input.
const MOST_RANGES: usize = 7;
/// The most sets that are compared.
const MOST_SETS_TRIED: usize = 64;
/// The most states that the runs of one first byte may pass through.
const MOST_STATES: usize = 16;
/// The most modes of a lexer with runs. Each mode has two tables of 256 cells.
const MOST_MODES: usize = 16;
/// The steps of work that are charged for each edge of the DFA.
const STEPS_PER_EDGE: usize = 4;

/// The least gain of the first set: the share of the bytes of a text that are in it and qualify.
/// A lexer with no words, as for JSON, has too few runs to pay for finding their ends.
const LEAST_FIRST_GAIN: f64 = 0.3;
/// The least gain of the second set.
const LEAST_SECOND_GAIN: f64 = 0.02;
/// The share of the bytes of a text that a set may have. One that has nearly all of them is the
/// inside of a string or a comment.
const SHARE_OF_SET: Range<f64> = LEAST_SECOND_GAIN..0.85;
/// A run whose extenders are this share of a text, or more, is seldom the whole token. The first
/// sign of a comment is one.
const MOST_EXTENDER_SHARE: f64 = 0.6;

/// The tables of the runtime module `runs`.
#[derive(Debug)]
pub(crate) struct Runs {
    /// The sets of bytes whose stretches are runs. They are disjoint, and the second may be empty.
    pub(crate) sets: [ByteSet; 2],
    /// For each mode and first byte, the label of its runs, or 0 if the byte does not qualify.
    pub(crate) labels: Vec<Cells>,
    /// For each mode and first byte, the bit of its set of extenders. It is 0 if there are no
    /// extenders, and `NO_RUN` if the byte does not qualify.
    pub(crate) extender_bits: Vec<Cells>,
    /// For each byte, the bits of the sets of extenders that it is in.
    pub(crate) extender_masks: Cells,
    /// The targets on which vectors test the 64 bytes of a block for being in a set. Elsewhere
    /// scalar code does.
    pub(crate) targets: Vec<Target>,
}

impl Runs {
    /// Plans the runs of `dfa`, or returns `None` if too few tokens are runs.
    pub(super) fn new(
        planning: &mut Planning,
        lexer: &Lexer,
        dfa: &MinDfa,
        keywords: Option<&Keywords>,
    ) -> Result<Option<Self>, LimitError> {
        if lexer.modes.len() > MOST_MODES {
            return Ok(None);
        }
        planning.budget.spend(STEPS_PER_EDGE * dfa.edge_count())?;
        let analysis = Analysis::new(planning, lexer, dfa);
        let Some(sets) = analysis.best_sets() else { return Ok(None) };

        // Keywords are not in the DFA: they are looked up after an identifier has matched. One that
        // ignores case may be spelled with a `ſ` or a kelvin sign, at which an ASCII identifier
        // ends. The plan has a trie exactly then, and those letters must extend every run.
        let mut keyword_extenders = ByteSet::default();
        if keywords.is_some_and(|keywords| keywords.trie.is_some()) {
            keyword_extenders = ByteSet::of(FOLDED_LEAD_BYTES);
        }
        let mut extender_sets = ExtenderSets::default();
        let mut labels = Vec::new();
        let mut extender_bits = Vec::new();
        for mode in 0..lexer.modes.len() {
            let mut label_by_byte = [0; 256];
            let mut bit_by_byte = [usize::from(NO_RUN); 256];
            let mut groups = analysis.qualifying_bytes(mode, sets);
            // The commonest of a mode come first, since the last sets must share a bit.
            order::sort_by(&mut groups, |a, b| {
                share(b.first_bytes).total_cmp(&share(a.first_bytes))
            });
            for RunGroup { first_bytes, run } in groups {
                let bit = extender_sets.bit_for(run.extenders | keyword_extenders);
                for byte in first_bytes.iter() {
                    label_by_byte[usize::from(byte)] = run.label;
                    bit_by_byte[usize::from(byte)] = bit;
                }
            }
            labels.push(Cells::new(label_by_byte.into_iter()));
            extender_bits.push(Cells::new(bit_by_byte.into_iter()));
        }
        let extender_masks = Cells::new((0..=u8::MAX).map(|byte| extender_sets.mask_of(byte)));

        let mut targets = Vec::new();
        if planning.options.simd {
            // That is the runtime module with the vector test for a set of bytes.
            targets = registry::targets("vector_skip", planning.options.max_isa);
        }
        Ok(Some(Self { sets, labels, extender_bits, extender_masks, targets }))
    }

    pub(super) fn outline(&self) -> Choice {
        let qualifying = self.labels[0].iter().filter(|&label| label != 0).count();
        let reason = format!(
            "{} begin a token that is a run of like bytes, which needs no automaton",
            counted(qualifying, "byte")
        );
        let tables = self.labels.iter().chain(&self.extender_bits).chain([&self.extender_masks]);
        Choice::new("shortcut", "runs", reason).sized(tables.map(|table| table.bytes.len()).sum())
    }
}

/// Returns the estimated share of the bytes of a text that are in `set`.
fn share(set: ByteSet) -> f64 {
    Text::Ascii.chance(set)
}

/// The distinct sets of extenders, of all modes. The index of a set is the number of its bit.
#[derive(Default)]
struct ExtenderSets {
    sets: Vec<ByteSet>,
}

impl ExtenderSets {
    /// Returns the bit that stands for `extenders`, or 0 if there are none. When the bits run out,
    /// the last one stands for the union of all further sets.
    fn bit_for(&mut self, extenders: ByteSet) -> usize {
        if extenders == ByteSet::default() {
            return 0;
        }
        if let Some(index) = self.sets.iter().position(|&set| set == extenders) {
            return 1 << index;
        }
        if self.sets.len() < EXTENDER_BITS {
            self.sets.push(ByteSet::default());
        }
        let last = self.sets.len() - 1;
        self.sets[last] = self.sets[last] | extenders;
        1 << last
    }

    /// Returns the bits of the sets that have `byte`.
    fn mask_of(&self, byte: u8) -> usize {
        let mut mask = 0;
        for (index, set) in self.sets.iter().enumerate() {
            mask |= usize::from(set.contains(byte)) << index;
        }
        mask
    }
}

/// What holds for every run that begins with a byte that qualifies.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Run {
    /// The label of the rule that wins on it.
    label: usize,
    /// The bytes after it with which a longer match could go on.
    extenders: ByteSet,
}

/// The first bytes whose runs have the same label and extenders.
struct RunGroup {
    first_bytes: ByteSet,
    run: Run,
}

/// All that the runs of a first byte depend on. Many bytes have the same.
#[derive(PartialEq, Eq, Hash)]
struct RunStart {
    /// The state after the byte, for each text that can come before it.
    states: Vec<MinId>,
    /// The index of the set that has the byte, if one does.
    set_index: Option<usize>,
}

/// A set that could be chosen.
struct RatedSet {
    set: ByteSet,
    /// The share of the bytes of a text that are in the set and would qualify.
    gain: f64,
}

/// The edges of one state, in terms of bytes.
#[derive(Clone, Copy, Default)]
struct EdgeBytes {
    /// The bytes that may begin a symbol on which the state has an edge.
    outgoing: ByteSet,
    /// The bytes that are a whole symbol, and on which the state leads to itself.
    looping: ByteSet,
}

/// A lexer's DFA, seen as reading bytes.
struct Analysis<'a> {
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    lexer: &'a Lexer,
    /// The bytes that are a whole symbol: those of ASCII if the input is read as UTF-8, or else
    /// all.
    whole_symbols: ByteSet,
    /// For each rule, whether the end of its token is a tag.
    has_end_tag: Vec<bool>,
    /// The edges of each state.
    edge_bytes: Vec<EdgeBytes>,
}

impl<'a> Analysis<'a> {
    fn new(planning: &Planning<'a>, lexer: &'a Lexer, dfa: &'a MinDfa) -> Self {
        let alphabet = planning.program.alphabet();
        let whole_symbols = ByteSet::of(0..=if planning.reads_utf8 { 0x7F } else { 0xFF });
        let bytes_by_class = first_bytes_by_class(alphabet, whole_symbols);
        let mut edge_bytes = vec![EdgeBytes::default(); dfa.state_count()];
        for (state, of_state) in dfa.states().zip(&mut edge_bytes) {
            for edge in dfa.edges(state) {
                let bytes = bytes_by_class[edge.class.index()];
                of_state.outgoing = of_state.outgoing | bytes;
                if edge.to == state {
                    of_state.looping = of_state.looping | (bytes & whole_symbols);
                }
            }
        }
        let has_end_tag = lexer.rules.iter().map(LexerRule::has_end_tag).collect_vec();
        Self { dfa, alphabet, lexer, whole_symbols, has_end_tag, edge_bytes }
    }

    /// Returns the set with the highest gain, and the best one that is disjoint from it. All modes
    /// use the sets that suit the first.
    fn best_sets(&self) -> Option<[ByteSet; 2]> {
        let mut loops = self.edge_bytes.iter().map(|bytes| bytes.looping).collect_vec();
        order::sort(&mut loops);
        loops.dedup();
        let is_suitable = |set: &ByteSet| {
            SHARE_OF_SET.contains(&share(*set)) && set.ranges().len() <= MOST_RANGES
        };
        let mut rated = Vec::new();
        for set in loops.into_iter().filter(is_suitable).take(MOST_SETS_TRIED) {
            let groups = self.qualifying_bytes(0, [set, ByteSet::default()]);
            let gain = groups.iter().map(|group| share(group.first_bytes & set)).sum();
            rated.push(RatedSet { set, gain });
        }
        order::sort_by(&mut rated, |a, b| b.gain.total_cmp(&a.gain));

        let first = rated.first().filter(|best| best.gain >= LEAST_FIRST_GAIN)?.set;
        let second = rated.iter().find(|other| {
            other.gain >= LEAST_SECOND_GAIN && other.set & first == ByteSet::default()
        });
        Some([first, second.map_or_else(ByteSet::default, |second| second.set)])
    }

    /// Returns the first bytes that qualify in `mode`, if runs are the stretches of `sets`.
    fn qualifying_bytes(&self, mode: usize, sets: [ByteSet; 2]) -> Vec<RunGroup> {
        let mut cache = HashMap::new();
        let mut groups = Vec::<RunGroup>::new();
        for byte in self.whole_symbols.iter() {
            let Some(states) = self.states_after_first(mode, byte) else { continue };
            let set_index = sets.iter().position(|set| set.contains(byte));
            let set = set_index.map_or_else(ByteSet::default, |index| sets[index]);
            let entry = cache.entry(RunStart { states, set_index });
            let run = *entry.or_insert_with_key(|start| self.run_from(&start.states, set));
            let Some(run) = run else { continue };
            match groups.iter_mut().find(|group| group.run == run) {
                Some(group) => group.first_bytes = group.first_bytes | ByteSet::of([byte]),
                None => groups.push(RunGroup { first_bytes: ByteSet::of([byte]), run }),
            }
        }
        groups
    }

    /// Returns the state after `byte` from each start state of `mode`, or `None` if one of them
    /// dies.
    fn states_after_first(&self, mode: usize, byte: u8) -> Option<Vec<MinId>> {
        let starts = starts_of_mode(self.dfa, mode, self.lexer.modes.len());
        starts.map(|start| self.step(start?, byte)).collect()
    }

    fn step(&self, state: MinId, byte: u8) -> Option<MinId> {
        self.dfa.delta(state, self.alphabet.class_of(byte.into()))
    }

    /// Follows all strings over `set` from the states `firsts`. Returns `None` unless the same rule
    /// wins after each of them, and the states and the extenders are within their limits.
    fn run_from(&self, firsts: &[MinId], set: ByteSet) -> Option<Run> {
        let label = self.certain_label(*firsts.first()?)?;
        // A breadth-first search. The interner is both the queue and the set of visited states.
        let mut states = Interner::default();
        for &state in firsts {
            states.intern(state);
        }
        let mut extenders = ByteSet::default();
        let mut next = 0;
        while let Some(&state) = states.values().get(next) {
            if next >= MOST_STATES || self.certain_label(state)? != label {
                return None;
            }
            let EdgeBytes { outgoing, looping } = self.edge_bytes[state.index()];
            for byte in (set & looping.complement()).iter() {
                states.intern(self.step(state, byte)?);
            }
            extenders = extenders | (outgoing & set.complement());
            next += 1;
        }
        (share(extenders) < MOST_EXTENDER_SHARE).then_some(Run { label, extenders })
    }

    /// Returns the label of the token that ends in `state`, if there is one whatever follows. A
    /// rule with an end tag does not count, because its token may end before its match does.
    fn certain_label(&self, state: MinId) -> Option<usize> {
        let verdict = self.dfa.verdict(state);
        // If the verdict differs between next symbols, `looks_ahead` rejects the state below.
        let accept = &self.dfa.actions().accepts[verdict.accepts().next()?.index()];
        if self.has_end_tag[accept.rule.index()] || looks_ahead(verdict, self.alphabet) {
            return None;
        }
        Some(label(accept))
    }
}

/// Returns, for each class, the bytes that may begin one of its symbols. A class with any symbol
/// beyond ASCII gets all the bytes that are not `whole_symbols`.
fn first_bytes_by_class(alphabet: &Alphabet, whole_symbols: ByteSet) -> Vec<ByteSet> {
    let mut bytes_by_class = vec![ByteSet::default(); alphabet.class_count()];
    for byte in whole_symbols.iter() {
        let bytes = &mut bytes_by_class[alphabet.class_of(byte.into()).index()];
        *bytes = *bytes | ByteSet::of([byte]);
    }
    for (class, bytes) in ClassId::first(alphabet.class_count()).zip(&mut bytes_by_class) {
        if alphabet.members(class).ranges().last().is_some_and(|&(_, high)| high >= 0x80) {
            *bytes = *bytes | whole_symbols.complement();
        }
    }
    bytes_by_class
}
