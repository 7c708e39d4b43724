//! Where a search looks for the start of a match.
//!
//! A pattern that is anchored at either end of the input has one candidate. Any other gets the
//! cheapest prefilter, if that is expected to beat starting the automaton at every byte that can
//! begin a match.

use regc_subset::{EpsilonClosure, Surroundings, VerdictId};
use regc_thompson::CollectVec;
use regc_thompson::look_around::Extended;
use regc_thompson::{
    Alphabet, Budget, Context, ContextId, Id, Label, LimitError, Nfa, SymbolSet, Unit,
    byte_sequences,
};

use super::automata::Automata;
use super::cost_model::{CostModel, Costed};
use super::prefilter::Prefilter;
use super::prefilter::choose::cheapest_prefilter;
use super::prefilter::prefixes::Sets;
use crate::base::options::Kernel;
use crate::dfa::MinDfa;
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::plan::scan::{Role, Scanner};
use crate::plan::tables::bytes::ByteSet;

/// The number of second bytes, of 64, below which testing them rules out enough to be worth it.
const FEW_SECOND_BYTES: u32 = 40;
/// The steps of the budget that an ε-closure is charged for each state of the NFA.
const CLOSURE_STEPS_PER_STATE: usize = 4;

/// The positions at which the automaton is started.
#[derive(Debug)]
pub(crate) enum Candidates {
    /// At every byte that can begin a match.
    Everywhere,
    /// At those of them that a prefilter leaves.
    Filtered(Box<Prefilter>),
    /// Only at the start of the input.
    InputStart,
    /// Every match ends at the end of the input, and this automaton runs back from there.
    InputEnd(Box<Scanner>),
}

/// What is known of the matches, for the choice of the candidates.
#[derive(Clone, Copy)]
pub(super) struct MatchShape<'a> {
    pub(super) anchored: &'a MinDfa,
    /// The expression with the text that look-arounds require beside a match, if there is any.
    pub(super) extended: Option<&'a Extended>,
    /// Whether every match ends at the end of the input.
    pub(super) ends_input: bool,
}

impl Candidates {
    /// Returns where to look for candidates, with the cycles for a byte of such a search.
    pub(super) fn new(
        planning: &mut Planning,
        automata: &mut Automata,
        MatchShape { anchored, extended, ends_input }: MatchShape,
        sets: &mut Sets,
        model: CostModel,
    ) -> Result<Costed<Self>, LimitError> {
        let contexts = contexts_before_matches(anchored, planning.program.alphabet());
        if begins_only_at_the_start(anchored, planning.program.alphabet()) {
            return Ok(Costed { cost: 0.0, value: Self::InputStart });
        }
        let everywhere = Costed { cost: model.plain_cost(), value: Self::Everywhere };
        // These kernels are asked for in place of a prefilter.
        if matches!(planning.options.kernel, Some(Kernel::Match | Kernel::Stride)) {
            return Ok(everywhere);
        }
        if ends_input && let Some(reverse) = automata.reverse(planning) {
            let reverse = Scanner::new(planning, Role::Reverse, reverse)?;
            return Ok(Costed { cost: 0.0, value: Self::InputEnd(Box::new(reverse)) });
        }
        Ok(
            match cheapest_prefilter(
                planning,
                anchored,
                extended,
                sets,
                model,
                line_ends(&contexts),
            ) {
                Some(Costed { cost, value: prefilter }) if cost < everywhere.cost => {
                    Costed { cost, value: Self::Filtered(Box::new(prefilter)) }
                }
                _ => everywhere,
            },
        )
    }

    /// Returns whether the candidates come in clusters, as the letters of a word do.
    pub(in crate::plan) fn are_clustered(&self) -> bool {
        match self {
            Self::Everywhere => true,
            Self::Filtered(prefilter) => prefilter.has_clustered_hits(),
            Self::InputStart | Self::InputEnd(_) => false,
        }
    }

    /// Returns whether an input has at most one candidate.
    pub(super) fn is_single(&self) -> bool {
        matches!(self, Self::InputStart | Self::InputEnd(_))
    }

    pub(super) fn outline(&self) -> Choice {
        let choice = |name, reason| Choice::new("filter", name, reason);
        match self {
            Self::Everywhere => choice("none", "none is quicker than the automaton"),
            Self::Filtered(prefilter) => prefilter.outline(),
            Self::InputStart => choice("start", "a match can only begin at the start of the input"),
            Self::InputEnd(reverse) => {
                choice("end", "a match can only end at the end of the input")
                    .with([reverse.outline()])
            }
        }
    }
}

/// Returns whether every match of `anchored` begins at the start of the input.
pub(super) fn begins_only_at_the_start(anchored: &MinDfa, alphabet: &Alphabet) -> bool {
    contexts_before_matches(anchored, alphabet).iter().all(|&context| context == Context::Edge)
}

/// Returns the contexts that the symbol before a match can have.
fn contexts_before_matches(anchored: &MinDfa, alphabet: &Alphabet) -> Vec<Context> {
    let starts = alphabet.contexts().iter().zip(&anchored.starts()[0]);
    starts.filter(|(_, start)| start.is_some()).map(|(&context, _)| context).collect_vec()
}

/// Returns the bytes that have one of `contexts`, if all of those end a line or are the edge.
fn line_ends(contexts: &[Context]) -> Option<ByteSet> {
    let mut bytes = Vec::new();
    for context in contexts {
        match context {
            Context::Edge => {}
            Context::LineFeed => bytes.push(b'\n'),
            Context::CarriageReturn => bytes.push(b'\r'),
            _ => return None,
        }
    }
    Some(ByteSet::of(bytes))
}

/// The first two bytes that a match can have.
#[derive(Debug)]
pub(crate) struct FirstBytes {
    /// For each first byte, a bit for the low six bits of each byte that can follow it in the same
    /// character. All bits are set for a symbol of one byte, and none if no match begins with it.
    pub(crate) second_bytes: Vec<u64>,
}

impl FirstBytes {
    /// Returns what the matches of the anchored DFA can begin with, or `None` if one can be empty.
    pub(super) fn of(anchored: &MinDfa, alphabet: &Alphabet) -> Option<Self> {
        let mut classes = Vec::new();
        for &start in anchored.starts()[0].iter().flatten() {
            if anchored.verdict_id(start) != VerdictId::REJECT {
                return None;
            }
            classes.extend(anchored.edges(start).iter().map(|edge| alphabet.members(edge.class)));
        }
        let symbols = SymbolSet::union_of(classes);
        let mut second_bytes = vec![0; 256];
        if alphabet.unit() == Unit::Byte {
            for byte in symbols.iter() {
                second_bytes[byte as usize] = u64::MAX;
            }
            return Some(Self { second_bytes });
        }
        for sequence in byte_sequences(&symbols) {
            let bits = match sequence.get(1) {
                Some(&(low, high)) => (low..=high).map(|second| 1 << (second % 64)).sum(),
                None => u64::MAX,
            };
            let (low, high) = sequence[0];
            for first in low..=high {
                second_bytes[usize::from(first)] |= bits;
            }
        }
        Some(Self { second_bytes })
    }

    pub(crate) fn bytes(&self) -> ByteSet {
        ByteSet::of((0..=255).filter(|&byte| self.second_bytes[usize::from(byte)] != 0))
    }

    /// Returns whether the second byte is worth testing too. All letters of a script such as
    /// Cyrillic share a few lead bytes, so the first byte of a two-byte character says little.
    pub(crate) fn needs_next(&self) -> bool {
        let of_two_byte_leads = &self.second_bytes[0xC2..0xE0];
        of_two_byte_leads.iter().any(|bits| (1..FEW_SECOND_BYTES).contains(&bits.count_ones()))
    }

    /// Returns the size of its table in the compiled program.
    pub(super) fn table_bytes(&self) -> usize {
        if self.needs_next() { size_of::<[u64; 256]>() } else { size_of::<[u8; 256]>() }
    }
}

/// Returns whether every match ends at the end of the input: no accepting state can be reached
/// while a symbol follows, whatever the contexts on both sides are.
pub(super) fn ends_only_at_the_end(
    nfa: &Nfa,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<bool, LimitError> {
    if !nfa.has_assertions() {
        return Ok(false);
    }
    let after_symbols = nfa
        .all_edges()
        .filter(|(_, edge)| matches!(edge.label, Label::Set(_)))
        .map(|(_, edge)| edge.to);
    let seeds = after_symbols.chain(nfa.entries()[0].iter().copied()).collect_vec();
    let mut closure = EpsilonClosure::new(nfa);
    let contexts = ContextId::first(alphabet.contexts().len());
    for before in contexts.clone() {
        // The first context is the edge of the input.
        for after in contexts.clone().skip(1) {
            budget.spend(CLOSURE_STEPS_PER_STATE * nfa.state_count())?;
            let reached =
                closure.of(seeds.iter().copied(), Some(Surroundings { alphabet, before, after }));
            if reached.iter().any(|&state| nfa.is_accepting(state)) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
