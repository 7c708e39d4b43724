//! Whether a series of scans can take quadratic time.
//!
//! That needs scans that read on in vain, without bound, over text in which later scans begin. The
//! tests here look for one old scan beside one new one. They may raise a false alarm, but miss none.

use regc_thompson::{Alphabet, Budget, ClassId, Id, Interner, LimitError};

use super::{MinDfa, MinId};

/// What a new scan must do beside the old one for the series to be slow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Series {
    /// Match. A search that fails goes on where it stopped.
    Matches,
    /// Read on in vain too. A lexer goes on after its token or after one symbol.
    Tokens,
}

/// Whether scans of the anchored `dfa` can overlap without bound.
pub(crate) fn can_pile_up(
    dfa: &MinDfa,
    alphabet: &Alphabet,
    series: Series,
    budget: &mut Budget,
) -> Result<bool, LimitError> {
    let accepts = |state, class| dfa.verdict(state).before(alphabet.context_of(class)).is_some();
    budget.spend(4 * dfa.edge_count())?;
    let is_endless = endless(dfa, accepts);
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
