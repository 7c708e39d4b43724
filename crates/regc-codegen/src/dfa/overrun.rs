//! Whether a series of scans can take quadratic time.
//!
//! That needs scans that read on in vain, without bound, over text in which later scans begin. The
//! tests here look for one old scan beside one new one. They may raise a false alarm, but miss none.

use regc_thompson::{Alphabet, Budget, ClassId, Id, Interner, LimitError, RuleId};

use super::{MinDfa, MinId};

/// What a new scan must do beside the old one for the series to be slow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Series {
    /// Match. A search that fails goes on where it stopped.
    Matches,
    /// Read on in vain too. A lexer goes on after its token or after one symbol.
    Tokens,
}

/// The ways in which a scan can read past the end of what it reports.
pub(crate) struct Overruns<'a> {
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    /// For each state, whether a match with unbounded trailing context can yet come of it. That
    /// overrules the matches before it, and itself consumes little.
    is_unsettled: Vec<bool>,
    is_endless: Vec<bool>,
}

impl<'a> Overruns<'a> {
    /// Those of the anchored `dfa`, some of whose rules may have `endless_context`.
    pub(crate) fn new(
        dfa: &'a MinDfa,
        alphabet: &'a Alphabet,
        endless_context: impl Fn(RuleId) -> bool,
    ) -> Self {
        let mut sources = vec![Vec::new(); dfa.state_count()];
        dfa.states().for_each(|state| {
            dfa.edges(state).iter().for_each(|edge| sources[edge.to.index()].push(state))
        });
        let has_context = |state: &MinId| {
            dfa.verdict(*state)
                .accepts()
                .any(|accept| endless_context(dfa.actions().accepts[accept.index()].rule))
        };
        let mut stack: Vec<_> = dfa.states().filter(has_context).collect();
        let mut is_unsettled = vec![false; dfa.state_count()];
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut is_unsettled[state.index()], true) {
                stack.extend(&sources[state.index()]);
            }
        }
        let mut overruns = Self { dfa, alphabet, is_unsettled, is_endless: Vec::new() };
        overruns.is_endless = endless(dfa, |state, class| overruns.settles(state, class));
        overruns
    }

    /// Whether a scan in `state` is sure to consume all before a symbol of `class`.
    fn settles(&self, state: MinId, class: ClassId) -> bool {
        !self.is_unsettled[state.index()]
            && self.dfa.verdict(state).before(self.alphabet.context_of(class)).is_some()
    }

    pub(crate) fn has_endless_context(&self) -> bool {
        self.is_unsettled.contains(&true)
    }

    /// The rules, in order, past whose matches a scan can read without bound.
    pub(crate) fn rules(&self) -> Vec<RuleId> {
        let (dfa, mut rules) = (self.dfa, Vec::new());
        for state in dfa.states() {
            let verdict = dfa.verdict(state);
            let ways_on = dfa.edges(state).iter().filter(|edge| self.is_endless[edge.to.index()]);
            let overrun =
                ways_on.filter_map(|edge| verdict.before(self.alphabet.context_of(edge.class)));
            let unsettled = verdict.accepts().filter(|_| self.is_unsettled[state.index()]);
            rules.extend(
                overrun.chain(unsettled).map(|accept| dfa.actions().accepts[accept.index()].rule),
            );
        }
        rules.sort_unstable();
        rules.dedup();
        rules
    }

    /// The states from which a scan can read on without bound, and consume none of it.
    pub(crate) fn endless_count(&self) -> usize {
        self.is_endless.iter().filter(|&&is_endless| is_endless).count()
    }

    /// Whether scans can overlap without bound.
    pub(crate) fn can_pile_up(
        &self,
        series: Series,
        budget: &mut Budget,
    ) -> Result<bool, LimitError> {
        let (dfa, is_endless) = (self.dfa, &self.is_endless);
        let accepts = |state, class| self.settles(state, class);
        let mut starts: Vec<_> = dfa.starts().iter().flatten().flatten().copied().collect();
        starts.sort_unstable();
        starts.dedup();
        let mut pairs = Interner::default();
        for old in dfa.states().filter(|old| is_endless[old.index()]) {
            starts.iter().for_each(|&new| _ = pairs.intern((old, new)));
        }
        let mut next = 0;
        while let Some(&(old, new)) = pairs.values().get(next) {
            budget.spend(20 + 15 * dfa.edges(old).len())?;
            for edge in dfa
                .edges(old)
                .iter()
                .filter(|edge| is_endless[edge.to.index()] && !accepts(old, edge.class))
            {
                let to = dfa.delta(new, edge.class);
                let is_slow = match series {
                    Series::Matches => accepts(new, edge.class),
                    Series::Tokens => to.is_some_and(|to| is_endless[to.index()]),
                };
                if is_slow {
                    return Ok(true);
                }
                to.into_iter().for_each(|to| _ = pairs.intern((edge.to, to)));
            }
            next += 1;
        }
        Ok(false)
    }
}

/// For each state, whether the automaton can run from it for ever without a match.
fn endless(dfa: &MinDfa, accepts: impl Fn(MinId, ClassId) -> bool) -> Vec<bool> {
    let (mut ways_on, mut sources) =
        (vec![0u32; dfa.state_count()], vec![Vec::new(); dfa.state_count()]);
    for state in dfa.states() {
        for edge in dfa.edges(state).iter().filter(|edge| !accepts(state, edge.class)) {
            ways_on[state.index()] += 1;
            sources[edge.to.index()].push(state);
        }
    }
    let mut ending: Vec<_> = dfa.states().filter(|state| ways_on[state.index()] == 0).collect();
    while let Some(state) = ending.pop() {
        for &source in &sources[state.index()] {
            ways_on[source.index()] -= 1;
            ending.extend((ways_on[source.index()] == 0).then_some(source));
        }
    }
    ways_on.into_iter().map(|count| count > 0).collect()
}
