//! The tokens that are a run of like bytes, for the kernel `runs`.
//!
//! The run at a byte is the longest stretch from there within the byte's set, or the byte alone if
//! it is in neither set. A byte qualifies if one rule wins on every run that begins with it. Its
//! threats are the bytes with which a longer match could go on.

use hashbrown::HashMap;
use regc_thompson::{Alphabet, ClassId, Id, Interner, LimitError};

use super::keywords::Keywords;
use crate::base::text::counted;
use crate::dfa::{MinDfa, MinId, looks_ahead};
use crate::plan::Planning;
use crate::plan::frequency::Text;
use crate::plan::outline::Choice;
use crate::plan::scan::label;
use crate::plan::tables::bytes::ByteSet;
use crate::plan::tables::cells::Cells;
use crate::runtime::arch::Target;
use crate::runtime::registry;
use crate::source::Lexer;

/// The hazard of a byte that does not qualify. The bits below it stand for threats.
const NO_RUN: u8 = 0x80;
/// The most byte ranges of a set.
const MOST_RANGES: usize = 7;
/// The most states after a first byte that are looked through.
const MOST_STATES: usize = 16;
/// The most modes that get tables.
const MOST_MODES: usize = 16;
/// The share of the bytes of a text that a set must turn into runs.
const LEAST_GAIN: f64 = 0.02;
/// The same for the first set. With no words, as in JSON, too few tokens are runs to pay for the marks.
const LEAST_FIRST_GAIN: f64 = 0.3;

#[derive(Debug)]
pub(crate) struct Runs {
    /// They have no byte in common, and the second may be empty.
    pub(crate) sets: [ByteSet; 2],
    /// For each mode and first byte, the label of its runs, and a bit that stands for their threats.
    pub(crate) labels: Vec<Cells>,
    pub(crate) hazards: Vec<Cells>,
    /// For each byte, the hazards that it is a threat of.
    pub(crate) threats: Cells,
    /// The levels that mark a block in place of safe code.
    pub(crate) targets: Vec<Target>,
    count: usize,
}

/// The label of the runs at a byte, and their threats.
type Run = (usize, ByteSet);

struct Survey<'a> {
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    lexer: &'a Lexer,
    /// The bytes that are symbols.
    narrow: ByteSet,
    /// The bytes that go on from each state, and the same for those that stay in it.
    bytes: Vec<[ByteSet; 2]>,
}

impl Runs {
    /// The runs of `dfa`, if it has enough.
    pub(super) fn new(
        planning: &mut Planning,
        lexer: &Lexer,
        dfa: &MinDfa,
        keywords: Option<&Keywords>,
    ) -> Result<Option<Self>, LimitError> {
        if lexer.modes.len() > MOST_MODES {
            return Ok(None);
        }
        planning.budget.spend(4 * dfa.edge_count())?;
        let survey = Survey::new(planning, lexer, dfa);
        let sets = survey.best_sets();
        if sets[0] == ByteSet::default() {
            return Ok(None);
        }
        // These begin the letters at which the automaton can stop inside a keyword.
        let folded = keywords.filter(|keywords| keywords.trie.is_some());
        let folded = ByteSet::of(folded.into_iter().flat_map(|_| [0xC5, 0xE2]));
        let (mut kinds, mut labels, mut hazards) = (Vec::new(), Vec::new(), Vec::new());
        for mode in 0..lexer.modes.len() {
            let mut cells = [(0, usize::from(NO_RUN)); 256];
            let mut runs = survey.runs(mode, sets);
            // The commonest get hazards of their own.
            runs.sort_by(|a, b| Text::Ascii.chance(b.0).total_cmp(&Text::Ascii.chance(a.0)));
            for (firsts, (label, threats)) in runs {
                let hazard = hazard(&mut kinds, threats | folded);
                firsts.iter().for_each(|byte| cells[usize::from(byte)] = (label, hazard));
            }
            labels.push(Cells::new(cells.iter().map(|cell| cell.0)));
            hazards.push(Cells::new(cells.iter().map(|cell| cell.1)));
        }
        let threat =
            |byte| (0..kinds.len()).map(|bit| usize::from(kinds[bit].contains(byte)) << bit).sum();
        let mut targets = registry::targets("vector_skip", planning.options.max_isa);
        targets.retain(|_| planning.options.simd);
        let count = labels[0].iter().filter(|&label| label != 0).count();
        Ok(Some(Self {
            sets,
            labels,
            hazards,
            threats: Cells::new((0..=u8::MAX).map(threat)),
            targets,
            count,
        }))
    }

    pub(super) fn outline(&self) -> Choice {
        let tables = self.labels.iter().chain(&self.hazards).chain([&self.threats]);
        let reason = format!(
            "{} begin a token that is a run of like bytes, which needs no automaton",
            counted(self.count, "byte")
        );
        Choice::new("shortcut", "runs", reason).sized(tables.map(|table| table.bytes.len()).sum())
    }
}

/// The bit for `threats` among the `kinds` so far. When the bits run out, the last stands for the rest.
fn hazard(kinds: &mut Vec<ByteSet>, threats: ByteSet) -> usize {
    if threats == ByteSet::default() {
        return 0;
    }
    let last = NO_RUN.ilog2() as usize - 1;
    let bit = kinds.iter().position(|&kind| kind == threats).unwrap_or(kinds.len().min(last));
    kinds.resize(kinds.len().max(bit + 1), ByteSet::default());
    kinds[bit] = kinds[bit] | threats;
    1 << bit
}

impl<'a> Survey<'a> {
    fn new(planning: &Planning<'a>, lexer: &'a Lexer, dfa: &'a MinDfa) -> Self {
        let alphabet = planning.program.alphabet();
        let narrow = ByteSet::of(0..=if planning.reads_utf8 { 0x7F } else { 0xFF });
        let mut of_class = vec![ByteSet::default(); alphabet.class_count()];
        for byte in narrow.iter() {
            let bytes = &mut of_class[alphabet.class_of(byte.into()).index()];
            *bytes = *bytes | ByteSet::of([byte]);
        }
        for (class, bytes) in ClassId::first(of_class.len()).zip(&mut of_class) {
            if alphabet.members(class).ranges().last().is_some_and(|range| range.1 >= 0x80) {
                *bytes = *bytes | narrow.complement();
            }
        }
        let bytes = |state| {
            dfa.edges(state).iter().fold([ByteSet::default(); 2], |[all, own], edge| {
                let bytes = of_class[edge.class.index()];
                [all | bytes, if edge.to == state { own | bytes & narrow } else { own }]
            })
        };
        Self { dfa, alphabet, lexer, narrow, bytes: dfa.states().map(bytes).collect() }
    }

    /// The two sets whose runs begin with the commonest bytes.
    fn best_sets(&self) -> [ByteSet; 2] {
        // What takes nearly all bytes is a string or a comment.
        let suits = |set: &ByteSet| {
            (LEAST_GAIN..0.85).contains(&Text::Ascii.chance(*set))
                && set.ranges().len() <= MOST_RANGES
        };
        let mut loops: Vec<_> = self.bytes.iter().map(|bytes| bytes[1]).collect();
        loops.sort_unstable();
        loops.dedup();
        let gain = |set: ByteSet| {
            let runs = self.runs(0, [set, ByteSet::default()]);
            runs.iter().map(|run| Text::Ascii.chance(run.0 & set)).sum::<f64>()
        };
        let mut gains: Vec<_> =
            loops.into_iter().filter(suits).take(64).map(|set| (gain(set), set)).collect();
        gains.sort_by(|a, b| b.0.total_cmp(&a.0));
        let best = |least: f64, taken: ByteSet| {
            let found = gains
                .iter()
                .find(|(gain, set)| *gain >= least && *set & taken == ByteSet::default());
            found.map_or_else(ByteSet::default, |found| found.1)
        };
        let first = best(LEAST_FIRST_GAIN, ByteSet::default());
        [first, best(LEAST_GAIN, first)]
    }

    /// The first bytes that qualify in `mode`, by their runs.
    fn runs(&self, mode: usize, sets: [ByteSet; 2]) -> Vec<(ByteSet, Run)> {
        let (mut known, mut runs) = (HashMap::new(), Vec::<(ByteSet, Run)>::new());
        for byte in self.narrow.iter() {
            let next = |start: &Option<MinId>| self.delta((*start)?, byte);
            let Some(states) = self.dfa.starts()[mode].iter().map(next).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let set = sets.iter().position(|set| set.contains(byte));
            let run = *known.entry((states, set)).or_insert_with_key(|(states, _)| {
                self.run(states, set.map_or_else(ByteSet::default, |set| sets[set]))
            });
            match runs.iter_mut().find(|known| Some(known.1) == run) {
                Some(known) => known.0 = known.0 | ByteSet::of([byte]),
                None => runs.extend(run.map(|run| (ByteSet::of([byte]), run))),
            }
        }
        runs
    }

    fn delta(&self, state: MinId, byte: u8) -> Option<MinId> {
        self.dfa.delta(state, self.alphabet.class_of(byte.into()))
    }

    /// What all strings over `set` lead to from `firsts`, if that is one rule.
    fn run(&self, firsts: &[MinId], set: ByteSet) -> Option<Run> {
        let (mut states, mut threats, mut next) = (Interner::default(), ByteSet::default(), 0);
        firsts.iter().for_each(|&state| _ = states.intern(state));
        let winner = self.winner(*firsts.first()?)?;
        while let Some(&state) = states.values().get(next) {
            (self.winner(state)? == winner && next < MOST_STATES).then_some(())?;
            let [all, own] = self.bytes[state.index()];
            for byte in (set & own.complement()).iter() {
                states.intern(self.delta(state, byte)?);
            }
            (threats, next) = (threats | all & set.complement(), next + 1);
        }
        // Such a run, as the first sign of a comment, is seldom the whole token.
        (Text::Ascii.chance(threats) < 0.6).then_some((winner, threats))
    }

    /// The label of the token that ends in `state`, whatever follows.
    fn winner(&self, state: MinId) -> Option<usize> {
        let verdict = self.dfa.verdict(state);
        let accept = verdict.accepts().next().filter(|_| !looks_ahead(verdict, self.alphabet))?;
        let accept = &self.dfa.actions().accepts[accept.index()];
        self.lexer.rules[accept.rule.index()].followed_by.is_none().then(|| label(accept))
    }
}
