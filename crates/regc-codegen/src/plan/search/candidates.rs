//! Where a search looks for the start of a match.

use regc_subset::{EpsilonClosure, VerdictId};
use regc_thompson::{
    Alphabet, Budget, Context, Label, LimitError, Nfa, SymbolSet, Unit, byte_sequences,
};

use super::automata::Automata;
use super::prefilter::cost::Odds;
use super::prefilter::prefixes::Sets;
use super::prefilter::{Filter, LeadIn, Method, offers, prefix_hash};
use crate::base::options::Kernel;
use crate::dfa::MinDfa;
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::plan::scan::{Load, Role, Scanner};
use crate::plan::tables::bytes::ByteSet;
use crate::runtime::registry;

/// The cycles for a byte from which a filter leaves the automaton much to do.
const HEAVY_COST: f64 = 0.8;

/// Where candidates are looked for.
#[derive(Debug)]
pub(crate) enum Candidates {
    Everywhere,
    Filtered(Filter),
    /// Only at the start of the input.
    InputStart,
    /// Every match ends at the end of the input, and this automaton runs back from there.
    InputEnd(Box<Scanner>),
}

/// For each byte, the next bytes with which it can begin a match, as bits by their low six.
#[derive(Debug)]
pub(crate) struct FirstBytes(pub(crate) Vec<u64>);

impl FirstBytes {
    pub(crate) fn bytes(&self) -> ByteSet {
        ByteSet::of((0..=255).filter(|&byte| self.0[usize::from(byte)] != 0))
    }

    /// Whether the next byte tells more for a two-byte character, of which a script has few lead bytes.
    pub(crate) fn needs_next(&self) -> bool {
        self.0[0xC2..0xE0].iter().any(|nexts| (1..40).contains(&nexts.count_ones()))
    }
}

impl Candidates {
    /// Whether the candidates come in runs, as the letters of a word do.
    pub(in crate::plan) fn come_in_runs(&self) -> bool {
        use {LeadIn::Nothing, Method::ShiftOr};
        matches!(
            self,
            Self::Everywhere
                | Self::Filtered(Filter {
                    method: ShiftOr { .. },
                    teddy: None,
                    lead_in: Nothing,
                    ..
                })
        )
    }

    /// How much the automaton reads, where finding the candidates has this `cost`.
    pub(super) fn load(&self, cost: f64) -> Load {
        if self.come_in_runs() || cost >= HEAVY_COST { Load::Heavy } else { Load::Light }
    }

    pub(super) fn outline(&self) -> Choice {
        match self {
            Self::Everywhere => Choice::new("filter", "none", "none is quicker than the automaton"),
            Self::Filtered(filter) => filter.outline(),
            Self::InputStart => {
                Choice::new("filter", "start", "a match can only begin at the start of the input")
            }
            Self::InputEnd(reverse) => {
                Choice::new("filter", "end", "a match can only end at the end of the input")
                    .with([reverse.outline()])
            }
        }
    }

    /// Where to look for candidates, and the cycles for a byte that it takes.
    pub(super) fn new(
        planning: &mut Planning,
        automata: &mut Automata,
        anchored: &MinDfa,
        sets: &mut Sets,
        ends_input: bool,
        odds: Odds,
    ) -> Result<(Self, f64), LimitError> {
        let alphabet = planning.program.alphabet();
        let after: Vec<_> = alphabet
            .contexts()
            .iter()
            .zip(&anchored.starts()[0])
            .filter(|(_, start)| start.is_some())
            .map(|(c, _)| *c)
            .collect();
        if after.iter().all(|&context| context == Context::Edge) {
            return Ok((Self::InputStart, 0.0));
        }
        // These kernels are asked for in place of a filter.
        if matches!(planning.options.kernel, Some(Kernel::Match | Kernel::Stride)) {
            return Ok((Self::Everywhere, odds.plain_cost()));
        }
        if ends_input && let Some(reverse) = automata.reverse(planning) {
            return Ok((
                Self::InputEnd(Box::new(Scanner::new(planning, Role::Reverse, reverse)?)),
                0.0,
            ));
        }
        let line_end = |context: &Context| match context {
            Context::Edge => Some(ByteSet::default()),
            Context::LineFeed => Some(ByteSet::of(b'\n'..=b'\n')),
            Context::CarriageReturn => Some(ByteSet::of(b'\r'..=b'\r')),
            _ => None,
        };
        let line_ends = after
            .iter()
            .try_fold(ByteSet::default(), |all, context| Some(all | line_end(context)?));
        let filter = planning.program.expr().and_then(|expr| {
            let mut targets = registry::targets("teddy", planning.options.max_isa);
            targets.retain(|_| planning.options.simd);
            offers::best(expr, sets, odds, line_ends, &targets)
        });
        // The estimates of vector filters are wary, and they are quicker on short inputs.
        let to_beat = filter.as_ref().map_or(f64::MAX, |(cost, filter)| {
            if filter.teddy.is_some() { cost / 2.0 } else { *cost }
        });
        let hashed = prefix_hash::offer(anchored, alphabet, odds.text, to_beat);
        let filter =
            hashed.map(|offer| odds.at_start(offer)).filter(|hashed| hashed.0 < to_beat).or(filter);
        let filter = filter.filter(|filter| filter.0 < odds.plain_cost());
        Ok(filter.map_or((Self::Everywhere, odds.plain_cost()), |(cost, filter)| {
            (Self::Filtered(filter), cost)
        }))
    }
}

/// What the matches of the anchored DFA can begin with, or `None` if one can be empty.
pub(super) fn first_bytes(anchored: &MinDfa, alphabet: &Alphabet) -> Option<FirstBytes> {
    let mut classes = Vec::new();
    for &start in anchored.starts()[0].iter().flatten() {
        if anchored.verdict_id(start) != VerdictId::REJECT {
            return None;
        }
        classes.extend(anchored.edges(start).iter().map(|edge| alphabet.members(edge.class)));
    }
    let (symbols, mut nexts) = (SymbolSet::union_of(classes), vec![0; 256]);
    if alphabet.unit() == Unit::Byte {
        symbols.iter().for_each(|byte| nexts[byte as usize] = u64::MAX);
        return Some(FirstBytes(nexts));
    }
    for sequence in byte_sequences(&symbols) {
        let bits = sequence
            .get(1)
            .map_or(u64::MAX, |&(low, high)| (low..=high).map(|next| 1 << (next % 64)).sum());
        (sequence[0].0..=sequence[0].1).for_each(|byte| nexts[usize::from(byte)] |= bits);
    }
    Some(FirstBytes(nexts))
}

/// Whether no match can end before a symbol.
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
    let seeds: Vec<_> = after_symbols.chain(nfa.entries()[0].iter().copied()).collect();
    let mut closure = EpsilonClosure::new(nfa);
    for &before in alphabet.contexts() {
        for &after in &alphabet.contexts()[1..] {
            budget.spend(4 * nfa.state_count())?;
            if closure
                .of(seeds.iter().copied(), Some((before, after)))
                .iter()
                .any(|&state| nfa.is_accepting(state))
            {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
