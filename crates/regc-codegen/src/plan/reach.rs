//! Where a search looks for the start of a match.

use regc_subset::{EpsilonClosure, Policy, VerdictId};
use regc_thompson::{
    Alphabet, Budget, Context, Label, LimitError, Nfa, SymbolSet, Unit, byte_sequences,
};

use super::choose::Role;
use super::filter::{self, Filter, LeadIn, Method, Odds};
use super::probes::cheapest;
use super::{ByteSet, Planner, Scanner, grams, prefixes};
use crate::dfa::MinDfa;

/// Where candidates are looked for.
#[derive(Debug)]
pub(crate) enum Reach {
    Everywhere,
    Filtered(Filter),
    /// Only at the start of the input.
    InputStart,
    /// Every match ends at the end of the input, and this automaton runs back from there.
    InputEnd(Box<Scanner>),
}

impl Reach {
    /// Whether the candidates come in runs, as the letters of a word do.
    pub(super) fn stops_inside_words(&self) -> bool {
        use {LeadIn::Nothing, Method::Sieve};
        matches!(
            self,
            Self::Everywhere
                | Self::Filtered(Filter { method: Sieve { .. }, buckets: None, lead_in: Nothing })
        )
    }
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

impl Planner<'_> {
    /// Where to look for candidates, and the cycles for a byte that it takes.
    pub(super) fn reach(
        &mut self,
        nfa: &Nfa,
        anchored: &MinDfa,
        odds: Odds,
    ) -> Result<(Reach, f64), LimitError> {
        let alphabet = self.program.alphabet();
        let after: Vec<_> = alphabet
            .contexts()
            .iter()
            .zip(&anchored.starts()[0])
            .filter(|(_, start)| start.is_some())
            .map(|(c, _)| *c)
            .collect();
        if after.iter().all(|&context| context == Context::Edge) {
            return Ok((Reach::InputStart, 0.0));
        }
        if ends_only_at_the_end(nfa, alphabet, self.budget)?
            && let Some(reverse) = self.attempt(nfa, Policy::Backward)
        {
            return Ok((Reach::InputEnd(Box::new(self.scanner(Role::Reverse, reverse)?)), 0.0));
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
        let filter = self.program.expr().and_then(|expr| {
            let source = prefixes::Sets::new(&self.program.universe.sets, alphabet.unit());
            filter::best(expr, source, odds, line_ends, self.options.simd)
        });
        let hashed = filter
            .as_ref()
            .is_none_or(|filter| filter.0 > 1.0)
            .then(|| grams::offer(anchored, alphabet, odds.text))
            .flatten();
        let filter = cheapest(filter.into_iter().chain(hashed.map(|offer| odds.at_start(offer))));
        let filter = filter.filter(|filter| filter.0 < odds.plain_cost());
        Ok(filter.map_or((Reach::Everywhere, odds.plain_cost()), |(cost, filter)| {
            (Reach::Filtered(filter), cost)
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
fn ends_only_at_the_end(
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
