//! What is done to a DFA whatever it is for: minimization, paths, and expansion to bytes.

pub(crate) mod expand;
mod minimize;
pub(crate) mod overrun;
pub(crate) mod paths;

pub use minimize::{MinDfa, MinId, minimize};

use regc_subset::{Policy, Verdict, determinize};
use regc_thompson::{Alphabet, Budget, ContextId, Id, LimitError, Nfa};

/// The minimal DFA of `nfa` under `policy`, or of its reversal under [`Policy::Backward`].
pub(crate) fn minimal(
    nfa: &Nfa,
    alphabet: &Alphabet,
    policy: Policy,
    budget: &mut Budget,
) -> Result<MinDfa, LimitError> {
    let reversed = matches!(policy, Policy::Backward).then(|| nfa.reversed(budget)).transpose()?;
    let nfa = reversed.as_ref().unwrap_or(nfa);
    Ok(minimize(&determinize(nfa, alphabet, policy, budget)?, budget)?.0)
}

/// Whether `state` accepts whatever comes next.
pub(crate) fn surely_accepts(dfa: &MinDfa, state: MinId, alphabet: &Alphabet) -> bool {
    ContextId::first(alphabet.contexts().len())
        .all(|context| dfa.verdict(state).before(context).is_some())
}

/// Whether `verdict` depends on the next symbol.
pub(crate) fn looks_ahead(verdict: &Verdict, alphabet: &Alphabet) -> bool {
    ContextId::first(alphabet.contexts().len())
        .any(|context| verdict.before(context) != verdict.before(ContextId::EDGE))
}
