//! The passes that apply to a DFA whatever it is for: minimization, paths, expansion to bytes, and
//! the test for scans that could take quadratic time.

pub mod beginnings;
#[cfg(feature = "full")]
pub(crate) mod expand;
mod minimize;
pub(crate) mod overrun;
pub mod paths;

pub use minimize::{MinDfa, MinId, Minimized, minimize};

use regc_subset::{Policy, Verdict, determinize};
use regc_thompson::{Alphabet, Budget, ContextId, Id, LimitError, Nfa};

/// Builds the minimal DFA of `nfa` under `policy`. Under [`Policy::Backward`], the NFA is reversed
/// first.
pub(crate) fn minimal(
    nfa: &Nfa,
    alphabet: &Alphabet,
    policy: Policy,
    budget: &mut Budget,
) -> Result<MinDfa, LimitError> {
    let dfa = if policy == Policy::Backward {
        determinize(&nfa.reversed(budget)?, alphabet, policy, budget)?
    } else {
        determinize(nfa, alphabet, policy, budget)?
    };
    Ok(minimize(&dfa, budget)?.dfa)
}

/// Returns true if a match ends in `state` whatever comes next, be it any symbol or the end of the
/// input.
pub(crate) fn surely_accepts(dfa: &MinDfa, state: MinId, alphabet: &Alphabet) -> bool {
    ContextId::first(alphabet.contexts().len())
        .all(|context| dfa.verdict(state).before(context).is_some())
}

/// Returns true if `verdict` depends on the context of the next symbol.
pub(crate) fn looks_ahead(verdict: &Verdict, alphabet: &Alphabet) -> bool {
    ContextId::first(alphabet.contexts().len())
        .any(|context| verdict.before(context) != verdict.before(ContextId::EDGE))
}
